"""What a plant's annealing is told, for the weights that it works on."""

import math
from typing import NamedTuple

import numpy as np

from jsspmo._core.plant.annealing import PlantAnnealing
from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import plant_of
from jsspmo.model.objectives import Measure, Terms
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.scalarization import NOT_STEERED, Scalarization, scale_of
from jsspmo.solvers.run import Run


class Screening(NamedTuple):
    """How far a trial is timed. A hop leads to the next step on a machine."""

    softness: float  # in ticks: within it, a step's job and its machine share its price
    estimate_hops: int = 3
    hops: int = 8  # of a gain, in a trial that has passed its estimate
    most_changes: int = 500  # a trial whose delays spread further is refused
    # How much counts of the changes that are priced. Few delays cost their whole price.
    gain_share: float = 0.7
    delay_share: float = 0.7


class MoveSettings(NamedTuple):
    # Advance, postpone, reassign, exchange, join a family, reinsert a job, go back to a kept place.
    chances: list[float]
    critical_chance: float
    mean_duration: float
    guide_weight: float
    screening: Screening
    passing_chance: float
    adapting_chance: float
    # With a kept order: the chance of drawing a step that has left it, and the most ticks that a
    # reinserted step gives up to stay in its place.
    stray_chance: float = 0
    loyalty: float = 0
    steered: tuple[int, float] = NOT_STEERED


def trials_per_second(operations: int) -> float:
    """On one thread. A trial reaches more steps in a larger plant, but only up to a point."""
    return 1e9 / (min(150 * math.sqrt(operations), 4500) + min(operations, 100_000) / 25)


class PlantGauge:
    """Knows the shop's scales: of its objectives, and of what a small move costs in each."""

    def __init__(self, run: Run, parameters: Parameters) -> None:
        self._run, self._parameters, self._plant = run, parameters, plant_of(run.arrays)
        self._machines = len(np.unique(self._plant.demands.machine))
        self._has_setups = bool(self._plant.demands.setup.any())
        self._mean_duration = float(run.arrays.duration.mean())
        self._units = np.array([self._unit_of(terms) for terms in run.terms])

    def scale_of(self, terms: Terms) -> float:
        if terms.measure == Measure.IS_LATE:  # as if it ended ten steps later
            return self._run.shop.jobs / (10 * max(self._mean_duration, 1))
        if terms.is_of_jobs:
            return scale_of(terms)
        return self._machines if terms.is_sum else 1

    def unit(self, aim: Scalarization) -> float:
        """A temperature of one."""
        return float((aim.shares * self._units).sum())

    def aim(
        self,
        annealing: PlantAnnealing,
        start: Integers,
        aim: Scalarization,
        temperatures: tuple[float, float],
    ) -> None:
        """For one cooling."""
        hottest, coldest = temperatures
        annealing.aim(start, aim, self._run.archive, self.settings(aim))
        annealing.set_temperature(hottest * self.unit(aim), coldest * self.unit(aim))

    def settings(self, aim: Scalarization) -> MoveSettings:
        parameters, shares = self._parameters, aim.shares
        of_jobs = float(
            shares[[terms.is_of_jobs for terms in self._run.terms]].sum() / shares.sum()
        )
        return MoveSettings(
            chances=[
                parameters.advance_odds,
                1,
                1 if self._plant.activities.have_choices else 0,
                parameters.exchange_odds,
                parameters.family_odds if self._has_setups else 0,
                parameters.job_odds,
                0,
            ],
            critical_chance=parameters.critical_chance * of_jobs,
            mean_duration=self._mean_duration,
            guide_weight=parameters.guide_weight,
            screening=Screening(2 * max(self._mean_duration, 1)),
            passing_chance=parameters.passing_chance,
            adapting_chance=parameters.adapting_chance,
        )

    def _unit_of(self, terms: Terms) -> float:
        """About what a small move costs in this objective."""
        duration = max(self._mean_duration, 1)
        if not terms.is_sum:
            return 0.06 * duration
        if terms.is_of_jobs:
            return duration / self._run.shop.jobs
        typical = (
            self._plant.demands.setup.max() / 2 if terms.measure == Measure.SETUP else duration
        )
        return float(0.1 * typical / self._machines)
