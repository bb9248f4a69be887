"""Time and memory as a plant grows: python -m bench.plant_scale [--seconds 20]

Each plant is made and solved in a process of its own. The gains are over the best of the first
schedules, those of the four classic dispatching rules.
"""

import argparse
import multiprocessing
import resource
import time

import jsspmo
from bench.plants import made_up_plant

PLANTS = {
    "2,000 orders": {"orders": 2000},
    "20,000 orders": {"orders": 20_000},
    "2,000 orders, 500 families": {"orders": 2000, "families": 500},
    "2,000 orders, 10 years of holidays": {"orders": 2000, "years_of_holidays": 10},
}


def measure(label, seconds):
    began = time.perf_counter()
    shop = made_up_plant(**PLANTS[label])
    made = time.perf_counter()
    result = jsspmo.solve(shop, 1, time_limit=seconds, threads=2)
    solved = time.perf_counter()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    ratios = result.front.min(axis=0) / jsspmo.solve(shop, 1, max_evaluations=4).front.min(axis=0)
    cells = [
        label,
        f"{sum(map(len, shop.jobs)):,}",
        f"{made - began:.1f} s",
        f"{solved - made:.1f} s",
    ]
    print(
        "|",
        " | ".join([*cells, f"{megabytes:.0f} MB", *(f"{r:.3f}" for r in ratios)]),
        "|",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20)
    seconds = parser.parse_args().seconds
    print("| Plant | Steps | Making it | `solve` | Memory | Makespan | Tardiness | Flow time |")
    print("|---|" + "--:|" * 7, flush=True)
    for label in PLANTS:
        process = multiprocessing.get_context("spawn").Process(
            target=measure, args=(label, seconds)
        )
        process.start()
        process.join()


if __name__ == "__main__":
    main()
