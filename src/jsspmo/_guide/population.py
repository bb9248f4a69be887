"""Lines of schedules that are improved apart and crossed, so that no one basin takes over.

A schedule here is its operations' start times. Any such numbers, sorted, give a feasible sequence.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np

from jsspmo._guide.aims import Aim
from jsspmo._numbers import Floats, Integers


@dataclass(eq=False)
class Line:
    aim: Aim
    starts: Integers | None = None
    cost: float = np.inf
    failures: int = 0

    def offer(self, starts: Integers, point: Floats) -> None:
        cost = float(self.aim.costs(point))
        self.failures = 0 if cost < self.cost else self.failures + 1
        if cost <= self.cost:
            self.starts, self.cost = starts, cost


class Population:
    """`size` lines that take turns. One that has failed `patience` times begins again."""

    def __init__(self, size: int, patience: int, aim_of: Callable[[int], Aim]) -> None:
        self._lines = [Line(aim_of(line)) for line in range(size)]
        self._patience, self._aim_of = patience, aim_of
        self.turns = 0

    def next_line(self) -> Line:
        index = self.turns % len(self._lines)
        self.turns += 1
        if self._lines[index].failures >= self._patience:
            self._lines[index] = Line(self._aim_of(index))
        return self._lines[index]

    def mate(self, line: Line, random: Random) -> Integers | None:
        others = [one.starts for one in self._lines if one is not line and one.starts is not None]
        return random.choice(others) if others else None


def blend(own: Integers, other: Integers, random: Random) -> Floats:
    """Up to halfway to another schedule. What both put in one order stays so."""
    return own + random.uniform(0.25, 0.5) * (other - own).astype(np.float64)


def borrow_jobs(own: Integers, other: Integers, job_of: Integers, random: Random) -> Integers:
    """Some jobs take their times from another schedule."""
    chances = np.random.default_rng(random.getrandbits(64)).random(job_of[-1] + 1)
    return np.where((chances < random.uniform(0.1, 0.4))[job_of], other, own)
