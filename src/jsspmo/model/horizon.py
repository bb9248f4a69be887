"""How far a schedule could reach, and whether the core can hold that."""

import math
from fractions import Fraction

import numpy as np

from jsspmo._support.numbers import LARGEST_EXACT
from jsspmo.errors import InputError
from jsspmo.model.floor import Floor
from jsspmo.model.hours import common_period
from jsspmo.model.plant import LATEST_CALENDAR_TIME, Plant
from jsspmo.model.spans import MAX_SPANS, groups


def check_horizon(plant: Plant, tick: Fraction, finer_by: int = 1) -> None:
    """Refuses a plant for which the core could build a schedule that ends too late to hold."""
    activities, windows, count = plant.activities, plant.windows, plant.operations
    longest = np.maximum.reduceat(activities.duration, activities.first_mode[:-1]).sum(dtype=float)
    work = longest + count * (1 + float(plant.demands.setup.max()))
    begin = max(windows.release.max(), windows.free.max())
    has_calendars = bool(windows.hours)
    if floor := plant.floor:
        limits = floor.limits
        begin = max(begin, limits.pin.max(), limits.held_end.max())
        wait = _longest_wait_on_a_floor(plant, floor, work)
        has_calendars |= any(one.period for one in floor.needs.staffing)
        _check_shifts(plant, floor, float(begin))
    else:
        waits = (
            one.period * (work / np.diff(one.open).sum() + 2 * count) + one.last_exception
            for one in windows.hours
        )
        wait = max(waits, default=0)
    ticks = work + float(begin) + plant.arcs.lag.sum(dtype=float)
    latest = (ticks + wait) * float(tick)
    most = min(
        LARGEST_EXACT // (tick / finer_by).denominator,
        LATEST_CALENDAR_TIME if has_calendars else math.inf,
    )
    if latest >= most:
        raise InputError(
            f"with its waits and setups, a schedule could end after {most:,}, too late to hold"
            " exactly: use fewer decimals, a larger unit or a shorter period"
        )


def _longest_wait_on_a_floor(plant: Plant, floor: Floor, work: float) -> float:
    """A change of family, a setup part, a run and an unbroken stretch may each wait a period."""
    hours, parts = plant.windows.hours, floor.parts
    breaking = [one for one in hours if one.has_breaks]
    turn = max((one.period for one in breaking), default=0)
    slowest = max((one.period / np.diff(one.open).sum() for one in breaking), default=0)
    unbroken = np.flatnonzero(floor.limits.may_pause[plant.activities.operation] == 0)
    for places, _ in groups(parts.setup_calendar[unbroken], parts.run_calendar[unbroken]):
        turn = max(turn, common_period(hours[place] for place in places if place >= 0))
    settled = [one.last_exception + one.period for one in hours]
    settled += [int(one.times[-1]) + one.period for one in floor.needs.staffing]
    return float(work * slowest + 4.0 * plant.operations * turn + max(settled, default=0))


def _check_shifts(plant: Plant, floor: Floor, begin: float) -> None:
    """The core follows a crew shift by shift, so a plan must not span too many of them."""
    needs, parts, activities = floor.needs, floor.parts, plant.activities
    of_crews = np.flatnonzero(needs.is_crew[needs.need_resource])
    if not len(of_crews):
        return
    mode, resource = needs.need_mode[of_crews], needs.need_resource[of_crews]
    is_setup, setup = needs.need_is_setup[of_crews] > 0, parts.setup_part[mode]
    calendar = np.where(is_setup, parts.setup_calendar[mode], parts.run_calendar[mode])
    work = np.where(is_setup, setup, activities.duration[mode] - setup) * parts.is_usable[mode]
    hours = plant.windows.hours
    stretch = np.array([one.period / np.diff(one.open).sum() for one in hours] + [1.0])
    pauses = np.array([one.has_breaks * len(one.open) / one.period for one in hours] + [0.0])
    changes = np.array(
        [(len(s.times) - s.repeats_from) / s.period if s.period else 0 for s in needs.staffing]
    )
    by_operation = np.zeros(plant.operations)
    spanned = work * stretch[calendar] * np.maximum(pauses[calendar], changes[resource])
    np.maximum.at(by_operation, activities.operation[mode], spanned)
    if by_operation.sum() > MAX_SPANS:
        raise InputError(
            f"the steps that need a crew would run through over {MAX_SPANS:,} of its shifts, the"
            " limit: check that the durations and the calendars have one unit"
        )
    shortest = np.minimum.reduceat(activities.duration, activities.first_mode[:-1])
    reach = begin + float((shortest + plant.arcs.lag).max())
    if reach * changes[np.unique(resource)].sum() > MAX_SPANS:
        raise InputError(
            f"the crews would change shift over {MAX_SPANS:,} times before the last step, the"
            " limit: check the latest release, pin and lag, or let the shop start later"
        )
