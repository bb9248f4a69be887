"""Time and memory on large floors: python -m bench.floor_scale [--seconds 20] [--shrink 1]

Each floor is made and solved in a process of its own. The first plan is the first that keeps every
rule, as `progress` reports it, so its time is good to a tenth of a second.
"""

import argparse
import time

import numpy as np

import jsspmo
from bench.apart import peak_memory, print_table
from bench.floors import made_up_floor

FLOORS = {
    "Small": (200, {}),
    "Large": (2000, {}),
    "Ten times as large": (20_000, {}),
    "Large, 500 named people": (2000, {"people": 500}),
    "Small, 400 modes in every tenth order": (200, {"modes": 400}),
}
HEADINGS = "Floor", "Orders", "Steps", "Making it", "First plan", "Overrun", "Evaluations", "Memory"


def measure(label, seconds, shrink):
    orders, options = FLOORS[label]
    began = time.perf_counter()
    shop = made_up_floor(max(orders // shrink, 1), **options)
    made, with_a_plan = time.perf_counter(), []

    def note(progress):
        if np.isfinite(progress.front).any():
            with_a_plan.append(progress.seconds)

    try:
        result = jsspmo.solve(shop, 1, time_limit=seconds, threads=2, progress=note)
    except jsspmo.NoPlanFound as failure:
        result = failure.result
    overrun = time.perf_counter() - made - seconds
    return [
        f"{len(shop.jobs):,}",
        f"{sum(map(len, shop.jobs)):,}",
        f"{made - began:.1f} s",
        f"{with_a_plan[0]:.1f} s" if with_a_plan else "none",
        f"{overrun:+.2f} s",
        f"{result.evaluations:,}",
        peak_memory(),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--shrink", type=int, default=1, help="divides each count of orders")
    options = parser.parse_args()
    print_table(HEADINGS, FLOORS, measure, options.seconds, options.shrink)


if __name__ == "__main__":
    main()
