"""The Gantt chart: a panel of machines above a panel of jobs, on one time axis."""

import itertools
import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from jsspmo._support.numbers import Floats, Integers
from jsspmo._support.text import counted
from jsspmo.model.clock import Clock
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._figures import as_typed, headline, new_figure, number_ticks, shortened, tidy
from jsspmo.views._style import INK, JOB_COLOURS, LATE, MUTED, WAITING
from jsspmo.views._words import caption, made_up_due_dates

WIDTH = 13.0  # inches, like every length here
_TALLEST_PANEL, _LABEL_HEIGHT = 13.0, 0.125
_TALLEST_ROW = {"machine": 0.55, "job": 0.3}
_MOST_BAR_LABELS, _SMALLEST_FONT = 1000, 5.5
_ABOVE, _BELOW = 0.38, 0.3  # a bar's extent around its row; the late mark goes underneath


def gantt_figure(schedule: Schedule, by: str | None = None) -> Figure:
    shop = schedule.instance
    counts = {"machine": len(shop.machine_names), "job": len(shop.job_names)}
    heights = {panel: _panel_height(panel, counts[panel]) for panel in ([by] if by else counts)}
    figure = new_figure(WIDTH, sum(heights.values()) + 1.3 + 0.45 * len(heights))
    ratios = list(heights.values())
    panels = figure.subplots(len(heights), squeeze=False, height_ratios=ratios)[:, 0]
    chart = Gantt(schedule, WIDTH - 2.5)
    for axes, (panel, height) in zip(panels, heights.items(), strict=True):
        (chart.draw_machines if panel == "machine" else chart.draw_jobs)(axes, height)
    chart.explain(panels[0], panels[-1], shortened(shop.name or "Schedule", 60), by != "machine")
    figure.align_ylabels()
    return figure


def _panel_height(panel: str, rows: int) -> float:
    return min(_TALLEST_ROW[panel] * rows, max(6, _LABEL_HEIGHT * rows), _TALLEST_PANEL)


