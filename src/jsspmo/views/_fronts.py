"""Several fronts of one shop in one picture."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jsspmo._support.numbers import Floats, readable
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance
from jsspmo.model.objectives import is_time
from jsspmo.model.result import Result
from jsspmo.views._figures import (
    as_typed,
    check_axes,
    figure_of,
    headline,
    legend_of,
    new_figure,
    number_ticks,
    shortened,
    tidy,
)
from jsspmo.views._objective_axes import for_people, label_axes
from jsspmo.views._style import ACCENT, INK, series_styles
from jsspmo.views._words import caption

_PANELS_IN_A_ROW = 3


class Fronts(NamedTuple):
    shop: Instance
    title: str
    objectives: Sequence[str]
    points: Sequence[Floats]
    labels: Sequence[str]


def fronts_of(results: Sequence[Result], labels: Sequence[str]) -> Fronts:
    shop, names = results[0].instance, results[0].objectives
    for result, label in zip(results, labels, strict=True):
        if result.instance != shop:
            raise InputError(
                f"{label} is of another shop than {labels[0]}: plot them apart, or set a plan of"
                " each side by side with `jsspmo diff`"
            )
        if set(result.objectives) != set(names):
            raise InputError(f"{label} has other objectives than {labels[0]}: plot them apart")
    points = [one.front[:, [one.objectives.index(name) for name in names]] for one in results]
    return Fronts(shop, shop.name or "Shop", names, points, labels)


def fronts_figure(fronts: Fronts, ax: Axes | None = None) -> Figure:
    """A panel for each pair of objectives, and a colour and a marker for each front."""
    check_axes(ax)
    if len(fronts.objectives) == 1:
        return _single_values(fronts, ax)
    points, titles = for_people(fronts.shop, fronts.objectives, list(fronts.points))
    pairs = list(itertools.combinations(range(len(titles)), 2))
    if ax and len(pairs) > 1:
        raise InputError(f"{len(titles)} objectives need {len(pairs)} panels: leave ax out")
    panels = [ax] if ax else _panels(len(pairs), len(points))
    for axes, (x, y) in zip(panels, pairs, strict=True):
        dots = [
            axes.scatter(front[:, x], front[:, y], s=26, c=colour, marker=marker, alpha=0.75, lw=0)
            for front, (colour, marker) in zip(points, series_styles(), strict=False)
        ]
        label_axes(axes, titles[x], titles[y])
    figure = figure_of(panels[0])
    labels = [
        f"{shortened(label, 40)} ({counted(len(front), 'schedule')})"
        for label, front in zip(fronts.labels, points, strict=True)
    ]
    if ax:
        legend_of(ax, dots, labels, fontsize=9)
    else:
        below = {"loc": "outside lower center", "ncols": 2 if len(pairs) == 1 else 4}
        legend_of(figure, dots, labels, frameon=False, markerscale=1.4, **below)
    title = f"{shortened(fronts.title)}: {counted(len(points), 'front')}"
    headline(panels[0], title, "Each point is a schedule. Lower is better.")
    return figure


def _panels(count: int, fronts: int) -> list[Axes]:
    rows, columns = math.ceil(count / _PANELS_IN_A_ROW), min(count, _PANELS_IN_A_ROW)
    figure = new_figure(3.8 * columns + 3, 3.6 * rows + 1 + 0.2 * (fronts // 4))
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def _single_values(fronts: Fronts, ax: Axes | None) -> Figure:
    (name,), values = fronts.objectives, [front[0, 0] for front in fronts.points]
    axes = ax or new_figure(7, 1.6 + 0.35 * len(values)).add_subplot()
    clock, title = Clock(fronts.shop), caption(fronts.shop, name).title
    text = clock.amount if is_time(name) else readable
    bars = axes.barh(range(len(values)), values, height=0.55, color=ACCENT)
    axes.bar_label(bars, list(map(text, values)), padding=4, color=INK)
    labels = [shortened(label, 40) for label in fronts.labels]
    axes.set_yticks(range(len(values)), labels, **as_typed())
    axes.set(xlim=(0, 1.2 * max(values) or 1), ylim=(len(values) - 0.4, -0.6))
    axes.set_xlabel(clock.titled(title) if is_time(name) else title, color=INK)
    tidy(axes, "x")
    number_ticks(axes.xaxis)
    headline(axes, shortened(fronts.title), "Lower is better.")
    return figure_of(axes)
