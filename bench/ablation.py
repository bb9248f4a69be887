"""What each ingredient of the searches is worth.

python -m bench.ablation [STUDY ...] [--pairs N]

The design is factorial: each run, on one thread, makes each change with that change's chance, and
a regression gives every effect from all the runs. Each seed serves a pair of runs.
"""

import argparse
import math
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

import jsspmo
from bench.floors import made_up_floor
from bench.plants import made_up_plant
from bench.scale import random_shop
from bench.weighted_tardiness import weighted
from jsspmo import metrics
from jsspmo.solvers.guided.solve import search_for
from jsspmo.solvers.paper import annealing
from jsspmo.solvers.run import Run

FRONT_SHOPS = "la21 la27 la38 ta01 abz8 ta21"
# A change that ruins a run would blur the others' effects, so it is made less often.
OFTEN, SELDOM = 0.5, 0.08


def search(shop, seed, objectives=None, seconds=5, **changes):
    run = Run(shop, seed, objectives=objectives, time_limit=seconds, threads=1)
    search_for(run, **changes).search()
    return run.result("solve").front


def least_makespan(name, seed, **changes):
    return search(name, seed, **changes).min(axis=0)[None, :1]


def tardiness_alone(name, seed, **changes):
    return search(weighted(name), seed, "total_tardiness", **changes)


def plant(orders, seed, daily_hours=16, **changes):
    return search(made_up_plant(int(orders), daily_hours=daily_hours), seed, **changes)


def floor(orders, seed, **changes):
    return search(made_up_floor(int(orders)), seed, **changes)


def large_shop(operations, seed, **changes):
    """Its least tardiness: the front is so narrow that a hypervolume would be mostly luck."""
    return search(random_shop(int(operations)), seed, **changes).min(axis=0)[None, 1:2]


def large_floor(orders, seed, **changes):
    return search(made_up_floor(int(orders)), seed, "total_flow_time", **changes)


def flow_shop(jobs, seed, **changes):
    durations = np.random.default_rng(1).integers(1, 100, (int(jobs), 10)).tolist()
    shop = jsspmo.Instance([list(enumerate(job)) for job in durations])
    return search(shop, seed, "total_flow_time", **changes)


def standard(name, seed, hottest_escape=annealing._HOTTEST_ESCAPE):
    annealing._HOTTEST_ESCAPE = hottest_escape  # each run sets it anew
    return jsspmo.run_cmosa(name, seed, threads=1).front


def qualities(fronts):
    """In percent of their mean: hypervolumes under shared bounds, or else the negated values."""
    pooled = np.vstack(fronts)
    if pooled.shape[1] == 1:
        return -100 * pooled[:, 0] / pooled.mean()
    least, spread = pooled.min(axis=0), np.ptp(pooled, axis=0).clip(1e-9)
    corner = [1.1] * pooled.shape[1]
    volumes = [metrics.hypervolume((f - least) / spread, reference_point=corner) for f in fronts]
    return 100 * np.array(volumes) / np.mean(volumes)


class Study(NamedTuple):
    solver: Callable
    shops: str
    pairs: int  # on each shop
    changes: dict[str, tuple[float, dict]]


