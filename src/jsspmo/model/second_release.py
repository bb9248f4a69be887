"""What the second release's pickles and experiment folders need, though its arrays are gone."""

from fractions import Fraction
from typing import Any

import numpy as np

from jsspmo._support.numbers import Floats, Integers, times
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.predecessors import arcs_between_jobs

# What `fingerprint_numbers` can tell apart. It is history, so no rule is ever added.
RULES_THEN = frozenset(("choices", "setups", "calendars", "lags", "predecessors", "running"))


class PlantArrays:
    """Its pickles hold one. Only the modes are read, and the rules are compiled anew."""

    first_option: Integers
    machine: Integers
    duration: Integers

    def modes(self, tick: Fraction) -> tuple[Integers, Integers, Floats]:
        """The operation, the machine and the duration of each."""
        counts = np.diff(self.first_option)
        operation = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
        return operation, self.machine, times(self.duration, tick)


def fingerprint_numbers(shop: ShopArrays, plant: Plant) -> list[Any]:
    """A plant's numbers as that release laid them out. Experiments' names and seeds follow."""
    demands, windows, running = plant.demands, plant.windows, plant.activities.is_running
    parts, assemblies = (shop.job[operations] for operations in arcs_between_jobs(shop))
    lengths = [plant.activities.duration, demands.setup, plant.arcs.lag]
    lengths += [np.asarray(part) for one in windows.hours for part in one[:3]]
    with_extra = [(at, one) for at, one in enumerate(windows.hours) if len(one.extra)]
    return [
        *(plant.activities.first_mode, demands.machine, demands.row, demands.column),
        demands.first_row,
        np.searchsorted(assemblies, np.arange(shop.jobs + 1)),
        parts,
        windows.calendar,
        [(len(one.open), len(one.closed)) for one in windows.hours],
        *(times(one, shop.tick) for one in lengths),
        shop.job[running > 0],
        # That release had no extra hours, so only a shop that has some gets more numbers.
        *(np.append(-1 - at, times(one.extra, shop.tick)) for at, one in with_extra),
    ]
