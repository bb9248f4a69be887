"""Objectives on the axes of a picture."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from jsspmo._support.numbers import Floats
from jsspmo.model.instance import Instance
from jsspmo.views._figures import as_typed, number_ticks, tidy
from jsspmo.views._style import INK
from jsspmo.views._words import axes_of


def for_people(
    shop: Instance, objectives: Sequence[str], fronts: list[Floats]
) -> tuple[list[Floats], list[str]]:
    """The fronts in their axes' units, and the axes' titles."""
    axes = axes_of(shop, objectives, np.vstack(fronts))
    return [front / [size for _, size in axes] for front in fronts], [title for title, _ in axes]


def label_axes(axes: Axes, x: str, y: str) -> None:
    axes.set_xlabel(x, color=INK, **as_typed())
    axes.set_ylabel(y, color=INK, **as_typed())
    tidy(axes)
    number_ticks(axes.xaxis, 5)
    number_ticks(axes.yaxis)
