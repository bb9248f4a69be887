"""The encoding of a schedule for pymoo, and the operators that suit it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem

from jsspmo._support.numbers import Integers
from jsspmo.errors import InputError
from jsspmo.model.nearest import no_plan_found
from jsspmo.model.result import Result
from jsspmo.model.schedule import table_of
from jsspmo.rivals._decoding import Decoder
from jsspmo.solvers.run import Run, Selection, Source


class ShopProblem(Problem):  # type: ignore[misc]
    """This is a shop as a pymoo problem, whose solutions are the permutations of `range(n_var)`.

    Each job owns as many numbers as it has operations, job 0 the lowest. The k-th of a job's
    numbers to appear stands for its k-th operation, which starts as soon as that order allows. Of a
    choice of machines it takes the one on which it ends first, and a job waits for its
    predecessors.

    On a floor, an operation goes into the first gap that fits, and the problem has one constraint.
    It is 0 if the plan keeps every deadline, pin, longest wait and ban on pauses, and otherwise
    grows with the breach. Elsewhere every permutation is feasible.

    Args:
        instance: It is a shop, the name of a bundled one, or the path of a file.
        objectives: They are the problem's, by default the makespan, the total tardiness and the
            total flow time.

    Raises:
        InputError: The shop cannot be read, or an objective is unknown.
    """

    def __init__(self, instance: Source, objectives: Selection = None) -> None:
        self._run = run = Run(instance, objectives=objectives)
        self.instance, self.objectives = run.instance, run.objectives
        size = run.shop.operations
        super().__init__(
            n_var=size,
            n_obj=len(self.objectives),
            n_ieq_constr=int(run.shop.is_floor),
            xl=0,
            xu=size - 1,
            vtype=int,
        )

    def result(self, permutations: ArrayLike, algorithm: str = "pymoo") -> Result:
        """Returns the non-dominated schedules among the feasible ones of some solutions.

        Args:
            permutations: Each row is a solution, as in the `X` of pymoo's result.
            algorithm: The result is said to be from it.

        Raises:
            InputError: A row is no permutation of `range(n_var)`.
            NoPlanFound: Each of them breaks one of a floor's limits.
        """
        plans = list(map(Decoder(self._run).schedule, self._jobs(permutations)))
        schedules = [schedule for schedule, is_feasible in plans if is_feasible]
        if plans and not schedules:
            tables = [table_of(schedule) for schedule, _ in plans]
            raise no_plan_found(tables, self.objectives, algorithm=algorithm)
        return Result(schedules, self.objectives, algorithm=algorithm)

    def _evaluate(self, x: ArrayLike, out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"], breaches = Decoder(self._run).scores(self._jobs(x))
        if self.n_ieq_constr:
            out["G"] = breaches[:, None]

    def _jobs(self, permutations: ArrayLike) -> Integers:
        try:
            rows = np.atleast_2d(permutations)
            if rows.shape[1:] == (self.n_var,) and (np.sort(rows) == np.arange(self.n_var)).all():
                return self._run.arrays.job[rows.astype(np.int64, copy=False)]
        except (TypeError, ValueError):
            pass
        raise InputError(
            f"each solution must be a permutation of 0 to {self.n_var - 1}: use pymoo's"
            " PermutationRandomSampling, with JobCrossover and InsertionMutation"
        )

    def __getstate__(self) -> dict[str, Any]:
        """pymoo copies problems, and the compiled shop cannot be copied."""
        return vars(self) | {"_run": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ = state
        self._run = Run(self.instance, objectives=self.objectives)


class JobCrossover(Crossover):  # type: ignore[misc]
    """This crossover keeps half the jobs in one parent's places, and the rest in the other's order.

    The half is drawn at random. Any two jobs of one half meet on every machine in the order that a
    parent had.

    Args:
        prob: It is the chance that two parents are crossed.
        n_offsprings: They have so many children, which is 1 or 2.
    """

    def __init__(self, prob: float = 0.9, n_offsprings: int = 2) -> None:
        super().__init__(n_parents=2, n_offsprings=n_offsprings, prob=prob)

    def _do(
        self, problem: ShopProblem, parents: Integers, *_: Any, random_state: Any, **__: Any
    ) -> Integers:
        shop, matings = problem._run.arrays, parents.shape[1]  # noqa: SLF001
        is_moved = random_state.random((matings, shop.jobs)) < 0.5
        places = is_moved[np.arange(matings)[:, None], shop.job[parents]]
        children = parents.copy()
        children[places] = parents[::-1][places[::-1]]
        return children[: self.n_offsprings]


class InsertionMutation(Mutation):  # type: ignore[misc]
    """This mutation moves one entry of the permutation to another place.

    Args:
        prob: It is the chance that an individual is mutated.
        prob_var: pymoo takes it, and this mutation has no use for it.
        kwargs: They go to pymoo's `Mutation`.
    """

    def _do(self, problem: Problem, rows: Integers, *_: Any, random_state: Any, **__: Any) -> Any:
        count, size = rows.shape
        old = random_state.integers(size, size=(count, 1))
        new = (old + 1 + random_state.integers(max(1, size - 1), size=(count, 1))) % size
        place = np.arange(size)
        source = place + ((old <= place) & (place < new)) - ((new < place) & (place <= old))
        return np.take_along_axis(rows, np.where(place == new, old, source), axis=1)
