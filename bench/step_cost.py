"""The time of one step of annealing, by the shop's size: python -m bench.step_cost

Each is on one thread, for the flow time, from the best of the first dispatching rules. It includes
the work on the whole schedule that falls due meanwhile.
"""

import time

from bench.floors import made_up_floor
from bench.plants import made_up_plant
from bench.scale import random_shop
from jsspmo.solvers.guided.solve import search_for
from jsspmo.solvers.run import Run

ORDERS = 200, 2000, 20_000
SHOPS = {
    "Plant": made_up_plant,
    "Classic shop": lambda orders: random_shop(round(5.5 * orders)),
    "Floor": made_up_floor,
}


def microseconds(shop, seconds=6):
    run = Run(shop, 1, objectives="total_flow_time", time_limit=seconds, threads=1)
    search = search_for(run, **{"ranking_share" if run.shop.is_floor else "rules_share": 0})
    began = time.perf_counter()
    search.search()
    return 1e6 * (time.perf_counter() - began) / run.evaluations


def main():
    print("| Steps |", " | ".join(f"{round(5.5 * orders):,}" for orders in ORDERS), "|")
    print("|---|" + "--:|" * len(ORDERS), flush=True)
    for label, make in SHOPS.items():
        cells = (f"{microseconds(make(orders)):,.1f} µs" for orders in ORDERS)
        print("|", label, "|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
