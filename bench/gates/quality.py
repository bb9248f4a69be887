"""Fails if a solver's fronts, on fixed seeds and budgets, are worse than those in baseline.json.

Any change to a search reshuffles its luck, so the margin comes from the recorded seeds' spread.
"""

import argparse
import json
import math
import sys
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from statistics import fmean, variance

import numpy as np

import jsspmo
from bench.floors import made_up_floor
from bench.plants import made_up_plant
from jsspmo import metrics

BASELINE = Path(__file__).with_name("baseline.json")
SEEDS, SHORT_SEEDS = 12, 4
STANDARD_ERRORS = 3.5
LEAST_MARGIN = 0.01
EVALUATIONS_PER_OPERATION = 1500
EVALUATIONS_PER_OPERATION_OF_A_FLOOR = 100  # each takes far longer

SOLVERS = {
    "solve": jsspmo.solve,
    "cmosa": jsspmo.run_cmosa,
    "cmosa published": partial(jsspmo.run_cmosa, variant="published"),
    "cmota": jsspmo.run_cmota,
    "amosa": jsspmo.run_amosa,
    "sa": jsspmo.run_sa,
}


def shops():
    named = {name: jsspmo.load(name) for name in ("ft10", "la21", "abz7")}
    routes = jsspmo.load("la26").jobs
    jobs = range(len(routes))
    named["la26 as orders"] = jsspmo.Instance(
        [route[: 4 + job % 7] for job, route in enumerate(routes)],
        due_dates=[300 + 35 * job for job in jobs],
        release_dates=[12.5 * job for job in jobs],
        weights=[1 + job % 3 for job in jobs],
    )
    named["a plant"] = made_up_plant(16)
    return named


def all_fronts(seeds):
    """By solver and shop. The floor is judged apart, or its luck would widen the others' margin."""
    fronts = {
        name: {label: fronts_of(solver, shop, seeds) for label, shop in shops().items()}
        for name, solver in SOLVERS.items()
    }
    floor = made_up_floor(20)
    for name in "solve", "amosa":
        found = fronts_of(SOLVERS[name], floor, seeds, EVALUATIONS_PER_OPERATION_OF_A_FLOOR)
        fronts[f"{name}, floors"] = {floor.name: found}
    return fronts


def fronts_of(solver, shop, seeds, each=EVALUATIONS_PER_OPERATION):
    budget = each * sum(map(len, shop.jobs))
    return [solver(shop, seed, max_evaluations=budget).front for seed in range(seeds)]


def reference_point(fronts):
    """A fifth beyond the worst values. Tardiness may be 0, so it takes flow time's fifth."""
    worst = np.vstack(fronts).max(axis=0)
    return (worst + 0.2 * (worst[[0, 2, 2]] if len(worst) == 3 else worst)).round().tolist()


def hypervolumes(fronts, point):
    return [float(f"{metrics.hypervolume(front, reference_point=point):.6g}") for front in fronts]


def judge(recorded, fronts):
    """One solver's change in hypervolume, as a mean over the shops, and the margin for it."""
    changes, variances = [], []
    for shop, case in recorded.items():
        before = case["hypervolumes"]
        now = hypervolumes(fronts[shop], case["reference_point"])
        changes.append(fmean(now) / fmean(before) - 1)
        variances.append(variance(before) / fmean(before) ** 2 * (1 / len(before) + 1 / len(now)))
    standard_error = math.sqrt(sum(variances)) / len(variances)
    return fmean(changes), max(STANDARD_ERRORS * standard_error, LEAST_MARGIN)


def compare(baseline, fronts):
    """Prints a table, and returns the solvers that lost more than their margin."""
    print(f"{'hypervolume':<18}{'change':>8}{'margin':>8}")
    worse = []
    for name, recorded in baseline.items():
        change, margin = judge(recorded, fronts[name])
        print(f"{name:<18}{change:>+8.1%}{-margin:>+8.1%}")
        if change < -margin:
            worse.append(name)
    return worse


def record(fronts):
    def case(found):
        point = reference_point(found)
        return {"reference_point": point, "hypervolumes": hypervolumes(found, point)}

    # With the time in it the file always changes, which moves the speed gate's base too.
    content = {
        "recorded": datetime.now(UTC).isoformat(timespec="seconds"),
        "solvers": {name: {shop: case(one[shop]) for shop in one} for name, one in fronts.items()},
    }
    text = json.dumps(content, indent=1).replace("\n     ", " ").replace("\n    ]", " ]")
    BASELINE.write_text(text + "\n")


def cases_of(solvers):
    return {(name, shop) for name, by_shop in solvers.items() for shop in by_shop}


def in_common(baseline, fronts):
    """The recorded cases that have been run again."""
    shared = {
        name: {shop: case for shop, case in recorded.items() if shop in fronts.get(name, ())}
        for name, recorded in baseline.items()
    }
    return {name: recorded for name, recorded in shared.items() if recorded}


def listed(cases):
    return "; ".join(f"{shop} ({name})" for name, shop in sorted(cases))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--short", action="store_true", help="fewer seeds, so wider margins")
    choice.add_argument("--record", action="store_true", help="write baseline.json anew")
    arguments = parser.parse_args()
    fronts = all_fronts(SHORT_SEEDS if arguments.short else SEEDS)
    baseline = json.loads(BASELINE.read_text())["solvers"] if BASELINE.exists() else {}
    worse = compare(in_common(baseline, fronts), fronts)
    if arguments.record:
        record(fronts)
        print(f"Recorded {BASELINE.name}.")
        return
    faults = [f"Worse fronts than recorded: {', '.join(worse)}."] if worse else []
    if new := cases_of(fronts) - cases_of(baseline):
        faults.append(f"Not judged, as {BASELINE.name} lacks them: {listed(new)}.")
    if gone := cases_of(baseline) - cases_of(fronts):
        faults.append(f"In {BASELINE.name}, but no longer run: {listed(gone)}.")
    if faults:
        sys.exit("\n".join([*faults, "Run `make baseline`."] if new or gone else faults))
    print("No solver has lost more than its margin.")


if __name__ == "__main__":
    main()
