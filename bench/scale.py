"""Time and memory on large shops: python -m bench.scale [--seconds 20]

Each shop is made and solved in a process of its own. The gains are over the best of the first
schedules, those of the four classic dispatching rules.
"""

import argparse
import random
import time
from functools import partial

import jsspmo
from bench.apart import peak_memory, print_table
from bench.plants import made_up_plant


def random_shop(operations):
    """Jobs of 2 to 18 steps, and an unevenly loaded machine for every 100 operations."""
    rng, jobs = random.Random(1), []
    loads = [rng.uniform(1, 3) for _ in range(operations // 100)]
    for _ in range(operations // 10):
        machines = rng.choices(range(len(loads)), loads, k=rng.randint(2, 18))
        jobs.append([(machine, rng.randint(1, 99)) for machine in machines])
    return jsspmo.Instance(jobs)


SHOPS = {
    "Job shop, 1,000 jobs": partial(random_shop, 10_000),
    "Job shop, 10,000 jobs": partial(random_shop, 100_000),
    "Plant, 2,000 orders": partial(made_up_plant, 2000),
    "Plant, 20,000 orders": partial(made_up_plant, 20_000),
    "Plant, 500 families": partial(made_up_plant, 2000, families=500),
    "Plant, ten years of holidays": partial(made_up_plant, 2000, years_of_holidays=10),
}
HEADINGS = "Shop", "Steps", "Making it", "`solve`", "Memory", "Makespan", "Tardiness", "Flow time"


def measure(label, seconds):
    began = time.perf_counter()
    shop = SHOPS[label]()
    made = time.perf_counter()
    result = jsspmo.solve(shop, 1, time_limit=seconds, threads=2)
    solved = time.perf_counter()
    memory = peak_memory()
    ratios = result.front.min(axis=0) / jsspmo.solve(shop, 1, max_evaluations=4).front.min(axis=0)
    times = f"{made - began:.1f} s", f"{solved - made:.1f} s"
    return [f"{sum(map(len, shop.jobs)):,}", *times, memory, *(f"{r:.3f}" for r in ratios)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20)
    print_table(HEADINGS, SHOPS, measure, parser.parse_args().seconds)


if __name__ == "__main__":
    main()
