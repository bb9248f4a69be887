"""Measures of a front: those of equations 1 to 7 of Frausto-Solis et al. (2021), and two more.

Each takes results, arrays or lists with one row for each point. Points count as given: nothing
is normalised, and repeated or dominated rows stay. Every objective is minimised.
"""

import numpy as np
from numpy.typing import ArrayLike

from jsspmo._support.numbers import Floats, shown
from jsspmo.errors import InputError
from jsspmo.model.fronts import Front, check_columns, finite_numbers, points_of
from jsspmo.model.result import Result, aligned_front

__all__ = ["coverage", "hypervolume", "igd", "igd_plus", "mean_igd", "mid", "spacing", "spread"]


def mid(front: Front) -> float:
    """Returns the mean ideal distance, which is the mean distance from the origin. Lower is better.

    Args:
        front: It is a result, or has a row for each point.

    Raises:
        InputError: The front is empty, or is no table of finite numbers.
    """
    return float(np.linalg.norm(points_of(front, "the front"), axis=1).mean())


def spacing(front: Front) -> float:
    """Returns the standard deviation of the L1 distances to nearest neighbours. Lower is more even.

    Args:
        front: It is a result, or has a row for each point.

    Raises:
        InputError: The front is empty, or is no table of finite numbers.
    """
    return float(_neighbour_distances(points_of(front, "the front"), norm=1).std())


def hypervolume(front: Front, reference_point: ArrayLike) -> float:
    """Returns the volume that the front dominates below a point. Higher is better.

    Args:
        front: It is a result, or has a row for each point.
        reference_point: It has one number for each objective.

    Raises:
        InputError: Either has a value that is no finite number, or their objectives differ.
    """
    import moocore

    points = points_of(front, "the front", may_be_empty=True)
    corner = finite_numbers(reference_point, "reference_point")
    if corner.ndim != 1 or not corner.size or (len(points) and len(corner) != points.shape[1]):
        raise InputError(
            f"reference_point is {shown(reference_point)}: give one number for each objective"
        )
    return float(moocore.hypervolume(points, ref=corner)) if len(points) else 0.0


def spread(front: Front, reference: Front) -> float:
    """Returns how unevenly the front lies, and how far from the reference's extremes. 0 is best.

    Args:
        front: It is a result, or has a row for each point.
        reference: It is the front to measure against, in the same form.

    Raises:
        InputError: Either is empty or malformed, or their shops or objectives differ.
    """
    points, target = _pair(front, "the front", reference, "the reference")
    target = target[np.lexsort(target.T[::-1])]  # ties go to the other objectives, not row order
    to_extremes = _distances(target[target.argmin(axis=0)], points).sum()
    gaps = _neighbour_distances(points, norm=2)
    whole = to_extremes + gaps.sum()
    return float((to_extremes + np.abs(gaps - gaps.mean()).sum()) / whole) if whole else 0.0


def igd(front: Front, reference: Front) -> float:
    """Returns the inverted generational distance with p = 2, which is no mean distance. 0 is best.

    Args:
        front: It is a result, or has a row for each point.
        reference: It is the front to measure against, in the same form.

    Raises:
        InputError: Either is empty or malformed, or their shops or objectives differ.
    """
    points, target = _pair(front, "the front", reference, "the reference")
    return float(np.linalg.norm(_distances(target, points)) / len(target))


def mean_igd(front: Front, reference: Front) -> float:
    """Returns the usual IGD: the mean distance from the reference's points to the front. 0 is best.

    Args:
        front: It is a result, or has a row for each point.
        reference: It is the front to measure against, in the same form.

    Raises:
        InputError: Either is empty or malformed, or their shops or objectives differ.
    """
    import moocore

    return float(moocore.igd(*_with_two_columns(front, reference)))


def igd_plus(front: Front, reference: Front) -> float:
    """Returns IGD+ (Ishibuchi et al., 2015): as `mean_igd`, but only what is worse counts.

    Args:
        front: It is a result, or has a row for each point.
        reference: It is the front to measure against, in the same form.

    Raises:
        InputError: Either is empty or malformed, or their shops or objectives differ.
    """
    import moocore

    return float(moocore.igd_plus(*_with_two_columns(front, reference)))


def _with_two_columns(front: Front, reference: Front) -> list[Floats]:
    """Or more, as moocore needs. One of zeros changes no distance."""
    both = _pair(front, "the front", reference, "the reference")
    return [np.pad(one, ((0, 0), (0, int(one.shape[1] == 1)))) for one in both]


def coverage(a: Front, b: Front) -> float:
    """Returns the share of one front's points that some point of another dominates or equals.

    Args:
        a: It is the front that covers, as a result or with a row for each point.
        b: It is the front that is covered, in the same form.

    Raises:
        InputError: `b` is empty, either is malformed, or their shops or objectives differ.
    """
    covering, others = _pair(a, "the first front", b, "the second front", may_be_empty=True)
    covered = np.zeros(len(others), dtype=bool)
    columns = np.ascontiguousarray(others.T)
    for point in covering:
        covered |= (columns >= point[:, None]).all(axis=0)
    return float(covered.mean())


def _distances(origins: Floats, points: Floats) -> Floats:
    """From each origin to the nearest of `points`."""
    from scipy.spatial import KDTree

    return np.asarray(KDTree(points).query(origins)[0])


def _neighbour_distances(points: Floats, norm: int) -> Floats:
    from scipy.spatial import KDTree

    if len(points) == 1:
        return np.zeros(1)
    return np.asarray(KDTree(points).query(points, k=2, p=norm)[0][:, 1])


def _pair(
    first: Front, first_name: str, second: Front, second_name: str, may_be_empty: bool = False
) -> tuple[Floats, Floats]:
    one, other = points_of(first, first_name, may_be_empty), points_of(second, second_name)
    if isinstance(first, Result) and isinstance(second, Result):
        other = aligned_front(second, second_name, first, first_name)
    check_columns(one, first_name, other, second_name)
    return one, other