class Gantt:
    """Draws into axes that are about `width` inches wide, which decides what labels fit."""

    def __init__(self, schedule: Schedule, width: float) -> None:
        self.schedule, self.shop, self.clock = schedule, schedule.instance, Clock(schedule.instance)
        self.table = table_of(schedule)
        makespan, dues = float(self.table.completion.max()) or 1, self.table.due
        # A due date far outside the schedule must not squeeze it; an arrow stands for it.
        self.horizon = 1.01 * float(dues[dues <= 1.25 * makespan].max(initial=makespan))
        self.inches_per_unit = width / self.horizon

    def draw_machines(self, axes: Axes, height: float) -> None:
        rows, names = self.table.machine, self.shop.machine_names
        self._draw_rows(axes, "Machine", names, height)
        self._draw_bars(axes, rows, height / len(names), self.shop.job_names, self.table.job)
        starts, ends = self.table.start, self.table.end
        self._draw_late(axes, rows, np.maximum(starts, self.table.due[self.table.job]), ends)

    def draw_jobs(self, axes: Axes, height: float) -> None:
        """In the order that they end."""
        table, order = self.table, np.argsort(self.table.completion, kind="stable")
        rows, row_height = np.argsort(order), height / len(order)
        named = self._draw_rows(axes, "Job", [self.shop.job_names[j] for j in order], height)
        machines = self.shop.machine_names, self.table.machine
        thin = min(0.7, 6 * row_height)
        axes.hlines(
            rows - 0.04, table.job_start, table.completion, WAITING, linewidth=thin, zorder=1
        )
        self._draw_bars(axes, rows[self.table.job], row_height, *machines)
        self._draw_late(axes, rows, np.maximum(table.due, 0), table.completion)
        shown = table.due.clip(0, self.horizon)
        has_due = np.isfinite(table.due)
        early = has_due & (shown > table.completion)
        slack = rows[early] + 0.3, table.completion[early], shown[early]
        axes.hlines(*slack, MUTED, linewidth=thin, linestyles=":", zorder=1)
        size = float(np.clip(row_height * 30, 1.5, 6)) ** 2
        sides = np.where(has_due, np.sign(table.due - shown), np.nan)
        for marker, side in (("<", -1), ("D", 0), (">", 1)):
            at = shown[sides == side], rows[sides == side] + 0.3
            style: dict[str, Any] = {"linewidths": 0, "zorder": 4, "clip_on": False}
            axes.scatter(*at, size * (1.6 if side else 1), INK, marker=marker, **style)
        for row, label in zip(named, axes.get_yticklabels(), strict=True):
            if (lateness := table.lateness[order[row]]) > 0:
                label.set_color(LATE)
                text = f" {self.clock.amount(lateness)} late"
                where = axes.get_yaxis_transform()
                font = min(float(label.get_fontsize()), 8.5)
                axes.text(1.005, row, text, transform=where, va="center", color=LATE, size=font)

    def explain(self, top: Axes, bottom: Axes, title: str, with_dues: bool = True) -> None:
        figures = [
            f"{caption(self.shop, name).title} {self.clock.amount(value)}"
            for name, value in self.schedule.objectives.items()
        ]
        late = f"{self.table.late_jobs:,} of {counted(len(self.table.completion), 'job')} late"
        headline(top, title, "  ·  ".join([*figures, late]))
        keys = [Line2D([], [], color=LATE, linewidth=3, label="Past the job's due date")]
        if with_dues:
            keys.append(Line2D([], [], color=INK, marker="D", ms=5, ls="", label="Due date"))
        if with_dues and (np.isfinite(self.table.due) & (self.table.due > self.horizon)).any():
            keys.append(Line2D([], [], color=INK, marker=">", ms=6, ls="", label="Due later"))
        figure: Any = bottom.figure
        figure.legend(
            handles=keys,
            loc="outside lower right",
            ncols=3,
            frameon=False,
            fontsize=9,
            title=made_up_due_dates(self.shop),
            title_fontsize=9,
            alignment="right",
        ).get_title().set_color(MUTED)
        if not self._is_dated():
            bottom.set_xlabel(self.clock.titled("Time"), color=INK)

    def _draw_rows(self, axes: Axes, title: str, names: Sequence[str], height: float) -> range:
        """Sets up both axes, and returns the rows that there is room to name."""
        named = range(0, len(names), math.ceil(_LABEL_HEIGHT * len(names) / height - 1e-9))
        tidy(axes, "x")
        axes.set(xlim=(0, self.horizon), ylim=(len(names) - 0.4, -0.6))
        font = min(9.0, 58 * height / len(named))
        axes.set_yticks(named, [shortened(names[row]) for row in named], size=font, **as_typed())
        axes.set_ylabel(title, color=MUTED)
        if self._is_dated():
            self._date_ticks(axes)
        else:
            number_ticks(axes.xaxis, 12)
        return named

    def _is_dated(self) -> bool:
        return all(isinstance(self.clock.moment(t), datetime) for t in (0, 2 * self.horizon))

    def _date_ticks(self, axes: Axes) -> None:
        assert self.clock.origin is not None
        first = self.clock.origin
        last = first + timedelta(seconds=max(self.horizon * self.clock.unit_seconds, 5))
        tools: Any = dates
        ticks = tools.AutoDateLocator(minticks=5, maxticks=13).tick_values(first, last)
        moments = [moment.replace(tzinfo=None) for moment in tools.num2date(ticks)]
        moments = [moment for moment in moments if first <= moment <= last]
        # The locator starts again with each month, which would put the 31st against the 1st.
        gaps = [later - moment for moment, later in itertools.pairwise(moments)]
        crowded = {m for m, gap in zip(moments, gaps, strict=False) if gap < 0.7 * max(gaps)}
        moments = [moment for moment in moments if moment not in crowded]
        timed = any(moment.hour or moment.minute or moment.second for moment in moments)
        upper = ("%H:%M:%S" if any(m.second for m in moments) else "%H:%M") if timed else "%a %d %b"
        below = [moment.strftime("%a %d %b %Y" if timed else "%Y") for moment in moments]
        labels = [
            moment.strftime(upper) + "\n" + ("" if text == before else text)
            for moment, text, before in zip(moments, below, ["", *below], strict=False)
        ]
        axes.set_xticks([self.clock.time(moment) for moment in moments], labels)

    def _draw_bars(
        self, axes: Axes, rows: Integers, row_height: float, names: Sequence[str], name_of: Integers
    ) -> None:
        starts, ends = self.table.start, self.table.end
        widths = (ends - starts) * self.inches_per_unit
        bars = _boxes(starts, ends, rows - _ABOVE, rows + _BELOW)
        bars.set_facecolor(to_rgba_array(JOB_COLOURS)[self.table.job % len(JOB_COLOURS)].tolist())
        bars.set(edgecolor="white", linewidth=0.5 if np.median(widths) > 0.04 else 0, zorder=2)
        axes.add_collection(bars, autolim=False)
        self._label_bars(axes, rows, row_height, [shortened(name) for name in names], name_of)

    def _label_bars(
        self, axes: Axes, rows: Integers, row_height: float, labels: list[str], label_of: Integers
    ) -> None:
        """Each label lies flat or stands upright, whichever lets it be larger."""
        starts, ends = self.table.start, self.table.end
        widths = (ends - starts) * self.inches_per_unit * 72  # in points, like fonts
        height = row_height * (_ABOVE + _BELOW) * 72
        ems = np.array([_width_in_ems(label) for label in labels])[label_of]
        flat = np.minimum(widths / ems, min(8.0, height / 1.4))
        upright = np.minimum(height / ems, np.minimum(7.0, widths / 1.2))
        fitting = np.flatnonzero(np.maximum(flat, upright) >= _SMALLEST_FONT)
        # A few labels among many bare bars are only noise.
        if not len(starts) / 4 <= len(fitting) <= _MOST_BAR_LABELS:
            return
        style = {"ha": "center", "va": "center_baseline", "rotation_mode": "anchor", **as_typed()}
        for one in fitting.tolist():
            middle = (starts[one] + ends[one]) / 2, rows[one] + (_BELOW - _ABOVE) / 2
            size, angle = max((flat[one], 0), (upright[one], 90))
            text = axes.text(*middle, labels[label_of[one]], size=size, rotation=angle, **style)
            text.set(color=INK, in_layout=False)

    def _draw_late(self, axes: Axes, rows: Integers, begins: Floats, ends: Floats) -> None:
        late = ends > begins
        marks = _boxes(begins[late], ends[late], rows[late] + _BELOW, rows[late] + 0.42)
        marks.set(facecolor=LATE, linewidth=0, zorder=2.5, label="late")
        axes.add_collection(marks, autolim=False)


def _boxes(left: ArrayLike, right: ArrayLike, top: ArrayLike, bottom: ArrayLike) -> PolyCollection:
    corners: Any = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    return PolyCollection(corners.transpose(2, 0, 1), snap=False)  # or thin boxes would vanish


def _width_in_ems(text: str) -> float:
    return 0.45 + sum(1 if ord(c) > 0x2E7F else 0.53 if c.islower() else 0.63 for c in text)
