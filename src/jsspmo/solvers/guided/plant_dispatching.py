"""Dispatching rules that see a plant's setups, choices of machine, hours and assemblies."""

from collections import Counter

import numpy as np

from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop
from jsspmo._core.plant.dispatch import PlantDispatch
from jsspmo._support.numbers import Floats
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.rules.predecessors import parts_before_assemblies
from jsspmo.solvers.guided.dispatching import DispatchingRules, Rule


class PlantDispatchingRules(DispatchingRules):
    parts = len(Rule._fields)

    def __init__(self, shop: ShopArrays, core: Shop) -> None:
        super().__init__(shop, core)
        plant = plant_of(shop)
        # Each operation's work is shared among its machines, and takes longer on one that closes.
        open_shares = np.array(
            [np.diff(one.open).sum() / one.period for one in plant.windows.hours] + [1]
        )
        open_shares = open_shares[plant.windows.calendar]
        speeds = open_shares[plant.demands.machine] / np.maximum(plant.activities.duration, 0.5)
        self._lengths = self._durations / open_shares[shop.machine] + plant.arcs.lag
        self._work = 1 / np.add.reduceat(speeds, plant.activities.first_mode[:-1])
        loads = np.bincount(plant.demands.machine, self._work[plant.activities.operation])
        busiest = np.lexsort((-loads[plant.demands.machine], plant.activities.operation))[
            plant.activities.first_mode[:-1]
        ]
        self._machines = np.unique(plant.demands.machine[busiest], return_inverse=True)[1]
        self._loads = np.bincount(self._machines, self._work)

        # A part is as urgent as the assemblies that wait for it.
        self._left = shop.remaining(self._durations + plant.arcs.lag)
        first, due = shop.first[:-1], self._due[shop.first[:-1]]
        pairs, self._beyond = parts_before_assemblies(shop), np.zeros(shop.jobs)
        parts = Counter(job for _, job in pairs)
        for part, job in reversed(pairs):
            self._beyond[part] = max(self._beyond[part], self._beyond[job] + self._left[first[job]])
            self._weights[part] += self._weights[job] / parts[job]
            due[part] = min(due[part], due[job] - 2 * self._left[first[job]])
        self._due = due[shop.job]
        self._waits = shop.remaining(plant.arcs.lag) + self._beyond[shop.job]
        self._mean_left, self._operations = max(self._left.mean(), 1), plant.activities.operation
        self._quickest = self._durations[self._operations]
        self._extra = plant.activities.duration - self._quickest
        mean_extra = np.bincount(self._operations, self._extra) / np.bincount(self._operations)
        self._regret = mean_extra[self._operations] * (self._extra == 0)

    def _for_makespan(self, rule: Rule) -> Floats:
        return super()._for_makespan(rule) - 2 * rule.whole * self._waits

    def _dispatch(self, priorities: Floats, rule: Rule, for_sums: bool) -> Search:
        setup, slack = rule.setup * rule.setup, rule.slack * rule.slack
        slacks = np.zeros((len(priorities), 3))
        if for_sums:
            slacks[:, 0] = 8 * slack * slack
            slacks[:, 0] += 0.3 * rule.leeway * rule.leeway / self._mean_left * priorities
            slacks[:, 1] = self._due - (1 + 15 * rule.lead * rule.lead) * self._left
            slacks[:, 2] = 2 * rule.sight * rule.sight * rule.sight * self._loads.max()
        of_modes = priorities[self._operations] + 80 * rule.slowness * rule.slowness * self._extra
        of_modes -= 80 * rule.regret * rule.regret * self._regret
        tolerance = rule.tolerance * rule.tolerance / (2.02 - 2 * rule.tolerance)
        of_modes[self._extra > tolerance * self._quickest] = np.inf
        return PlantDispatch(self._core, 0, of_modes, slacks, 300 * setup * setup)
