"""The encoding of a schedule for pymoo, and the operators that suit it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling

from jsspmo._support.numbers import Integers
from jsspmo.errors import InputError
from jsspmo.model.nearest import no_plan_found
from jsspmo.model.result import Result
from jsspmo.model.schedule import table_of
from jsspmo.rivals._encoding import BuilderName, Encoding
from jsspmo.rivals._variation import crossed, inserted, two_places
from jsspmo.solvers.decoding import Decoder, Orders
from jsspmo.solvers.run import Run, Selection, Source
from jsspmo.solvers.sequences import note_evaluations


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
        builder: With "non-delay", no machine waits while it could work, and the order only settles
            which step of its queue goes first. That finds good schedules far sooner.
        search_modes: If it is true, each mode of a step with a choice owns a further number, and
            the step takes the mode whose number comes first.

    Raises:
        InputError: The shop cannot be read, or an argument is wrong.
    """

    def __init__(
        self,
        instance: Source,
        objectives: Selection = None,
        *,
        builder: BuilderName = "semi-active",
        search_modes: bool = False,
    ) -> None:
        self._run = run = Run(instance, objectives=objectives)
        self.instance, self.objectives = run.instance, run.objectives
        self._encoding = Encoding(run, builder, search_modes)
        self._settings, self._evaluations = (builder, search_modes), 0
        size = len(self._encoding.owner)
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
            algorithm: The result is said to be from it, with all evaluations of this problem.

        Raises:
            InputError: A row is no permutation of `range(n_var)`.
            NoPlanFound: Each of them breaks one of a floor's limits.
        """
        decoder, orders = Decoder(self._run), self._orders(permutations)
        plans = [decoder.schedule(*orders.row(row)) for row in range(len(orders.jobs))]
        fields: dict[str, Any] = {"algorithm": algorithm, "evaluations": self._evaluations}
        schedules = [schedule for schedule, is_feasible in plans if is_feasible]
        if plans and not schedules:
            tables = [table_of(schedule) for schedule, _ in plans]
            raise no_plan_found(tables, self.objectives, **fields)
        return Result(schedules, self.objectives, **fields)

    def _evaluate(self, x: ArrayLike, out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"], breaches, _is_new = Decoder(self._run).scores(self._orders(x))
        self._evaluations += len(breaches)
        kept = np.where(breaches[:, None] > 0, np.inf, out["F"])
        note_evaluations(self.instance, self.objectives, kept)
        if self.n_ieq_constr:
            out["G"] = breaches[:, None]

    def _orders(self, permutations: ArrayLike) -> Orders:
        try:
            rows = np.atleast_2d(permutations)
            if rows.shape[1:] == (self.n_var,) and (np.sort(rows) == np.arange(self.n_var)).all():
                return self._encoding.orders(rows.astype(np.int64, copy=False))
        except (TypeError, ValueError):
            pass
        raise InputError(
            f"each solution must be a permutation of 0 to {self.n_var - 1}: use pymoo's"
            " PermutationRandomSampling, with JobCrossover and InsertionMutation"
        )

    def __getstate__(self) -> dict[str, Any]:
        """pymoo copies problems, and the compiled shop cannot be copied."""
        return vars(self) | {"_run": None, "_encoding": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ = {"_settings": ("semi-active", False), "_evaluations": 0} | state
        self._run = Run(self.instance, objectives=self.objectives)
        self._encoding = Encoding(self._run, *self._settings)


class RuleSampling(Sampling):  # type: ignore[misc]
    """This first population for a `ShopProblem` is of non-delay schedules.

    The first six each follow a dispatching rule. Of the others, half follow one in part, and half
    pick at random.
    """

    def _do(self, problem: ShopProblem, count: int, *_: Any, random_state: Any, **__: Any) -> Any:
        return problem._encoding.from_rules(count, random_state)  # noqa: SLF001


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
        owner = problem._encoding.owner  # noqa: SLF001
        return crossed(parents, owner[parents], owner.max() + 1, random_state)[: self.n_offsprings]


class InsertionMutation(Mutation):  # type: ignore[misc]
    """This mutation moves one entry of the permutation to another place.

    Args:
        prob: It is the chance that an individual is mutated.
        prob_var: pymoo takes it, and this mutation has no use for it.
        kwargs: They go to pymoo's `Mutation`.
    """

    def _do(self, problem: Problem, rows: Integers, *_: Any, random_state: Any, **__: Any) -> Any:
        return inserted(rows, *two_places(rows, random_state))
