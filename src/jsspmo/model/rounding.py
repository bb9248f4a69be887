"""Kept steps in a shop whose times were rounded to six decimals, as 40 min is in hours."""

import dataclasses

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, times
from jsspmo.model.arrays import floor_of, plant_of
from jsspmo.model.feasibility import earliest_starts, find_faults, settled
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.table import ScheduleTable
from jsspmo.model.variants import with_durations, with_setup_parts
from jsspmo.model.working_time import opening, worked, worked_in

_LAST_DECIMAL = 10.0**-DECIMALS
_MOST_PLAIN_TICKS = 10_000  # in a unit
_MOST_DRIFT = 1e-3


def is_rounded(shop: Instance) -> bool:
    """Whether its times use the last decimals, as converted ones do."""
    return arrays_of(shop).tick.denominator > _MOST_PLAIN_TICKS


def off_closing_time(table: ScheduleTable) -> Floats:
    """The starts, with one that was rounded up to the end of a shift moved to the next shift."""
    shop, start = arrays_of(table.shop), table.start
    just_before = (start - _LAST_DECIMAL).round(DECIMALS)
    if timed := table.floor:
        return np.where(timed.opening(just_before) == just_before, timed.opening(start), start)
    was_open = opening(shop, table.machine, just_before) == just_before
    return np.where(was_open & (table.duration > 0), opening(shop, table.machine, start), start)


def without_rounding_faults(
    kept: ScheduleTable, old_setup_ends: Floats, old_ends: Floats, old_unit: float
) -> ScheduleTable:
    """The kept steps so that they fit, if only rounding stood in the way.

    They are put off by some millionths. Where that would carry one past the end of its shift, the
    shop gets the durations with which they end when they did. `old_unit` is that of the kept plan,
    in the shop's.
    """
    drift = drift_of(kept, old_unit)
    later = settled(kept, drift)
    is_spilt = (later.end > old_ends + drift) & (_overrun(later, old_ends, drift) > 0)
    if kept.floor:
        is_late = later.setup_part_end > old_setup_ends + drift
        is_spilt |= is_late & (_setup_overrun(later, old_setup_ends, drift) > 0)
    if not is_spilt.any() and not any(find_faults(later)):
        return later
    if kept.floor:
        return _settled_within_shifts(kept, old_setup_ends, old_ends, drift) or later
    shorter = _ending_at(kept, old_ends, drift)
    starts = earliest_starts(shorter)
    if np.nan_to_num(starts - kept.start).max() > drift:
        return later
    return _ending_at(dataclasses.replace(shorter, start=starts), old_ends, drift)


def drift_of(kept: ScheduleTable, old_unit: float) -> float:
    """How far rounding may have moved a kept step."""
    drift = min((int(np.isfinite(kept.start).sum()) + 4) * _LAST_DECIMAL, _MOST_DRIFT)
    return drift * max(old_unit, 1)  # the longer unit's last decimal is the coarser


def within_old_shifts(
    table: ScheduleTable, setup_ends: Floats, ends: Floats, drift: float
) -> ScheduleTable:
    """With each setup or run shortened that rounding alone would carry into a later shift."""
    if table.floor:
        is_spilt = table.setup_part_end > setup_ends + drift
        table = _set_up_by(table, np.where(is_spilt, setup_ends, np.nan), drift)
    return _ending_at(table, np.where(table.end > ends + drift, ends, np.nan), drift)


def _settled_within_shifts(
    table: ScheduleTable, setup_ends: Floats, ends: Floats, drift: float
) -> ScheduleTable | None:
    """As `settled`, but after each round no setup or run is left to spill into a later shift.

    There it would clash with another step for its crew, which no small delay could mend.
    """
    for _ in range(len(table)):
        table = within_old_shifts(table, setup_ends, ends, drift)
        earliest = earliest_starts(table)
        if not (earliest > table.start).any():
            return table
        assert table.floor
        # A step that began a split second before closing time may have to wait for the next shift.
        if (earliest > table.floor.opening((table.start + drift).round(DECIMALS))).any():
            break
        table = dataclasses.replace(table, start=np.maximum(table.start, earliest))
    return None


def _setup_overrun(table: ScheduleTable, ends: Floats, most: float) -> Floats:
    """As `_overrun`, for the setup parts of a floor."""
    shop, timed = arrays_of(table.shop), table.floor
    assert timed
    setup, hours = times(timed.setup_ticks, shop.tick), timed.setup_calendar
    done = worked_in(shop, hours, ends) - worked_in(shop, hours, table.start)
    left = np.nan_to_num(setup - done).round(DECIMALS)
    return np.where((left > 0) & (left <= most) & (left < setup), left, 0)


def _set_up_by(table: ScheduleTable, ends: Floats, most: float) -> ScheduleTable:
    shop, left = arrays_of(table.shop), _setup_overrun(table, ends, most)
    if not left.any():
        return table
    durations = times(plant_of(shop).activities.duration, shop.tick)
    setups = times(floor_of(shop).parts.setup_part, shop.tick)
    durations[table.modes] -= left
    setups[table.modes] -= left
    parts = {mode: round(float(setups[mode]), DECIMALS) for mode in table.modes[left > 0].tolist()}
    shorter = with_durations(with_setup_parts(table.shop, parts), durations.round(DECIMALS))
    return dataclasses.replace(table, shop=shorter)


def _overrun(table: ScheduleTable, ends: Floats, most: float) -> Floats:
    """Each step's work that is left at `ends`, or 0 where that is more than `most`."""
    shop, machine = arrays_of(table.shop), table.machine
    done = worked(shop, machine, ends) - worked(shop, machine, table.start)
    if timed := table.floor:
        hours = timed.run_calendar
        run = worked_in(shop, hours, ends) - worked_in(shop, hours, timed.setup_part_end)
        done = times(timed.setup_ticks, shop.tick) + run
    left = np.nan_to_num(table.duration - done).round(DECIMALS)
    return np.where((left > 0) & (left <= most) & (left < table.duration), left, 0)


def _ending_at(table: ScheduleTable, ends: Floats, most: float) -> ScheduleTable:
    shop = arrays_of(table.shop)
    durations = times(plant_of(shop).activities.duration, shop.tick)
    durations[table.modes] -= _overrun(table, ends, most)
    return dataclasses.replace(table, shop=with_durations(table.shop, durations.round(DECIMALS)))
