"""Sets of whole moments, as rows of begin and end that are sorted and apart."""

from collections.abc import Iterator

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo.errors import InputError

MAX_SPANS = 2_000_000

NO_SPANS = np.zeros((0, 2), dtype=np.int64)
_END_OF_TIME = 2**62


def span(begin: int, end: int) -> Integers:
    return np.array([[begin, end]], dtype=np.int64) if begin < end else NO_SPANS


def union(*spans: Integers) -> Integers:
    """Of rows in any order, which may overlap or be empty."""
    rows = np.concatenate(spans)
    rows = rows[rows[:, 0] < rows[:, 1]]
    if len(rows) < 2:
        return rows
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    reach = np.maximum.accumulate(rows[:, 1])
    is_apart = rows[1:, 0] > reach[:-1]
    return np.column_stack([rows[np.append(True, is_apart), 0], reach[np.append(is_apart, True)]])


def intersection(some: Integers, others: Integers) -> Integers:
    return cut(some, others)[1]


def difference(some: Integers, others: Integers) -> Integers:
    if not (len(some) and len(others)):
        return some
    between = np.concatenate([[-_END_OF_TIME], others.ravel(), [_END_OF_TIME]]).reshape(-1, 2)
    return intersection(some, between)


def cut(ranges: Integers, spans: Integers) -> tuple[Integers, Integers]:
    """The pieces that `spans` cover of any `ranges`, after the place of each piece's range."""
    first = np.searchsorted(spans[:, 1], ranges[:, 0], "right")
    counts = np.searchsorted(spans[:, 0], ranges[:, 1], "left") - first
    owners, places = runs(first, np.where(ranges[:, 0] < ranges[:, 1], counts, 0))
    return owners, spans[places].clip(ranges[owners, :1], ranges[owners, 1:])


def repeated(spans: Integers, period: int, within: Integers) -> Integers:
    """`spans` of one period, as often as they come `within`."""
    if not len(spans) or not len(within):
        return NO_SPANS
    if spans[0, 1] - spans[0, 0] == period:
        return within
    turns, offsets = np.divmod(within, period)
    first = turns[:, 0] * len(spans) + np.searchsorted(spans[:, 1], offsets[:, 0], "right")
    last = turns[:, 1] * len(spans) + np.searchsorted(spans[:, 0], offsets[:, 1], "left")
    check_count(float((last - first).sum(dtype=float)))
    owners, numbers = runs(first, last - first)
    found = spans[numbers % len(spans)] + (numbers // len(spans) * period)[:, None]
    return union(found.clip(within[owners, :1], within[owners, 1:]))


def check_count(spans: float) -> None:
    if spans > MAX_SPANS:
        raise InputError(
            f"the calendars would have to be spelt out over more than {MAX_SPANS:,} shifts, the"
            " limit: give them one period, and leave out dates that lie far ahead"
        )


def runs(first: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """So many numbers from each of `first` on, after the place of each number's run."""
    owners = np.repeat(np.arange(len(first), dtype=np.int64), counts)
    offsets = first - (np.cumsum(counts, dtype=np.int64) - counts)
    return owners, offsets[owners] + np.arange(len(owners), dtype=np.int64)


def groups(*keys: Integers) -> Iterator[tuple[tuple[int, ...], Integers]]:
    """Each different row of the columns `keys`, with the places where it stands."""
    order = np.lexsort(keys[::-1])
    rows = np.column_stack(keys)[order]
    begins = np.flatnonzero(np.append(len(rows) > 0, (rows[1:] != rows[:-1]).any(axis=1)))
    edges = [*begins.tolist(), len(rows)]
    for at, row in enumerate(rows[begins].tolist()):
        yield tuple(row), order[edges[at] : edges[at + 1]]
