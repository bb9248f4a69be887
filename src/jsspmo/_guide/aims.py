"""Directions across the front, and the temperatures that suit them."""

from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._guide.recipe import Recipe
from jsspmo._numbers import Floats
from jsspmo._objectives import Terms

_LEAST_SHARE = 0.002  # so that an objective that is not aimed for still breaks ties


class Aim(NamedTuple):
    """As `_core/aim.pxd` reads it. `heat` is the cost of delaying one job by a mean duration."""

    weights: Floats
    anchor: Floats
    sharpness: float
    heat: float

    def costs(self, points: Floats) -> Floats:
        parts = self.weights * (points - self.anchor)
        costs: Floats = parts.sum(axis=-1) + self.sharpness * parts.max(axis=-1)
        return costs


class Aims:
    """Scales each objective so that delaying every job by a tick costs about one."""

    def __init__(self, terms: list[Terms], mean_duration: float, recipe: Recipe) -> None:
        self._is_sum, self._recipe = np.array([one.is_sum for one in terms]), recipe
        totals = [one.weights.sum() if one.is_sum else one.weights.max() for one in terms]
        self._scales = np.maximum(totals, 1) * [one.slope for one in terms]
        one_job = np.where(self._is_sum, 1 / len(terms[0].weights), recipe.makespan_heat)
        self._heats = mean_duration * one_job

    def towards(self, shares: Floats, anchor: Floats | None = None) -> Aim:
        """A weighted sum; or, around an `anchor`, a cost that reaches into the front's hollows."""
        shares = shares / shares.sum() + _LEAST_SHARE
        heat = float((shares * self._heats).sum())
        if anchor is None:
            return Aim(shares / self._scales, 0 * shares, 0, heat)
        return Aim(shares / self._scales, anchor, self._recipe.sharpness, heat)

    def alone(self, objective: int) -> Aim:
        return self.towards(np.eye(len(self._scales))[objective])

    def random_shares(self, random: Random) -> Floats:
        shares = np.array([random.random() for _ in self._scales]) + 1e-3
        return np.multiply(shares, shares, dtype=np.float64)

    def of_line(self, line: int, random: Random) -> Aim:
        """Each sum alone, and then mixtures of all objectives, in turn."""
        sums = np.flatnonzero(self._is_sum)[::-1]
        turn = line % (len(sums) + self._recipe.mixtures)
        return (
            self.alone(sums[turn]) if turn < len(sums) else self.towards(self.random_shares(random))
        )
