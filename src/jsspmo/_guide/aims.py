"""Directions across the front."""

from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._guide.recipe import Recipe
from jsspmo._numbers import Floats
from jsspmo._objectives import Terms

_LEAST_SHARE = 0.002  # so that an objective that is not aimed for still breaks ties
_GOLDEN = 0.6180339887498949  # its multiples spread evenly, however few are taken


class Aim(NamedTuple):
    """As `_core/aim.pxd` reads it."""

    weights: Floats
    anchor: Floats
    sharpness: float

    def costs(self, points: Floats) -> Floats:
        parts = self.weights * (points - self.anchor)
        costs: Floats = parts.sum(axis=-1) + self.sharpness * parts.max(axis=-1)
        return costs


class Aims:
    """Scales each objective so that delaying every job by a tick costs about one."""

    def __init__(self, terms: list[Terms], recipe: Recipe) -> None:
        self._is_sum, self._recipe = np.array([one.is_sum for one in terms]), recipe
        totals = [one.weights.sum() if one.is_sum else one.weights.max() for one in terms]
        self._scales = np.maximum(totals, 1) * [one.slope for one in terms]

    def shares(self, turn: int, random: Random) -> Floats:
        """How much each objective counts. The turns step between the makespan and the sums."""
        shares: Floats = np.array([random.random() for _ in self._scales]) + 1e-3
        shares *= shares
        if self._is_sum.any() and not self._is_sum.all():
            to_sums = 1 - (turn + 0.5) * _GOLDEN % 1
            shares[self._is_sum] *= to_sums / shares[self._is_sum].sum()
            shares[~self._is_sum] *= (1 - to_sums) / shares[~self._is_sum].sum()
        return shares

    def weighted(self, shares: Floats) -> Aim:
        return Aim((shares / shares.sum() + _LEAST_SHARE) / self._scales, 0 * shares, 0)

    def around(self, anchor: Floats, shares: Floats) -> Aim:
        """A cost that stays near `anchor`, and so reaches into the front's hollows."""
        return self.weighted(shares)._replace(anchor=anchor, sharpness=self._recipe.sharpness)

    def alone(self, objective: int) -> Aim:
        return self.weighted(np.eye(len(self._scales))[objective])

    def of_line(self, line: int, random: Random) -> Aim:
        """In each set of lines, every sum has one to itself."""
        sums = np.flatnonzero(self._is_sum)[::-1]
        turn = line % (len(sums) + self._recipe.mixtures)
        if turn < len(sums):
            return self.alone(sums[turn])
        return self.weighted(self.shares(line, random))
