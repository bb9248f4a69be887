"""Algorithms on pymoo, behind the keywords that every solver takes.

Each runs on one thread whatever `threads` says, and for 10 s if it has no budget. Like the
annealers, it returns the best of all that it evaluated.
"""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, Unpack

from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.core.termination import NoTermination
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.operators.sampling.rnd import PermutationRandomSampling

from jsspmo._support.numbers import whole_number
from jsspmo.model.result import Result
from jsspmo.rivals._encoding import BuilderName, Encoding, true_or_false
from jsspmo.rivals._evaluating import Evaluator
from jsspmo.rivals._mopso import Mopso
from jsspmo.rivals._problem import InsertionMutation, JobCrossover, RuleSampling, ShopProblem
from jsspmo.rivals._selection import even_weights
from jsspmo.rivals._spea import Spea
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source

_Function = TypeVar("_Function", bound=Callable[..., Result])

_SHARED_ARGUMENTS = """
    builder: It is "semi-active" or "non-delay", as for a `ShopProblem`.
    from_rules: If it is true, the first population is that of `RuleSampling`.
    search_modes: If it is true, the choice of machines is bred too."""


def _on_pymoo(function: _Function) -> _Function:
    function.__doc__ = function.__doc__ and inspect.cleandoc(function.__doc__) + _SHARED_ARGUMENTS
    return function


class _Breeding(NamedTuple):
    builder: BuilderName = "semi-active"
    from_rules: bool = False
    search_modes: bool = False

    def rule_sampling(self) -> RuleSampling | None:
        return RuleSampling() if true_or_false("from_rules", self.from_rules) else None

    def operators(self, children: int = 2) -> dict[str, Any]:
        return {
            "sampling": self.rule_sampling() or PermutationRandomSampling(),
            "crossover": JobCrossover(n_offsprings=children),
            "mutation": InsertionMutation(),
        }

    def options(self) -> dict[str, Any]:
        """Those that are not the default."""
        given = self._asdict().items()
        return {name: value for name, value in given if value != self._field_defaults[name]}


@solver
@_on_pymoo
def run_nsga2(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    builder: BuilderName = "semi-active",
    from_rules: bool = False,
    search_modes: bool = False,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs NSGA-II (Deb et al., 2002) on one thread, for 10 s if no limit is given.

    Args:
        population: Each generation has so many members.
    """
    run, breeding = Run(instance, seed, **keywords), _Breeding(builder, from_rules, search_modes)
    size = _checked_size(population)
    algorithm = NSGA2(size, eliminate_duplicates=False, **breeding.operators())
    return _evolve(run, "nsga2", algorithm, breeding, population=size)


@solver
@_on_pymoo
def run_moead(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    builder: BuilderName = "semi-active",
    from_rules: bool = False,
    search_modes: bool = False,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs MOEA/D (Zhang and Li, 2007) on one thread, for 10 s if no limit is given.

    Args:
        population: The Chebyshev weights lie on the finest even lattice of at most so many points.
    """
    run, breeding = Run(instance, seed, **keywords), _Breeding(builder, from_rules, search_modes)
    size = _checked_size(population)
    weights = even_weights(size, len(run.objectives))
    # With two children to a mating, this form of MOEA/D hands them to the wrong subproblems.
    algorithm = ParallelMOEAD(weights, decomposition=Tchebicheff(), **breeding.operators(1))
    return _evolve(run, "moead", algorithm, breeding, population=size)


@solver
@_on_pymoo
def run_spea2(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    builder: BuilderName = "semi-active",
    from_rules: bool = False,
    search_modes: bool = False,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs SPEA2 (Zitzler et al., 2001) on one thread, for 10 s if no limit is given.

    Args:
        population: Each generation has so many members.
    """
    run, breeding = Run(instance, seed, **keywords), _Breeding(builder, from_rules, search_modes)
    # pymoo's default survival keeps its bounds from run to run, and divides by a range of zero.
    size, survival = _checked_size(population), SPEA2Survival(normalize=False)
    algorithm = SPEA2(size, survival=survival, eliminate_duplicates=False, **breeding.operators())
    return _evolve(run, "spea2", algorithm, breeding, population=size)


@solver
@_on_pymoo
def run_spea(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 80,
    archive_limit: int = 20,
    builder: BuilderName = "semi-active",
    from_rules: bool = False,
    search_modes: bool = False,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs the original SPEA (Zitzler and Thiele, 1999), for 10 s if no limit is given.

    Args:
        population: Each generation has so many members.
        archive_limit: Clustering keeps the external archive to so many.
    """
    run, breeding = Run(instance, seed, **keywords), _Breeding(builder, from_rules, search_modes)
    limit = whole_number("archive_limit", archive_limit, 1, 2000)
    size = _checked_size(population)
    algorithm = Spea(size, limit, **breeding.operators())
    return _evolve(run, "spea", algorithm, breeding, population=size, archive_limit=limit)


@solver
@_on_pymoo
def run_mopso(
    instance: Source,
    seed: int | None = None,
    *,
    population: int = 100,
    archive_limit: int = 100,
    builder: BuilderName = "semi-active",
    from_rules: bool = False,
    search_modes: bool = False,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs a stand-in for the MOPSO of Wisittipanich and Kachitvichyanukul (2013).

    It is not their algorithm: it has their random keys and elite set, with the usual moves of a
    swarm. It runs for 10 s if no limit is given.

    Args:
        population: The swarm has so many particles.
        archive_limit: The elite set holds at most so many.
    """
    run, breeding = Run(instance, seed, **keywords), _Breeding(builder, from_rules, search_modes)
    limit = whole_number("archive_limit", archive_limit, 1, 2000)
    size = _checked_size(population)
    algorithm = Mopso(size, limit, breeding.rule_sampling())
    return _evolve(run, "mopso-stand-in", algorithm, breeding, population=size, archive_limit=limit)


def _checked_size(population: int) -> int:
    return whole_number("population", population, 4, 2000)


def _evolve(run: Run, name: str, algorithm: Any, breeding: _Breeding, **options: int) -> Result:
    builder, search_modes = breeding.builder, breeding.search_modes
    encoding, evaluator = Encoding(run, builder, search_modes), Evaluator(run)
    problem = ShopProblem(run.instance, run.objectives, search_modes=search_modes)
    problem.n_ieq_constr = 0  # only some of them heed constraints, so a breach has a price
    algorithm.setup(problem, termination=NoTermination(), seed=run.stream(0))

    def breed() -> None:
        while True:
            children = algorithm.ask()
            children.set("F", evaluator.costs(children.get("X"), encoding.orders)[0])
            algorithm.tell(children)

    evaluator.until_spent(breed)
    return run.result(name, **options, **breeding.options())
