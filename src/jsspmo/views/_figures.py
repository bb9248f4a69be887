"""What every Matplotlib picture shares: colours, fonts and saving."""

import io
import warnings
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from jsspmo._support.files import PathLike, write_atomically
from jsspmo._support.numbers import readable
from jsspmo._support.text import one_line
from jsspmo.views._style import GRID, INK, MUTED, picture_format

DPI = 150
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


def save_figure(figure: Figure, path: PathLike) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        content = _rendered(figure, picture_format(path), DPI)
    write_atomically(path, content)
    # Matplotlib warns once for each letter; say it once.
    no_font = "no installed font has every letter of the names: the HTML report shows them"
    texts = (str(warning.message) for warning in caught)
    for text in dict.fromkeys(no_font if "missing from" in text else text for text in texts):
        warnings.warn(text, stacklevel=2)


def _rendered(figure: Figure, kind: str, dpi: int) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=dpi)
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


def headline(axes: Axes, title: str, subtitle: str) -> None:
    axes.set_title(
        title, loc="left", pad=24, fontsize=12, fontweight="bold", color=INK, **as_typed()
    )
    axes.annotate(
        subtitle,
        (0, 1),
        (0, 8),
        xycoords="axes fraction",
        textcoords="offset points",
        fontsize=9,
        color=MUTED,
        **as_typed(),
    )
