"""What a floor adds to the Gantt chart. Each function returns its entries for the key."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.table import ScheduleTable
from jsspmo.views._boxes import boxes_of
from jsspmo.views._resources import Levels, greatest_sizes
from jsspmo.views._style import ALL_TAKEN, FREE, INK, LATE, MUTED, TAKEN

Keys = dict[str, Artist]


def draw_resources(axes: Axes, levels: Levels, first_row: int) -> Keys:
    """A row's height stands for the most that there is of its crew or tool."""
    owner, begin, end = levels.spans
    base, scale = first_row + owner + 0.42, 0.8 / greatest_sizes(levels).clip(1e-9)[owner]
    is_full = levels.taken >= levels.size
    keys: Keys = {}
    for title, colour, level in (
        ("Free", FREE, levels.size),
        ("In use", TAKEN, np.where(is_full, 0, levels.taken)),
        ("All in use", ALL_TAKEN, np.where(is_full, levels.taken, 0)),
    ):
        if (own := level > 0).any():
            boxes = boxes_of(begin[own], end[own], (base - scale * level)[own], base[own])
            boxes.set(facecolor=colour, linewidth=0, zorder=2.1, label=title, antialiased=False)
            axes.add_collection(boxes, autolim=False)
            keys[title] = Patch(color=colour)
    return keys


def draw_loads(axes: Axes, table: ScheduleTable, first_rows: Integers, row_height: float) -> Keys:
    """A frame for each, over all the rows of its machine."""
    if not len(rows := np.flatnonzero(table.load >= 0)):
        return {}
    rows = rows[np.unique(table.load[rows], return_index=True)[1]]
    top, bottom = (first_rows[table.machine[rows] + after] for after in (0, 1))
    frames = boxes_of(table.start[rows], table.end[rows], top - 0.45, bottom - 0.55)
    frames.set(facecolor="none", edgecolor=MUTED, zorder=2.3, label="load")
    frames.set_linewidth(min(0.9, 5 * row_height))
    axes.add_collection(frames, autolim=False)
    return {"One load": Patch(facecolor="white", edgecolor=MUTED)}


def draw_pins(axes: Axes, table: ScheduleTable, bar_tops: Floats, row_height: float) -> Keys:
    floor = plant_of(arrays_of(table.shop)).floor
    starts = np.where(floor.limits.pin >= 0, table.start, np.nan) if floor else np.zeros(0)
    size = float(np.clip(row_height * 30, 3, 8))
    key = _mark(axes, starts, bar_tops, size, label="pin", color=INK, marker="v")
    return {"Pinned": key} if key else {}


def draw_deadlines(axes: Axes, shop: Instance, rows: Integers, row_height: float) -> Keys:
    """One beyond the chart is left out: it is never missed."""
    deadlines = np.array(shop.deadlines or (), dtype=float)  # None becomes NaN
    size = float(np.clip(row_height * 50, 4, 8))
    key = _mark(axes, deadlines, rows, size, label="deadline", color=LATE, marker="s", mec=INK)
    return {"Hard deadline": key} if key else {}


def _mark(
    axes: Axes, times: Floats, heights: Floats | Integers, size: float, **style: Any
) -> Artist | None:
    """At those times that the chart shows, if there are any."""
    first, last = axes.get_xlim()
    if not len(shown := np.flatnonzero((first <= times) & (times <= last))):
        return None
    axes.plot(times[shown], heights[shown], ls="", ms=size, zorder=4, **style)
    return Line2D([], [], ls="", ms=6, **style)
