"""When a shop's machines are closed, and a time axis that spends little room on that."""

from functools import cached_property

import numpy as np

from jsspmo._support.numbers import Floats, Integers, times
from jsspmo.model.arrays import floor_of, is_floor, plant_of
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.plant import Hours
from jsspmo.model.spans import groups, runs
from jsspmo.model.table import ScheduleTable
from jsspmo.views._machine_kinds import are_batched, are_unlimited
from jsspmo.views._spans import NO_SPANS, Spans, joined

_MOST_SPANS = 2000  # of one calendar; more would be too fine to draw


class ClosedHours:
    """Up to `horizon`. Spans are rows of begin and end, sorted and apart.

    Spans that are `in_use` by another plan in the same chart never count as closed for all.
    """

    def __init__(self, shop: Instance, horizon: float, in_use: Floats | None = None) -> None:
        self._in_use = in_use
        arrays, self.horizon = arrays_of(shop), horizon
        plant, last = plant_of(arrays), float(horizon / arrays.tick)
        self.of_calendars = [
            times(_closed(hours, last), arrays.tick) for hours in plant.windows.hours
        ]
        self.calendar = (
            plant.windows.calendar if plant.windows.hours else np.full(len(shop.machine_names), -1)
        )
        # A furnace or a subcontractor that works through the night must not make the nights wide.
        is_single = ~(are_batched(shop) | are_unlimited(shop))
        self._counted = self.calendar[is_single] if is_single.any() else self.calendar
        self.is_all_closed = bool(np.isin(self.calendar, self._counted).all())

    def of_machine(self, machine: int) -> Floats:
        return self.of_calendars[own] if (own := self.calendar[machine]) >= 0 else np.zeros((0, 2))

    @cached_property
    def of_all(self) -> Floats:
        """When every machine is closed that takes one step at a time."""
        if (self._counted < 0).any():
            return np.zeros((0, 2))
        own = [self.of_calendars[calendar] for calendar in np.unique(self._counted)]
        if self._in_use is not None:
            edges = _covered(self._in_use, 1).ravel()
            own.append(np.concatenate([[-np.inf], edges, [np.inf]]).reshape(-1, 2))
        return _covered(np.vstack(own), len(own))

    @property
    def title(self) -> str:
        """For a chart's key."""
        if not len(self.of_all):
            return "Closed"
        return f"Closed, and drawn narrow if {'all' if self.is_all_closed else 'most'} is"

    @cached_property
    def knots(self) -> tuple[Floats, Floats]:
        """Times, and their places on an axis on which nights and weekends are narrow."""
        moments = np.concatenate([[0], self.of_all.ravel(), [self.horizon]])
        lengths = np.diff(moments)
        closed, open_time = lengths[1::2], lengths[::2].sum()
        share = 0.03 if self.is_all_closed else 0.25
        lengths[1::2] = np.minimum(closed, share * closed + 0.05 * open_time / (len(closed) + 10))
        is_new = np.append(True, np.diff(moments) > 0)
        return moments[is_new], np.append(0, np.cumsum(lengths))[is_new]

    def pieces(self, machines: Integers, begins: Floats, ends: Floats) -> Spans:
        """The parts of each span in which its machine is open, owned by the span's index."""
        return self._pieces_in(self.calendar[machines], begins, ends)

    def work_of(self, table: ScheduleTable) -> tuple[Spans, Spans]:
        """The pieces of each step's setup part and of its run, which also pause for a crew."""
        if not is_floor(arrays_of(table.shop)):
            return NO_SPANS, self.pieces(table.machine, table.start, table.end)
        parts, middle = floor_of(arrays_of(table.shop)).parts, table.setup_part_end
        setup = self._pieces_in(parts.setup_calendar[table.modes], table.start, middle)
        run = self._pieces_in(parts.run_calendar[table.modes], middle, table.end)
        return setup.where(setup.end > setup.begin), run.where(run.end > run.begin)

    def _pieces_in(self, calendars: Integers, begins: Floats, ends: Floats) -> Spans:
        found = []
        for (calendar,), rows in groups(calendars):
            closed = self.of_calendars[calendar] if calendar >= 0 else np.zeros((0, 2))
            opens, closes = np.append(-np.inf, closed[:, 1]), np.append(closed[:, 0], np.inf)
            first = np.searchsorted(closes, begins[rows], "right")
            owners, which = runs(first, (np.searchsorted(opens, ends[rows]) - first).clip(min=0))
            rows = rows[owners]
            bounds = np.maximum(begins[rows], opens[which]), np.minimum(ends[rows], closes[which])
            found.append(Spans(rows, *bounds))
        return joined(*found)


def _closed(hours: Hours, last: float) -> Floats:
    breaks = np.concatenate([[0], hours.open.ravel(), [hours.period]]).reshape(-1, 2)
    breaks, periods = breaks[breaks[:, 0] < breaks[:, 1]], int(last // hours.period) + 1
    offsets = np.arange(periods if 0 < periods * len(breaks) <= _MOST_SPANS else 0) * hours.period
    spans = np.vstack([(breaks + offsets[:, None, None]).reshape(-1, 2), hours.closed])
    closed = _covered(np.minimum(spans, last), 1)
    if len(hours.extra):
        usual = np.concatenate([[0], hours.extra.ravel(), [np.inf]]).reshape(-1, 2)
        closed = _covered(np.vstack([closed, usual]), 2)
    return closed


def _covered(spans: Floats, depth: int) -> Floats:
    """Where at least `depth` of `spans` overlap."""
    moments, place = np.unique(spans.ravel(), return_inverse=True)
    levels = np.cumsum(np.bincount(place, np.tile([1, -1], len(spans)), len(moments)))
    return moments[np.diff(levels >= depth, prepend=False)].reshape(-1, 2).astype(float)
