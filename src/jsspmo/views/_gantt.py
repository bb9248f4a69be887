"""The Gantt chart: a panel of machines, crews and tools above a panel of jobs, on one time axis."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from jsspmo._support.numbers import Floats, Integers
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.clock import Clock
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._boxes import boxes_of, in_lanes
from jsspmo.views._colouring import job_colours
from jsspmo.views._figures import (
    as_typed,
    check_axes,
    figure_of,
    headline,
    inches_of,
    make_room,
    new_figure,
    shortened,
    tidy,
)
from jsspmo.views._floor_marks import draw_deadlines, draw_loads, draw_pins, draw_resources
from jsspmo.views._hours import ClosedHours
from jsspmo.views._lanes import Places, job_places, machine_places
from jsspmo.views._load import sections_of
from jsspmo.views._moved_marks import draw_changes, draw_former_places
from jsspmo.views._resources import (
    levels_of,
    resource_titles,
    resources_of,
    sizes_of,
)
from jsspmo.views._short_names import short_names
from jsspmo.views._spans import joined, merged
from jsspmo.views._spoken import day_and_hour, job_noun, outcome_of, span
from jsspmo.views._style import (
    ACCENT,
    CLOSED,
    INK,
    JOB_COLOURS,
    LATE,
    MUTED,
    SETUP,
    WAITING,
)
from jsspmo.views._time_axis import TimeAxis
from jsspmo.views._words import caption, made_up_due_dates

WIDTH, _MARGINS = 13.0, 2.5  # inches, like every length here
_TALLEST_PANEL, _LABEL_HEIGHT, _LABELLED_BAR = 13.0, 0.125, 0.15
_TALLEST_ROW = {"machine": 0.55, "job": 0.3}
_MOST_BAR_LABELS, _SMALLEST_FONT = 3000, 5
# What is drawn for a step, from one depth in its lane to another.
_BAR, _LATE_MARK, _LINK = (0.12, 0.8), (0.8, 0.92), (0.36, 0.56)
_CHANGE, _SETUP_PART = (0.31, 0.65), (0.68, 0.8)


def gantt_figure(
    schedule: Schedule,
    by: str | None,
    since: float | None = None,
    until: float | None = None,
    ax: Axes | None = None,
) -> Figure:
    check_axes(ax)
    chart = Gantt(schedule, since, until)
    if ax:
        make_room(ax, above=0.2, below=0.65)
        chart.width, height = inches_of(ax)
        (chart.draw_jobs if by == "job" else chart.draw_machines)(ax, height)
        chart.explain(ax, ax, is_alone=False)
        return figure_of(ax)
    heights = {panel: chart.height_of(panel) for panel in ([by] if by else _TALLEST_ROW)}
    figure = new_figure(chart.width + _MARGINS, sum(heights.values()) + 1.3 + 0.45 * len(heights))
    ratios = list(heights.values())
    panels = figure.subplots(len(heights), squeeze=False, height_ratios=ratios)[:, 0]
    for axes, (panel, height) in zip(panels, heights.items(), strict=True):
        (chart.draw_machines if panel == "machine" else chart.draw_jobs)(axes, height)
    chart.explain(panels[0], panels[-1])
    figure.align_ylabels()
    return figure


class Gantt:
    """Draws into axes that are about `width` inches wide, which decides what labels fit."""

    def __init__(self, schedule: Schedule, since: float | None, until: float | None) -> None:
        self.schedule, self.shop, self.clock = schedule, schedule.instance, Clock(schedule.instance)
        self.table = table = table_of(schedule)
        makespan, dues = float(table.completion.max()) or 1, table.due
        # A due date far outside the schedule must not squeeze it; an arrow stands for it.
        horizon = 1.01 * float(dues[dues <= 1.25 * makespan].max(initial=makespan))
        first, last = max(since or 0, 0), horizon if until is None else until
        self.is_shown = (table.end >= first) & (table.start <= last)
        if last <= first or not self.is_shown.any():
            ends = (self.clock.text(time) for time in (table.start.min(), table.end.max()))
            raise InputError(
                "no step is in the time to draw: the plan runs from {} to {}".format(*ends)
            )
        self.hours = ClosedHours(self.shop, max(horizon, last))
        self.axis = TimeAxis(self.clock, self.hours, first, last)
        self.setup_parts, runs = self.hours.work_of(table)
        self.pieces = (
            merged(joined(self.setup_parts, runs)) if len(self.setup_parts.owner) else runs
        )
        self.on_machines, self.first_rows = machine_places(table)
        self.colours = to_rgba_array(job_colours(self.shop.job_names))[table.job]
        self.jobs = np.unique(table.job[self.is_shown])
        self.keys: dict[str, Artist] = {}
        # A planner's chart grows, up to a plotter's sheet, until its usual bar can be labelled.
        shares = self.axis.shares(table.start, table.end)[self.is_shown]
        wanted = _LABELLED_BAR / max(float(np.median(shares)), 1e-9) if self.axis.is_dated else 0
        self.width = float(np.clip(wanted, WIDTH - _MARGINS, 2 * WIDTH))

    def height_of(self, panel: str) -> float:
        machines = int(self.first_rows[-1]) + len(resources_of(self.shop))
        rows = machines if panel == "machine" else len(self.jobs)
        if self.axis.is_dated and panel == "machine":
            return min(_TALLEST_ROW[panel] * rows, 2 * _TALLEST_PANEL)
        tallest = _TALLEST_PANEL * (2 if self.axis.is_dated else 1)
        return min(_TALLEST_ROW[panel] * rows, max(6, _LABEL_HEIGHT * rows), tallest)

    def draw_machines(self, axes: Axes, height: float) -> None:
        table, places, firsts = self.table, self.on_machines, self.first_rows
        levels = levels_of(table, sizes_of(self.shop, self.hours.horizon))
        names = [""] * firsts[-1] + resource_titles(self.shop, levels)
        for row, name in zip(firsts, self.shop.machine_names, strict=False):
            names[row] = name
        title = "Machine, crew or tool" if resources_of(self.shop) else "Machine"
        self._draw_rows(axes, title, names, height)
        closed = [self.hours.of_machine(machine) for machine in range(len(firsts) - 1)]
        counts = [len(spans) for spans in closed]
        bounds = (np.repeat(rows - 0.5, counts) for rows in (firsts[:-1], firsts[1:]))
        self._draw_closed(axes, np.vstack(closed), *bounds)
        self._divide_rows(axes)
        self._draw_setups(axes)
        self.keys |= draw_loads(axes, table, firsts, height / len(names))
        self._draw_bars(axes, places, height / len(names), self.shop.job_names, table.job)
        owners, lefts, rights = self.pieces
        self._draw_late(
            axes, places.of(owners), np.maximum(lefts, table.due[table.job[owners]]), rights
        )
        self.keys |= draw_former_places(axes, table, firsts)
        self.keys |= draw_resources(axes, levels, int(firsts[-1]))

    def _divide_rows(self, axes: Axes) -> None:
        """Between work centres, machines, crews and tools, and around a machine of several rows."""
        firsts = np.append(
            self.first_rows, self.first_rows[-1] + 1 + np.arange(len(resources_of(self.shop)))
        )
        is_tall = np.diff(firsts) > 1
        is_new = (np.diff(sections_of(self.shop)) != 0) | is_tall[1:] | is_tall[:-1]
        for row in firsts[1:-1][is_new]:
            axes.axhline(row - 0.48, color=WAITING, linewidth=0.6, zorder=1)

    def draw_jobs(self, axes: Axes, height: float) -> None:
        """In the order that they end."""
        table = self.table
        order = self.jobs[np.argsort(table.completion[self.jobs], kind="stable")]
        rows, row_height = np.full(len(table.due), -9), height / len(order)
        rows[order] = np.arange(len(order))
        title = job_noun(self.shop).capitalize()
        named = self._draw_rows(axes, title, [self.shop.job_names[j] for j in order], height)
        self._draw_closed(axes, self.hours.of_all, -1, len(order) + 1)
        thin = min(0.7, 6 * row_height)
        axes.hlines(
            rows - 0.04, table.job_start, table.completion, WAITING, linewidth=thin, zorder=1
        )
        places = job_places(table, rows)
        self._draw_bars(axes, places, row_height, self.shop.machine_names, table.machine)
        self._draw_late(axes, Places(rows, np.ones(len(rows))), table.due.clip(0), table.completion)
        self._draw_due_dates(axes, rows, row_height, thin)
        self.keys |= draw_deadlines(axes, self.shop, rows, row_height)
        for row, label in zip(named, axes.get_yticklabels(), strict=True):
            if (lateness := table.lateness[order[row]]) > 0:
                label.set_color(LATE)
                text = f" {span(self.clock, lateness)} late"
                where = axes.get_yaxis_transform()
                font = min(float(label.get_fontsize()), 8.5)
                axes.text(1.005, row, text, transform=where, va="center", color=LATE, size=font)

    def explain(self, top: Axes, bottom: Axes, is_alone: bool = True) -> None:
        """The headline and the key. In a figure that holds more, both keep to the axes' width."""
        figures = [
            f"{caption(self.shop, name).title} {self.clock.amount(value)}"
            for name, value in self.schedule.objectives.items()
        ]
        figures.append(f"{self.table.late_jobs:,} of {counted(len(self.table.due), 'job')} late")
        if self.clock.origin:
            figures = ("A" + outcome_of(self.table)[1:]).split("; ")
        if self.table.former:
            figures.append(f"{counted(int(self.table.is_moved.sum()), 'step')} moved")
        title, width = (
            shortened(self.shop.name or "Schedule", 60),
            math.inf if is_alone else self.width,
        )
        headline(top, title, "  ·  ".join(figures), width)
        owner: Any = bottom.figure if is_alone else bottom
        below = offset_copy(bottom.transAxes, figure_of(bottom), y=-0.42)
        place = {"loc": "upper right", "bbox_to_anchor": (1, 0), "bbox_transform": below}
        owner.legend(
            self.keys.values(),
            self.keys,
            **({"loc": "outside lower right"} if is_alone else place),
            ncols=int(min(max(width / 1.7, 1), 8)),
            frameon=False,
            fontsize=9,
            columnspacing=1.4,
            title=textwrap.fill(made_up_due_dates(self.shop), int(min(14.5 * width + 1, 200))),
            title_fontsize=9,
            alignment="right",
        ).get_title().set_color(MUTED)
        if not self.axis.is_dated:
            bottom.set_xlabel(self.clock.titled("Time"), color=INK)

    def _draw_rows(self, axes: Axes, title: str, names: Sequence[str], height: float) -> range:
        """Sets up both axes, and returns the rows that there is room to name."""
        named = range(0, len(names), math.ceil(_LABEL_HEIGHT * len(names) / height - 1e-9))
        self.axis.apply(axes, self.width)
        tidy(axes, "x")
        axes.set_ylim(len(names) - 0.4, -0.6)
        font = min(9.0, 58 * height / len(named))
        axes.set_yticks(named, [shortened(names[row]) for row in named], size=font, **as_typed())
        axes.set_ylabel(title, color=MUTED)
        if height > _TALLEST_PANEL:  # The axis at the foot is too far away.
            for tick, label in zip(axes.get_xticks(), axes.get_xticklabels(), strict=True):
                text, side = label.get_text().partition("\n")[0], label.get_horizontalalignment()
                axes.text(tick, -0.4, text, ha=side, va="bottom", size=8, color=MUTED)
            axes.set_ylim(len(names) - 0.4, -0.4 - 0.2 * len(names) / height)
        if (now := self.table.now) is not None and self.axis.first <= now <= self.axis.last:
            line = axes.axvline(now, color=ACCENT, linewidth=1.6, zorder=5)
            self.keys[f"Now: {day_and_hour(self.clock, now)}"] = line
        return named

    def _draw_closed(self, axes: Axes, spans: Floats, tops: ArrayLike, bottoms: ArrayLike) -> None:
        if len(spans):
            bands = boxes_of(spans[:, 0], spans[:, 1], tops, bottoms)
            bands.set(facecolor=CLOSED, linewidth=0, zorder=0.3, label="closed", antialiased=False)
            axes.add_collection(bands, autolim=False)
            self.keys[self.hours.title] = Patch(color=CLOSED)

    def _draw_setups(self, axes: Axes) -> None:
        table = self.table
        if len(rows := np.flatnonzero(table.setup)):
            owners, lefts, rights = self.hours.pieces(
                table.machine[rows], table.setup_start[rows], table.start[rows]
            )
            boxes = in_lanes(lefts, rights, self.on_machines.of(rows[owners]), _CHANGE)
            boxes.set(facecolor=SETUP, linewidth=0, zorder=2, label="setup")
            axes.add_collection(boxes, autolim=False)
            self.keys["Setup"] = Patch(color=SETUP)

    def _draw_bars(
        self, axes: Axes, places: Places, row_height: float, names: Sequence[str], name_of: Integers
    ) -> None:
        table, (owners, lefts, rights) = self.table, self.pieces
        widths = self.axis.shares(lefts, rights) * self.width
        if len(paused := np.flatnonzero(np.bincount(owners, minlength=len(table)) > 1)):
            links = in_lanes(table.start[paused], table.end[paused], places.of(paused), _LINK)
            links.set(
                facecolor=self.colours[paused].tolist(), linewidth=0, zorder=1.5, label="pause"
            )
            axes.add_collection(links, autolim=False)
            self.keys["Paused"] = Line2D([], [], color=JOB_COLOURS[0], linewidth=3)
        bars = in_lanes(lefts, rights, places.of(owners), _BAR)
        is_wide = widths.any() and np.median(widths[widths > 0]) > 0.04  # of those in view
        bars.set(facecolor=self.colours[owners].tolist(), edgecolor="white", zorder=2)
        bars.set_linewidth(0.5 if is_wide else 0)
        axes.add_collection(bars, autolim=False)
        if (own := table.has_started[owners] & (widths > 0)).any():
            frames = in_lanes(lefts[own], rights[own], places.of(owners[own]), _BAR)
            frames.set(
                facecolor="none",
                edgecolor=INK,
                linewidth=min(0.9, 5 * row_height),
                zorder=2.2,
                label="started",
            )
            axes.add_collection(frames, autolim=False)
            self.keys["Started"] = Patch(facecolor="white", edgecolor=INK)
        self.keys |= draw_changes(axes, table, self.pieces, places, _BAR, row_height)
        self._draw_setup_parts(axes, places)
        self.keys |= draw_pins(axes, table, places.at(_BAR[0]), row_height)
        self._label_bars(axes, places, row_height, [shortened(name) for name in names], name_of)

    def _draw_setup_parts(self, axes: Axes, places: Places) -> None:
        owners, lefts, rights = self.setup_parts
        if len(owners):
            strips = in_lanes(lefts, rights, places.of(owners), _SETUP_PART)
            strips.set(facecolor=SETUP, linewidth=0, zorder=2.1, label="setup part")
            axes.add_collection(strips, autolim=False)
            self.keys["Setup"] = Patch(color=SETUP)

    def _label_bars(
        self, axes: Axes, places: Places, row_height: float, labels: list[str], label_of: Integers
    ) -> None:
        """On a step's widest piece, flat or upright; with a short name if need be."""
        owners, lefts, rights = self.pieces
        widths = self.axis.shares(lefts, rights) * self.width * 72  # in points, like fonts
        widest = np.argsort(-widths, kind="stable")
        widest = widest[np.unique(owners[widest], return_index=True)[1]]
        widths, steps = widths[widest], owners[widest]
        height = places.height[steps] * row_height * (_BAR[1] - _BAR[0]) * 72
        across = self.axis.middles(lefts[widest], rights[widest])
        down = places.at(sum(_BAR) / 2)[steps]
        forms = [labels, short_names(labels)]
        ems = np.array([[_width_in_ems(text) for text in form] for form in forms])[
            :, label_of[steps]
        ]
        flat = np.minimum(widths / ems, np.minimum(8.0, height / 1.3))
        upright = np.minimum(height / ems, np.minimum(7.0, widths / 1.05))
        sizes = np.maximum(flat, upright)
        fitting = np.flatnonzero(sizes[1] >= _SMALLEST_FONT)
        style = {"ha": "center", "va": "center_baseline", "rotation_mode": "anchor", **as_typed()}
        for one in fitting[np.argsort(-widths[fitting], kind="stable")][:_MOST_BAR_LABELS].tolist():
            form = int(sizes[0, one] < _SMALLEST_FONT)
            size, angle = max((flat[form, one], 0), (upright[form, one], 90))
            place = across[one], down[one]
            text = axes.text(
                *place, forms[form][label_of[steps[one]]], size=size, rotation=angle, **style
            )
            text.set(color=INK, in_layout=False)

    def _draw_late(self, axes: Axes, places: Places, begins: Floats, ends: Floats) -> None:
        late = ends > begins
        marks = in_lanes(begins[late], ends[late], places.of(late), _LATE_MARK)
        marks.set(facecolor=LATE, linewidth=0, zorder=2.5, label="late")
        axes.add_collection(marks, autolim=False)
        self.keys[f"Past the {job_noun(self.shop)}'s due date"] = Line2D(
            [], [], color=LATE, linewidth=3
        )

    def _draw_due_dates(self, axes: Axes, rows: Integers, row_height: float, thin: float) -> None:
        table = self.table
        shown, has_due = (
            table.due.clip(self.axis.first, self.axis.last),
            np.isfinite(table.due) & (rows >= 0),
        )
        early = has_due & (shown > table.completion)
        slack = rows[early] + 0.3, table.completion[early], shown[early]
        axes.hlines(*slack, MUTED, linewidth=thin, linestyles=":", zorder=1)
        size = float(np.clip(row_height * 30, 1.5, 6)) ** 2
        sides = np.where(has_due, np.sign(table.due - shown), np.nan)
        for marker, side, title in (("<", -1, ""), ("D", 0, "Due date"), (">", 1, "Due later")):
            at = shown[sides == side], rows[sides == side] + 0.3
            style: dict[str, Any] = {"linewidths": 0, "zorder": 4, "clip_on": False}
            axes.scatter(*at, size * (1.6 if side else 1), INK, marker=marker, **style)
            if title and (len(at[0]) or not side):
                self.keys[title] = Line2D([], [], color=INK, marker=marker, ms=5 + side, ls="")


def _width_in_ems(text: str) -> float:
    return 0.45 + sum(1 if ord(c) > 0x2E7F else 0.53 if c.islower() else 0.63 for c in text)
