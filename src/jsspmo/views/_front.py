"""Pictures of fronts."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from jsspmo._support.numbers import Floats, readable
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance
from jsspmo.model.objectives import is_time
from jsspmo.model.result import Result
from jsspmo.views._choice import landmarks
from jsspmo.views._figures import as_typed, headline, new_figure, number_ticks, shortened, tidy
from jsspmo.views._style import ACCENT, INK, MUTED
from jsspmo.views._words import axes_of, caption

_THIRD = ListedColormap(colormaps["viridis"](np.linspace(0, 0.92, 64)))
_COLOURS = (ACCENT, "#e08a00", "#1a9468", "#c4508f", "#56b4e9", "#6b4fbb", "#444444")
_MARKERS = "os^DvP"


def front_figure(result: Result, chosen: int | None = None) -> Figure:
    if len(result.objectives) == 1:
        return fronts_figure([result], [result.algorithm])
    figure = new_figure(8, 5.5)
    draw_front(figure.add_subplot(), result, chosen)
    return figure


def draw_front(axes: Axes, result: Result, chosen: int | None = None) -> None:
    """The first two objectives on the axes, and the third as colour."""
    shop, names = result.instance, result.objectives
    (points,), titles = _for_people(shop, names, [result.front])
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
    _label_axes(axes, titles[0], titles[1])
    axes.margins(0.12)
    _name_landmarks(axes, result, points, chosen)
    title = f"{shortened(shop.name or 'Front')}: {counted(len(result), 'schedule')}"
    headline(axes, title, "Each point is a schedule. Lower is better.")


def _name_landmarks(axes: Axes, result: Result, points: Floats, chosen: int | None) -> None:
    roles = defaultdict(list)
    if chosen is not None:
        roles[chosen].append("chosen")
    for role, row in landmarks(result).items():
        best = role in result.objectives
        roles[row].append(f"best {caption(result.instance, role).title.lower()}" if best else role)
    low, span = points.min(axis=0)[:2], np.ptp(points, axis=0)[:2]
    scaled = (points[:, :2] - low) / np.where(span > 0, span, 1) * 0.8 + 0.1
    taken = scaled
    for row, words in roles.items():
        (x, y), strong = points[row, :2], row == chosen
        axes.scatter(x, y, s=190, facecolors="none", edgecolors=INK, linewidths=0.8 + strong)
        text = "\n".join([f"Row {row}", *words])
        place, box = _clearest_place(scaled[row], text, taken)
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
    point: np.ndarray, text: str, taken: np.ndarray
) -> tuple[tuple[float, float], np.ndarray]:
    """Where near `point` a label covers least, and dots that fill it; in fractions of the axes."""
    lines = text.splitlines()
    half = np.array([0.0075 * max(map(len, lines)), 0.018 * len(lines)]) + 0.015
    ways = np.array([way for way in itertools.product((1, 0, -1), repeat=2) if any(way)])
    places = np.vstack([point + ways * (half + gap) for gap in (0.02, 0.07, 0.14)])
    places = places.clip(half, 1 - half)
    covered = (np.abs(taken - places[:, None]) < half).all(axis=2).sum(axis=1)
    hides_own = (np.abs(point - places) < half + 0.015).all(axis=1)
    x, y = places[(covered + len(taken) * hides_own).argmin()]
    return (x, y), (x, y) + half * np.array(list(itertools.product((-0.9, 0, 0.9), repeat=2)))


def fronts_figure(results: Sequence[Result], labels: Sequence[str]) -> Figure:
    """A panel for each pair of objectives, and a colour and a marker for each front."""
    shop, names = results[0].instance, results[0].objectives
    for result, label in zip(results, labels, strict=True):
        if result.instance != shop:
            raise InputError(f"{label} is of another shop than {labels[0]}: plot them apart")
        if set(result.objectives) != set(names):
            raise InputError(f"{label} has other objectives than {labels[0]}: plot them apart")
    fronts = [one.front[:, [one.objectives.index(name) for name in names]] for one in results]
    labels = [shortened(label, 40) for label in labels]
    if len(names) == 1:
        return _single_values(shop, names[0], [front[0, 0] for front in fronts], labels)
    fronts, titles = _for_people(shop, names, fronts)
    pairs = list(itertools.combinations(range(len(names)), 2))
    figure = new_figure(3.8 * len(pairs) + 3, 4.6 + 0.2 * (len(results) // 4))
    for axes, pair in zip(figure.subplots(1, len(pairs), squeeze=False)[0], pairs, strict=True):
        styles = zip(fronts, itertools.cycle(_COLOURS), itertools.cycle(_MARKERS))
        dots = [
            axes.scatter(*front.T[list(pair)], s=26, c=colour, marker=marker, alpha=0.75, lw=0)
            for front, colour, marker in styles
        ]
        _label_axes(axes, titles[pair[0]], titles[pair[1]])
    legend = figure.legend(
        dots, ["?"] * len(dots), loc="outside lower center", ncols=4, frameon=False, markerscale=1.4
    )
    # Set afterwards, since Matplotlib hides a label that starts with an underscore.
    for entry, label, front in zip(legend.get_texts(), labels, fronts, strict=True):
        entry.update({"text": f"{label} ({counted(len(front), 'schedule')})", **as_typed()})
    title = f"{shortened(shop.name or 'Shop')}: {counted(len(fronts), 'front')}"
    headline(figure.axes[0], title, "Each point is a schedule. Lower is better.")
    return figure


def _single_values(shop: Instance, name: str, values: list[float], labels: list[str]) -> Figure:
    figure = new_figure(7, 1.6 + 0.35 * len(values))
    axes = figure.add_subplot()
    text = Clock(shop).amount if is_time(name) else readable
    bars = axes.barh(range(len(values)), values, height=0.55, color=ACCENT)
    axes.bar_label(bars, list(map(text, values)), padding=4, color=INK)
    axes.set_yticks(range(len(values)), labels, **as_typed())
    axes.set(xlim=(0, 1.2 * max(values) or 1), ylim=(len(values) - 0.4, -0.6))
    axes.set_xlabel(_title(shop, name), color=INK)
    tidy(axes, "x")
    number_ticks(axes.xaxis)
    headline(axes, shortened(shop.name or "Shop"), "Lower is better.")
    return figure


def _title(shop: Instance, objective: str) -> str:
    title = caption(shop, objective).title
    return Clock(shop).titled(title) if is_time(objective) else title


def _for_people(
    shop: Instance, objectives: Sequence[str], fronts: list[Floats]
) -> tuple[list[Floats], list[str]]:
    """The fronts in their axes' units, and the axes' titles."""
    axes = axes_of(shop, objectives, np.vstack(fronts))
    return [front / [size for _, size in axes] for front in fronts], [title for title, _ in axes]


def _label_axes(axes: Axes, x: str, y: str) -> None:
    axes.set_xlabel(x, color=INK)
    axes.set_ylabel(y, color=INK)
    tidy(axes)
    number_ticks(axes.xaxis, 5)
    number_ticks(axes.yaxis)
