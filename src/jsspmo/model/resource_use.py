"""When a schedule takes each crew and tool, and how much there is of them meanwhile."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.spans import cut, groups, runs, union
from jsspmo.model.working_time import from_millionths, in_millionths

_MILLIONTHS = 10**DECIMALS


class Uses(NamedTuple):
    """A row for each stretch in which an operation takes a resource, by resource and by begin.

    A tool is held through pauses, and a crew is taken at working moments only. Resources are
    numbered as in `shop.resources`, and times and amounts are in the user's units.
    """

    resource: Integers
    operation: Integers
    begin: Floats
    end: Floats
    amount: Floats
    is_setup: Integers


class Overuse(NamedTuple):
    """A stretch in which more is taken than there is, with the figures at its beginning."""

    resource: int
    begin: float
    end: float
    taken: float
    size: float
    operations: list[int]  # the last to have begun taking it is last


NO_USES = Uses(*(np.zeros(0, kind) for kind in (np.int64, np.int64, float, float, float, np.int64)))


def uses_in(timed: FloorTimes) -> Uses:
    shop, needs = timed.shop, floor_of(timed.shop).needs
    first = np.searchsorted(needs.need_mode, timed.mode)
    counts = np.searchsorted(needs.need_mode, timed.mode, "right") - first
    operation, need = runs(first, np.where(np.isnan(timed.start), 0, counts))
    is_setup, middle = needs.need_is_setup[need] > 0, timed.setup_part_end[operation]
    begin = np.where(is_setup, timed.start[operation], middle)
    end = np.where(is_setup, middle, timed.end[operation])
    calendar = np.where(is_setup, timed.setup_calendar[operation], timed.run_calendar[operation])
    calendar = np.where(needs.is_crew[needs.need_resource[need]] > 0, calendar, -1)

    whole = np.flatnonzero(calendar < 0)
    rows, spans = [whole], [np.column_stack([begin[whole], end[whole]])]
    pausing = np.flatnonzero(calendar >= 0)
    ranges = in_millionths(np.column_stack([begin[pausing], end[pausing]]))
    for (place,), own in groups(calendar[pausing]):
        hours = plant_of(shop).windows.hours[place].scaled(int(shop.tick * _MILLIONTHS))
        owners, pieces = cut(ranges[own], hours.within(union(ranges[own])))
        rows.append(pausing[own[owners]])
        spans.append(from_millionths(pieces))
    row, (begin, end) = np.concatenate(rows), np.concatenate(spans).T
    order = np.lexsort((operation[row], begin, needs.need_resource[need[row]]))
    need, operation = need[row[order]], operation[row[order]]
    resource = needs.need_resource[need]
    amount = needs.need_amount[need] / needs.amount_scale[resource]
    return Uses(resource, operation, begin[order], end[order], amount, needs.need_is_setup[need])


def sizes_within(shop: ShopArrays, resource: int, ranges: Floats) -> tuple[Floats, Floats]:
    """Moments, and the resource's size from each on, as far as they hold in those ranges."""
    needs = floor_of(shop).needs
    staffing, scale = needs.staffing[resource], needs.amount_scale[resource]
    if not staffing.period:
        return np.zeros(1), staffing.levels / scale
    spans = in_millionths(ranges.clip(min=0))
    spans[:, 1] = np.maximum(spans[:, 1], spans[:, 0] + 1)
    moments, levels = staffing.scaled(int(shop.tick * _MILLIONTHS)).within(union(spans))
    return from_millionths(moments), levels / scale


def overuses(shop: ShopArrays, uses: Uses, slack: float = 0.0) -> Iterator[Overuse]:
    """Those that last longer than `slack`."""
    for (resource,), own in groups(uses.resource):
        scale = int(floor_of(shop).needs.amount_scale[resource])
        begin, end = uses.begin[own], uses.end[own]
        amount = np.rint(uses.amount[own] * scale).astype(np.int64)
        changes, sizes = sizes_within(shop, resource, np.column_stack([begin, end]))
        moments = np.unique(np.concatenate([begin, end, changes]))
        steps = np.zeros(len(moments), dtype=np.int64)
        np.add.at(steps, np.searchsorted(moments, begin), amount)
        np.add.at(steps, np.searchsorted(moments, end), -amount)
        taken = np.cumsum(steps) / scale
        size = sizes[np.searchsorted(changes, moments, "right") - 1]
        edges = np.flatnonzero(np.diff(taken > size, prepend=False)).reshape(-1, 2)
        for first, last in edges[np.diff(moments[edges])[:, 0] > slack].tolist():
            since, until = float(moments[first]), float(moments[last])
            operations = uses.operation[own[(begin <= since) & (since < end)]].tolist()
            yield Overuse(
                resource, since, until, float(taken[first]), float(size[first]), operations
            )
