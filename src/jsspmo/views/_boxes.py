"""The rectangles that a Gantt chart is made of."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from numpy.typing import ArrayLike

from jsspmo._support.numbers import Floats
from jsspmo.views._lanes import Places


def boxes_of(
    left: ArrayLike, right: ArrayLike, top: ArrayLike, bottom: ArrayLike
) -> PolyCollection:
    left, right, top, bottom = np.broadcast_arrays(left, right, top, bottom)
    corners: Any = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    return PolyCollection(corners.transpose(2, 0, 1), snap=False)  # or thin boxes would vanish


def in_lanes(
    left: Floats, right: Floats, places: Places, depths: tuple[float, float]
) -> PolyCollection:
    return boxes_of(left, right, *(places.at(depth) for depth in depths))
