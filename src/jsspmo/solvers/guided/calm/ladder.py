"""The aims of a replan's searches: each is for some number of moves, whose price it finds."""

import itertools
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._core.floor.board import unranked
from jsspmo._support.numbers import Floats
from jsspmo.solvers.guided.scalarization import NOT_STEERED, Scalarization, Scalarizations
from jsspmo.solvers.run import Run


class CalmParameters(NamedTuple):
    """Users have none to tune."""

    # Each is a share of the open steps that may move, and a share of the budget. Several short
    # coolings do better than one long one, since they differ in which jobs they give up.
    rungs: tuple[tuple[float, float], ...] = (
        (0, 0.03),
        (0.01, 0.04),
        (1, 0.18),
        (0.025, 0.07),
        (0.05, 0.1),
        (0.025, 0.07),
        (0.12, 0.08),
        (0.05, 0.12),
        (0.05, 0.1),
        (0.3, 0.11),
    )
    mixed_share: float = 0.1  # of the budget, for the other objectives
    free_heat: float = 0.3  # of the temperatures, where moves are free
    ample_length: float = 1000  # evaluations for each operation; a shorter cooling is cooler
    temperatures: tuple[float, float] = (10, 1)
    floor_temperatures: tuple[float, float] = (3, 0.4)
    first_price: float = 20
    stray_chance: float = 0.3
    home_odds: float = 0.25
    loyalty: float = 20  # in mean durations
    job_odds: float = 0.4


class Rung(NamedTuple):
    """One cooling."""

    aim: Scalarization  # with no weight on the moves
    share: float  # of the budget
    price: float  # of a move, in temperatures of one; with 0, moves are free
    caps: Floats  # it starts from the best plan within them
    steered: tuple[int, float] = NOT_STEERED
    heat: float = 1

    def priced(self, run: Run, unit: float) -> Scalarization:
        """`unit` is a temperature of one."""
        weights = self.aim.weights.copy()
        if "moved_steps" in run.objectives:
            weights[run.objectives.index("moved_steps")] = max(self.price, 0.01) * unit
        return self.aim._replace(weights=weights)

    def start(self, run: Run, unit: float) -> int:
        """A member of the archive. If none is within the caps, the nearest will do."""
        points = unranked(run.archive.values())
        beyond = (points - self.caps).clip(min=0).sum(axis=1)
        costs = self._replace(price=0).priced(run, unit).costs(points)
        return int(np.lexsort((costs, beyond))[0])


Ladder = Callable[[Run, Scalarizations, CalmParameters, Random], Iterator[Rung]]


def replanning_ladder(
    run: Run, weights: Scalarizations, parameters: CalmParameters, random: Random
) -> Iterator[Rung]:
    """Most of the budget goes to the first objective after the moves, and to few moves."""
    no_caps = np.full(len(run.terms), np.inf)
    if "moved_steps" not in run.objectives:
        for turn in itertools.count():
            aim = weights.exploring(turn, random)
            yield Rung(aim, 0.25 / len(run.terms), 0, no_caps, heat=parameters.free_heat)
    assert run.problem.order
    moves = run.objectives.index("moved_steps")
    first, *others = [at for at in range(len(run.terms)) if at != moves] or [moves]
    steps = int((run.problem.order.machine >= 0).sum())

    def rung(aim: Scalarization, moving: float, share: float) -> Rung:
        is_other = np.arange(len(run.terms)) != (moves if first != moves else -1)
        total = (aim.shares * is_other).sum()
        aim = Scalarization(aim.weights * is_other / total, aim.shares * is_other / total)
        if moving >= 1:
            return Rung(aim, share, 0, no_caps, heat=parameters.free_heat)
        caps = no_caps.copy()
        caps[moves] = run.terms[moves].base + int(moving * steps)
        return Rung(aim, share, parameters.first_price, caps, (moves, caps[moves]))

    for turn in itertools.count():
        for moving, share in parameters.rungs:
            yield rung(weights.alone(first), moving, share)
        for other in others:
            share = parameters.mixed_share / len(others) / 2
            yield rung(weights.mixed(turn, random), 0.1, share)
            yield rung(weights.alone(other), 1, share)
