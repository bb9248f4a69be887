"""The first schedules: the classic dispatching rules, then rules fitted to the shop."""

from collections.abc import Iterator
from functools import partial
from random import Random

from jsspmo._core.dispatch import Dispatch
from jsspmo._driver import Run
from jsspmo._guide.rules import Rule, Rules
from jsspmo._pipeline import Task

_BLIND_DRAWS = 8


class Openings:
    """Climbs towards the best rule for each objective in turn."""

    def __init__(self, run: Run, rules: Rules, random: Random) -> None:
        self._run, self._rules, self._random = run, rules, random
        self._best: dict[int, tuple[float, Rule]] = {}

    def classic(self) -> Iterator[Task]:
        for priorities in self._rules.classic():
            yield Task(
                Dispatch(self._run.shop, 0, priorities), 1, partial(self._absorb, None, True)
            )

    def fitted(self, objective: int, turn: int) -> Task:
        is_sum = self._run.terms[objective].is_sum
        if turn < _BLIND_DRAWS or objective not in self._best:
            rule = Rule.drawn(self._random)
        else:
            rule = self._best[objective][1].varied(self._random)
        priorities = self._rules.for_sums(rule) if is_sum else self._rules.for_makespan(rule)
        return Task(Dispatch(self._run.shop, 0, priorities), 1, partial(self._absorb, rule, is_sum))

    def _absorb(self, rule: Rule | None, is_sum: bool, dispatch: Dispatch) -> None:
        self._run.archive.merge(dispatch.archive)
        for objective, value in enumerate(dispatch.archive.values()[0]):
            suits = self._run.terms[objective].is_sum == is_sum
            if rule and suits and value <= self._best.get(objective, (value,))[0]:
                self._best[objective] = value, rule
