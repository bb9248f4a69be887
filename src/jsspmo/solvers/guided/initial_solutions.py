"""The first schedules: the classic dispatching rules, then rules fitted to the shop."""

from collections.abc import Iterator
from functools import partial
from random import Random

from jsspmo._core.base.search import Search
from jsspmo.model.objectives import OBJECTIVES
from jsspmo.solvers.guided.dispatching import DispatchingRules, Rule
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_BLIND_DRAWS = 8


class InitialSolutions:
    """Climbs towards the best rule for each objective in turn."""

    def __init__(self, run: Run, rules: DispatchingRules, random: Random) -> None:
        self._run, self._rules, self._random = run, rules, random
        # The rules for sums know the due dates.
        self._is_sum = [
            OBJECTIVES[name].is_sum or OBJECTIVES[name].dates == "due" for name in run.objectives
        ]
        self._best: dict[int, tuple[float, Rule]] = {}

    def classic(self) -> Iterator[Task]:
        return (Task(dispatch, 1, self._merge) for dispatch in self._rules.classic())

    def fitted(self, objective: int, turn: int) -> Task:
        is_sum = self._is_sum[objective]
        if turn < _BLIND_DRAWS or objective not in self._best:
            rule = self._rules.drawn(self._random)
        else:
            rule = self._rules.varied(self._best[objective][1], self._random)
        return Task(
            self._rules.dispatch(rule, for_sums=is_sum), 1, partial(self._absorb, rule, is_sum)
        )

    def best_rule(self, objective: int) -> Rule | None:
        return self._best[objective][1] if objective in self._best else None

    def _merge(self, dispatch: Search) -> None:
        self._run.archive.merge(dispatch.archive)

    def _absorb(self, rule: Rule, is_sum: bool, dispatch: Search) -> None:
        self._merge(dispatch)
        for objective, value in enumerate(dispatch.archive.values()[0]):
            suits = self._is_sum[objective] == is_sum
            if suits and value <= self._best.get(objective, (value,))[0]:
                self._best[objective] = value, rule
