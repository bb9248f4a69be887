"""Weighted tardiness alone: `solve` for 10 s, beside CP-SAT for 60 s.

python -m bench.weighted_tardiness [INSTANCE ...] [--cpsat-seconds 0]
"""

import argparse

import jsspmo
from bench.cpsat import minimise

NAMES = [f"la{number:02}" for number in (1, 6, 16, 19, 21, 24, 26, 36)]
NAMES += [f"orb{number:02}" for number in (1, 3, 7, 9)]


def weighted(name):
    """Due at ⌊1.5 × work⌋; weights 4, 2 and 1 for the first 20%, the next 60% and the rest."""
    jobs = jsspmo.load(name).jobs
    fifth = len(jobs) // 5
    weights = [4] * fifth + [2] * (len(jobs) - 2 * fifth) + [1] * fifth
    due = [3 * sum(duration for _, duration in job) // 2 for job in jobs]
    return jsspmo.Instance(jobs, due, weights=weights)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="*", default=NAMES)
    parser.add_argument("--cpsat-seconds", type=float, default=60, help="0 leaves it out")
    options = parser.parse_args()
    for name in options.instances:
        shop = weighted(name)
        result = jsspmo.solve(shop, 1, objectives="total_tardiness", time_limit=10, threads=2)
        line = f"{name}: solve {result.front[0, 0]:g}"
        if seconds := options.cpsat_seconds:
            run = minimise(shop.jobs, shop.due_dates, shop.weights, "total_tardiness", seconds)
            line += f", CP-SAT {run['trace'][-1][2]}{' (proven)' * run['proven']}"
        print(line, flush=True)


if __name__ == "__main__":
    main()
