"""Algorithms on pymoo, behind the keywords that every solver takes.

Each runs on one thread whatever `threads` says, for 10 s if it has no budget, and looks at the
clock once a generation. Like the annealers, it returns the best of all that it evaluated.
"""

import math
from collections.abc import Callable
from typing import Any, Unpack

import numpy as np
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.core.termination import NoTermination
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.util.reference_direction import das_dennis

from jsspmo._support.numbers import Floats, whole_number
from jsspmo.model.result import Result
from jsspmo.rivals._decoding import Decoder
from jsspmo.rivals._mopso import Mopso
from jsspmo.rivals._problem import InsertionMutation, JobCrossover, ShopProblem
from jsspmo.rivals._spea import Spea
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source

_LEAST_WEIGHT = 1e-3  # with 0, a subproblem would not tell a dominated point from a better one
_BREACH_PRICE = 1000  # times the first population's largest scaled value


@solver
def run_nsga2(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs NSGA-II (Deb et al., 2002) on one thread, for 10 s if no limit is given.

    Args:
        population: Each generation has so many members.
    """
    run = Run(instance, seed, **keywords)
    return _evolve(run, "nsga2", _nsga2, population)


@solver
def run_moead(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs MOEA/D (Zhang and Li, 2007) on one thread, for 10 s if no limit is given.

    Args:
        population: The Chebyshev weights lie on the finest even lattice of at most so many points.
    """
    run = Run(instance, seed, **keywords)
    return _evolve(run, "moead", _moead, population)


@solver
def run_spea2(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs SPEA2 (Zitzler et al., 2001) on one thread, for 10 s if no limit is given.

    Args:
        population: Each generation has so many members.
    """
    run = Run(instance, seed, **keywords)
    return _evolve(run, "spea2", _spea2, population)


@solver
def run_spea(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 80,
    archive_limit: int = 20,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs the original SPEA (Zitzler and Thiele, 1999), for 10 s if no limit is given.

    Args:
        population: Each generation has so many members.
        archive_limit: Clustering keeps the external archive to so many.
    """
    run, limit = (
        Run(instance, seed, **keywords),
        whole_number("archive_limit", archive_limit, 1, 2000),
    )
    return _evolve(
        run,
        "spea",
        lambda size, _: Spea(size, limit, **_operators()),
        population,
        archive_limit=limit,
    )


@solver
def run_mopso(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    archive_limit: int = 100,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs a stand-in for the MOPSO of Wisittipanich and Kachitvichyanukul (2013).

    It is not their algorithm: it has their random keys and elite set, with the usual moves of a
    swarm. It runs for 10 s if no limit is given.

    Args:
        population: The swarm has so many particles.
        archive_limit: The elite set holds at most so many.
    """
    run, limit = (
        Run(instance, seed, **keywords),
        whole_number("archive_limit", archive_limit, 1, 2000),
    )
    return _evolve(
        run, "mopso-stand-in", lambda size, _: Mopso(size, limit), population, archive_limit=limit
    )


def _operators(children: int = 2) -> dict[str, Any]:
    return {
        "sampling": PermutationRandomSampling(),
        "crossover": JobCrossover(n_offsprings=children),
        "mutation": InsertionMutation(),
    }


def _nsga2(size: int, _objectives: int) -> NSGA2:
    return NSGA2(size, eliminate_duplicates=False, **_operators())


def _spea2(size: int, _objectives: int) -> SPEA2:
    # pymoo's default survival keeps its bounds from run to run, and divides by a range of zero.
    survival = SPEA2Survival(normalize=False)
    return SPEA2(size, survival=survival, eliminate_duplicates=False, **_operators())


def _moead(size: int, objectives: int) -> ParallelMOEAD:
    # With two children to a mating, this form of MOEA/D hands them to the wrong subproblems.
    operators = _operators(children=1)
    return ParallelMOEAD(_weights(size, objectives), decomposition=Tchebicheff(), **operators)


def _weights(most: int, objectives: int) -> Floats:
    if objectives == 1:
        return np.ones((most, 1))
    steps = max(n for n in range(1, most) if math.comb(n + objectives - 1, n) <= most)
    return np.asarray(np.maximum(das_dennis(steps, objectives), _LEAST_WEIGHT))


def _evolve(
    run: Run, name: str, make: Callable[[int, int], Any], population: int, **options: int
) -> Result:
    size = whole_number("population", population, 4, 2000)
    run.ensure_limit()
    problem = ShopProblem(run.instance, run.objectives)
    problem.n_ieq_constr = 0  # only some of them heed constraints, so a breach has a price
    algorithm = make(size, len(run.objectives))
    algorithm.setup(problem, termination=NoTermination(), seed=run.stream(0))
    with run.interruptible(), run.surviving_shortage():
        try:
            _breed(run, algorithm)
        except KeyboardInterrupt:
            if not len(run.archive):
                raise
            run.stop_reason = "interrupted"
    return run.result(name, population=size, **options)


def _breed(run: Run, algorithm: Any) -> None:
    ranges, price, decoder = None, 0.0, Decoder(run)
    while True:
        children = algorithm.ask()
        permutations = children.get("X")
        if run.max_evaluations is not None:
            permutations = permutations[: run.max_evaluations - run.evaluations]
        orders = run.arrays.job[permutations]
        for jobs in orders:
            decoder.offer(run.archive, jobs)
        run.evaluations += len(permutations)
        run.report()
        if run.evaluations == run.max_evaluations:
            run.stop_reason = run.stop_reason or "max_evaluations"
        if run.seconds_left() <= 0:
            run.stop_reason = run.stop_reason or "time_limit"
        if run.stop_reason:
            return
        values, breaches = decoder.scores(orders)
        if ranges is None:
            # Unscaled, the sums over all jobs would drown the makespan in weights and distances.
            ranges = np.where(np.ptp(values, axis=0) > 0, np.ptp(values, axis=0), 1)
            price = _BREACH_PRICE * max((values / ranges).max(), 1)
        children.set("F", values / ranges + price * breaches[:, None])
        algorithm.tell(children)
