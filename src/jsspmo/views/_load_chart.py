"""The picture of the load by day of each machine, crew and tool."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from jsspmo.model.arrays import is_floor
from jsspmo.model.clock import Clock
from jsspmo.model.instance import arrays_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._figures import (
    as_typed,
    check_axes,
    figure_of,
    headline,
    inches_of,
    make_room,
    new_figure,
    shortened,
)
from jsspmo.views._hours import ClosedHours
from jsspmo.views._load import (
    load_legend,
    load_names,
    load_remarks,
    loads_of,
    periods_of,
    sections_of,
)
from jsspmo.views._resources import levels_of, sizes_of
from jsspmo.views._style import CLOSED, INK, LOAD_COLOURS, MUTED

MOST_ROWS = 120
_ROW_HEIGHT, _CELL_WIDTH = 0.26, 0.46  # inches


def load_figure(schedule: Schedule, ax: Axes | None = None) -> Figure:
    check_axes(ax)
    shop, table = schedule.instance, table_of(schedule)
    periods = periods_of(shop, float(table.completion.max()))
    horizon = float(periods.edges[-1])
    levels = levels_of(table, sizes_of(shop, horizon))
    found = loads_of(table, periods, ClosedHours(shop, horizon), levels)
    rows, overall = found.rows_shown(shop, MOST_ROWS), found.overall
    loads, names = found.by_period[rows], list(map(shortened, load_names(shop)))
    columns = loads.shape[1]
    width, height = float(np.clip(_CELL_WIDTH * columns, 6.5, 19.5)), _ROW_HEIGHT * len(rows)
    axes = ax or new_figure(width + 2.5, height + 1.5).add_subplot()
    if ax:
        make_room(ax, above=0.2, below=0.1)
        width, height = inches_of(ax)
    font = min(8.5, 64 * height / len(rows))
    shades = LinearSegmentedColormap.from_list("load", LOAD_COLOURS).with_extremes(bad=CLOSED)
    axes.pcolormesh(loads, cmap=shades, vmin=0, vmax=1, edgecolors="white", linewidth=0.8)
    axes.set(ylim=(len(rows), 0), frame_on=False)
    axes.tick_params(length=0, labelsize=font, labelcolor=INK)
    each = math.ceil(_CELL_WIDTH * columns / width - 1e-9)
    axes.set_xticks(
        np.arange(0, columns, each) + 0.5, ["\n".join(t) for t in periods.titles[::each]], size=8
    )
    axes.set_yticks(np.arange(len(rows)) + 0.5, [names[row] for row in rows], **as_typed())
    if each <= 2 and font > 7:
        for row, column in np.argwhere(loads >= 0.005):
            load = loads[row, column]
            text = axes.text(
                column + 0.5, row + 0.5, f"{100 * load:.0f}", ha="center", va="center_baseline"
            )
            text.set(size=7.5, color="white" if load > 0.8 else INK, in_layout=False)
    busiest, sections = found.busiest(shop), sections_of(shop)
    where = axes.get_yaxis_transform()
    axes.text(1.005, -0.1, " Whole plan", transform=where, va="bottom", size=8, color=MUTED)
    for place, (row, label) in enumerate(zip(rows, axes.get_yticklabels(), strict=True)):
        total = axes.text(
            1.005, place + 0.5, f" {overall[row]:.0%}", transform=where, va="center_baseline"
        )
        for text in total, label:
            text.set(size=font, color=INK, weight="bold" if row == busiest else "normal")
        if place and sections[row] != sections[rows[place - 1]]:
            axes.axhline(place, color="white", linewidth=3)
    if periods.noun == "period":
        axes.set_xlabel(Clock(shop).titled("Time"), color=INK)
    shown = f" The {MOST_ROWS} busiest are shown." if len(rows) == MOST_ROWS < len(overall) else ""
    closed = "; grey is closed" if np.isnan(loads).any() else ""
    headline(
        axes,
        f"{shortened(shop.name or 'Schedule', 60)}: load by {periods.noun}",
        f"{load_remarks(shop, found, names)} {load_legend(shop)}{closed}.{shown}",
        width if ax or is_floor(arrays_of(shop)) else math.inf,
    )
    return figure_of(axes)
