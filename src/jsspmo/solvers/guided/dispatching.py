"""Priorities for dispatching, from which the searches start. The least goes first."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop
from jsspmo._core.base.splitting import Targets
from jsspmo._core.classic.dispatch import Dispatch
from jsspmo._support.numbers import Floats, times
from jsspmo.model.arrays import ShopArrays


class Rule(NamedTuple):
    """How much each part of an operation's priority counts, from 0 to 1."""

    pricing: float  # how much more work on a busy machine counts
    own: float  # the operation's duration
    own_spare: float  # the same, as far as its machine has time to spare
    own_priced: float  # for the makespan
    whole: float  # its job's work, done or not
    due: float
    target: float  # its time in `DispatchingRules.relaxation`
    # In a plant:
    setup: float = 0
    slowness: float = 0  # how much longer it takes than on its quickest machine
    regret: float = 0  # on that one: how much longer it would take on its others
    tolerance: float = 1  # of slow machines
    slack: float = 0  # the time that is left until its job must go on
    lead: float = 0  # how many times its remaining work a job must go on before its due date
    leeway: float = 0  # that time again, in proportion to the other parts
    sight: float = 1  # the most of that time that counts


_PULL = 3  # on a job of mean weight, in the busiest machine's loads
_PLAIN = Rule(0, 0, 0, 0, 0, 0, 0, setup=0.45, slowness=0.39)
_FOR_MAKESPAN = Rule(0.1, 0, 0, 0.1, 0.45, 0, 0, setup=0.65, slowness=0.5, tolerance=0.75)
# Fitted to made-up shops of many sizes and kinds, by how much the due dates count.
_DUE_SHARES = 0, 0.6, 1
_FOR_SUMS = {
    "pricing": (0.2, 0.2, 0.3),
    "own": (0.68, 0.55, 0.58),
    "own_spare": (0.2, 0.3, 0.1),
    "own_priced": (0, 0, 0),
    "whole": (0.25, 0.3, 0.4),
    "due": (0, 0, 0.2),
    "target": (0.56, 0.35, 0.1),
    "setup": (0.72, 0.7, 0.75),
    "slowness": (0.68, 0.58, 0.52),
    "regret": (0.5, 0.3, 0.25),
    "tolerance": (0.87, 0.87, 0.8),
    "slack": (0, 0, 0.63),
    "lead": (0.1, 0.1, 0.1),
    "leeway": (0, 0.58, 0.53),
    "sight": (0.5, 0.52, 0.65),
}


def usual_rule(for_sums: bool, due_share: float) -> Rule:
    if not for_sums:
        return _FOR_MAKESPAN
    at = int(due_share > _DUE_SHARES[1])
    along = (due_share - _DUE_SHARES[at]) / (_DUE_SHARES[at + 1] - _DUE_SHARES[at])
    return Rule(
        **{name: row[at] + along * (row[at + 1] - row[at]) for name, row in _FOR_SUMS.items()}
    )


class DispatchingRules:
    parts = 7  # of a Rule, that count here

    def __init__(self, shop: ShopArrays, core: Shop) -> None:
        self._shop, self._core = shop, core
        self._durations = self._work = self._lengths = shop.duration.astype(np.float64)
        self._due = times(shop.due, shop.due_unit / shop.tick)[shop.job]
        if shop.has_due is not None:
            self._due[~shop.has_due[shop.job]] = self._due.max() + self._durations.sum()
        weights = shop.weight / shop.weight_scale
        self._weights = np.maximum(weights / (weights.max() or 1), 1e-9)
        self._machines = np.unique(shop.machine, return_inverse=True)[1]
        self._loads = np.bincount(self._machines, self._durations)
        self._targets = np.zeros(shop.operations)

    def drawn(self, random: Random) -> Rule:
        return Rule(*(random.random() for _ in range(self.parts)))

    def varied(self, rule: Rule, random: Random) -> Rule:
        """In a few of its parts."""
        parts = list(rule)
        for at in random.sample(range(self.parts), random.randint(1, 3)):
            parts[at] = min(max(parts[at] + 0.4 * (random.random() - random.random()), 0), 1)
        return Rule(*parts)

    def classic(self) -> Iterator[Search]:
        """Least and most work remaining, earliest due date, and shortest operation."""
        left, weights = self._shop.remaining(self._durations), self._weights[self._shop.job]
        for priorities in left / weights, -left, self._due, self._durations / weights:
            yield self._dispatch(priorities, _PLAIN, for_sums=False)

    def dispatch(self, rule: Rule, for_sums: bool, noise: Random | None = None) -> Search:
        """For the objectives that are sums over the jobs, or else for the makespan."""
        priorities = self._for_sums(rule) if for_sums else self._for_makespan(rule)
        return self._dispatch(
            self._perturbed(priorities, noise) if noise else priorities, rule, for_sums
        )

    def _dispatch(self, priorities: Floats, rule: Rule, for_sums: bool) -> Search:
        return Dispatch(self._core, 0, priorities)

    def _for_sums(self, rule: Rule) -> Floats:
        priced = self._priced(rule)
        left = self._shop.remaining(priced)
        whole = left[self._shop.first[:-1]][self._shop.job]
        spare = (1 - self._loads / (self._loads.max() or 1))[self._machines]
        own = 8 * rule.own * rule.own * self._durations * (1 + 4 * rule.own_spare * spare)
        work = (left + own + 2 * rule.whole * rule.whole * whole) / self._weights[self._shop.job]
        due = rule.due * rule.due
        dates: Floats = rule.target * rule.target * self._targets
        priorities: Floats = work + 2 * due * due * self._due + dates
        return priorities

    def _for_makespan(self, rule: Rule) -> Floats:
        priced = self._priced(rule)
        return 2 * rule.own_priced * priced - self._shop.remaining(priced)

    def _perturbed(self, priorities: Floats, random: Random) -> Floats:
        """Moves each job by a few places in the queues, for a start unlike the others."""
        jobs = len(self._weights)
        noise = 2 * np.random.default_rng(random.getrandbits(64)).random(jobs) - 1
        return priorities * (1 + min(0.5, 8 / jobs) * noise)[self._shop.job]

    def relaxation(self) -> Targets:
        """For `set_targets`. It finds which jobs a busy machine should put off, and how far."""
        shop, lengths = self._shop, self._lengths
        done = np.cumsum(lengths) - lengths / 2
        done -= (done - lengths / 2)[shop.first[:-1]][shop.job]
        inertias = self._work / (self._work.mean() or 1) + 1e-3
        columns = shop.release[shop.job] + done, lengths, self._work, inertias
        pulls = _PULL * self._loads.max() * self._weights / self._weights.mean()
        return Targets(self._core, 0, self._machines, columns, pulls)

    def set_targets(self, relaxation: Targets) -> None:
        """Halfway between each operation's own and its job's end."""
        times = relaxation.times()
        self._targets = (times + times[self._shop.last][self._shop.job]) / 2

    def _priced(self, rule: Rule) -> Floats:
        # Products only: a power may round differently from one processor to the next.
        loads, prices = self._loads / (self._loads.max() or 1), np.ones_like(self._loads)
        for _ in range(int(6 * rule.pricing)):
            prices *= loads
        priced: Floats = self._durations * prices[self._machines]
        return priced
