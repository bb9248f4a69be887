"""`solve` on public floors, beside the best known values and PyJobShop at equal time and threads.

python -m bench.floors_beside_pyjobshop FOLDER SET [NAME ...] [--seconds 10] [--threads 2] [--alone]

FOLDER has the files that `bench/public_floors.py` lists, and SET.csv with the columns name,
best_known and, unless it is the makespan, objective. PyJobShop cannot model batches.
"""

import argparse
import csv
import math
from pathlib import Path
from statistics import fmean

import numpy as np

import jsspmo
from bench.public_floors import READERS


def solve_value(shop, objective, options):
    """Infinite if it finds no plan."""
    limits = {"time_limit": options.seconds, "threads": options.threads}
    try:
        value = jsspmo.solve(shop, options.seed, objectives=objective, **limits).front.min()
    except jsspmo.NoPlanFound:
        return math.inf
    if objective == "total_flow_time":  # the published sums are of completions
        value += np.dot(shop.weights, shop.release_dates)
    return value


def pyjobshop_makespan(shop, options):
    """From the model that a user of PyJobShop would write. Building it is not timed."""
    from pyjobshop import Model

    model = Model()
    machines = [model.add_machine() for _ in shop.machine_names]
    # CP-SAT does better with a single person as a machine than as a resource of 1.
    people = {
        name: model.add_machine() if count == 1 else model.add_renewable(int(count))
        for name, count in shop.resources.items()
    }
    for route in shop.steps:
        job = model.add_job()
        tasks = [model.add_task(job) for _ in route]
        for place, (task, step) in enumerate(zip(tasks, route, strict=True)):
            for mode in step.modes:
                resources = [machines[mode.machine], *(people[name] for name in mode.needs)]
                demands = [0, *(int(shop.resources[name] > 1) for name in mode.needs)]
                model.add_mode(task, resources, int(mode.duration), demands)
            for before in range(place)[-1:] if step.after is None else step.after:
                tie = model.add_end_at_start if step.max_wait == 0 else model.add_end_before_start
                tie(tasks[before], task)
    limits = {"time_limit": options.seconds, "num_workers": options.threads}
    result = model.solve(display=False, random_seed=options.seed, **limits)
    return result.objective if result.best.tasks else math.inf


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def cell(value, layout):
    return format(value, layout) if value < math.inf else "none"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("set", choices=READERS)
    parser.add_argument("names", nargs="*", help="by default all that SET.csv has")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--alone", action="store_true", help="without PyJobShop")
    options = parser.parse_args()
    table = options.folder / f"{options.set}.csv"
    if not table.is_file():
        parser.error(f"there is no {table}")
    known = {row["name"]: row for row in csv.DictReader(table.read_text().splitlines())}
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"{table} has no {', '.join(unknown)}")
    is_alone = options.alone or options.set == "batches"
    solvers = ["`solve`"] if is_alone else ["`solve`", "PyJobShop"]
    print_row("Shop", "Steps", "Best known", *(f"{solver} | Gap" for solver in solvers))
    print("|---|" + "--:|" * (2 + 2 * len(solvers)))
    gaps = []
    for name in options.names or known:
        shop, best = READERS[options.set](options.folder, name), float(known[name]["best_known"])
        values = [solve_value(shop, known[name].get("objective", "makespan"), options)]
        if not is_alone:
            values.append(pyjobshop_makespan(shop, options))
        gaps.append([value / best - 1 for value in values])
        cells = [f"{cell(value, ',.0f')} | {cell(value / best - 1, '+.2%')}" for value in values]
        print_row(name, f"{sum(map(len, shop.jobs)):,}", f"{best:,.0f}", *cells)
    means = [fmean(column) for column in zip(*gaps, strict=True)]
    print_row("Mean", "", "", *(f" | {cell(mean, '+.2%')}" for mean in means))


if __name__ == "__main__":
    main()
