"""An experiment's pictures: each instance's fronts, the measures, and how quality grew."""

import contextlib
import inspect
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from jsspmo._support.numbers import Floats, readable
from jsspmo._support.text import counted, listed
from jsspmo.experiments._analysis import Analysis, Row
from jsspmo.experiments._comparison import MEASURES, known
from jsspmo.experiments._folder import Folder
from jsspmo.experiments._spec import file_stem
from jsspmo.experiments._tasks import Key
from jsspmo.views._figures import (
    as_typed,
    headline,
    legend_of,
    new_figure,
    number_ticks,
    save_figure,
    shortened,
    tidy,
)
from jsspmo.views._fronts import Fronts, fronts_figure
from jsspmo.views._style import INK, series_styles

_MARK = "Drawn by a jsspmo experiment, which will replace it"
_LARGEST_PICTURE = 2**26


def write_pictures(folder: Folder, analysis: Analysis, kind: str) -> list[str]:
    """Returns a note if someone else's file was in the way."""
    spared = []
    for name, figure in _pictures(folder, analysis):
        path = folder.path / "pictures" / f"{name}.{kind}"
        with contextlib.suppress(OSError):  # the write says why
            path.parent.mkdir(exist_ok=True)
        if _is_foreign(path):
            spared.append(path.name)
        else:
            save_figure(figure, path, _MARK, dpi=110)
    return [f"Not drawn, since other files have their names: {listed(spared)}."] if spared else []


