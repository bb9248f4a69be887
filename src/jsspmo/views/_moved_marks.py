"""What replanning adds to the Gantt chart. Each function returns its entries for the key."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jsspmo._support.numbers import Integers
from jsspmo.model.table import ScheduleTable
from jsspmo.views._boxes import boxes_of, in_lanes
from jsspmo.views._floor_marks import Keys
from jsspmo.views._lanes import Places
from jsspmo.views._spans import Spans
from jsspmo.views._style import MOVED, NEW


def draw_changes(
    axes: Axes,
    table: ScheduleTable,
    pieces: Spans,
    places: Places,
    depths: tuple[float, float],
    row_height: float,
) -> Keys:
    """A frame around each step that moved or is new."""
    if table.former is None:
        return {}
    is_new = (table.former.machine < 0) & ~table.has_started
    keys: Keys = {}
    for title, colour, steps in ("Moved", MOVED, table.is_moved), ("New", NEW, is_new):
        if steps.any():
            owners, lefts, rights = pieces.where(steps[pieces.owner])
            frames = in_lanes(lefts, rights, places.of(owners), depths)
            frames.set(facecolor="none", edgecolor=colour, zorder=2.6, label=title)
            frames.set_linewidth(min(1.8 if steps.mean() <= 0.25 else 0.8, 7 * row_height))
            axes.add_collection(frames, autolim=False)
            keys[title] = Patch(facecolor="white", edgecolor=colour, linewidth=1.8)
    return keys


def draw_former_places(axes: Axes, table: ScheduleTable, first_rows: Integers) -> Keys:
    """A strip above the bars where each moved step was, if the shop still has that machine."""
    if (former := table.former) is None:
        return {}
    if not len(rows := np.flatnonzero(table.is_moved & (former.machine < len(first_rows) - 1))):
        return {}
    top = first_rows[former.machine[rows]] - 0.48
    strips = boxes_of(former.start[rows], former.end[rows], top, top + 0.06)
    strips.set(facecolor=MOVED, linewidth=0, zorder=2.6, label="Where it was")
    axes.add_collection(strips, autolim=False)
    return {"Where it was": Line2D([], [], color=MOVED, linewidth=2.5)}
