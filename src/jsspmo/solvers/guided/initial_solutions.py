"""The first schedules: the classic dispatching rules, then rules fitted to the shop."""

from collections.abc import Iterator
from functools import partial
from random import Random

from jsspmo._core.dispatch import Dispatch
from jsspmo.solvers.guided.dispatching import DispatchingRules, Rule
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_BLIND_DRAWS = 8


class InitialSolutions:
    """Climbs towards the best rule for each objective in turn."""

    def __init__(self, run: Run, rules: DispatchingRules, random: Random) -> None:
        self._run, self._rules, self._random = run, rules, random
        self._best: dict[int, tuple[float, Rule]] = {}

    def classic(self) -> Iterator[Task]:
        for priorities in self._rules.classic():
            yield Task(Dispatch(self._run.shop, 0, priorities), 1, self._merge)

    def fitted(self, objective: int, turn: int) -> Task:
        is_sum = self._run.terms[objective].is_sum
        if turn < _BLIND_DRAWS or objective not in self._best:
            rule = Rule.drawn(self._random)
        else:
            rule = self._best[objective][1].varied(self._random)
        priorities = self._rules.priorities(rule, for_sums=is_sum)
        return Task(Dispatch(self._run.shop, 0, priorities), 1, partial(self._absorb, rule, is_sum))

    def _merge(self, dispatch: Dispatch) -> None:
        self._run.archive.merge(dispatch.archive)

    def _absorb(self, rule: Rule, is_sum: bool, dispatch: Dispatch) -> None:
        self._merge(dispatch)
        for objective, value in enumerate(dispatch.archive.values()[0]):
            suits = self._run.terms[objective].is_sum == is_sum
            if suits and value <= self._best.get(objective, (value,))[0]:
                self._best[objective] = value, rule
