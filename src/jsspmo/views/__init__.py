"""Schedules for people: spreadsheets, pictures and the HTML report.

A plot of one panel draws into `ax` if given, and each returns its figure. Matplotlib, openpyxl and
Plotly are imported only when they are needed.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.model.clock import read_moment
from jsspmo.model.fronts import Front
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.views._choice import row_of
from jsspmo.views._export import export_schedule, require_schedule
from jsspmo.views._report import write_report
from jsspmo.views._style import check_gantt_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = [
    "export_schedule",
    "plot_front",
    "plot_fronts",
    "plot_gantt",
    "plot_load",
    "write_report",
]


def plot_front(result: Result, chosen: Schedule | None = None, *, ax: Axes | None = None) -> Figure:
    """Draws a front with its compromise and its best points named, and returns the figure.

    Args:
        result: Its front is drawn.
        chosen: This schedule of the result is marked.
        ax: The front is drawn into these axes, or else into a new figure.

    Raises:
        InputError: `result` is no result, or `chosen` is not one of its schedules.
    """
    from jsspmo.views._front import front_figure

    if not isinstance(result, Result):
        raise InputError(f"plot_front needs a Result, not {shown(result)}")
    return front_figure(result, None if chosen is None else row_of(result, chosen), ax)


def plot_fronts(
    results: Iterable[Front] | Mapping[str, Front],
    labels: Iterable[str] | None = None,
    *,
    objectives: Iterable[str] | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draws several fronts together, and returns the figure.

    Args:
        results: Each is a result or an array with a row for each point, and a mapping names them.
            They must be of one shop, and have the same objectives.
        labels: There is one for each result, by default its algorithm.
        objectives: They name the arrays' columns, and may be any words.
        ax: The fronts are drawn into these axes, or else into a new figure.

    Raises:
        InputError: The fronts cannot be compared, or the labels are too few or too many.
    """
    from jsspmo.views._fronts import default_labels, fronts_figure, fronts_of

    if isinstance(results, Mapping):
        labels = map(str, results) if labels is None else labels
        results = results.values()
    is_list = isinstance(results, Iterable) and not isinstance(results, Result | str)
    if not (given := list(results) if is_list else []):
        raise InputError("plot_fronts needs a list of one or more Result objects, or of arrays")
    names = default_labels(given) if labels is None else list(map(str, labels))
    if len(names) != len(given):
        raise InputError(f"there are {len(names)} labels for {len(given)} results: give one each")
    return fronts_figure(fronts_of(given, names, objectives), ax)


def plot_gantt(
    schedule: Schedule,
    by: str | None = None,
    *,
    since: float | str | date | None = None,
    until: float | str | date | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draws a Gantt chart with due dates and late jobs, and returns the figure.

    Args:
        schedule: It is the one to draw.
        by: The rows are by "machine" or by "job". By default there is a panel of each.
        since: The chart begins at this time or date.
        until: It ends at this time or date.
        ax: One panel is drawn into these axes, by default the machines'.

    Raises:
        InputError: An argument is wrong, or no time lies between `since` and `until`.
    """
    from jsspmo.views._gantt import gantt_figure

    require_schedule(schedule)
    check_gantt_rows(by)
    first, last = (
        None if moment is None else read_moment(schedule.instance, moment, name)
        for name, moment in (("since", since), ("until", until))
    )
    return gantt_figure(schedule, by, first, last, ax)


def plot_load(schedule: Schedule, *, ax: Axes | None = None) -> Figure:
    """Draws how busy each machine, crew and tool is, day by day, and returns the figure.

    Args:
        schedule: It is the one to draw.
        ax: The chart is drawn into these axes, or else into a new figure.

    Raises:
        InputError: `schedule` is no schedule.
    """
    from jsspmo.views._load_chart import load_figure

    require_schedule(schedule)
    return load_figure(schedule, ax)
