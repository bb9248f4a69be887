"""Several fronts of one shop in one picture."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jsspmo._support.numbers import Floats, readable
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.clock import Clock
from jsspmo.model.fronts import Front, aligned_fronts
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
    shop: Instance | None  # without one, the objectives are the user's own words
    title: str
    objectives: Sequence[str]
    points: Sequence[Floats]
    labels: Sequence[str]


def default_labels(fronts: Sequence[Front]) -> list[str]:
    algorithms = [one.algorithm for one in fronts if isinstance(one, Result)]
    is_repeated = len(set(algorithms)) < len(algorithms)
    return [
        one.algorithm + (f", seed {one.seed}" if is_repeated else "")
        if isinstance(one, Result)
        else f"front {number}"
        for number, one in enumerate(fronts, 1)
    ]


def fronts_of(
    fronts: Sequence[Front], labels: Sequence[str], objectives: Iterable[str] | None = None
) -> Fronts:
    keys = [f"{text} ({at + 1})" if text in labels[:at] else text for at, text in enumerate(labels)]
    points, names = aligned_fronts(dict(zip(keys, fronts, strict=True)), objectives)
    shop = next((one.instance for one in fronts if isinstance(one, Result)), None)
    return Fronts(shop, (shop.name or "Shop") if shop else "", names, [*points.values()], labels)


def fronts_figure(fronts: Fronts, ax: Axes | None = None) -> Figure:
    """A panel for each pair of objectives, and a colour and a marker for each front."""
    check_axes(ax)
    if len(fronts.objectives) == 1:
        return _single_values(fronts, ax)
    points, titles = list(fronts.points), list(fronts.objectives)
    if fronts.shop:
        points, titles = for_people(fronts.shop, titles, points)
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
    title = ": ".join(filter(None, (shortened(fronts.title), counted(len(points), "front"))))
    headline(panels[0], title, "Each point is a schedule. Lower is better.")
    return figure


def _panels(count: int, fronts: int) -> list[Axes]:
    rows, columns = math.ceil(count / _PANELS_IN_A_ROW), min(count, _PANELS_IN_A_ROW)
    figure = new_figure(3.8 * columns + 3, 3.6 * rows + 1 + 0.2 * (fronts // 4))
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def _single_values(fronts: Fronts, ax: Axes | None) -> Figure:
    (name,), values = fronts.objectives, [front.min() for front in fronts.points]
    axes = ax or new_figure(7, 1.6 + 0.35 * len(values)).add_subplot()
    title = caption(fronts.shop, name).title if fronts.shop else name
    text: Callable[[float], str] = readable
    if fronts.shop and is_time(name):
        title, text = Clock(fronts.shop).titled(title), Clock(fronts.shop).amount
    bars = axes.barh(range(len(values)), values, height=0.55, color=ACCENT)
    axes.bar_label(bars, list(map(text, values)), padding=4, color=INK)
    labels = [shortened(label, 40) for label in fronts.labels]
    axes.set_yticks(range(len(values)), labels, **as_typed())
    axes.set(
        xlim=(1.2 * min(0, *values), 1.2 * max(0, *values) or 1), ylim=(len(values) - 0.4, -0.6)
    )
    axes.set_xlabel(title, color=INK, **as_typed())
    tidy(axes, "x")
    number_ticks(axes.xaxis)
    headline(axes, shortened(fronts.title), "Lower is better.")
    return figure_of(axes)
