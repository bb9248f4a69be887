"""An earlier plan's steps, found again by name in a shop that has changed."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers
from jsspmo.model.arrays import Flags
from jsspmo.model.clock import since_start
from jsspmo.model.instance import Instance, arrays_of, describe_operation
from jsspmo.model.plant import plant_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.model.time_units import SECONDS_PER_UNIT


class OldPlan(NamedTuple):
    table: ScheduleTable  # of the new shop, with no start for a new step
    has_machine: Flags  # whether the row's machine is the old plan's
    next_rows: Integers  # of the steps that were next on their machines at `now`
    faults: list[str]  # of started steps that the new shop cannot hold


def match_steps(instance: Instance, keep: Schedule | None, now: float) -> OldPlan:
    shop = arrays_of(instance)
    plant, start, machine = (
        plant_of(shop),
        np.full(shop.operations, np.nan),
        np.full(shop.operations, -1),
    )
    faults, next_rows = [], np.zeros(0, dtype=np.int64)
    if keep is not None:
        old, rows = table_of(keep), _rows_in(instance, keep.instance)
        moments, is_found = _in_time_of(instance, old), rows >= 0
        numbers = {name: number for number, name in enumerate(instance.machine_names)}
        machines = np.array([numbers.get(name, -1) for name in old.shop.machine_names])[old.machine]
        start[rows[is_found]], machine[rows[is_found]] = moments[is_found], machines[is_found]
        is_able = is_found & (plant.options_on(machine)[rows] >= 0)
        has_job = np.isin(old.shop.job_names, instance.job_names)[old.job]
        for row in np.flatnonzero((moments < now) & has_job & ~is_able)[:10].tolist():
            step, on = describe_operation(old.shop, row), old.shop.machine_names[old.machine[row]]
            why = (
                f"it can no longer run on machine {on}" if is_found[row] else "the job has lost it"
            )
            faults.append(f"{step} has started, but {why}")
        before = old.machine_predecessor
        next_rows = rows[is_able & (moments >= now) & ((before < 0) | (moments[before] < now))]
    options = plant.options_on(machine)
    known = np.where(options >= 0, options, plant.shortest()) if plant.has_choices else None
    return OldPlan(ScheduleTable(instance, start, known), options >= 0, next_rows, faults)


def _rows_in(new: Instance, old: Instance) -> Integers:
    """For each operation of `old`, the same one of `new` or -1: by label if both have them."""
    is_labelled = bool(new.operation_names and old.operation_names)

    def keys(shop: Instance) -> list[tuple[str, object]]:
        places = map(range, np.diff(arrays_of(shop).first).tolist())
        steps = (shop.operation_names or ()) if is_labelled else places
        return [(job, step) for job, own in zip(shop.job_names, steps, strict=True) for step in own]

    rows = {key: row for row, key in enumerate(keys(new))}
    return np.array([rows.get(key, -1) for key in keys(old)])


def _in_time_of(instance: Instance, old: ScheduleTable) -> Floats:
    """The old starts, from the new shop's start and in its unit, where both shops say theirs."""
    starts = old.start
    if instance.time_unit and old.shop.time_unit:
        starts = starts * (
            SECONDS_PER_UNIT[old.shop.time_unit] / SECONDS_PER_UNIT[instance.time_unit]
        )
    if instance.start and old.shop.start:
        starts = starts + since_start(instance, old.shop.start, "keep has a start")
    return old.start if np.array_equal(starts, old.start) else starts.round(DECIMALS)
