"""What a replan wins with few moves: python -m bench.replans [--seconds 10] [--shrink 1]

On the second day of a plan, a rush order comes and the busiest machine breaks for a day. The share
won back is of the tardiness between the plan that moves nothing and `solve` with `keep`, which
moves what it likes. Each shop has a process of its own.
"""

import argparse
import time
import warnings
from collections import Counter

import jsspmo
from bench.apart import peak_memory, print_table
from bench.floors import made_up_floor
from bench.plants import DAY, made_up_plant

SHOPS = {
    "Plant": (made_up_plant, 150),
    "Large plant": (made_up_plant, 2000),
    "Floor": (made_up_floor, 150),
    "Large floor": (made_up_floor, 2000),
}
HEADINGS = "Shop", "Open steps", "Won by 1% of them", "By 5%", "Overrun", "Memory"
NOW = DAY + 12 * 60
UNCHANGED = "machine_names", "setups", "predecessors", "resources", "batches", "unlimited"


def disturbed(shop, plan):
    """The rush order is a copy of the second."""
    steps = zip(sum(plan.machines, ()), sum(plan.starts, ()), strict=True)
    busy = Counter(machine for machine, start in steps if start >= NOW)
    broken = max(shop.calendars, key=lambda machine: busy[machine])
    hours, repair = shop.calendars[broken], (NOW + DAY // 3, NOW + DAY // 3 + DAY)
    down = jsspmo.Calendar(hours.open, hours.period, [*hours.closed, repair], hours.extra)
    return jsspmo.Instance(
        [*shop.steps, shop.steps[1]],
        due_dates=[*shop.due_dates, NOW + 2 * DAY],
        release_dates=[*shop.release_dates, NOW],
        weights=[*shop.weights, 9],
        families=[*shop.families, shop.families[1]],
        lags=[*shop.lags, shop.lags[1]],
        deadlines=shop.deadlines and [*shop.deadlines, None],
        calendars={**shop.calendars, broken: down},
        **{name: getattr(shop, name) or None for name in UNCHANGED},
    )


def measure(label, seconds, shrink):
    warnings.simplefilter("ignore")
    make, orders = SHOPS[label]
    monday, limits = make(max(orders // shrink, 8)), {"time_limit": seconds, "threads": 2}
    plan = jsspmo.solve(monday, 1, objectives="total_tardiness", **limits)[0]
    tuesday = disturbed(monday, plan)
    began = time.perf_counter()
    moves, tardiness, _ = jsspmo.replan(tuesday, plan, NOW, 1, **limits).front.T
    overrun = time.perf_counter() - began - seconds
    memory = peak_memory()
    free = jsspmo.solve(tuesday, 1, keep=plan, now=NOW, objectives="total_tardiness", **limits)
    still = tardiness[moves == moves.min()].min()
    at_stake = max(still - min(free.front.min(), tardiness.min()), 1e-9)
    steps = sum(start >= NOW for job in plan.starts for start in job)
    few = [tardiness[moves <= max(share * steps, moves.min())].min() for share in (0.01, 0.05)]
    won = [f"{(still - value) / at_stake:.2f}" for value in few]
    return [f"{steps:,}", *won, f"{overrun:+.2f} s", memory]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--shrink", type=int, default=1, help="divides each count of orders")
    options = parser.parse_args()
    print_table(HEADINGS, SHOPS, measure, options.seconds, options.shrink)


if __name__ == "__main__":
    main()
