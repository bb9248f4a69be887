"""What a chain of the annealing is told, for the weights that it works on."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats
from jsspmo.model.arrays import floor_of, plant_of
from jsspmo.model.objectives import Measure, Terms
from jsspmo.solvers.guided.scalarization import Scalarization, scale_of
from jsspmo.solvers.run import Run


class FloorParameters(NamedTuple):
    ranking_share: float = 0.05  # of the budget
    by_job_share: float = 0.3  # of a cooling from the start
    # A temperature of one is about what a small move costs.
    by_job_temperatures: tuple[float, float] = (3, 0.5)
    temperatures: tuple[float, float] = (1, 0.1)
    reheating: float = 0.6  # as a share of the first temperature
    cooling_length: float = 5000  # the most evaluations for each operation
    first_share: float = 0.6
    later_coolings: int = 4
    restart_chance: float = 0.3
    reach: int = 4
    softness: float = 0.3  # of a maximum, in mean durations
    work_price: float = 0.5
    expected_shares: tuple[float, float] = (0.3, 0.7)
    by_job_expected_shares: tuple[float, float] = (0.3, 0.7)
    sweep_length: int = 64
    focus_chance: float = 0.7
    thrift: float = 0.5
    ahead: float = 1
    behind: float = 1
    reassign: float = 1.5
    exchange: float = 0.7
    join: float = 1
    shift: float = 0.5
    shift_job: float = 0.3
    swap_jobs: float = 0.1


class Settings(NamedTuple):
    """`_core/floor/annealing.pyx` reads them."""

    temperatures: tuple[float, float]
    odds: list[float]  # of the kinds in `_core/floor/moves.pxd`
    reach: int
    thrift: float
    price_of_cost: float
    mean_duration: float
    softness: float
    work_price: float
    least_breach_price: float
    expected_shares: tuple[float, float]
    allowance_for_modes: float
    sweep_length: int
    focus_chance: float


class Gauge:
    """Knows the shop's scales: of its objectives, and of what a small move costs in each."""

    def __init__(self, run: Run, parameters: FloorParameters) -> None:
        self._run, self._parameters = run, parameters
        self._plant, self._floor = plant_of(run.arrays), floor_of(run.arrays)
        self._duration = max(float(run.arrays.duration.mean()), 1)
        self._machines = len(np.unique(self._plant.demands.machine))
        self.scales: Floats = np.array([self._scale_of(terms) for terms in run.terms])
        self._units = np.array([self._unit_of(terms) for terms in run.terms])

    def _step_of(self, terms: Terms) -> float:
        """About what another mode, or another neighbour, changes in an objective of machines."""
        if terms.measure == Measure.SETUP:
            return max(float(self._plant.demands.setup.max()) / 2, 1)
        if terms.measure == Measure.COST:
            return max(float(self._floor.parts.cost.mean()), 1)
        return self._duration

    def _scale_of(self, terms: Terms) -> float:
        if terms.measure == Measure.IS_LATE:  # as if it ended ten steps later
            return self._run.shop.jobs / (10 * self._duration)
        if terms.is_of_jobs:
            return scale_of(terms)
        if terms.measure == Measure.COST:
            return self._machines * self._step_of(terms) / self._duration
        return self._machines if terms.is_sum else 1

    def _unit_of(self, terms: Terms) -> float:
        if not terms.is_sum:
            return 0.06 * self._duration
        if terms.is_of_jobs:
            return self._duration / self._run.shop.jobs
        return 0.1 * self._step_of(terms) / self._scale_of(terms)

    def settings(self, aim: Scalarization, is_by_job: bool) -> Settings:
        """At a temperature of one."""
        parameters, terms = self._parameters, self._run.terms
        unit = float((aim.shares * self._units).sum())
        of_jobs = np.array([one.is_of_jobs for one in terms])
        is_maximum = np.array([not one.is_sum for one in terms])
        is_cost = np.array([one.measure == Measure.COST for one in terms])
        steps = np.array([self._step_of(one) for one in terms])
        return Settings(
            temperatures=(unit, unit),
            odds=[0] * 8 + [1, 0.3] if is_by_job else [*self._odds(), 0, 0],
            reach=parameters.reach,
            thrift=parameters.thrift,
            price_of_cost=float(aim.weights[is_cost].sum()) * self._run.shop.jobs,
            mean_duration=self._duration,
            softness=parameters.softness * self._duration,
            work_price=parameters.work_price
            * aim.shares[of_jobs & is_maximum].sum()
            / self._machines,
            least_breach_price=unit / self._duration,
            expected_shares=parameters.by_job_expected_shares
            if is_by_job
            else parameters.expected_shares,
            allowance_for_modes=float((aim.weights * steps)[~of_jobs].sum()),
            sweep_length=parameters.sweep_length,
            focus_chance=parameters.focus_chance
            * aim.shares[of_jobs].sum()
            / aim.shares.sum()
            * (not is_by_job),
        )

    def _odds(self) -> list[float]:
        parameters, has_choices = self._parameters, self._plant.activities.have_choices
        has_families = self._plant.demands.setup.any() or self._floor.loads.batch_capacity.any()
        return [
            parameters.ahead,
            parameters.behind,
            parameters.reassign if has_choices else 0,
            parameters.exchange if has_choices else 0,
            parameters.join if has_families else 0,
            parameters.shift,
            parameters.shift_job,
            parameters.swap_jobs,
        ]
