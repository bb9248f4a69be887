"""When a machine or a person works, as the tables say it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from jsspmo.formats.cells.shifts import Shift
from jsspmo.model.calendar import Span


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
    is_off_otherwise: bool = False  # without shifts, where others would always work

    @property
    def has_shifts(self) -> bool:
        return bool(self.shifts) or any(not one.is_break for one in self.dated)


Members = list[tuple[float, Hours]]  # of a crew: so many with these hours
Resource = float | Members  # a tool has only its count
