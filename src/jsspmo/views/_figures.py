"""What every Matplotlib picture shares: colours, fonts and saving."""

import io
import math
import textwrap
import warnings
from functools import cache
from typing import Any, cast

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from jsspmo._support.files import PathLike, write_atomically
from jsspmo._support.numbers import readable, shown
from jsspmo._support.text import one_line
from jsspmo.errors import InputError
from jsspmo.views._style import GRID, INK, LATE, MUTED, picture_format

DPI = 150
_DESCRIPTIONS = {"png": "Comment", "pdf": "Subject", "svg": "Description"}
_WIDE_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Zen Hei", "Arial Unicode MS"),
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic"),
)


class Picture(Figure):
    """A figure that needs no pyplot, and so no display, yet shows itself in a notebook."""

    def _repr_png_(self) -> bytes:
        return _rendered(self, "png", dpi=100)


def new_figure(width: float, height: float) -> Figure:
    figure = Picture(figsize=(width, height), layout="constrained")
    engine: Any = figure.get_layout_engine()
    engine.set(w_pad=0.12, h_pad=0.08)
    return figure


def inches_of(axes: Axes) -> tuple[float, float]:
    return axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi


def make_room(axes: Axes, above: float, below: float) -> None:
    """Takes so many inches from a caller's axes, unless a layout engine will see to it."""
    if figure_of(axes).get_layout_engine() is None:
        left, bottom, width, height = axes.get_position().bounds
        share = height * min(1 / inches_of(axes)[1], 0.3 / (above + below))
        axes.set_position((left, bottom + below * share, width, height - (above + below) * share))
        axes.set_in_layout(True)  # for a later tight_layout


def figure_of(axes: Axes) -> Figure:
    """The whole figure, also for axes in a subfigure."""
    part: Any = axes.figure
    return cast(Figure, part.figure)


def check_axes(ax: object) -> None:
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax is {shown(ax)}: give one Matplotlib Axes")


def save_figure(figure: Figure, path: PathLike, mark: str = "", dpi: int = DPI) -> None:
    """`mark` goes into the file's own description."""
    kind = picture_format(path)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        content = _rendered(figure, kind, dpi, {_DESCRIPTIONS[kind]: mark} if mark else None)
    write_atomically(path, content)
    # Matplotlib warns once for each letter; say it once.
    no_font = "no installed font has every letter of the names: the HTML report shows them"
    texts = (str(warning.message) for warning in caught)
    for text in dict.fromkeys(no_font if "missing from" in text else text for text in texts):
        warnings.warn(text, stacklevel=2)


def _rendered(figure: Figure, kind: str, dpi: int, metadata: dict[str, str] | None = None) -> bytes:
    content = io.BytesIO()
    # Journals refuse the Type 3 fonts that a PDF would have by default.
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        figure.savefig(content, format=kind, dpi=dpi, metadata=metadata)
    return content.getvalue()


@cache
def as_typed() -> dict[str, Any]:
    """Text properties for users' names: no $ starts a formula, and fonts cover more scripts."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    families = ["sans-serif", *(name for name in _WIDE_FONTS if name in installed)]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def shortened(name: str, most: int = 28) -> str:
    """Cut in the middle, since order numbers tend to differ at the end."""
    name = one_line(name)
    return name if len(name) <= most else f"{name[: most // 2 - 1]}…{name[-most // 2 :]}"


def tidy(axes: Axes, grid: Any = "both") -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GRID)
    axes.tick_params(length=0, labelsize=9, labelcolor=INK, pad=4)
    axes.grid(axis=grid, color=GRID, linewidth=0.7)
    axes.set_axisbelow(True)


def number_ticks(axis: Any, most: int = 6) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: readable(value)))


def headline(axes: Axes, title: str, subtitle: str, width: float = math.inf) -> None:
    """The subtitle is broken to fit `width` inches."""
    lines = textwrap.wrap(subtitle, int(min(max(14.5 * width, 20), 1000)))
    pad = 13 + 11 * len(lines)
    axes.set_title(
        title, loc="left", pad=pad, fontsize=12, fontweight="bold", color=INK, **as_typed()
    )
    axes.annotate(
        "\n".join(lines),
        (0, 1),
        (0, 8),
        xycoords="axes fraction",
        textcoords="offset points",
        fontsize=9,
        color=MUTED,
        **as_typed(),
    )


def stamp(figure: Figure, warning: str) -> None:
    """Above all else, in red."""
    figure.suptitle(warning, color=LATE, fontsize=13, fontweight="bold")


def legend_of(owner: Any, handles: list[Any], labels: list[str], **style: Any) -> None:
    """In axes, or in a figure. Matplotlib itself would hide a label that starts with _."""
    legend = owner.legend(handles, ["?"] * len(handles), **style)
    for entry, label in zip(legend.get_texts(), labels, strict=True):
        entry.update({"text": label, **as_typed()})
