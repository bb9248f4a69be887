"""What each ingredient of `solve` is worth: the hypervolume that is lost without it.

python -m bench.ablation [--seeds 4] [--only WORD]

Each run has one thread: `solve` for 1 s, `standard` for six starts.
Hypervolumes share their bounds on each shop.
"""

import argparse
import itertools
import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import jsspmo
from jsspmo import metrics
from jsspmo.solvers.guided.memetic import MemeticSearch
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.paper import annealing
from jsspmo.solvers.paper.tuning import analytical_cooling
from jsspmo.solvers.run import Run

SMALL, LARGE = ["ft10", "la11", "la22", "la27", "la38"], ["ta61", "ta71", "swv11", "swv20"]


class ChaoticSearch(MemeticSearch):
    """A quarter of the offspring come from the paper's chaotic rebuild, not from a crossover."""

    def _start(self, population, individual, for_sums):
        if not for_sums or individual.solution is None or self._random.random() > 0.25:
            return super()._start(population, individual, for_sums)
        jobs = self._run.arrays.job[np.argsort(individual.solution.starts, kind="stable")].tolist()
        kept = jobs[: len(jobs) // 2]
        left = np.bincount(jobs[len(kept) :]).tolist()
        ready = [job for job, count in enumerate(left) if count]
        while ready:
            x, index = self._random.random() or 0.5, 0
            while (x := 4 * x * (1 - x)) <= 0.5 and index < len(ready) - 1:
                index += 1
            kept.append(ready[index])
            left[ready[index]] -= 1
            if not left[ready[index]]:
                del ready[index]
        return np.array(kept)


def solve(shop, seed, search=MemeticSearch, **changes):
    run = Run(shop, seed, time_limit=1, threads=1)
    search(run, Parameters(**changes)).search()
    return run.result("solve")


def standard(shop, seed, hottest_escape=annealing._HOTTEST_ESCAPE):
    annealing._HOTTEST_ESCAPE = hottest_escape  # each run sets it anew
    cooling = analytical_cooling(1200, 1, sum(map(len, shop.jobs)))
    return jsspmo.run_cmosa(shop, seed, cooling=cooling, starts=6, threads=1)


# A solver, its shops, and the changes to try. Each change is compared with none.
STUDIES = [
    (
        solve,
        SMALL,
        {
            "Job predecessors stay in place": {"moves_predecessors": False},
            "Job successors stay in place": {"following_chance": 0},
            "Delayed jobs do not give way": {"yielding_chance": 0},
            "Moves pass one operation only": {"passing_chance": 0},
            "No backward insertions": {"forward_chance": 1},
            "One move at a time": {"combines_moves": False},
            "No tabu list in the rounds": {"tenure": 0},
            "Lanes are not offered to the archive": {"archives_neighbours": False},
            "No rounds for the makespan alone": {"makespan_share": 0},
            "No population: all rounds start from the archive": {
                "least_budget_for_crossover": math.inf
            },
            "No job crossover": {"job_crossover_chance": 0},
            "No parents from the archive": {"archive_parent_chance": 0},
            "No intensification": {"intensification_share": 0},
            "Weighted sums only": {"chebyshev_share": 0},
            "With the chaotic rebuild": {"search": ChaoticSearch},
        },
    ),
    (
        solve,
        LARGE,
        {"No fitted rules": {"rules_share": 0}, "No ranking of jobs": {"ranks_jobs": False}},
    ),
    (
        standard,
        SMALL[:4],
        {
            "`standard` with no chaotic escapes": {"hottest_escape": 0},
            "`standard` with escapes at any temperature": {"hottest_escape": math.inf},
        },
    ),
]


def front_of(solver, changes, name, seed):
    return solver(jsspmo.load(name), seed, **changes).front


def hypervolumes(fronts):
    pooled = np.vstack(fronts)
    least, spread = pooled.min(axis=0), np.ptp(pooled, axis=0).clip(1e-9)
    return [metrics.hypervolume((f - least) / spread, reference_point=[1.1] * 3) for f in fronts]


def study(pool, solver, names, trials, seeds):
    # The unchanged solver is in every comparison, so it gets more runs.
    settings = [{}] * 2 + list(trials.values())
    cases = list(itertools.product(range(seeds), enumerate(settings)))
    shares = []
    for name in names:
        run = partial(front_of, solver)
        futures = [pool.submit(run, one, name, 100 * seed + k) for seed, (k, one) in cases]
        volumes = np.reshape(hypervolumes([one.result() for one in futures]), (seeds, -1))
        shares.append(100 * volumes / volumes[:, :2].mean())
    variances = np.var(shares, axis=1, ddof=1).mean(axis=0) / (seeds * len(names))
    for k, label in enumerate(trials, 2):
        error = math.sqrt(variances[k] + variances[:2].sum() / 4)
        print(f"| {label} | {np.mean(shares, (0, 1))[k] - 100:+.1f}% ± {error:.1f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--only", default="", help="a word of the changes to try")
    options = parser.parse_args()
    print("| Change | Hypervolume |\n|---|--:|")
    with ProcessPoolExecutor() as pool:
        for solver, names, trials in STUDIES:
            if chosen := {label: one for label, one in trials.items() if options.only in label}:
                # The annealer's runs are ten times shorter, and far noisier.
                study(pool, solver, names, chosen, options.seeds * (8 if solver is standard else 1))


if __name__ == "__main__":
    main()
