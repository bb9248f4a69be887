"""The picture of one front."""

import itertools
from collections import defaultdict

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from jsspmo._support.numbers import Floats
from jsspmo._support.text import counted
from jsspmo.model.result import Result
from jsspmo.views._choice import landmarks, role_title
from jsspmo.views._figures import (
    check_axes,
    figure_of,
    headline,
    inches_of,
    new_figure,
    number_ticks,
    shortened,
)
from jsspmo.views._fronts import fronts_figure, fronts_of
from jsspmo.views._ladder import MOVES, ladder_of
from jsspmo.views._objective_axes import for_people, label_axes
from jsspmo.views._style import ACCENT, INK, MUTED

_THIRD = ListedColormap(colormaps["viridis"](np.linspace(0, 0.92, 64)))


def front_figure(result: Result, chosen: int | None = None, ax: Axes | None = None) -> Figure:
    if len(result.objectives) == 1:
        return fronts_figure(fronts_of([result], [result.algorithm]), ax)
    check_axes(ax)
    axes = ax or new_figure(8, 5.5).add_subplot()
    draw_front(axes, result, chosen)
    return figure_of(axes)


def draw_front(axes: Axes, result: Result, chosen: int | None = None) -> None:
    """The first two objectives on the axes, and the third as colour."""
    shop, names = result.instance, result.objectives
    (points,), titles = for_people(shop, names, [result.front])
    size = 60 if len(points) <= 60 else 28
    if len(names) == 2:
        x, y = points.T
        axes.step(x, y, where="post", color=ACCENT, alpha=0.35, linewidth=1)
        axes.scatter(x, y, s=size, color=ACCENT, edgecolors="white", linewidths=0.6, zorder=2)
    else:
        x, y, third = points.T[:3]
        dots = axes.scatter(x, y, s=size, c=third, cmap=_THIRD, edgecolors="white", linewidths=0.6)
        bar = axes.figure.colorbar(dots, ax=axes, aspect=35, pad=0.02)
        bar.set_label(titles[2], color=INK)
        bar.ax.spines[:].set_visible(False)
        bar.ax.tick_params(length=0, labelsize=9, labelcolor=INK)
        number_ticks(bar.ax.yaxis)
    if (
        len(names) > 2
        and (ladder := ladder_of(result))
        and {*names[:2]} == {MOVES, ladder.objective}
    ):
        rungs = points[np.sort(ladder.rows)]
        axes.step(*rungs.T[:2], where="post", color=MUTED, linewidth=0.8, zorder=0.9)
    label_axes(axes, titles[0], titles[1])
    axes.margins(0.12)
    _name_landmarks(axes, result, points, chosen)
    title = f"{shortened(shop.name or 'Front')}: {counted(len(result), 'schedule')}"
    headline(axes, title, "Each point is a schedule. Lower is better.")


def _name_landmarks(axes: Axes, result: Result, points: Floats, chosen: int | None) -> None:
    roles = defaultdict(list)
    if chosen is not None:
        roles[chosen].append("chosen")
    for role, row in landmarks(result).items():
        roles[row].append(role_title(result, role))
    low, span = points.min(axis=0)[:2], np.ptp(points, axis=0)[:2]
    scaled = (points[:, :2] - low) / np.where(span > 0, span, 1) * 0.8 + 0.1
    taken = scaled
    for row, words in roles.items():
        (x, y), strong = points[row, :2], row == chosen
        axes.scatter(x, y, s=190, facecolors="none", edgecolors=INK, linewidths=0.8 + strong)
        text = "\n".join([f"Row {row}", *words])
        place, box = _clearest_place(scaled[row], text, taken, inches_of(axes))
        taken = np.vstack([taken, box, box, box])  # covering a label is worse than a point
        axes.annotate(
            text,
            (x, y),
            place,
            textcoords="axes fraction",
            ha="center",
            va="center",
            fontsize=8.5,
            color=INK,
            fontweight="bold" if strong else "normal",
            arrowprops={"arrowstyle": "-", "color": MUTED, "linewidth": 0.7, "shrinkB": 7},
            path_effects=[withStroke(linewidth=3, foreground="white")],
        )


def _clearest_place(
    point: np.ndarray, text: str, taken: np.ndarray, inches: tuple[float, float]
) -> tuple[tuple[float, float], np.ndarray]:
    """Where near `point` a label covers least, and dots that fill it; in fractions of the axes."""
    lines = text.splitlines()
    half = np.array([0.037 * max(map(len, lines)), 0.076 * len(lines)]) / inches + 0.015
    ways = np.array([way for way in itertools.product((1, 0, -1), repeat=2) if any(way)])
    places = np.vstack([point + ways * (half + gap) for gap in (0.02, 0.07, 0.14, 0.22)])
    places = places.clip(np.minimum(half, 0.5), np.maximum(1 - half, 0.5))
    covered = (np.abs(taken - places[:, None]) < half).all(axis=2).sum(axis=1)
    hides_own = (np.abs(point - places) < half + 0.015).all(axis=1)
    x, y = places[(covered + len(taken) * hides_own).argmin()]
    return (x, y), (x, y) + half * np.array(list(itertools.product((-0.9, 0, 0.9), repeat=2)))
