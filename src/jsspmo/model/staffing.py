"""How much there is of a resource at each moment."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, times
from jsspmo.model.hours import ALWAYS, Hours, common_period
from jsspmo.model.spans import (
    NO_SPANS,
    check_count,
    difference,
    repeated,
    runs,
    span,
    union,
)


class Staffing(NamedTuple):
    """How much there is of a resource: `levels[i]` from `times[i]` on, and `times[0]` is 0.

    The rows from `repeats_from` on come again every `period`. With a period of 0 there is one row.
    """

    times: Integers
    levels: Integers
    repeats_from: int
    period: int

    def scaled(self, factor: int) -> "Staffing":
        return self._replace(times=self.times * factor, period=self.period * factor)

    def numbers(self, tick: Fraction) -> list[Floats]:
        counts = np.append(self.levels, self.repeats_from).astype(np.float64)
        return [times(np.append(self.times, self.period), tick), counts]

    def rows_at(self, moments: Integers) -> Integers:
        """The row that holds at each, numbered on through the repeats."""
        if not self.period:
            return np.zeros_like(moments)
        turns = ((moments - self.times[self.repeats_from]) // self.period).clip(min=0)
        rows: Integers = np.searchsorted(self.times, moments - turns * self.period, "right") - 1
        rows += turns * (len(self.times) - self.repeats_from)
        return rows

    def within(self, ranges: Integers) -> tuple[Integers, Integers]:
        """The times and levels of the rows that hold in those ranges, which are not empty."""
        first, last = self.rows_at(ranges[:, 0]), self.rows_at(ranges[:, 1] - 1)
        check_count(float((last - first).sum(dtype=float)))
        rows = np.unique(runs(first, last - first + 1)[1])
        turns = ((rows - self.repeats_from) // (len(self.times) - self.repeats_from)).clip(min=0)
        rows -= turns * (len(self.times) - self.repeats_from)
        return self.times[rows] + turns * self.period, self.levels[rows]

    def hours_with(self, amount: int) -> Hours:
        """When there is at least so much. They may have no regular open time."""
        if self.levels.min() >= amount:
            return ALWAYS
        if not self.period:
            return Hours(1, NO_SPANS, NO_SPANS)
        since = int(self.times[self.repeats_from])
        rows = np.column_stack([self.times, np.append(self.times[1:], since + self.period)])
        is_enough, repeats = self.levels >= amount, self.times >= since
        open = union(rows[is_enough & repeats]) - since
        actual, usual = (
            union(rows[is_enough & ~repeats]),
            repeated(open, self.period, span(0, since)),
        )
        return Hours(self.period, open, difference(usual, actual), difference(actual, usual))


def constant(level: int) -> Staffing:
    return Staffing(np.zeros(1, dtype=np.int64), np.array([level], dtype=np.int64), 0, 0)


def staffing_of(members: Sequence[tuple[int, Hours]]) -> Staffing:
    """Of a crew, from how many work to each calendar."""
    period = common_period(hours for _, hours in members)
    last = max((hours.last_exception for _, hours in members), default=0)
    if period == 1:  # nothing repeats, and a long period keeps the repeats few
        period = max(last, 1)
    since = -(-last // period) * period
    edges, changes = [np.array([0, since], dtype=np.int64)], [np.zeros(2, dtype=np.int64)]
    spelt_out = 0
    for count, hours in members:
        spans = hours.within(span(0, since + period))
        check_count(spelt_out := spelt_out + len(spans))
        edges.append(spans.ravel())
        changes.append(np.tile(np.array([count, -count], dtype=np.int64), len(spans)))
    moments, places = np.unique(np.concatenate(edges), return_inverse=True)
    steps = np.zeros(len(moments), dtype=np.int64)
    np.add.at(steps, places, np.concatenate(changes))
    is_row = ((steps != 0) | (moments == 0) | (moments == since)) & (moments < since + period)
    moments, levels = moments[is_row], np.cumsum(steps)[is_row]
    if levels.min() == levels.max():
        return constant(int(levels[0]))
    return Staffing(moments, levels, int(np.searchsorted(moments, since)), period)