def _is_foreign(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _MARK.encode() not in file.read(_LARGEST_PICTURE)
    except FileNotFoundError:
        return False
    except OSError:
        return True


def _pictures(folder: Folder, analysis: Analysis) -> Iterator[tuple[str, Figure]]:
    spec = analysis.spec
    if analysis.complete:
        yield "measures", measures_figure(analysis)
        yield "quality-against-time", growth_figure(folder, analysis, "seconds")
        if any(row["evaluations"] for row in analysis.on_complete(analysis.runs)):
            yield "quality-against-evaluations", growth_figure(folder, analysis, "evaluations")
    for name, pooled in analysis.pooled.items():
        fronts = Fronts(spec.instances[name], name, spec.objectives, [*pooled.values()], [*pooled])
        yield f"fronts-{file_stem(name)}", fronts_figure(fronts)


def _scope(analysis: Analysis) -> str:
    runs = len(analysis.on_complete(analysis.runs))
    return f"{counted(runs, 'run')} on {counted(len(analysis.complete), 'instance')}"


def measures_figure(analysis: Analysis) -> Figure:
    """MID is in the shop's units, so each is set against the least on its instance."""
    rows, names = analysis.on_complete(analysis.runs), analysis.algorithms
    least: dict[str, float] = defaultdict(lambda: math.inf)
    for row in rows:
        least[row["instance"]] = min(least[row["instance"]], row["mid"])
    rows = [row | {"mid": row["mid"] / (least[row["instance"]] or 1)} for row in rows]
    titles = {name: MEASURES[name].title for name in analysis.spec.metrics} | {"seconds": "Seconds"}
    if "mid" in titles:
        titles["mid"] = "MID, over the least on its instance"
    lines = math.ceil(len(titles) / 3)
    columns = math.ceil(len(titles) / lines)
    figure = new_figure(4 * columns, 0.8 + lines * (0.7 + 0.35 * len(names)))
    panels = list(figure.subplots(lines, columns, sharey=True).ravel())
    while len(panels) > len(titles):
        panels.pop().remove()
    for axes, (measure, title) in zip(panels, titles.items(), strict=True):
        for place, (name, (colour, _)) in enumerate(zip(names, series_styles(), strict=False)):
            values = known(row[measure] for row in rows if row["algorithm"] == name)
            _draw_box(axes, place, values, colour)
        axes.set_xlabel(title, color=INK)
        tidy(axes, "x")
        number_ticks(axes.xaxis)
        axes.set_yticks(range(len(names)), list(map(shortened, names)), **as_typed())
        axes.set_ylim(len(names) - 0.4, -0.6)
    panels[-1].set_xlim(0, 1.05 * panels[-1].get_xlim()[1])  # equal limits must look equal
    meaning = "A box holds half of the runs. Only for hypervolume is higher better."
    headline(panels[0], _scope(analysis), meaning, 3)
    return figure


def _draw_box(axes: Any, place: int, values: list[float], colour: str) -> None:
    # Matplotlib 3.10 replaced `vert`.
    is_new = "orientation" in inspect.signature(axes.boxplot).parameters
    axes.boxplot(
        values,
        positions=[place],
        widths=0.6,
        patch_artist=True,
        manage_ticks=False,
        boxprops={"facecolor": (colour, 0.45), "edgecolor": colour},
        medianprops={"color": INK},
        whiskerprops={"color": colour},
        capprops={"color": colour},
        flierprops={"marker": ".", "markersize": 3, "markeredgecolor": colour},
        **({"orientation": "horizontal"} if is_new else {"vert": False}),
    )


def quality_against(
    effort: str, folder: Folder, analysis: Analysis, rows: list[Row]
) -> tuple[Floats, Floats]:
    """Seconds or evaluations, and the mean hypervolume by each. Before its first front, none."""
    events: list[tuple[float, float]] = []
    for row in rows:
        trace = folder.trace(Key(row["instance"], row["algorithm"], row["run"]))
        bounds = analysis.shared_bounds[row["instance"]]
        earlier = (moment for moment in trace if getattr(moment, effort) < row[effort])
        steps = [(getattr(moment, effort), bounds.hypervolume(moment.front)) for moment in earlier]
        spent, volumes = zip(*steps, (row[effort], row["hypervolume"]), strict=True)
        events += zip(spent, np.diff(volumes, prepend=0), strict=True)
    efforts, gains = np.array(sorted(events)).T
    return efforts.clip(1e-4 if effort == "seconds" else 1), gains.cumsum() / len(rows)


def growth_figure(folder: Folder, analysis: Analysis, effort: str) -> Figure:
    """An algorithm that counted no evaluations has no curve against them."""
    figure = new_figure(8, 5 + 0.1 * len(analysis.algorithms))
    labels: list[str] = []
    lines: list[Line2D] = []
    axes, rows = figure.add_subplot(xscale="log"), analysis.on_complete(analysis.runs)
    for name, (colour, marker) in zip(analysis.algorithms, series_styles(), strict=False):
        own = [row for row in rows if row["algorithm"] == name]
        if not any(row[effort] for row in own):
            continue
        labels.append(shortened(name))
        curve = quality_against(effort, folder, analysis, own)
        dashes = "--" if any(line.get_color() == colour for line in lines) else "-"
        lines += axes.step(*curve, dashes + marker, where="post", color=colour, markevery=[-1])
    tidy(axes)
    axes.set_ylim(bottom=0)
    decades = np.log10(np.divide(*axes.get_xlim()[::-1]))
    decades *= 1 if effort == "seconds" else 1.5  # their labels are wider
    marks = (1,) if decades > 3 else (1, 2, 5) if decades > 0.7 else range(1, 10)
    axes.xaxis.set_major_locator(LogLocator(subs=list(marks)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: readable(value)))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.tick_params(which="minor", length=0)
    axes.set_xlabel(effort.capitalize(), color=INK)
    axes.set_ylabel("Mean hypervolume", color=INK)
    legend_of(figure, lines, labels, loc="outside lower center", ncols=4, frameon=False)
    meaning = "Higher is better. A mark shows where an algorithm's longest run ended."
    against = "time" if effort == "seconds" else effort
    headline(axes, f"Quality against {against}: {_scope(analysis)}", meaning)
    return figure
