"""The Gantt chart's axis of time, on which the hours when all is closed are narrow."""

import math
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes

from jsspmo._support.numbers import Floats
from jsspmo.model.clock import Clock
from jsspmo.views._figures import number_ticks
from jsspmo.views._hours import ClosedHours

_LABEL_WIDTH = 0.75  # inches


class TimeAxis:
    def __init__(self, clock: Clock, hours: ClosedHours, first: float, last: float) -> None:
        self.clock, self.first, self.last = clock, first, last
        self.is_squeezed, (times, places) = len(hours.of_all) > 0, hours.knots
        far = 1e3 * (hours.horizon + abs(first))  # Matplotlib also asks for times off the axis.
        self._times, self._places = (
            np.concatenate([[-far], k, [k[-1] + far]]) for k in (times, places)
        )
        self.is_dated = all(isinstance(clock.moment(t), datetime) for t in (first, 2 * last))

    def _place(self, times: Any) -> Floats:
        return np.asarray(np.interp(times, self._times, self._places))

    def shares(self, begins: Any, ends: Any) -> Floats:
        """Of the axis, that the spans take."""
        left, right = (
            self._place(np.clip(times, self.first, self.last)) for times in (begins, ends)
        )
        found: Floats = (right - left) / (self._place(self.last) - self._place(self.first))
        return found

    def middles(self, begins: Floats, ends: Floats) -> Floats:
        """The times that lie halfway along what the axis shows of each span."""
        left, right = (self._place(times.clip(self.first, self.last)) for times in (begins, ends))
        return np.asarray(np.interp((left + right) / 2, self._places, self._times))

    def apply(self, axes: Axes, width: float) -> None:
        if self.is_squeezed:
            functions = self._place, lambda places: np.interp(places, self._places, self._times)
            axes.set_xscale("function", functions=functions)
        axes.set_xlim(self.first, self.last)
        if self.is_dated:
            self._date_ticks(axes, width)
        else:
            number_ticks(axes.xaxis, max(2, min(12, int(1.2 * width))))

    def _date_ticks(self, axes: Axes, width: float) -> None:
        moments = self._moments(width)
        timed = any(moment.hour or moment.minute or moment.second for moment in moments)
        upper = ("%H:%M:%S" if any(m.second for m in moments) else "%H:%M") if timed else "%a %d %b"
        below = [moment.strftime("%a %d %b %Y" if timed else "%Y") for moment in moments]
        labels = [
            moment.strftime(upper) + "\n" + ("" if text == before else text)
            for moment, text, before in zip(moments, below, ["", *below], strict=False)
        ]
        side = "center" if timed else "left"  # A day's name stands over that day.
        axes.set_xticks([self.clock.time(moment) for moment in moments], labels, ha=side)

    def _moments(self, width: float) -> list[datetime]:
        assert self.clock.origin is not None
        first, last = (
            self.clock.origin + timedelta(seconds=t * self.clock.unit_seconds)
            for t in (self.first, self.last)
        )
        last, most = max(last, first + timedelta(seconds=5)), max(int(width * 1.25), 7)
        tools: Any = dates
        days = (last - first) / timedelta(days=1)
        if self.is_squeezed and 4 < days < 14 * most:
            midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
            moments = [midnight + timedelta(days=day) for day in range(math.ceil(days) + 1)]
            moments = [moment for moment in moments if days < 3 * most or moment.weekday() == 0]
        else:
            ticks = tools.AutoDateLocator(minticks=5, maxticks=most).tick_values(first, last)
            moments = [moment.replace(tzinfo=None) for moment in tools.num2date(ticks)]
        # From the right, so that Monday is named and not Saturday, and the 1st and not the 31st.
        kept: list[datetime] = []
        for moment in (moment for moment in reversed(moments) if first <= moment <= last):
            if (
                not kept
                or width * self.shares(*map(self.clock.time, (moment, kept[-1]))) >= _LABEL_WIDTH
            ):
                kept.append(moment)
        return kept[::-1]
