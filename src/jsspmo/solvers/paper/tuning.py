"""Analytical tuning of the cooling schedule: the paper's section 5.2."""

import contextlib
import math
from dataclasses import astuple, dataclass, fields

import numpy as np

from jsspmo._core.base.shop import Shop
from jsspmo._core.paper.metropolis import Metropolis
from jsspmo._support.numbers import Integers, positive_number
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.nearest import NoPlanFound
from jsspmo.model.objectives import terms_of
from jsspmo.solvers.pipeline import UNLIMITED, Task
from jsspmo.solvers.run import ProgressCallback, Run, Source

_ALPHA = 0.98
_CHANCE_OF_WORST_RISE = 0.99
_CHANCE_OF_LEAST_RISE = 0.01
_EXPLORATION = -math.log(1 - 0.98)
_MOST_TEMPERATURES = 1_000_000
# A unit this much finer than the mean duration comes from rounding, as of hours with six decimals.
# Cooling down to it would only take longer, so it gets the place that it has in the paper's shops.
_FINEST, _PAPERS_MEAN = 1000, 50
_TRIALS = 50
_TRIAL_STREAM, START_STREAM = 0, 1


@dataclass(frozen=True)
class Cooling:
    """A cooling schedule gives an annealer its temperatures, in the shop's unit of time.

    Args:
        t_initial: It is the first temperature.
        t_final: The annealing ends below this temperature.
        alpha: Each temperature is so many times the one before, so it lies between 0 and 1.
        beta: Each temperature gets so many times the iterations of the one before.
        l_min: The first temperature gets so many iterations.

    Raises:
        InputError: A value is not above 0, or they do not make a falling schedule of at most a
            million temperatures.
    """

    t_initial: float
    t_final: float
    alpha: float
    beta: float
    l_min: float

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            object.__setattr__(self, name, positive_number(name, getattr(self, name)))
        if self.t_final > self.t_initial:
            raise InputError(f"t_final is {self.t_final}: it cannot be above t_initial")
        if self.alpha >= 1:
            raise InputError(f"alpha is {self.alpha}: give a number between 0 and 1")
        if self.t_final < 1e-100 or self.t_initial > 1e100:
            raise InputError("t_initial and t_final must lie between 1e-100 and 1e100")
        if _steps(self.t_initial, self.t_final, self.alpha) > _MOST_TEMPERATURES:
            raise InputError(f"alpha is {self.alpha}: that makes over a million temperatures")


def cooling_in_ticks(cooling: Cooling, shop: ShopArrays) -> tuple[float, ...]:
    tick = float(shop.tick)
    return (cooling.t_initial / tick, cooling.t_final / tick, *astuple(cooling)[2:])


def _steps(t_initial: float, t_final: float, alpha: float) -> float:
    """Equation 19."""
    return math.log(t_final / t_initial) / math.log(alpha)


def count_temperatures(cooling: tuple[float, ...]) -> int:
    return int(_steps(*cooling[:3])) + 1


def count_iterations(cooling: tuple[float, ...]) -> int:
    """Of one start, counted as the core counts them."""
    temperature, t_final, alpha, beta, length = cooling
    total = 0
    while temperature >= t_final and total < UNLIMITED:
        total += int(min(length, UNLIMITED))
        temperature, length = temperature * alpha, length * beta
    return min(total, UNLIMITED)


def analytical_cooling(largest_rise: float, least_rise: float, operations: int) -> Cooling:
    """Equations 13, 14, 20 and 24."""
    t_initial = -max(largest_rise, least_rise) / math.log(_CHANCE_OF_WORST_RISE)
    t_final = -least_rise / math.log(_CHANCE_OF_LEAST_RISE)
    beta = math.exp(math.log(_EXPLORATION * operations) / _steps(t_initial, t_final, _ALPHA))
    return Cooling(t_initial, t_final, _ALPHA, beta, l_min=1)


def tune(
    instance: Source,
    seed: int | None = None,
    *,
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    threads: int | None = None,
    progress: ProgressCallback = None,
) -> Cooling:
    """Returns the cooling schedule that a solver would tune for itself with this seed.

    Args:
        instance: It is a shop, the name of a bundled one, or the path of a file.
        seed: One seed gives one schedule. Without it, one is drawn.
        time_limit: The tuning takes at most so many seconds.
        max_evaluations: It evaluates at most so many neighbours.
        threads: It uses at most so many, and by default every usable core.
        progress: It is called with a `Progress` up to ten times a second.

    Raises:
        InputError: An argument is wrong, or the shop cannot be read.
        Interrupted: Ctrl-C was pressed.
    """
    run = Run(
        instance,
        seed,
        objectives="makespan",
        time_limit=time_limit,
        max_evaluations=max_evaluations,
        threads=threads,
        progress=progress,
    )
    with run.interruptible():
        cooling = tune_within(run, share=1)
    with contextlib.suppress(NoPlanFound):
        run.result("tune")  # reports the end, and raises after Ctrl-C
    return cooling


def tune_within(run: Run, share: float) -> Cooling:
    """Makes Table 2's trial runs of Algorithm 1, or as many as fit in `share` of the limits."""
    shop = Shop(run.arrays, [terms_of(run.arrays, "makespan")], heeds_breaches=False)
    # The greatest common divisor of the durations is the one unit of time that Table 2 assumes.
    unit = int(np.gcd.reduce(run.arrays.duration)) or 1
    if (mean := run.arrays.duration.mean()) > _FINEST * unit:
        unit = int(mean / _PAPERS_MEAN)
    trial_cooling = (100.0 * unit, 0.1 * unit, _ALPHA, 1.0, 100.0)
    iterations = count_iterations(trial_cooling)
    makespans: list[float] = []
    spare: list[Integers] = []  # in case no start can be made

    def absorb(trial: Metropolis) -> None:
        makespans.extend((trial.first_value, trial.archive.values()[0, 0]))
        if share == 1 or run.stop_reason:  # otherwise the front belongs to the starts alone
            run.archive.offer_sequence(trial.archive.sequence(0))
        elif not spare:
            spare.append(trial.archive.sequence(0))

    run.planned_evaluations = _TRIALS * iterations
    if share < 1:
        run.planned_evaluations += 30 * 500 * shop.operations
    seeds = (run.stream(_TRIAL_STREAM, trial) for trial in range(_TRIALS))
    trials = (Task(Metropolis(shop, seed, trial_cooling), iterations, absorb) for seed in seeds)
    run.execute(trials, share=share)
    if spare and run.stop_reason == "out_of_resources":
        run.archive.offer_sequence(spare[0])
    tick = float(run.arrays.tick)
    largest_rise = float(max(makespans, default=0) - min(makespans, default=0)) * tick
    return analytical_cooling(largest_rise, unit * tick, shop.operations)
