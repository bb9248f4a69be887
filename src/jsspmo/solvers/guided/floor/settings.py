"""What a chain of the annealing is told, for the weights that it works on."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats
from jsspmo.model.arrays import floor_of, plant_of
from jsspmo.model.objectives import OBJECTIVES, Measure, Terms
from jsspmo.solvers.guided.scalarization import NOT_STEERED, Scalarization, scale_of
from jsspmo.solvers.run import Run

_GO_HOME, _HASTEN = 7, 8  # as in `_core/floor/moves.pxd`


class FloorParameters(NamedTuple):
    """Users have none to tune; bench/ablation.py turns ingredients off."""

    ranking_share: float = 0.03  # of the budget, for each thousand operations
    # Of the budget, up to which a window of whole jobs rolls along a floor that suits it. With
    # too few evaluations for each operation, the coolings gain nothing, and it takes nearly all.
    rolling_share: float = 0.5
    least_budget_for_annealing: float = 50
    # The first and the last. A temperature of one is about what a small move costs.
    temperatures: tuple[float, float] = (1, 0.12)
    by_job_temperatures: tuple[float, float] = (2.2, 0.35)
    reheating: float = 0.7  # of the first temperature, for a schedule of the front
    by_job_share: float = 0.3  # of a cooling for sums that begins with a ranking
    longest_cooling: float = 20_000  # evaluations for each operation
    restart_chance: float = 0.5
    # Coolings with mixed weights for each set with one objective alone; the lengths of those, and
    # of a maximum's, beside a sum's.
    mixtures: int = 4
    mixture_length: float = 0.3
    maximum_lengths: tuple[float, float] = (0.7, 3)  # the second after a rolling window

    reach: tuple[int, int] = (1, 4)  # for maxima, and for sums
    softness: float = 0.15  # of a maximum, in mean durations
    # Of what delays cost along the paths that they hold up, and beyond their slack: a trial ends
    # when so much of that is more than the temperature allows.
    expected_shares: tuple[float, float] = (0.7, 0.85)
    focus_chance: float = 0.85
    thrift: float = 1
    turning_heat: float = 1.8  # of the temperatures where the schedule turns round; 0 for never

    # The odds of the moves, against overtaking.
    reassign: float = 0.75
    exchange: float = 0.35
    join: float = 0.5
    shift: float = 0.2
    delay: float = 3  # over the number of operations
    shift_job: float = 0.15  # for sums
    swap_jobs: float = 0.05


class Settings(NamedTuple):
    """`_core/floor/annealing.pyx` reads them."""

    temperature: float
    odds: list[float]  # of the kinds in `_core/floor/moves.pxd`
    focus_chance: float
    reach: int
    thrift: float
    price_of_cost: float
    mean_duration: float
    softness: float
    least_breach_price: float
    expected_shares: tuple[float, float]
    may_turn: bool
    allowance_for_modes: float  # what a move may gain in objectives that no delay foretells
    # With a kept order: the chance of drawing a step that has left it.
    stray_chance: float = 0
    steered: tuple[int, float] = NOT_STEERED


def _is_reversible(run: Run) -> bool:
    """Whether a schedule, read from its end, keeps its values and the rules with reversed arcs."""
    plant, floor = plant_of(run.arrays), floor_of(run.arrays)
    limits, windows = floor.limits, plant.windows
    moments = limits.max_wait, limits.latest_start, limits.pin, limits.deadline, limits.held_start
    lengths = windows.release, windows.free, plant.arcs.lag, plant.demands.setup
    return (
        all(OBJECTIVES[name].dates == "zero" for name in run.objectives)
        and not (windows.hours or any(one.period for one in floor.needs.staffing))
        and not any((one >= 0).any() for one in moments)
        and not any(one.any() for one in (*lengths, floor.parts.setup_part))
        and bool((limits.transfer_numerator == limits.transfer_denominator).all())
    )


class Gauge:
    """Knows the shop's scales: of its objectives, and of what a small move costs in each."""

    def __init__(self, run: Run, parameters: FloorParameters) -> None:
        self._run, self._parameters = run, parameters
        self._plant, self._floor = plant_of(run.arrays), floor_of(run.arrays)
        self._duration = max(float(run.arrays.duration.mean()), 1)
        self._machines = len(np.unique(self._plant.demands.machine))
        self.scales: Floats = np.array([self._scale_of(terms) for terms in run.terms])
        self._may_turn = bool(parameters.turning_heat) and _is_reversible(run)
        self._units = np.array(list(map(self._unit_of, run.objectives, run.terms)))
        self._steps = np.array([self._step_of(terms) for terms in run.terms])
        self._is_of_jobs = np.array([terms.is_of_jobs for terms in run.terms])
        self._is_sum = np.array([terms.is_sum for terms in run.terms])
        waits = self._floor.limits.max_wait[self._plant.arcs.after]
        self._has_waits = bool((waits >= 0).any())
        self._tied_share = ((waits >= 0) & (waits < self._duration)).sum() / max(len(waits), 1)

    def by_job_share(self, aim: Scalarization) -> float:
        """Sums gain from an order of whole jobs, and where steps cannot wait, there is no other."""
        of_sums = self._parameters.by_job_share * self._share_of_sums(aim)
        share = float(max(of_sums, 0.95 * self._tied_share * self._tied_share))
        return share if share > 0.05 else 0

    def by_step(self, aim: Scalarization) -> Settings:
        """At a temperature of one."""
        parameters, of_sums = self._parameters, self._share_of_sums(aim)
        unit = float((aim.shares * self._units).sum())
        is_cost = [terms.measure == Measure.COST for terms in self._run.terms]
        of_jobs = aim.shares[self._is_of_jobs].sum() / aim.shares.sum()
        of_setups = aim.shares[[terms.measure == Measure.SETUP for terms in self._run.terms]].sum()
        least, most = parameters.reach
        return Settings(
            temperature=unit,
            odds=self._odds(of_sums),
            focus_chance=parameters.focus_chance * of_jobs,
            # A gap that delays nobody may still add a setup.
            reach=0 if of_setups > 0.2 else round(least + (most - least) * of_sums),
            thrift=parameters.thrift,
            price_of_cost=float(aim.weights[is_cost].sum()) * self._run.shop.jobs,
            mean_duration=self._duration,
            softness=parameters.softness * self._duration,
            least_breach_price=unit / self._duration,
            expected_shares=parameters.expected_shares,
            may_turn=self._may_turn,
            allowance_for_modes=float((aim.weights * self._steps)[~self._is_of_jobs].sum()),
        )

    def by_job(self, aim: Scalarization, reach: int, thrift: float) -> Settings:
        return self.by_step(aim)._replace(
            odds=[0] * 11 + [1, 0.5],
            focus_chance=0,
            reach=reach,
            thrift=thrift,
            expected_shares=(1, 1),
            may_turn=False,
        )

    def in_place(self, settings: Settings, home_odds: float, stray_chance: float) -> Settings:
        """For a search that pays for moves: no step passes another unless a move says so."""
        odds = list(settings.odds)
        odds[_GO_HOME], odds[_HASTEN] = home_odds, 1 if self._has_waits else 0
        return settings._replace(odds=odds, reach=0, stray_chance=stray_chance)

    def _share_of_sums(self, aim: Scalarization) -> float:
        return float(aim.shares[self._is_of_jobs & self._is_sum].sum() / aim.shares.sum())

    def _odds(self, of_sums: float) -> list[float]:
        parameters, has_choices = self._parameters, self._plant.activities.have_choices
        has_families = self._plant.demands.setup.any() or self._floor.loads.batch_capacity.any()
        return [
            0.5,
            0.5,
            parameters.reassign if has_choices else 0,
            parameters.exchange if has_choices else 0,
            parameters.join if has_families else 0,
            parameters.shift,
            parameters.delay / self._run.shop.operations if self._has_waits else 0,
            0,
            0,
            parameters.shift_job * (0.1 + of_sums),
            parameters.swap_jobs * of_sums,
            0,
            0,
        ]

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

    def _unit_of(self, name: str, terms: Terms) -> float:
        if not terms.is_sum:
            return 0.12 * self._duration * (self._parameters.turning_heat if self._may_turn else 1)
        if terms.is_of_jobs:
            # A delay costs flow time in every job, and tardiness in the late ones only.
            is_flow_time = OBJECTIVES[name].dates == "release"
            return (2.2 if is_flow_time else 1.2) * self._duration / self._run.shop.jobs
        return 0.1 * self._step_of(terms) / self._scale_of(terms)
