"""The rivals on the non-delay builder. They run on one thread, and need no other library."""

from typing import Unpack

import numpy as np

from jsspmo._support.numbers import whole_number
from jsspmo.model.result import Result
from jsspmo.rivals._cmoea import cmoea
from jsspmo.rivals._dispatcher import Dispatcher, random_genes
from jsspmo.rivals._evaluating import Evaluator
from jsspmo.rivals._imoead import imoead
from jsspmo.rivals._momarla import momarla
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source

_SCHEDULES_AT_A_TIME = 100


@solver
def run_imoead(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs a stand-in for the IMOEA/D of Zhao et al. (2017), for 10 s if no limit is given.

    It is not their algorithm. All but MOEA/D itself is guessed: ten neighbours, a first population
    from rules, crossover by jobs, three mutations drawn by their success, and two replacements.

    Args:
        population: The Chebyshev weights lie on the finest even lattice of at most so many points.
    """
    run, size = Run(instance, seed, **keywords), whole_number("population", population, 4, 2000)
    evaluator, random = Evaluator(run), np.random.default_rng(run.stream(0))
    evaluator.until_spent(lambda: imoead(run, evaluator, random, size))
    return run.result("imoead-stand-in", population=size)


@solver
def run_cmoea(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 80,
    archive_limit: int = 20,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs a stand-in for the CMOEA of Lei and Wu (2006), for 10 s if no limit is given.

    It is not their algorithm. That one measure of crowding trims the archive and gives fitness is
    known. That measure, the genes of six rules, the operators and the sizes are guessed.

    Args:
        population: Each generation has so many members.
        archive_limit: The external population is trimmed to so many.
    """
    run, size = Run(instance, seed, **keywords), whole_number("population", population, 4, 2000)
    limit = whole_number("archive_limit", archive_limit, 1, 2000)
    evaluator, random = Evaluator(run), np.random.default_rng(run.stream(0))
    evaluator.until_spent(lambda: cmoea(run, evaluator, random, size, limit))
    return run.result("cmoea-stand-in", population=size, archive_limit=limit)


@solver
def run_momarla(
    instance: Source, seed: int | None = None, **keywords: Unpack[RunKeywords]
) -> Result:
    """Runs a stand-in for MOMARLA (Méndez-Hernández et al., 2019), for 10 s if no limit is given.

    It is not their algorithm. Q-learning with an agent for each objective and two ways to choose is
    known. Those ways, the values, the reward and the rates are guessed.

    Args:
    """
    run = Run(instance, seed, **keywords)
    evaluator = Evaluator(run)
    evaluator.until_spent(lambda: momarla(run, evaluator))
    return run.result("momarla-stand-in")


@solver
def run_dispatching(
    instance: Source, seed: int | None = None, **keywords: Unpack[RunKeywords]
) -> Result:
    """Returns the front of random non-delay schedules, for 10 s if no limit is given.

    A search that does not beat it at equal evaluations has learnt nothing.

    Args:
    """
    run = Run(instance, seed, **keywords)
    evaluator, dispatcher = Evaluator(run), Dispatcher(run, run.stream(1))
    genes = random_genes(_SCHEDULES_AT_A_TIME, run.shop.operations)

    def sample() -> None:
        while True:
            evaluator.costs(genes, dispatcher.by_rules)

    evaluator.until_spent(sample)
    return run.result("dispatching")
