"""Costs that each stand for one direction across the front."""

from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.objectives import Terms
from jsspmo.solvers.guided.parameters import Parameters

# Or else an objective, and a value near which a search holds it by changing its weight.
NOT_STEERED = -1, 0.0
_LEAST_SHARE = 0.002  # so that an objective with no share still breaks ties
_GOLDEN = 0.6180339887498949  # its multiples spread evenly, however few are taken


class Scalarization(NamedTuple):
    """`_core/base/scalarization.pxd` reads its weights."""

    weights: Floats
    shares: Floats  # how much each objective counts, whatever its scale

    def costs(self, points: Floats) -> Floats:
        costs: Floats = (self.weights * points).sum(axis=-1)
        return costs

    def best_of(self, archive: Archive) -> Integers:
        return archive.sequence(int(self.costs(archive.values()).argmin()))


def scale_of(terms: Terms) -> float:
    """So that delaying every job by a tick costs about one."""
    return max(float(terms.weights.sum() if terms.is_sum else terms.weights.max()), 1) * terms.slope


class Scalarizations:
    """Scales each objective so that delaying every job by a tick costs about one."""

    def __init__(self, terms: list[Terms], parameters: Parameters, scales: Floats) -> None:
        self._is_sum, self._parameters = np.array([one.is_sum for one in terms]), parameters
        self._scales = scales

    def _shares(self, turn: int, random: Random) -> Floats:
        """How much each objective counts. The turns step between the makespan and the sums."""
        shares: Floats = np.array([random.random() for _ in self._scales]) + 1e-3
        shares *= shares
        if self._is_sum.any() and not self._is_sum.all():
            to_sums = 1 - (turn + 0.5) * _GOLDEN % 1
            shares[self._is_sum] *= to_sums / shares[self._is_sum].sum()
            shares[~self._is_sum] *= (1 - to_sums) / shares[~self._is_sum].sum()
        return shares

    def weighted(self, shares: Floats) -> Scalarization:
        shares = shares / shares.sum() + _LEAST_SHARE
        return Scalarization(shares / self._scales, shares)

    def alone(self, objective: int) -> Scalarization:
        return self.weighted(np.eye(len(self._scales))[objective])

    def exploring(self, turn: int, random: Random) -> Scalarization:
        """In each set of turns, every sum has one to itself."""
        sums = np.flatnonzero(self._is_sum)[::-1]
        place = turn % (len(sums) + self._parameters.mixtures)
        if place < len(sums):
            return self.alone(sums[place])
        return self.mixed(turn, random)

    def mixed(self, turn: int, random: Random) -> Scalarization:
        return self.weighted(self._shares(turn, random))
