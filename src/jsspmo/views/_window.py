"""The stretch of time that a short list is for: today, this shift, or until some moment."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, Floats, shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import parse_date
from jsspmo.formats.cells.numerals import parse_span
from jsspmo.model.calendar import Calendar, Span
from jsspmo.model.clock import Clock, read_moment
from jsspmo.model.instance import Instance
from jsspmo.model.table import ScheduleTable
from jsspmo.views._spoken import day_and_hour

Moment = float | str | date | time | timedelta

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)")
# In hours.
_LONGEST_BREAK = 2
_USUAL_SHIFT = 8
_LONGEST_SHIFT = 12


class Window(NamedTuple):
    since: float
    until: float

    def holds(self, start: Floats, end: Floats) -> Flags:
        """What starts in it, or is under way as it begins."""
        return (start < self.until) & ((end > self.since) | (start >= self.since))

    def in_words(self, shop: Instance) -> str:
        since, until = (day_and_hour(Clock(shop), moment) for moment in self)
        return f"from {since} until {until}" if self.until < np.inf else f"from {since} on"


def window_of(table: ScheduleTable, since: Moment | None, until: Moment | None) -> Window | None:
    """None for the whole plan. `since` counts from the plan's now, and `until` from `since`."""
    if since is None and until is None:
        return None
    shop, first = table.shop, table.now or 0.0
    if since is not None:
        first = _moment(shop, since, first, "since")
    if until is None:
        return Window(first, np.inf)
    word = until.strip().lower() if isinstance(until, str) else None
    if word == "shift":
        last = _end_of_shift(shop, first)
    else:
        last = _moment(shop, "24:00" if word == "today" else until, first, "until")
    if last <= first:
        clock = Clock(shop)
        raise InputError(
            f"until is {clock.text(last)}, but the list begins at {clock.text(first)}: give a"
            " later time"
        )
    return Window(first, last)


def _moment(shop: Instance, given: Moment, after: float, name: str) -> float:
    clock = Clock(shop)
    text = f"{given:%H:%M}" if isinstance(given, time) else given
    if isinstance(text, str) and (found := _TIME_OF_DAY.fullmatch(text.strip())):
        begins = clock.moment(after)
        if not isinstance(begins, datetime):
            raise InputError(
                f"{name} needs a time of day, but the shop has no dates: give a number"
            )
        midnight = datetime.combine(begins, time())
        moment = midnight + timedelta(hours=int(found[1]), minutes=int(found[2]))
        is_over = moment < begins or (moment == begins and name == "until")
        return round(clock.time(moment + timedelta(days=is_over)), DECIMALS)
    if isinstance(given, str | timedelta) and (seconds := parse_span(given)) is not None:
        if not shop.time_unit:
            raise InputError(f"{name} is a length, but the shop has no time_unit: give a number")
        return round(after + seconds / clock.unit_seconds, DECIMALS)
    if not isinstance(given, str):
        return read_moment(shop, given, name)
    if (day := parse_date(given)) is None:
        words = "today, shift, " if name == "until" else ""
        raise InputError(
            f"{name} is {shown(given)}: give {words}a length such as 8h, a time such as 14:00, or"
            " a date such as 2027-01-19T12:00"
        )
    return read_moment(shop, day, name)


def _end_of_shift(shop: Instance, now: float) -> float:
    """When every shift that is under way has ended, or else those that begin next."""
    crews = (crew for crew in shop.resources.values() if isinstance(crew, tuple))
    calendars = {*shop.calendars.values(), *(own for crew in crews for _, own in crew if own)}
    hour = 3600 / Clock(shop).unit_seconds
    shifts = [one for own in calendars for one in _shifts(own, now, hour) if one[1] > now]
    if not (shifts and shop.time_unit):
        raise InputError("until is 'shift', but the shop has no shifts: give a length such as 8h")
    begins = max(now, min(begin for begin, _ in shifts))
    return max(end for begin, end in shifts if begin <= begins)


def _shifts(calendar: Calendar, now: float, hour: float) -> Iterator[Span]:
    """Around `now`. A calendar joins shifts that follow each other, so long spans are divided."""
    yield from calendar.extra
    period = calendar.period
    offsets = [(now // period + turn) * period for turn in range(-1, 3)]
    stretches: list[Span] = []
    for begin, end in ((at + b, at + e) for at in offsets for b, e in calendar.open):
        if stretches and begin - stretches[-1][1] <= _LONGEST_BREAK * hour:
            begin = stretches.pop()[0]
        stretches.append((begin, end))
    for begin, end in stretches if len(stretches) > 1 else ():  # or else it never closes
        hours = (end - begin) / hour
        count = 1 if hours <= _LONGEST_SHIFT else round(hours / _USUAL_SHIFT)
        length = (end - begin) / count
        turn = min(max(0, (now - begin) / length + 1e-6) // 1, count - 1)
        yield round(begin + turn * length, DECIMALS), round(begin + (turn + 1) * length, DECIMALS)
