"""`calendars`: a machine works at some hours, and its steps and setups pause at the others."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.calendar import Calendar, calendar_from_json, delayed, times_in
from jsspmo.model.hours import hours_of
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable, machines_sharing
from jsspmo.model.working_time import opening

ByMachine = Mapping[int, Calendar]


class Calendars(Rule):
    name = "calendars"
    first_version = 2

    def read(self, given: Any, shop: Outline) -> ByMachine:
        calendars = shop.by_number("calendars", given, "machine", "{0: Calendar([(6, 22)], 24)}")
        for machine, one in calendars.items():
            if not isinstance(one, Calendar):
                raise InputError(f"calendars gives {shown(one)} for {machine}: give a Calendar")
            if not one.open:
                raise InputError(
                    f"the calendar of machine {shop.machine_names[machine]} has only extra spans:"
                    " give it an open span such as (6, 22)"
                )
        return ReadOnly(calendars.items())

    def times(self, value: ByMachine) -> Iterator[float]:
        for calendar in set(value.values()):
            yield from times_in(calendar)

    def compile(
        self, value: ByMachine, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        places = plant.windows.calendar.copy()
        distinct: dict[Calendar, int] = {}
        for machine, one in value.items():
            if one.closed or one.open != ((0, one.period),):
                places[machine] = distinct.setdefault(one, len(distinct))
        arrays = {"calendar": places, "hours": tuple(hours_of(one, ticks) for one in distinct)}
        if plant.floor:  # `resources` narrows them for the parts that need crews
            arrays |= dict.fromkeys(
                ("setup_calendar", "run_calendar"), places[plant.demands.machine]
            )
        return arrays

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.windows.hours)

    def faults(self, timetable: Timetable) -> Iterator[str]:
        opens = opening(timetable.shop, timetable.machine, timetable.start)
        opens = np.where(timetable.duration > 0, opens, np.nan)
        closed = timetable.before(opens)
        for operation in closed:
            yield (
                f"{timetable.starting(operation)}, whose calendar is closed until"
                f" {timetable.text(opens[operation])}"
            )
        if timetable.floor:
            staffed = timetable.floor.opening(timetable.start)
            for operation in sorted(set(timetable.before(staffed)) - set(closed)):
                yield (
                    f"{timetable.starting(operation)}, but its machine and its crews do not work"
                    f" together until {timetable.text(staffed[operation])}"
                )

    def delayed(self, value: ByMachine, by: float) -> ByMachine:
        later = {one: delayed(one, by) for one in set(value.values())}
        return {machine: later[one] for machine, one in value.items()}

    def to_json(self, value: ByMachine) -> Any:
        return [
            {"machines": machines, **dataclasses.asdict(calendar)}
            for calendar, machines in machines_sharing(value.items(), lambda calendar: calendar)
        ]

    def from_json(self, stored: Any) -> ByMachine:
        calendars: dict[int, Calendar] = {}
        for entry in stored:
            calendars |= dict.fromkeys(entry["machines"], calendar_from_json(entry))
        return calendars
