"""Shifts, downtime and overtime as the calendars of a shop that starts on a given date."""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from jsspmo._support.numbers import DECIMALS, Integers
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.shifts import DAY, EVERY_DAY, Shift, shifts_on
from jsspmo.formats.draft import Draft
from jsspmo.formats.hours import Dated, Hours, Members, check_clock, second_of_day
from jsspmo.formats.remarks import remark
from jsspmo.model.calendar import Calendar, Span
from jsspmo.model.spans import difference, intersection, span, union
from jsspmo.model.time_units import SECONDS_PER_UNIT

_WEEK = 7 * DAY


def calendars_of(
    draft: Draft, usual: list[Shift] | None, start: datetime | None, unit: str | None
) -> dict[str, Any]:
    """The keywords `calendars` and `resources`. `usual` are the shifts of machines with none."""
    if not (usual or draft.hours or draft.resources):
        return {}
    names, clock = draft.machine_names or (), _Clock(start, unit)
    hours = [draft.hours.get(machine) or Hours() for machine in range(len(names))]
    always = [machine for machine, own in enumerate(hours) if not (own.has_shifts or usual)]
    if 0 < len(always) < len(names):
        remark(
            f"no shifts are given for {listed([names[m] for m in always])}, which therefore work"
            " round the clock: add them, or set shifts= for all such machines"
        )
    elif idle := [names[machine] for machine in always if hours[machine].extra]:
        remark(f"no shifts are given for {listed(idle)}, so overtime there changes nothing")
    calendars = {}
    for machine, own in enumerate(hours):
        if shifts := own.shifts or usual:
            calendars[machine] = clock.calendar(own, shifts)
        elif own.dated:
            calendars[machine] = clock.calendar(own, [], must_go_on=True)
        elif own.closed:
            period = max(1, *(end for _, end in own.closed))
            calendars[machine] = Calendar([(0, period)], period, own.closed)
    resources = {
        name: clock.crew(name, size) if isinstance(size, list) else size
        for name, size in draft.resources.items()
    }
    return {"calendars": calendars or None} | ({"resources": resources} if resources else {})


class _Clock:
    """Makes each different calendar once."""

    def __init__(self, start: datetime | None, unit: str | None) -> None:
        self.start, self.unit, self.seconds = start, unit, SECONDS_PER_UNIT.get(unit or "", _WEEK)
        self.made: dict[object, Calendar | None] = {}

    def crew(self, name: str, members: Members) -> list[tuple[float, Calendar | None]]:
        present: list[tuple[float, Calendar | None]] = []
        for count, own in members:
            if not (own.shifts or own.dated or own.closed or own.is_off_otherwise):
                present.append((count, None))
            elif calendar := self.calendar(own, own.shifts):
                present.append((count, calendar))
        if present:
            return present
        raise InputError(f"{name} has no hours from the start on: give them shifts that are valid")

    def calendar(
        self, hours: Hours, shifts: list[Shift], must_go_on: bool = False
    ) -> Calendar | None:
        """None if it never opens."""
        spans = tuple(shifts), tuple(hours.dated), tuple(hours.closed), tuple(hours.extra)
        key = spans, must_go_on, hours.is_off_otherwise
        if key not in self.made:
            self.made[key] = self._new(hours, shifts, must_go_on)
        return self.made[key]

    def _new(self, hours: Hours, shifts: list[Shift], must_go_on: bool) -> Calendar | None:
        period, closed, extra = _WEEK / self.seconds, hours.closed, hours.extra
        if not (shifts or hours.dated):
            if hours.is_off_otherwise:
                return Calendar([], period, closed, extra) if extra else None
            return Calendar([(0, period)], period, closed)
        start = check_clock(self.start, self.unit)
        if hours.dated:
            if not (shifts or hours.has_shifts):
                shifts = shifts_on(EVERY_DAY, [(0, DAY)])
            dated = _going_on(hours.dated, start) if must_go_on and not shifts else hours.dated
            shifts, fewer, more = _spelt_out(shifts, dated, start)
            # Overtime holds also where a shift is not yet valid.
            overtime = _rows((b * self.seconds, e * self.seconds) for b, e in extra)
            closed = closed + self._in_unit(difference(fewer, overtime).tolist())
            extra = extra + self._in_unit(more.tolist())
        since_monday = start.weekday() * DAY + second_of_day(start)
        begins = ((begin - since_monday) % _WEEK for begin, _ in shifts)
        weekly = [(at, at + end - begin) for at, (begin, end) in zip(begins, shifts, strict=True)]
        return Calendar(self._in_unit(weekly), period, closed, extra) if weekly or extra else None

    def _in_unit(self, spans: Iterable[Any]) -> list[Span]:
        return [
            (round(begin / self.seconds, DECIMALS), round(end / self.seconds, DECIMALS))
            for begin, end in spans
        ]


