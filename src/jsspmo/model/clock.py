"""A shop's times as its planner reads them: dates if it has a `start`, otherwise numbers."""

import math
from datetime import date, datetime, timedelta
from typing import Protocol

from jsspmo._support.numbers import DECIMALS, as_exact, format_number, readable, shown
from jsspmo.errors import InputError
from jsspmo.model.time_units import SECONDS_PER_UNIT, parse_start, seconds_by_the_clock

FIRST_YEAR = 1901  # spreadsheets have no earlier dates that they agree on


class Dated(Protocol):
    """A shop, also one that is still being made."""

    start: datetime | None
    time_unit: str | None


class Clock:
    def __init__(self, shop: Dated) -> None:
        # Dates are on the wall clock of the time zone that `start` was given in.
        self.origin = shop.start and shop.start.replace(tzinfo=None)
        self.unit = shop.time_unit
        self.unit_seconds = SECONDS_PER_UNIT[shop.time_unit or "s"]

    def moment(self, time: float) -> datetime | float:
        """The date, to the second; the number itself where no date can show it."""
        if self.origin is None:
            return time
        try:
            # Halves go up, as in the report's shop.js.
            date = self.origin + timedelta(seconds=math.floor(time * self.unit_seconds + 0.5))
        except OverflowError:
            return time
        return date.replace(microsecond=0) if date.year >= FIRST_YEAR else time

    def time(self, date: datetime) -> float:
        assert self.origin is not None
        return (date - self.origin).total_seconds() / self.unit_seconds

    def text(self, time: float) -> str:
        return as_text(self.moment(time))

    def amount(self, length: float) -> str:
        """A length of time for people: 1,250.5 h."""
        digits = readable(length)
        return f"{digits} {self.unit}" if self.unit else digits

    def titled(self, title: str) -> str:
        """The heading of a column or an axis that holds lengths of time."""
        return f"{title} ({self.unit})" if self.unit else title


def as_text(value: datetime | float) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    return format_number(value)


def since_start(shop: Dated, date: datetime, what: str) -> float:
    """`date` as a time of the shop, to six decimals."""
    if shop.start is None:
        raise InputError(f"{what}, but the shop has no start: give it one, or give a number")
    if date.tzinfo and not shop.start.tzinfo:
        raise InputError(
            f"{what} with a time zone, but the shop's start has none: give both or neither"
        )
    return round(seconds_by_the_clock(shop.start, date) / Clock(shop).unit_seconds, DECIMALS)


def read_moment(shop: Dated, moment: object, name: str) -> float:
    """A user's number or date. A date before the start is negative."""
    if not isinstance(moment, str | date):
        return float(as_exact([moment], lambda _: name).floats()[0])
    try:
        parsed = parse_start(moment)
    except InputError:
        message = f"{name} is {shown(moment)}: give a number, or a date like 2027-01-19T12:00"
        raise InputError(message) from None
    assert parsed is not None
    return since_start(shop, parsed, f"{name} is a date")
