"""Replanning: the steps that have started stay, and the rest become a smaller shop of their own."""

import dataclasses
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from jsspmo._support.numbers import Floats, Integers, as_exact, times
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.axes import replaced, rescaled
from jsspmo.model.clock import Clock, read_moment
from jsspmo.model.finished_work import warn_of_what_is_unknown
from jsspmo.model.freeze import frozen_window
from jsspmo.model.horizon import check_horizon
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.kept_order import Window, kept_order
from jsspmo.model.matching import Match
from jsspmo.model.objectives import NEEDS_A_KEPT_PLAN, Measure
from jsspmo.model.pinning import warn_of_missed_pins, with_kept_pins
from jsspmo.model.problem import Problem, searched_terms, whole_problem, without_idle_costs
from jsspmo.model.restriction import Held, restrict
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.started_work import Started, started_by, started_without_a_plan


def first_problem(instance: Instance, objectives: Sequence[str]) -> Problem:
    """The whole shop, as its running and finished steps leave it."""
    if "moved_steps" in objectives:
        raise InputError(NEEDS_A_KEPT_PLAN)
    warn_of_what_is_unknown(instance)
    plant = arrays_of(instance).plant
    if not (plant and (instance.running or len(plant.demands.finished_end))):
        return whole_problem(instance, objectives)
    # If nothing else is left, each running step has its machine to itself.
    rest = _rest(started_without_a_plan(instance, None), objectives)
    return rest or whole_problem(instance, objectives)


def checked_plan(keep: object) -> Schedule:
    if not isinstance(keep, Schedule):
        raise InputError(
            f"keep is a {type(keep).__name__}: give a Schedule, such as result.compromise()"
        )
    return keep


class Replanning:
    """From a user's `keep` and `now`. `problem` is None if every step has started.

    `kept` has the started steps, of the shop that is planned, and `now` is in that shop's time.
    """

    def __init__(
        self,
        instance: Instance,
        objectives: Sequence[str],
        keep: object,
        now: object,
        freeze: float = 0,
    ) -> None:
        if keep is None and "moved_steps" in objectives:
            raise InputError(NEEDS_A_KEPT_PLAN)
        if now is None:
            raise InputError("keep needs now: the time before which its steps have started")
        old = None if keep is None else table_of(checked_plan(keep))
        moment = read_moment(instance, now, "now")
        if moment < 0:
            raise InputError(f"now is {Clock(instance).text(moment)}, before the shop's start")
        if old is None:
            self._started = started_without_a_plan(instance, moment)
        else:
            self._started = started_by(with_kept_pins(instance, old, moment), old, moment)
            warn_of_missed_pins(old, self._started.kept)
            match = Match(self._started.kept.shop, old)
            kept = dataclasses.replace(self._started.kept, former=match.former_plan())
            self._started = self._started._replace(kept=kept)
        self.kept, self.now = self._started.kept, self._started.kept.now
        warn_of_what_is_unknown(self.kept.shop)
        self.problem = _rest(self._started, objectives)
        if self.problem and (freeze or "moved_steps" in objectives):
            self.problem = self._with_kept_order(frozen_window(self.kept, match, freeze))

    def _with_kept_order(self, window: Window) -> Problem:
        problem, former = self.problem, self.kept.former
        assert problem and former
        rows = problem.rows
        order = kept_order(
            problem.arrays,
            former.machine[rows],
            former.start[rows],
            self.old_starts()[1],
            Window(*(flags[rows] for flags in window)),
        )
        terms = [
            one._replace(base=order.must_move) if one.measure == Measure.MOVE else one
            for one in problem.terms
        ]
        return problem._replace(terms=terms, order=order)

    def old_order(self) -> tuple[Integers, Integers]:
        """The old plan's job order for the rest, with new work last, and its modes or else -1."""
        assert self.problem
        jobs, modes = self.problem.order_of(self._started.planned)
        assert modes is not None
        return jobs, np.where(self._started.old_modes[self.problem.rows] >= 0, modes, -1)

    def old_starts(self) -> tuple[Integers, Integers]:
        """As `Problem.starts_of`, for the old plan. A mode that the shop has lost is -1 too."""
        assert self.problem
        planned, is_kept = self._started.planned, ~np.isnan(self.kept.start)
        start = np.where(is_kept, self.kept.start, planned.start)
        ticks, modes = self.problem.starts_of(dataclasses.replace(planned, start=start))
        is_known = (is_kept | (self._started.old_modes >= 0))[self.problem.rows]
        return ticks, np.where(is_known, modes, -1)


def _rest(started: Started, objectives: Sequence[str]) -> Problem | None:
    table, now = started.kept, started.kept.now or 0.0
    rows = table.rows_by_machine()
    rows = rows[~np.isnan(table.start[rows])]
    if len(rows) == len(table):
        return None
    moments = np.concatenate([table.start[rows], started.prepared_since, [now]])
    whole = arrays_of(table.shop)
    whole = without_idle_costs(whole, searched_terms(whole, objectives))
    shop = _dividing(whole, moments)

    def ticks(lengths: Floats) -> Integers:
        return np.rint(times(lengths, 1 / shop.tick)).astype(np.int64)

    columns = table.end, table.setup, table.start
    held = Held(table.modes[rows], *(ticks(column[rows]) for column in columns))
    terms = searched_terms(shop, objectives)
    rest = restrict(shop, terms, held, int(ticks(np.array(now))))

    demands = plant_of(shop).demands
    modes = table.modes[started.prepared]
    column = np.full(plant_of(shop).machines, -1, dtype=np.int64)
    since = np.zeros_like(column)
    column[demands.machine[modes]] = demands.column[modes]
    since[demands.machine[modes]] = ticks(started.prepared_since)
    # What the machine did before may have ended later than the old plan said.
    np.maximum.at(since, demands.machine[held.modes], held.ends)
    np.maximum.at(since, demands.finished_machine, demands.finished_end)
    arrays = replaced(rest.arrays, {"prepared_column": column, "prepared_free": since})
    return Problem(arrays, rest.terms, table, rest.operations, rest.modes)


def _dividing(shop: ShopArrays, moments: Floats) -> ShopArrays:
    """The shop as a plant, in a tick that divides `moments` too."""
    counts, scale = as_exact(moments.tolist(), lambda _: "a kept start")
    factor = (Fraction(int(np.gcd.reduce(counts)), scale) / shop.tick).denominator
    check_horizon(plant_of(shop), shop.tick, factor)
    finer = rescaled(dataclasses.replace(shop, plant=plant_of(shop)), factor)
    return dataclasses.replace(finer, tick=shop.tick / factor)