def _going_on(dated: list[Dated], start: datetime) -> list[Dated]:
    """A machine must have hours for ever, so those of its last week go on."""
    last = max(one.last for one in dated if not one.is_break)
    if last == math.inf:
        return dated
    remark(
        f"the shifts are valid to {(start + timedelta(days=last)).date()}, after which those of"
        " their last week are taken to go on"
    )
    # Of a period that has ended in that week, only the days that fall into it go on.
    return dated + [
        one._replace(first=last + 1, last=math.inf)
        for one in dated
        if not one.is_break
        and any(
            one.first <= day <= one.last and (start.weekday() + day) % 7 == one.weekday
            for day in range(int(last) - 6, int(last) + 1)
        )
    ]


def _spelt_out(
    shifts: list[Shift], dated: list[Dated], start: datetime
) -> tuple[list[Shift], Integers, Integers]:
    """The weekly shifts that hold in the end, and the seconds that are off or on until then."""
    # A break may leave a part of Sunday night that begins after the week's end.
    shifts = [Shift(begin % _WEEK, begin % _WEEK + end - begin) for begin, end in shifts]
    weekly = [Dated(one.begin // DAY, (one,), -math.inf, math.inf, False) for one in shifts]
    edges = [day for one in dated for day in (one.first, one.last) if math.isfinite(day)]
    settled, monday = int(max([0, *edges])) + 3, -start.weekday()
    on_weekdays = [
        [[one for one in rows if one.weekday == weekday] for rows in (weekly, dated)]
        for weekday in EVERY_DAY
    ]

    def hours_on(days: range) -> Integers:
        """In seconds from the midnight before the start."""
        work: list[Span] = []
        breaks: list[Span] = []
        for day in range(days.start - 2, days.stop):
            usual, others = on_weekdays[(day - monday) % 7]
            valid = [one for one in others if one.first <= day <= one.last]
            for one in valid + ([] if _replace(valid, usual) else usual):
                offset = (day - one.weekday) * DAY
                spans = [(b + offset, e + offset) for b, e in one.parts]
                (breaks if one.is_break else work).extend(spans)
        hours = difference(_rows(work), _rows(breaks))
        return intersection(hours, span(days.start * DAY, days.stop * DAY))

    weeks = (settled - monday) // 7 + 1
    final = monday + 7 * weeks
    week = hours_on(range(final, final + 7)) - final * DAY
    regular = union(*(week + (monday + 7 * turn) * DAY for turn in range(weeks)))
    actual = hours_on(range(monday, final))
    fewer, more = (
        difference(some, others) - second_of_day(start)
        for some, others in ((regular, actual), (actual, regular))
    )
    return [Shift(*row) for row in week.tolist()], fewer, more


def _replace(valid: list[Dated], usual: list[Dated]) -> bool:
    mine = [part for one in valid if not one.is_break for part in one.parts]
    overlap = any(
        part.begin < theirs.end and theirs.begin < part.end
        for part in mine
        for one in usual
        for theirs in one.parts
    )
    if overlap:
        remark("where shifts with dates overlap the usual ones, they replace them that day")
    return overlap


def _rows(spans: Iterable[Span]) -> Integers:
    return union(np.rint(np.array(list(spans), dtype=float)).astype(np.int64).reshape(-1, 2))
