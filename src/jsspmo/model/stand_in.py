"""The classic shop that is most like a plant, so that the classic searches can serve it."""

import dataclasses

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.rules import binding_in


class StandIn:
    """Each operation has its quickest mode, and each lag is an operation on its job's own machine.

    Every other rule is left out.
    """

    def __init__(self, shop: ShopArrays) -> None:
        plant = plant_of(shop)
        self.is_exact = binding_in(shop) <= {"lags"} and not plant.windows.free.any()
        has_lag = plant.arcs.lag > 0
        places = np.append(0, np.cumsum(1 + has_lag))
        self.operations: Integers = places[:-1]  # its own number for each of the plant's
        self.modes = plant.activities.quickest_modes()
        self._original = np.repeat(np.arange(shop.operations), 1 + has_lag)
        self._is_lag = np.diff(self._original, prepend=-1) == 0
        self._operation_of_mode = plant.activities.operation
        machine, duration = shop.machine[self._original], shop.duration[self._original]
        machine[self._is_lag] = plant.machines + shop.job[has_lag]
        duration[self._is_lag] = plant.arcs.lag[has_lag]
        self.arrays = dataclasses.replace(
            shop, first=places[shop.first], machine=machine, duration=duration, plant=None
        )

    def job_order(self, sequence: Integers) -> Integers:
        """In the plant, for a sequence of the stand-in."""
        jobs: Integers = self.arrays.job[sequence[~self._is_lag[sequence]]]
        return jobs

    def sequence(self, modes: Integers) -> Integers:
        """Of the stand-in, for a sequence of the plant."""
        turns = np.argsort(self._operation_of_mode[modes])
        return np.argsort(turns[self._original], kind="stable")
