"""How a permutation stands for a schedule."""

from typing import Literal, get_args

import numpy as np
from numpy.random import Generator

from jsspmo._support.numbers import Integers, shown
from jsspmo.errors import InputError
from jsspmo.model.arrays import plant_of
from jsspmo.rivals._dispatcher import RULES, Dispatcher, founding_genes
from jsspmo.solvers.decoding import Orders, operations_of
from jsspmo.solvers.run import Run

BuilderName = Literal["semi-active", "non-delay"]


def true_or_false(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} is {shown(value)}: give True or False")
    return bool(value)


class Encoding:
    """The first numbers are the operations. With `search_modes`, each mode of a choice has one too.

    So any operator for permutations can change the modes, and a crossover by jobs passes them on.
    """

    def __init__(self, run: Run, builder: BuilderName, search_modes: bool) -> None:
        if not isinstance(builder, str) or builder not in get_args(BuilderName):
            raise InputError(f'builder is {shown(builder)}: choose "semi-active" or "non-delay"')
        self._run, self._operations = run, run.shop.operations
        self._dispatcher = Dispatcher(run, 0) if builder == "non-delay" else None
        activities = plant_of(run.arrays).activities
        has_choice = np.diff(activities.first_mode)[activities.operation] > 1
        self._modes = np.flatnonzero(has_choice & true_or_false("search_modes", search_modes))
        self._step = activities.operation[self._modes]  # of each of those
        self.owner = np.concatenate([run.arrays.job, run.arrays.job[self._step]])  # of each number

    def orders(self, permutations: Integers) -> Orders:
        modes = self._modes_in(permutations) if len(self._modes) else None
        numbers = permutations[permutations < self._operations].reshape(-1, self._operations)
        jobs = self.owner[numbers]
        if self._dispatcher:
            return self._dispatcher.by_priority(np.argsort(jobs, kind="stable"), modes)
        return Orders(jobs, modes)

    def _modes_in(self, permutations: Integers) -> Integers:
        """Of each step's modes, the one whose number comes first."""
        places = np.argsort(permutations)[:, self._operations :]
        steps, begins = np.unique(self._step, return_index=True)
        firsts = np.take_along_axis(permutations, np.minimum.reduceat(places, begins, axis=1), 1)
        modes = np.full((len(permutations), self._operations), -1)
        modes[:, steps] = self._modes[firsts - self._operations]
        return modes

    def from_rules(self, count: int, random: Generator) -> Integers:
        """The six rules' schedules, and then some that follow a rule in part, or none."""
        genes = founding_genes(count, self._operations, random)
        genes[: len(RULES)] = np.array(RULES)[:count, None]
        jobs, modes = Dispatcher(self._run, int(random.integers(2**63))).by_rules(genes)
        keys = random.random((count, len(self.owner)))
        np.put_along_axis(keys, operations_of(jobs), np.sort(keys[:, : self._operations]), axis=1)
        if modes is not None and len(self._modes):
            own = keys[:, self._operations :]
            _, begins, step = np.unique(self._step, return_index=True, return_inverse=True)
            is_taken = modes[:, self._step] == self._modes
            own[is_taken] = np.minimum.reduceat(own, begins, axis=1)[:, step][is_taken] - 1e-9
        return np.argsort(keys, kind="stable")
