"""Fronts as users give them: results, or tables with a row for each point."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from jsspmo._support.numbers import Floats, shown
from jsspmo.errors import InputError
from jsspmo.model.arguments import distinct_names
from jsspmo.model.result import Result, aligned_front

Front = Result | ArrayLike
_LARGEST = 1e50  # so that squares and volumes stay finite


def finite_numbers(values: object, what: str) -> Floats:
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "iufO":
            raise TypeError
        array = given.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{what} is {shown(values)}: give numbers, in rows of one length"
        ) from None
    if not (usable := np.abs(array) <= _LARGEST).all():
        wrong = shown(given[~usable].flat[0])
        raise InputError(f"{what} holds {wrong}: give finite numbers, no larger than {_LARGEST}")
    return array


def points_of(front: Front, what: str, may_be_empty: bool = False) -> Floats:
    points = front.front if isinstance(front, Result) else finite_numbers(front, what)
    if points.ndim and not len(points):
        if not may_be_empty:
            raise InputError(f"{what} is empty: at least one point is needed")
    elif points.ndim != 2 or not points.size:
        raise InputError(f"{what} is {shown(front)}: give a row for each point, as in [[3, 7]]")
    return points


def check_columns(one: Floats, name: str, other: Floats, other_name: str) -> None:
    if len(one) and one.shape[1] != other.shape[1]:
        raise InputError(
            f"{name} has {one.shape[1]} objectives and {other_name} has {other.shape[1]}:"
            " give both the same columns"
        )


def aligned_fronts(
    fronts: Mapping[str, Front], objectives: Iterable[str] | None
) -> tuple[dict[str, Floats], tuple[str, ...]]:
    """All with the same columns, and those columns' names. Tables follow the first result."""
    results = {name: one for name, one in fronts.items() if isinstance(one, Result)}
    model_name, model = next(iter(results.items()), ("", None))
    points = {
        name: aligned_front(one, name, model, model_name)
        if isinstance(one, Result) and model
        else points_of(one, name)
        for name, one in fronts.items()
    }
    first_name, first = next(iter(points.items()))
    for name, one in points.items():
        check_columns(first, first_name, one, name)
    if objectives is None:
        numbered = tuple(f"objective {column + 1}" for column in range(first.shape[1]))
        return points, model.objectives if model else numbered
    names = distinct_names("objectives", [objectives] if type(objectives) is str else objectives, 0)
    if model and names != model.objectives:
        raise InputError(f"{model_name} names its own objectives: leave objectives out")
    if len(names) != first.shape[1]:
        raise InputError(f"objectives has {len(names)} names for {first.shape[1]} columns")
    return points, names
