"""The first schedules: the classic dispatching rules, then rules fitted to the shop."""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._core.base.search import Search
from jsspmo._core.base.splitting import Targets
from jsspmo._support.numbers import Floats
from jsspmo.model.objectives import OBJECTIVES
from jsspmo.solvers.guided.dispatching import DispatchingRules, Rule, usual_rule
from jsspmo.solvers.guided.scalarization import Scalarization, Scalarizations
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_DUE_SHARES = 0.6, 0.85, 0.3  # of the mixtures of sums with and without due dates
_BLIND_CHANCE = 0.1


class _Aim(NamedTuple):
    scalarization: Scalarization
    for_sums: bool
    due_share: float


class InitialSolutions:
    """Climbs towards the best rule for each aim in turn, from one that is usually good."""

    def __init__(
        self, run: Run, rules: DispatchingRules, weights: Scalarizations, random: Random
    ) -> None:
        self._run, self._rules, self._random = run, rules, random
        objectives = [OBJECTIVES[name] for name in run.objectives]
        is_due = np.array([one.dates == "due" for one in objectives])
        is_flow = np.array([one.dates == "release" for one in objectives])
        # The rules for sums know the due dates.
        self._aims = [
            _Aim(weights.alone(at), one.is_sum or bool(is_due[at]), float(is_due[at]))
            for at, one in enumerate(objectives)
        ]
        for share in _DUE_SHARES if is_due.any() and is_flow.any() else ():
            mixture = weights.weighted(share * is_due / is_due.sum() + (1 - share) * is_flow)
            self._aims.append(_Aim(mixture, True, share))
        self._best: dict[int, tuple[float, Rule]] = {}  # for each aim
        self._begun: set[int] = set()

    def classic(self) -> Iterator[Task]:
        return (Task(dispatch, 1, self._merge) for dispatch in self._rules.classic())

    def relaxation(self) -> Task:
        return Task(self._rules.relaxation(), 1, self._absorb_targets)

    def fitted(self, objectives: list[int], turn: int) -> Task:
        """For one of these objectives, or for a mixture."""
        aims = [*objectives, *range(len(self._run.terms), len(self._aims))]
        number = aims[turn % len(aims)]
        _, for_sums, due_share = self._aims[number]
        rule = usual_rule(for_sums, due_share)
        if number in self._begun and self._random.random() < _BLIND_CHANCE:
            rule = self._rules.drawn(self._random)
        elif number in self._begun:
            rule = self._rules.varied(self.best_rule(number) or rule, self._random)
        self._begun.add(number)
        dispatch = self._rules.dispatch(rule, for_sums=for_sums)
        return Task(dispatch, 1, partial(self._absorb, rule, for_sums))

    def best_rule(self, objective: int) -> Rule | None:
        return self._best[objective][1] if objective in self._best else None

    def _merge(self, dispatch: Search) -> None:
        self._run.archive.merge(dispatch.archive)

    def _absorb_targets(self, relaxation: Targets) -> None:
        self._rules.set_targets(relaxation)
        self._begun.clear()  # the usual rules count on them

    def _absorb(self, rule: Rule, for_sums: bool, dispatch: Search) -> None:
        self._merge(dispatch)
        point: Floats = dispatch.archive.values()[0]
        for number, aim in enumerate(self._aims):
            cost = float(aim.scalarization.costs(point))
            if aim.for_sums == for_sums and cost <= self._best.get(number, (cost,))[0]:
                self._best[number] = cost, rule
