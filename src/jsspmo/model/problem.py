"""What a search is given, and how its findings become schedules of the user's shop."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Integers, times
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.kept_order import KeptOrder
from jsspmo.model.objectives import Measure, Terms, terms_of
from jsspmo.model.rules import FLOOR_RULES, binding_in
from jsspmo.model.schedule import Schedule, in_ticks, trusted_schedule
from jsspmo.model.table import ScheduleTable

_MOST_OBJECTIVES = 8  # as in `_core/base/shop.pxd`
_MOST_OBJECTIVES_IN_LANES = 4


class Problem(NamedTuple):
    """A shop, or what replanning has left of it, with the objectives to search on."""

    arrays: ShopArrays
    terms: list[Terms]
    # The user's table with the kept rows filled in, and its row and its mode for each of ours.
    kept: ScheduleTable
    rows: Integers | slice
    modes: Integers | None
    order: KeptOrder | None = None  # where moves are counted, or steps are frozen

    def schedule(self, starts: Integers, sequence: Integers) -> Schedule:
        """From a sequence, and the start ticks that the core built for it."""
        return trusted_schedule(self.table(starts, sequence))

    def table(self, starts: Integers, sequence: Integers) -> ScheduleTable:
        """As `schedule`, but it may be infeasible. What a floor holds may be left out of both."""
        start, mode = self.kept.start.copy(), self.kept.mode
        known = start[self.rows]
        start[self.rows] = np.where(np.isnan(known), times(starts, self.arrays.tick), known)
        if mode is not None:
            activities = plant_of(self.arrays).activities
            mode, chosen = mode.copy(), activities.first_mode[:-1].copy()
            chosen[activities.operation[sequence]] = sequence
            mode[self.rows] = chosen if self.modes is None else self.modes[chosen]
        return dataclasses.replace(self.kept, start=start, mode=mode)

    def starts_of(self, table: ScheduleTable) -> tuple[Integers, Integers]:
        """Our operations' starts in the user's `table`, in ticks, and their modes as ours.

        Both are -1 where the start is unknown. A start between two ticks is put off to the next.
        """
        start, modes = table.start[self.rows], table.modes[self.rows]
        ticks = np.ceil(in_ticks(np.nan_to_num(start).clip(min=0), self.arrays)).astype(np.int64)
        if self.modes is not None:
            places = np.searchsorted(self.modes, modes).clip(max=len(self.modes) - 1)
            modes = np.where(self.modes[places] == modes, places, -1)
        return np.where(np.isnan(start), -1, ticks), np.where(np.isnan(start), -1, modes)

    def order_of(self, table: ScheduleTable) -> tuple[Integers, Integers | None]:
        """The job order of the user's `table`, with unknown starts last; and its modes as ours."""
        # By end too, so that an operation of length zero keeps its turn.
        jobs = self.arrays.job[np.lexsort((table.end[self.rows], table.start[self.rows]))]
        if self.modes is None:
            return jobs, table.mode
        return jobs, np.searchsorted(self.modes, table.modes[self.rows])


def whole_problem(instance: Instance, objectives: Sequence[str]) -> Problem:
    shop = arrays_of(instance)
    terms = searched_terms(shop, objectives)
    shop = without_idle_costs(shop, terms)
    if not shop.plant and not fits_lanes(terms):
        shop = dataclasses.replace(shop, plant=plant_of(shop))
    has_choices = shop.plant and shop.plant.activities.have_choices
    mode = np.zeros(shop.operations, dtype=np.int64) if has_choices else None
    blank = ScheduleTable(instance, np.full(shop.operations, np.nan), mode)
    return Problem(shop, terms, blank, slice(None), None)


def fits_lanes(terms: Sequence[Terms]) -> bool:
    """Whether a classic shop's searches can work on these objectives."""
    is_plain = all(one.measure == Measure.EXCESS and not one.base for one in terms)
    return is_plain and len(terms) <= _MOST_OBJECTIVES_IN_LANES


def searched_terms(shop: ShopArrays, objectives: Sequence[str]) -> list[Terms]:
    if len(objectives) > _MOST_OBJECTIVES:
        raise InputError(
            f"a search takes at most {_MOST_OBJECTIVES} objectives, not {len(objectives)}: leave"
            " some out, and read them from each schedule's value()"
        )
    return [terms_of(shop, name) for name in objectives]


def without_idle_costs(shop: ShopArrays, terms: Sequence[Terms]) -> ShopArrays:
    """A floor that has only costs is a plant, or less, to a search that does not count them."""
    if not (shop.plant and shop.plant.floor) or any(one.measure == Measure.COST for one in terms):
        return shop
    binding = binding_in(shop) - {"costs"}
    if binding & FLOOR_RULES:
        return shop
    plant = dataclasses.replace(shop.plant, floor=None)
    return dataclasses.replace(shop, plant=plant if binding else None)
