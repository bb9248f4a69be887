"""Calendars in ticks, and the hours that two of them have in common."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from jsspmo._core.base.calendars import Calendars
from jsspmo._support.numbers import LARGEST_EXACT, Floats, Integers, times
from jsspmo.errors import InputError
from jsspmo.model.calendar import Calendar
from jsspmo.model.spans import NO_SPANS, difference, intersection, repeated, span, union


class Hours(NamedTuple):
    """A calendar in ticks. Spans are rows of begin and end, sorted and apart.

    Users' pickles hold these fields in order, so a new one goes last, with a default.
    """

    period: int
    open: Integers
    closed: Integers
    extra: Integers = NO_SPANS  # none of it is closed, but some may be open anyway

    def scaled(self, factor: int) -> "Hours":
        return Hours(self.period * factor, *(spans * factor for spans in self[1:]))

    def numbers(self, tick: Fraction) -> list[Floats]:
        """Without an empty `extra`, which fingerprints did not always have."""
        return [times(part, tick) for part in (self if len(self.extra) else self[:3])]

    @property
    def key(self) -> tuple[object, ...]:
        return self.period, self.open.tobytes(), self.closed.tobytes(), self.extra.tobytes()

    @property
    def has_breaks(self) -> bool:
        """Whether each period has both open and closed time."""
        return len(self.open) > 0 and bool(self.open[0, 1] - self.open[0, 0] < self.period)

    @property
    def is_always_open(self) -> bool:
        return len(self.open) > 0 and not self.has_breaks and not len(self.closed)

    @property
    def last_exception(self) -> int:
        return int(max(self.closed.max(initial=0), self.extra.max(initial=0)))

    def regular(self) -> "Hours":
        return Hours(self.period, self.open, NO_SPANS)

    def within(self, ranges: Integers) -> Integers:
        """When it is open in those ranges, which are sorted and apart."""
        usual = repeated(self.open, self.period, difference(ranges, self.closed))
        return union(usual, intersection(ranges, self.extra)) if len(self.extra) else usual

    def longest_stretch(self) -> float:
        """Of regular hours without a break."""
        if len(self.open) and not self.has_breaks:
            return math.inf
        spans = repeated(self.open, self.period, span(0, 2 * self.period))
        return float(np.diff(spans).max(initial=0))


ALWAYS = Hours(1, span(0, 1), NO_SPANS)


def hours_of(calendar: Calendar, ticks: Callable[[Any], Integers]) -> Hours:
    open, closed, extra = (
        ticks(spans).reshape(-1, 2) for spans in (calendar.open, calendar.closed, calendar.extra)
    )
    return Hours(int(ticks(calendar.period)), open, closed, difference(extra, closed))


def common_period(calendars: Iterable[Hours]) -> int:
    """After which all of them repeat. It is 1 if none has breaks."""
    period = math.lcm(*(one.period for one in calendars if one.has_breaks))
    if period >= LARGEST_EXACT:
        raise InputError("the calendars hardly ever repeat together: give them one period")
    return period


def shared_hours(one: Hours, other: Hours) -> Hours:
    if one.is_always_open or other.is_always_open:
        return other if one.is_always_open else one
    period = common_period((one, other))
    if period == 1:
        period = max(one.period, other.period)
    first, second = (repeated(own.open, own.period, span(0, period)) for own in (one, other))
    extra = NO_SPANS
    if len(one.extra) or len(other.extra):
        extra = union(one.within(other.extra), other.within(one.extra))
    return Hours(period, intersection(first, second), union(one.closed, other.closed), extra)


class WorkingTicks:
    """From ticks to working time and back, by places among `hours`. The place -1 is always open."""

    def __init__(self, hours: Sequence[Hours]) -> None:
        self._calendars, self._always = Calendars([*hours, ALWAYS]), len(hours)

    def worked_by(self, places: Integers, moments: Integers) -> Integers:
        return self._calendars.worked_by(np.where(places < 0, self._always, places), moments)

    def finished(self, places: Integers, begins: Integers, work: Integers) -> Integers:
        done = self.worked_by(places, begins) + work
        return np.where(work > 0, self._moments_of(places, done), begins)

    def opening(self, places: Integers, moments: Integers) -> Integers:
        return self._moments_of(places, self.worked_by(places, moments) + 1) - 1

    def begun(self, places: Integers, ends: Integers, work: Integers) -> Integers:
        """The last moments from which so much is done by `ends`; negative where there is none."""
        left = self.worked_by(places, ends.clip(min=0)) - work
        begins = np.where(work > 0, self._moments_of(places, left + 1) - 1, ends)
        return np.where(left < 0, -1, begins)

    def _moments_of(self, places: Integers, worked: Integers) -> Integers:
        which = np.where(places < 0, self._always, places)
        return self._calendars.moments_of(which, worked.clip(min=1))
