"""`Step(may_pause=False)`: a step works from its start to its end."""

import functools
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo._support.text import counted
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.floor import NO_TIME
from jsspmo.model.hours import ALWAYS, Hours, common_period, shared_hours
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import Breach, InTicks, Outline, Timetable
from jsspmo.model.rules.step_rule import StepRule, places_of
from jsspmo.model.spans import groups, intersection, span, union


class Pauses(StepRule):
    name = "pauses"
    keyword = "may_pause"
    after = ("resources",)

    def compile(
        self, value: Mapping[int, bool], shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        parts, activities, hours = plant.floor.parts, plant.activities, plant.windows.hours
        may_pause, last = plant.floor.limits.may_pause.copy(), parts.last_unbroken_start.copy()
        may_pause[places_of(value)] = False
        modes = activities.modes_of(places_of(value))
        modes = modes[activities.duration[modes] > 0]
        setup, duration = parts.setup_part[modes], activities.duration[modes]
        first = np.where(setup > 0, parts.setup_calendar[modes], parts.run_calendar[modes])
        second = np.where(setup < duration, parts.run_calendar[modes], first)
        for places, rows in groups(first, second):
            setting, running = (hours[place] if place >= 0 else ALWAYS for place in places)
            longest = shared_hours(setting.regular(), running.regular()).longest_stretch()
            rows = rows[duration[rows] > longest]
            last_start = functools.cache(functools.partial(_last_start, setting, running))
            for row in rows.tolist():
                found = last_start(int(setup[row]), int(duration[row] - setup[row]))
                if found is None:
                    continue
                last[modes[row]] = max(found, NO_TIME)
                if found < plant.windows.release[activities.operation[modes[row]]]:
                    reason = "it may not pause, and no stretch of working time is long enough"
                    shop.rule_out(modes[row : row + 1], reason)
        return {"may_pause": may_pause, "last_unbroken_start": last}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        if not plant.floor:
            return False
        parts, activities = plant.floor.parts, plant.activities
        could = (np.maximum(parts.setup_calendar, parts.run_calendar) >= 0) & (
            activities.duration > 0
        )
        return bool((could & (plant.floor.limits.may_pause[activities.operation] == 0)).any())

    def breaches(self, timetable: Timetable) -> Iterator[Breach]:
        if not (timetable.floor and timetable.plant.floor):
            return
        paused, may_pause = timetable.floor.paused, timetable.plant.floor.limits.may_pause
        for row in np.flatnonzero((may_pause == 0) & (paused > timetable.slack)).tolist():
            yield Breach(
                row,
                paused[row],
                f"the rule that {timetable.name_of(row)} may not pause",
                f"{timetable.starting(row)} and pauses for {timetable.amount(paused[row])},"
                " though it may not",
            )

    def summary(self, value: Mapping[int, bool], job_noun: str) -> str:
        return f"{counted(len(value), 'step')} that may not pause"


def _last_start(setting: Hours, running: Hours, setup: int, run: int) -> int | None:
    """The last start without a pause: negative if there is none, and None if they never end."""
    if setup <= setting.longest_stretch() and run <= running.longest_stretch():
        turn = span(0, common_period((setting, running)))
        if len(_starts_among(turn, setting.regular(), running.regular(), setup, run)):
            return None
    overtime = union(setting.extra, running.extra)
    near = union((overtime - np.array([setup + run, 0])).clip(min=0))
    return int(_starts_among(near, setting, running, setup, run).max(initial=0)) - 1


def _starts_among(
    starts: Integers, setting: Hours, running: Hours, setup: int, run: int
) -> Integers:
    """Those with which neither part pauses."""
    for hours, offset, length in (setting, 0, setup), (running, setup, run):
        if length:
            spans = hours.within(union(starts + np.array([offset, offset + length])))
            starts = intersection(starts, union(spans - np.array([offset, offset + length - 1])))
    return starts
