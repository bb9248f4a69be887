"""A particle swarm on random keys, guided by an elite set.

It stands in for that of Wisittipanich and Kachitvichyanukul (2013), whose ways of moving and whose
parameters we do not know. pymoo's own swarms move the permutation itself.
"""

from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.pso import pso_equation
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function

from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.rivals._selection import elite_rows

_INERTIA, _PULL = 0.7298, 1.4962  # Clerc and Kennedy's constriction
_FASTEST = 0.25  # of the keys' first range


def _room_around(points: Floats) -> Floats:
    return np.asarray(get_crowding_function("cd").do(points))


def least_crowded_rows(points: Floats, limit: int) -> Integers:
    """Of the non-dominated ones."""
    rows = elite_rows(points)
    return np.sort(rows[np.argsort(-_room_around(points[rows]), kind="stable")[:limit]])


def guides(elite: Floats, pairs: Integers) -> Integers:
    """The less crowded of each pair of members."""
    room = _room_around(elite)[pairs]
    return np.where(room[:, 0] >= room[:, 1], pairs[:, 0], pairs[:, 1])


def replaces(points: Floats, bests: Floats) -> Flags:
    """A particle's own best stays only where it dominates the new point."""
    return np.asarray(~((bests <= points).all(axis=1) & (bests < points).any(axis=1)))


class Mopso(Algorithm):  # type: ignore[misc]
    def __init__(self, size: int, archive_limit: int, sampling: Any = None) -> None:
        super().__init__()
        self._size, self._limit, self._sampling = size, archive_limit, sampling

    def _initialize_infill(self) -> Population:
        self._keys = self.random_state.random((self._size, self.problem.n_var))
        if self._sampling:
            first = self._sampling(self.problem, self._size, random_state=self.random_state)
            self._keys = np.argsort(first.get("X")) / self.problem.n_var
        self._speeds = np.zeros_like(self._keys)
        return self._permutations()

    def _initialize_advance(self, infills: Population, **_: Any) -> None:
        self._best_keys, self._bests = self._keys.copy(), infills.get("F")
        self._elite_keys, self._elite = self._keys[:0], self._bests[:0]
        self._advance(infills)

    def _infill(self) -> Population:
        pairs = self.random_state.integers(len(self._elite), size=(self._size, 2))
        pulls = self._best_keys, self._elite_keys[guides(self._elite, pairs)]
        fastest = np.full(self.problem.n_var, _FASTEST)
        settings = fastest, _INERTIA, _PULL, _PULL
        self._keys, self._speeds = pso_equation(
            self._keys, *pulls, self._speeds, *settings, random_state=self.random_state
        )
        return self._permutations()

    def _advance(self, infills: Population, **_: Any) -> None:
        self.pop, points = infills, infills.get("F")
        is_new = replaces(points, self._bests)
        self._best_keys[is_new], self._bests[is_new] = self._keys[is_new], points[is_new]
        # The newer of two equal points is kept, which lets the swarm drift over a plateau.
        keys, both = np.vstack([self._keys, self._elite_keys]), np.vstack([points, self._elite])
        rows = least_crowded_rows(both, self._limit)
        self._elite_keys, self._elite = keys[rows], both[rows]

    def _permutations(self) -> Population:
        return Population.new(X=np.argsort(self._keys, axis=1, kind="stable"))

    def _set_optimum(self) -> None:
        self.opt = self.pop[:1]  # pymoo wants one; the run has an archive of its own
