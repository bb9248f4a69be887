"""When a machine or a person works, as the tables say it."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from jsspmo.errors import InputError
from jsspmo.formats.cells.shifts import Shift
from jsspmo.formats.remarks import remark
from jsspmo.model.calendar import Span
from jsspmo.model.time_units import SECONDS_PER_UNIT


class Dated(NamedTuple):
    """A weekly shift or break that holds on some days only. Day 0 is that of the start."""

    weekday: int  # on which it begins
    parts: tuple[Shift, ...]  # what its breaks leave of it
    first: float  # the day; it may be infinite, as `last` may
    last: float
    is_break: bool


@dataclass
class Hours:
    shifts: list[Shift] = field(default_factory=list)
    breaks: list[Shift] = field(default_factory=list)
    dated: list[Dated] = field(default_factory=list)
    # These are in the shop's unit.
    closed: list[Span] = field(default_factory=list)
    extra: list[Span] = field(default_factory=list)
    past: list[Span] = field(default_factory=list, compare=False)  # downtime before the start
    is_off_otherwise: bool = False  # without shifts, where others would always work

    @property
    def has_shifts(self) -> bool:
        return bool(self.shifts) or any(not one.is_break for one in self.dated)


Members = list[tuple[float, Hours]]  # of a crew: so many with these hours
Resource = float | Members  # a tool has only its count


def check_clock(start: datetime | None, unit: str | None) -> datetime:
    needs = []
    if start is None:
        needs.append("start= to when work begins, as in 2027-01-18T06:00")
    if unit not in SECONDS_PER_UNIT:
        needs.append("time_unit= to s, min, h or d")
    if needs or start is None:
        raise InputError(f"shifts need a start and a unit of time: set {', and '.join(needs)}")
    if unit == "d":
        remark("a day of work counts as 24 hours of shifts: give durations in hours if it is less")
    return start


def second_of_day(start: datetime) -> int:
    return start.hour * 3600 + start.minute * 60 + start.second
