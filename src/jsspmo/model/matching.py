"""An earlier plan's steps, found again by name in a shop that has changed."""

import warnings
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers, times
from jsspmo.model.arrays import Flags
from jsspmo.model.clock import since_start
from jsspmo.model.instance import Instance, arrays_of, describe_operation, details_of
from jsspmo.model.plant import plant_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.model.time_units import SECONDS_PER_UNIT
from jsspmo.model.working_time import opening


class OldPlan(NamedTuple):
    table: ScheduleTable  # of the new shop, with no start for a new step
    kept_start: Floats  # NaN for a step that has not started
    has_machine: Flags  # whether the row's machine is the old plan's
    next_rows: Integers  # of the steps that were next on their machines at `now`
    faults: list[str]  # of started steps that the new shop cannot hold


def match_steps(instance: Instance, keep: Schedule | None, now: float) -> OldPlan:
    shop = arrays_of(instance)
    plant, start = plant_of(shop), np.full(shop.operations, np.nan)
    machine, faults, next_rows = np.full(shop.operations, -1), [], np.zeros(0, dtype=np.int64)
    is_news = keep is None
    if keep is not None:
        old, rows = table_of(keep), rows_in(instance, keep.instance)
        moments, is_found = in_time_of(instance, old), (rows >= 0) & ~np.isnan(old.start)
        numbers = {name: number for number, name in enumerate(instance.machine_names)}
        machines = np.array([numbers.get(name, -1) for name in old.shop.machine_names])[old.machine]
        start[rows[is_found]], machine[rows[is_found]] = moments[is_found], machines[is_found]
        is_able = is_found & (plant.options_on(machine)[rows] >= 0)
        is_news = _has_newer_statuses(instance, old, np.where(is_able, rows, -1), moments)
        has_job = np.isin(old.shop.job_names, instance.job_names)[old.job]
        is_lost = has_job & ~is_able & (is_found | (not details_of(instance).has_status))
        for row in np.flatnonzero((moments < now) & is_lost & (not is_news))[:10].tolist():
            step, on = describe_operation(old.shop, row), old.shop.machine_names[old.machine[row]]
            why = (
                f"it can no longer run on machine {on}" if is_found[row] else "the job has lost it"
            )
            faults.append(f"{step} has started, but {why}")
        before = old.machine_predecessor
        is_next = is_able & (moments >= now) & ((before < 0) | (moments[before] < now))
        next_rows = rows[is_next & (not is_news)]
    options = plant.options_on(machine)
    known = np.where(options >= 0, options, plant.shortest()) if plant.has_choices else None
    table = ScheduleTable(instance, start, known)
    return OldPlan(table, _kept_starts(table, now, is_news), options >= 0, next_rows, faults)


def _has_newer_statuses(
    instance: Instance, old: ScheduleTable, rows: Integers, moments: Floats
) -> bool:
    """Whether the shop's file says what has started by now, and says it better than the old plan.

    It does if it begins after some of that plan's steps, or has a step running that the plan does
    not open its machine with.
    """
    if not (details_of(instance).has_status or instance.running):
        return False
    shop = arrays_of(instance)
    running = shop.first[list(instance.running)]
    openers = (rows >= 0) & (old.machine_predecessor < 0)
    openers &= np.isclose(
        _in_unit_of(instance, old.shop, old.duration), times(shop.duration[rows], shop.tick)
    )
    return bool((moments[rows >= 0] < 0).any()) or not np.isin(running, rows[openers]).all()


def _kept_starts(table: ScheduleTable, now: float, is_news: bool) -> Floats:
    has_started, running = table.start < now, table.running_rows
    start = np.where(has_started & (not is_news), table.start, np.nan)
    if is_news and (has_started.sum() > has_started[running].sum()):
        warnings.warn(
            "the shop's statuses are newer than the kept plan, so they say what has started:"
            " running steps go on from now, and every open step is planned anew",
            stacklevel=1,
        )
    rows = running[np.isnan(start[running])]
    start[rows] = opening(arrays_of(table.shop), table.machine[rows], np.full(len(rows), now))
    return start


def rows_in(new: Instance, old: Instance) -> Integers:
    """For each operation of `old`, the same one of `new` or -1: by label if both have them."""
    is_labelled = bool(new.operation_names and old.operation_names)

    def keys(shop: Instance) -> list[tuple[str, object]]:
        places = map(range, np.diff(arrays_of(shop).first).tolist())
        steps = (shop.operation_names or ()) if is_labelled else places
        return [(job, step) for job, own in zip(shop.job_names, steps, strict=True) for step in own]

    rows = {key: row for row, key in enumerate(keys(new))}
    return np.array([rows.get(key, -1) for key in keys(old)])


def _in_unit_of(instance: Instance, old: Instance, lengths: Floats) -> Floats:
    if not (instance.time_unit and old.time_unit):
        return lengths
    return lengths * (SECONDS_PER_UNIT[old.time_unit] / SECONDS_PER_UNIT[instance.time_unit])


def in_time_of(instance: Instance, old: ScheduleTable) -> Floats:
    """The old starts, from the new shop's start and in its unit, where both shops say theirs."""
    starts = _in_unit_of(instance, old.shop, old.start)
    if instance.start and old.shop.start:
        starts = starts + since_start(instance, old.shop.start, "keep has a start")
    return old.start if np.array_equal(starts, old.start) else starts.round(DECIMALS)
