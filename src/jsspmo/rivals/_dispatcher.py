"""The non-delay builder that the rivals share, and its six rules."""

import dataclasses

import numpy as np
from numpy.random import Generator

from jsspmo._core.base.non_delay import FIRST_GENE, RANDOM_GENE, ByPriority, ByRules, ByValues
from jsspmo._core.base.shop import Shop
from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.model.arrays import plant_of
from jsspmo.solvers.decoding import Orders
from jsspmo.solvers.run import Run

# The earliest ready, the shortest and the longest step, the most and the least work left, and the
# earliest due date.
RULES = range(FIRST_GENE, FIRST_GENE + 6)
_RULE_SHARE = 0.8  # of the picks of a founder that follows a rule


class Dispatcher:
    def __init__(self, run: Run, seed: int) -> None:
        arrays, self._is_floor, self._seed = run.arrays, run.shop.is_floor, seed
        self._shop = run.shop
        if not run.shop.is_plant:
            self._shop = Shop(dataclasses.replace(arrays, plant=plant_of(arrays)), run.terms)
        left = arrays.remaining(arrays.duration)
        due = arrays.due if arrays.has_due is None else np.where(arrays.has_due, arrays.due, np.inf)
        keys = arrays.duration, -arrays.duration, -left, left, due[arrays.job]
        self._keys = np.array(keys, dtype=np.float64)
        self._by_rules, self._by_values = ByRules(self._shop, seed), ByValues(self._shop, seed)

    def by_rules(self, genes: Integers) -> Orders:
        """A gene for each pick is one of RULES, or RANDOM_GENE."""
        return self._orders(*self._by_rules.schedules(self._keys, genes))

    def by_priority(self, priorities: Integers, modes: Integers | None) -> Orders:
        jobs, taken = ByPriority(self._shop, self._seed).schedules(priorities, modes)
        return self._orders(jobs, taken) if modes is None else Orders(jobs, modes)

    def by_values(self, values: Floats, epsilon: float) -> tuple[Orders, Flags]:
        found, was_chosen = self._by_values.episode(values, epsilon)
        return self._orders(*found), was_chosen

    def _orders(self, jobs: Integers, modes: Integers) -> Orders:
        """A floor's board chooses better, since it sees the crews and tools."""
        return Orders(jobs, None if self._is_floor else modes)


def random_genes(count: int, operations: int) -> Integers:
    return np.full((count, operations), RANDOM_GENE, dtype=np.int64)


def founding_genes(count: int, operations: int, random: Generator) -> Integers:
    """Every second row mostly follows a rule, each rule in its turn. All else is at random."""
    genes = random_genes(count, operations)
    rules = np.resize(RULES, len(genes[::2]))[:, None]
    genes[::2] = np.where(random.random(genes[::2].shape) < _RULE_SHARE, rules, RANDOM_GENE)
    return genes
