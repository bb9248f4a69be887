"""`Step(start=)`: a step starts at that moment and at no other."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from jsspmo._support.numbers import times
from jsspmo._support.text import counted, listed
from jsspmo.model.arrays import ShopArrays, floor_of, is_floor, plant_of
from jsspmo.model.earliest import earliest_times
from jsspmo.model.floor import NO_TIME
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.hours import WorkingTicks
from jsspmo.model.plant import Plant
from jsspmo.model.resource_use import overuses, uses_in
from jsspmo.model.rules.batches import faults_of_loads
from jsspmo.model.rules.resources import overuse_in_words
from jsspmo.model.rules.rule import Breach, InTicks, Outline, Timetable
from jsspmo.model.rules.step_rule import Numbers, StepRule, filled, later, read_exactly
from jsspmo.model.working_time import added


class Pins(StepRule):
    name = "pins"
    keyword = "start"
    after = ("pauses", "running", "batches")

    def read(self, given: Numbers, shop: Outline) -> Numbers:
        return read_exactly(given, lambda operation: f"the start of {shop.name_of(operation)}")

    def times(self, value: Numbers) -> Iterable[float]:
        return value.values()

    def compile(
        self, value: Numbers, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        parts, limits, activities = plant.floor.parts, plant.floor.limits, plant.activities
        pin = filled(limits.pin, value, ticks)
        pin[activities.is_running > 0] = NO_TIME  # it has started already
        modes = np.flatnonzero((pin[activities.operation] >= 0) & (activities.duration > 0))
        operation, working = activities.operation[modes], WorkingTicks(plant.windows.hours)
        start, setup, duration = pin[operation], parts.setup_part[modes], activities.duration[modes]
        setting, running = parts.setup_calendar[modes], parts.run_calendar[modes]
        end = working.finished(running, working.finished(setting, start, setup), duration - setup)
        last = parts.last_start[modes]
        reasons = {
            "which is not a working moment of its machine and crews": (
                working.opening(np.where(setup > 0, setting, running), start) > start
            ),
            "too late for the dates on which its crews are in": (last >= 0) & (last < start),
            "where it would pause, though it may not": (
                (limits.may_pause[operation] == 0) & (end > start + duration)
            ),
        }
        for reason, holds in reasons.items():
            for at in np.flatnonzero(holds).tolist():
                moment = shop.clock.text(value[int(operation[at])])
                shop.rule_out(modes[at : at + 1], f"it is pinned to {moment}, {reason}")
        return {"pin": pin}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and (plant.floor.limits.pin >= 0).any())

    def contradictions(self, value: Numbers, shop: Outline, arrays: ShopArrays) -> Iterator[str]:
        if is_floor(arrays):
            yield from _too_soon_or_late(shop, arrays)
            yield from _clashes(shop, _fixed_steps(arrays))

    def breaches(self, timetable: Timetable) -> Iterator[Breach]:
        if not timetable.plant.floor:
            return
        ticks = timetable.plant.floor.limits.pin
        pin = np.where(ticks < 0, np.nan, times(ticks, timetable.shop.tick))
        late = added(timetable.start, -pin)
        for row in np.flatnonzero(np.abs(late) > timetable.slack).tolist():
            yield Breach(
                row,
                abs(late[row]),
                f"the pin of {timetable.name_of(row)}",
                f"{timetable.starting(row)}, {timetable.amount(abs(late[row]))}"
                f" {'after' if late[row] > 0 else 'before'} its pin at {timetable.text(pin[row])}",
            )

    def delayed(self, value: Numbers, by: float) -> Numbers:
        return later(value, by)

    def summary(self, value: Numbers, job_noun: str) -> str:
        return f"{counted(len(value), 'step')} pinned to a start"


def _too_soon_or_late(shop: Outline, arrays: ShopArrays) -> Iterator[str]:
    """For a pinned step's release, for what it waits for, or for a step that cannot wait."""
    plant, limits = plant_of(arrays), floor_of(arrays).limits
    is_tied = (limits.pin[plant.arcs.before] >= 0) & (limits.max_wait[plant.arcs.after] >= 0)
    is_tied &= arrays.job[plant.arcs.before] == arrays.job[plant.arcs.after]
    before, after = plant.arcs.before[is_tied], plant.arcs.after[is_tied]
    pinned = np.flatnonzero(limits.pin >= 0)
    arrival = earliest_times(arrays, np.append(pinned, after)).arrival

    def text(ticks: int) -> str:
        return shop.clock.text(float(times(ticks, arrays.tick)))

    for row in pinned[limits.pin[pinned] < arrival[pinned]].tolist():
        is_released = plant.windows.release[row] < arrival[row]
        cause = "what it waits for can be done" if is_released else "its release"
        yield (
            f"{shop.name_of(row)} is pinned to {text(limits.pin[row])}, before {cause} at"
            f" {text(arrival[row])}: move the pin"
        )
    fixed = _fixed_steps(arrays)
    latest = added(fixed.end[before], times(limits.max_wait[after], arrays.tick))
    earliest = np.maximum(arrival, limits.pin)[after]
    # Others in its load could make a step end later.
    for at in np.flatnonzero((times(earliest, arrays.tick) > latest) & (fixed.load[before] < 0)):
        yield (
            f"{shop.name_of(before[at])} is pinned, so the max_wait of {shop.name_of(after[at])}"
            f" ends at {shop.clock.text(latest[at])}, but that step cannot start before"
            f" {text(earliest[at])}: move the pin, or allow a longer wait"
        )


def _fixed_steps(arrays: ShopArrays) -> FloorTimes:
    """With a start only for the pinned steps that have one usable mode."""
    floor, activities = floor_of(arrays), plant_of(arrays).activities
    usable = np.flatnonzero(floor.parts.is_usable)
    modes = activities.first_mode[:-1].copy()
    modes[activities.operation[usable]] = usable
    is_fixed = (np.bincount(activities.operation[usable]) == 1) & (floor.limits.pin >= 0)
    starts = np.where(is_fixed, times(floor.limits.pin, arrays.tick), np.nan)
    return FloorTimes(arrays, modes, starts)


def _clashes(shop: Outline, fixed: FloorTimes) -> Iterator[str]:
    one, other, text = fixed.queue[:-1], fixed.queue[1:], shop.clock.text
    clashes = (fixed.machine[one] == fixed.machine[other]) & (fixed.start[other] < fixed.end[one])
    for first, second in zip(one[clashes], other[clashes], strict=True):
        yield (
            f"{shop.name_of(second)} is pinned to {text(fixed.start[second])} on machine"
            f" {shop.machine_names[fixed.machine[first]]}, where the pinned {shop.name_of(first)}"
            f" runs until {text(fixed.end[first])}: move one of the pins"
        )
    for fault in faults_of_loads(fixed, shop.name_of, shop.machine_names, text):
        yield f"with the pins, {fault}: move one of them"
    for overuse in overuses(fixed.shop, uses_in(fixed)):
        words = overuse_in_words(overuse, list(shop.values["resources"]), text(overuse.begin))
        steps = listed([shop.name_of(row) for row in overuse.operations], 6)
        yield f"{words}, by the pinned {steps}: move one of the pins"
