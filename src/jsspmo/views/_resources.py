"""Crews and tools over time: how much there is, how much is taken, and when a step is short."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers, readable, times
from jsspmo._support.text import distinct_lines
from jsspmo.model.arrays import floor_of, is_floor
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.resource_use import sizes_within
from jsspmo.model.spans import groups, runs
from jsspmo.model.table import ScheduleTable
from jsspmo.views._spans import NO_SPANS, Spans, joined, merged

_NOISE = 1e-9  # of adding fractions


class Levels(NamedTuple):
    """Each resource's time up to a horizon, cut wherever its size or its use changes."""

    spans: Spans
    size: Floats
    taken: Floats

    def totals(self, edges: Floats) -> tuple[Floats, Floats]:
        """Size and use times their length, with a row for each resource, between the edges."""
        found = np.zeros((2, self.spans.owner.max(initial=-1) + 1, len(edges) - 1))
        for (resource,), own in groups(self.spans.owner):
            moments = np.append(0, self.spans.end[own])
            for totals, level in zip(found, (self.size, self.taken), strict=True):
                so_far = np.append(0, np.cumsum(level[own] * np.diff(moments)))
                totals[resource] = np.diff(np.interp(edges, moments, so_far))
        return found[0], found[1]


def resources_of(shop: Instance) -> list[str]:
    """Their names as cells can hold them. A shop that is no floor has no use for any."""
    return distinct_lines(list(shop.resources)) if is_floor(arrays_of(shop)) else []


def sizes_of(shop: Instance, horizon: float) -> Levels:
    """With nothing taken."""
    spans, sizes = [], [np.zeros(0)]
    for resource in range(len(resources_of(shop))):
        moments, size = sizes_within(arrays_of(shop), resource, np.array([[0.0, horizon]]))
        spans.append(Spans(np.full(len(size), resource), moments, np.append(moments[1:], horizon)))
        sizes.append(size)
    size = np.concatenate(sizes)
    return Levels(joined(*spans), size, np.zeros(len(size)))


def levels_of(table: ScheduleTable, sizes: Levels | None = None) -> Levels:
    """`sizes` must reach the schedule's end. They may be shared by a whole front."""
    if not resources_of(table.shop):
        return Levels(NO_SPANS, np.zeros(0), np.zeros(0))
    sizes = sizes or sizes_of(table.shop, float(table.completion.max()) or 1)
    uses, horizon = table.uses, sizes.spans.end[-1]
    scale = floor_of(arrays_of(table.shop)).needs.amount_scale
    units = np.rint(uses.amount * scale[uses.resource]).astype(np.int64)
    owner = np.concatenate([sizes.spans.owner, uses.resource, uses.resource])
    begin = np.concatenate([sizes.spans.begin, uses.begin, uses.end])
    changes = np.concatenate([np.zeros(len(sizes.size), dtype=np.int64), units, -units])
    order = np.lexsort((begin, owner))
    owner, begin = owner[order], begin[order]
    end = np.where(np.diff(owner, append=-1) == 0, np.roll(begin, -1), horizon)
    size = sizes.size[np.cumsum(order < len(sizes.size)) - 1]
    taken, lasts = np.cumsum(changes[order]) / scale[owner], end > begin
    return Levels(Spans(owner, begin, end).where(lasts), size[lasts], taken[lasts])


class Shortage(NamedTuple):
    """Of at most one need of each step."""

    key: Integers  # for each step, the owner of its spans, or -1
    spans: Spans
    resource: Integers  # for each step


class Shortages:
    """When there is too little for what the steps need. Only for a shop with resources."""

    def __init__(self, table: ScheduleTable, levels: Levels) -> None:
        shop = arrays_of(table.shop)
        needs, setup_part = floor_of(shop).needs, floor_of(shop).parts.setup_part[table.modes]
        first = np.searchsorted(needs.need_mode, table.modes)
        row, need = runs(first, np.searchsorted(needs.need_mode, table.modes, "right") - first)
        is_setup, setup = needs.need_is_setup[need] > 0, times(setup_part[row], shop.tick)
        has_length = np.where(is_setup, setup > 0, table.duration[row] > setup)
        # Tools come first: that one is taken is the surer cause.
        order = np.lexsort((needs.is_crew[needs.need_resource[need]], row))
        order = order[has_length[order]]
        self._steps, self._row, self._is_setup = len(table), row[order], is_setup[order]
        self._resource = needs.need_resource[need[order]]
        self._is_crew = needs.is_crew[self._resource] > 0
        self._is_later = ~self._is_setup & (setup[order] > 0)
        # A step that takes one resource for both parts would seem to be in its own way.
        pairs = self._row * len(needs.is_crew) + self._resource
        self._is_new = ~np.isin(pairs, pairs[self._is_setup])
        self.has_needs: Flags = np.bincount(self._row, minlength=len(table)) > 0

        amounts, amount = np.unique(needs.need_amount[need[order]], return_inverse=True)
        count = max(len(amounts), 1)
        keys, self._key = np.unique(self._resource * count + amount, return_inverse=True)
        resources = keys // count
        first = np.searchsorted(levels.spans.owner, resources)
        key, level = runs(first, np.searchsorted(levels.spans.owner, resources, "right") - first)
        wanted = (amounts[keys % count] / needs.amount_scale[resources])[key] - _NOISE
        spans, size = levels.spans.where(level)._replace(owner=key), levels.size[level]
        is_absent, is_short = size < wanted, size - levels.taken[level] < wanted
        self._absent, self._short = merged(spans.where(is_absent)), merged(spans.where(is_short))
        self._taken = merged(spans.where(is_short & ~is_absent))

    def of_first_part(self) -> Iterator[Shortage]:
        return self._in_turn(~self._is_later, self._short)

    def of_run_after_setup(self) -> Iterator[Shortage]:
        """Only what others have taken holds the start up. A crew that is not in makes it pause."""
        return self._in_turn(self._is_later & self._is_new, self._taken)

    def absences(self, is_setup: bool) -> Iterator[Shortage]:
        return self._in_turn(self._is_crew & (self._is_setup == is_setup), self._absent)

    def _in_turn(self, wanted: Flags, spans: Spans) -> Iterator[Shortage]:
        """Every step's first such need, then every second one, and so on."""
        needs = np.flatnonzero(wanted)
        rows = self._row[needs]
        for _, own in groups(np.arange(len(rows)) - np.searchsorted(rows, rows)):
            key, resource = np.full((2, self._steps), -1)
            key[rows[own]], resource[rows[own]] = self._key[needs[own]], self._resource[needs[own]]
            yield Shortage(key, spans, resource)


def greatest_sizes(levels: Levels) -> Floats:
    greatest = np.zeros(levels.spans.owner.max(initial=-1) + 1)
    np.maximum.at(greatest, levels.spans.owner, levels.size)
    return greatest


def resource_titles(shop: Instance, levels: Levels) -> list[str]:
    """For a chart's rows: setters (3), with the most that there are at once."""
    return [
        name if size == 1 else f"{name} ({readable(round(size, 2))})"
        for name, size in zip(resources_of(shop), greatest_sizes(levels).tolist(), strict=True)
    ]


def are_crews(shop: Instance) -> Flags:
    """For each resource. The others are tools."""
    arrays = arrays_of(shop)
    return floor_of(arrays).needs.is_crew > 0 if is_floor(arrays) else np.zeros(0, dtype=bool)
