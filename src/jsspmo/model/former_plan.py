"""What a replanned schedule remembers of the plan that it replaces."""

from dataclasses import dataclass

import numpy as np

from jsspmo._core.base.kept import longest_in_order
from jsspmo._support.numbers import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class FormerPlan:
    """Its steps and jobs are those of the new shop, and so are its times.

    What it did not have is NaN, on machine -1. Users' pickles hold this class.
    """

    machine_names: tuple[str, ...]  # the new shop's, and then those that it has lost
    machine: Integers
    start: Floats
    end: Floats
    completion: Floats  # of each job

    def moved(self, machine: Integers, start: Floats, has_started: Flags) -> Flags:
        """One smallest set of open steps without which the rest keep their machines and order."""
        is_moved: Flags = (self.machine >= 0) & ~has_started & ~np.isnan(start)
        rows = np.flatnonzero(is_moved & (machine == self.machine))
        # Steps that started together had no order to keep.
        rows = rows[np.lexsort((start[rows], self.start[rows], machine[rows]))]
        turns = np.unique(start[rows], return_inverse=True)[1]
        is_moved[rows[longest_in_order(machine[rows] * len(rows) + turns)]] = False
        return is_moved