STUDIES = {
    "fronts": Study(
        search,
        FRONT_SHOPS,
        16,
        {
            "Half the time, for scale": (SELDOM, {"seconds": 2.5}),
            "Job predecessors stay in place": (SELDOM / 2, {"moves_predecessors": False}),
            "Job successors stay in place": (SELDOM, {"following_chance": 0}),
            "One move at a time": (SELDOM, {"combines_moves": False}),
            "No forward insertions": (0.2, {"forward_chance": 0}),
        },
    ),
    "small_effects": Study(
        search,
        FRONT_SHOPS,
        20,
        {
            "Moves pass one operation only": (OFTEN, {"passing_chance": 0}),
            "Delayed jobs do not give way": (OFTEN, {"yielding_chance": 0}),
            "No tabu search under deadlines": (OFTEN, {"tabu_chance": 0}),
        },
    ),
    "combining": Study(
        search, "ta31 ta41 ta51", 7, {"One move at a time": (OFTEN, {"combines_moves": False})}
    ),
    "makespan": Study(
        least_makespan,
        FRONT_SHOPS,
        2,
        {"No rounds for the makespan alone": (OFTEN, {"makespan_share": 0})},
    ),
    "plants": Study(
        plant,
        "30 60 150 400",
        18,
        {
            "Half the time, for scale": (0.15, {"seconds": 2.5}),
            "No exchanges": (0.15, {"exchange_odds": 0}),
            "Steps are drawn off the critical paths too": (0.15, {"critical_chance": 0}),
            "No reinsertion of a job": (OFTEN, {"job_odds": 0}),
        },
    ),
    "one_shift": Study(
        partial(plant, daily_hours=8),
        "20 40 60 100",
        12,
        {"No reinsertion of a job": (OFTEN, {"job_odds": 0})},
    ),
    "paths": Study(
        partial(plant, objectives="total_tardiness"),
        "200 600 1000",
        4,
        {"Steps are drawn off the critical paths too": (OFTEN, {"critical_chance": 0})},
    ),
    "setups": Study(
        partial(plant, objectives="total_setup_time"),
        "100 200 400",
        4,
        {"No joining of a family": (OFTEN, {"family_odds": 0})},
    ),
    "plateaus": Study(
        partial(plant, objectives="late_jobs"),
        "300 400 600",
        10,
        {"Lateness adds nothing to the count": (OFTEN, {"guide_weight": 0})},
    ),
    "floors": Study(
        partial(floor, objectives="total_flow_time"),
        "30 60 150",
        6,
        {
            "No annealing of the order of jobs": (OFTEN, {"by_job_share": 0}),
            "Trials never end early": (OFTEN, {"expected_shares": (0, 0)}),
            "No shifts of a whole job": (OFTEN, {"shift_job": 0, "swap_jobs": 0}),
        },
    ),
    "large": Study(
        large_shop,
        "2000 5000 20000",
        3,
        {"No tuned dispatching rules": (OFTEN, {"rules_share": 0})},
    ),
    "targets": Study(
        large_shop, "5000 10000 20000", 2, {"No targets": (OFTEN, {"has_targets": False})}
    ),
    "flow_shops": Study(
        flow_shop, "30 60 120", 2, {"No order of whole jobs": (OFTEN, {"whole_jobs_share": 0})}
    ),
    "rolling": Study(
        large_floor, "150 400 1000", 2, {"No rolling window": (OFTEN, {"rolling_share": 0})}
    ),
    "escapes": Study(
        standard,
        "ft10 ft20 la16 la21",
        60,
        {"Chaotic escapes at any temperature": (OFTEN, {"hottest_escape": math.inf})},
    ),
    "tardiness": Study(
        tardiness_alone,
        "la25 la29 la31 la36 la38",
        14,
        {
            "No tabu search under deadlines": (0.15, {"tabu_chance": 0}),
            "No niches": (OFTEN, {"niche_radius": 0}),
        },
    ),
}


def drawn_design(shops, pairs, chances):
    """By shop, pair, run and change. An even chance is taken by exactly one run of each pair."""
    design = np.random.default_rng(0).random((shops, pairs, 2, len(chances))) < chances
    is_even = np.equal(chances, OFTEN)
    design[:, :, 1, is_even] = ~design[:, :, 0, is_even]
    return design


def effects(design, outcomes):
    """Least squares, with standard errors. Both are arrays by shop, pair and run.

    A pair counts as one observation in the errors, because its runs share much of their luck.
    """
    x = (design - design.mean(axis=(1, 2), keepdims=True)).reshape(-1, 2, design.shape[-1])
    y = (outcomes - outcomes.mean(axis=(1, 2), keepdims=True)).reshape(-1, 2)
    inverse = np.linalg.pinv(np.einsum("prj,prk->jk", x, x))
    fitted = inverse @ np.einsum("prk,pr->k", x, y)
    influences = np.einsum("prk,pr->pk", x, y - x @ fitted) @ inverse
    return fitted, np.sqrt((influences**2).sum(axis=0) * len(y) / (len(y) - len(fitted)))


def conduct(pool, study):
    names, (chances, changes) = study.shops.split(), zip(*study.changes.values(), strict=True)
    design, futures = drawn_design(len(names), study.pairs, chances), [[] for _ in names]
    for seed in range(study.pairs):  # shop after shop would let a slow minute fall on one of them
        for name, own, pair in zip(names, futures, design[:, seed], strict=True):
            for made in pair:
                keywords = {
                    key: value for k in np.flatnonzero(made) for key, value in changes[k].items()
                }
                own.append(pool.submit(study.solver, name, seed, **keywords))
    outcomes = np.array([qualities([one.result() for one in own]) for own in futures])
    found = effects(design, outcomes.reshape(design.shape[:3]))
    for label, effect, error in zip(study.changes, *found, strict=True):
        print(f"| {label} | {effect:+.1f}% ± {error:.1f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", default=STUDIES, help=", ".join(STUDIES))
    parser.add_argument("--pairs", type=int, help="on each shop")
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for name in options.studies:
            print(f"\n| {name} | Effect |\n|---|--:|")
            conduct(pool, STUDIES[name]._replace(pairs=options.pairs or STUDIES[name].pairs))


if __name__ == "__main__":
    main()
