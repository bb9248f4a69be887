"""Schedules that are improved apart and crossed, so that no one basin takes over.

As in MOEA/D, each individual has a scalarization of its own. A schedule here is its operations'
start times: any such numbers, sorted, give a feasible sequence.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np

from jsspmo._support.numbers import Floats, Integers
from jsspmo.solvers.guided.scalarization import Scalarization


@dataclass(eq=False)
class Individual:
    scalarization: Scalarization
    starts: Integers | None = None
    cost: float = np.inf
    failures: int = 0

    def offer(self, starts: Integers, point: Floats) -> None:
        cost = float(self.scalarization.costs(point))
        self.failures = 0 if cost < self.cost else self.failures + 1
        if cost <= self.cost:
            self.starts, self.cost = starts, cost


class Population:
    """`size` individuals that take turns. One that has failed `patience` times is restarted."""

    def __init__(
        self, size: int, patience: int, scalarization_of: Callable[[int], Scalarization]
    ) -> None:
        self._members = [Individual(scalarization_of(index)) for index in range(size)]
        self._patience, self._scalarization_of = patience, scalarization_of
        self.turns = 0

    def next_individual(self) -> Individual:
        index = self.turns % len(self._members)
        self.turns += 1
        if self._members[index].failures >= self._patience:
            self._members[index] = Individual(self._scalarization_of(index))
        return self._members[index]

    def second_parent(self, first: Individual, random: Random) -> Integers | None:
        others = [o.starts for o in self._members if o is not first and o.starts is not None]
        return random.choice(others) if others else None


def blend_crossover(own: Integers, other: Integers, random: Random) -> Floats:
    """Up to halfway to another schedule. What both put in one order stays so."""
    return own + random.uniform(0.25, 0.5) * (other - own).astype(np.float64)


def job_crossover(own: Integers, other: Integers, job_of: Integers, random: Random) -> Integers:
    """Some jobs take their times from another schedule."""
    chances = np.random.default_rng(random.getrandbits(64)).random(job_of[-1] + 1)
    return np.where((chances < random.uniform(0.1, 0.4))[job_of], other, own)
