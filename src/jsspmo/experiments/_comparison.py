"""Scoring fronts of one shop under shared bounds."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from jsspmo import metrics
from jsspmo._support.files import PathLike
from jsspmo._support.numbers import Floats, format_number, shown
from jsspmo.errors import InputError
from jsspmo.experiments._tables import Table, as_text
from jsspmo.formats.result_file import load_result
from jsspmo.model.fronts import Front, aligned_fronts
from jsspmo.model.result import Result

REFERENCE_POINT = 1.1  # beyond the worst value, so that a front's extremes add volume too
FEWEST_SPACED = 3  # points: fewer lie evenly wherever they are


class Measure(NamedTuple):
    title: str
    layout: str
    higher_is_better: bool = False


MEASURES = {
    "mid": Measure("MID", ",.2f"),
    "spacing": Measure("Spacing", ".4f"),
    "hypervolume": Measure("Hypervolume", ".4f", higher_is_better=True),
    "spread": Measure("Spread", ".4f"),
    "igd": Measure("IGD", ".4f"),
    "mean_igd": Measure("Mean IGD", ".4f"),
    "igd_plus": Measure("IGD+", ".4f"),
}
PAPERS_MEASURES = ("mid", "spacing", "hypervolume", "spread", "igd")
SCALING_NOTE = (
    "MID is in the shop's units. The other measures scale each objective from 0 at its lower bound"
    " to 1 at its upper bound, the least and greatest values on any front compared. Hypervolume"
    f" is taken from {REFERENCE_POINT} in each, and only there is higher better. Spread and IGD"
    " refer to the non-dominated union of those fronts. A front of one or two points has no Spacing"
    " or Spread."
)


def union(fronts: Iterable[Floats]) -> Floats:
    """The distinct non-dominated points, sorted."""
    import moocore

    points = np.unique(np.vstack(list(fronts)), axis=0)
    return points[:1] if points.shape[1] == 1 else points[moocore.is_nondominated(points)]


class SharedBounds:
    """The bounds, reference point and reference front that `fronts` share."""

    def __init__(self, fronts: Sequence[Floats]) -> None:
        points = np.vstack(fronts)
        self.lower: Floats = points.min(axis=0)
        self.upper: Floats = points.max(axis=0)
        self._ranges = np.where(self.upper > self.lower, self.upper - self.lower, 1.0)
        self.reference_point: Floats = self.lower + REFERENCE_POINT * self._ranges
        self.reference_front = union(fronts)

    def hypervolume(self, front: Floats) -> float:
        corner = np.full(len(self.lower), REFERENCE_POINT)
        return metrics.hypervolume((front - self.lower) / self._ranges, corner)

    def score(self, front: Floats) -> dict[str, float]:
        scaled, reference = ((x - self.lower) / self._ranges for x in (front, self.reference_front))
        is_spaced = len(front) >= FEWEST_SPACED
        return {
            "points": len(front),
            "mid": metrics.mid(front),
            "spacing": metrics.spacing(scaled) if is_spaced else math.nan,
            "hypervolume": self.hypervolume(front),
            "spread": metrics.spread(scaled, reference) if is_spaced else math.nan,
            "igd": metrics.igd(scaled, reference),
            "mean_igd": metrics.mean_igd(scaled, reference),
            "igd_plus": metrics.igd_plus(scaled, reference),
        }


def known(values: Iterable[float]) -> list[float]:
    return [value for value in values if not math.isnan(value)]


def mean_of(values: Iterable[float]) -> float:
    """Of those that are known."""
    return fmean(found) if (found := known(values)) else math.nan


def cell(value: float, layout: str) -> str:
    return "-" if math.isnan(value) else format(value, layout)


def score_cells(score: Mapping[str, float], names: Iterable[str] = MEASURES) -> list[str]:
    # An older release's pickle lacks some measures.
    return [cell(score.get(name, math.nan), MEASURES[name].layout) for name in names]


def coverages(fronts: Mapping[str, Floats]) -> dict[tuple[str, str], float]:
    return {
        (a, b): metrics.coverage(fronts[a], fronts[b]) for a in fronts for b in fronts if a != b
    }


def coverage_table(
    names: Sequence[str], shares: Mapping[tuple[str, str], float], note: str = ""
) -> Table:
    rows = [[a, *("" if a == b else f"{shares[a, b]:.3f}" for b in names)] for a in names]
    meaning = "The share of the column's points that the row's front dominates or equals."
    return Table("Coverage", ["", *names], rows, f"{meaning} {note}".strip())


class Comparison:
    """`compare` returns one of these, and it prints as tables.

    `scores[name]` holds "points" and each measure, and `coverage[a, b]` is C(a, b). `lower`,
    `upper`, `reference_point` and `reference_front` are in the shop's units.

    Args:
        fronts: Each name has an array with a row for each point.
        objectives: They name the columns of the fronts, and of the bounds.
    """

    def __init__(self, fronts: Mapping[str, Floats], objectives: tuple[str, ...]) -> None:
        shared = SharedBounds(list(fronts.values()))
        self.objectives, self.lower, self.upper = objectives, shared.lower, shared.upper
        self.reference_point, self.reference_front = shared.reference_point, shared.reference_front
        self.scores = {name: shared.score(front) for name, front in fronts.items()}
        self.coverage = coverages(fronts)

    def __repr__(self) -> str:
        header = ["Result", "Points", *(measure.title for measure in MEASURES.values())]
        rows = [[name, str(s["points"]), *score_cells(s)] for name, s in self.scores.items()]
        columns = zip(self.objectives, self.lower, self.upper, self.reference_point, strict=True)
        bounds = [[name, *map(format_number, values)] for name, *values in columns]
        tables = [Table("Measures", header, rows)]
        if self.coverage:
            tables.append(coverage_table(list(self.scores), self.coverage))
        titles = ["", "Lower", "Upper", "Reference point"]
        return as_text([*tables, Table("Shared bounds", titles, bounds, SCALING_NOTE)])


def compare(
    results: Iterable[Front | PathLike] | Mapping[str, Front | PathLike],
    objectives: Iterable[str] | None = None,
) -> Comparison:
    """Scores fronts of one shop under shared bounds.

    Args:
        results: Each is a result, its saved file or an array with a row for each point, and a
            mapping names them. Otherwise a file is named by its path, and a result by its
            algorithm.
        objectives: They name the arrays' columns, and may be any words. All are minimised.

    Raises:
        InputError: A file cannot be opened, or the fronts differ in their shops or objectives.
    """
    if isinstance(results, str | Result) or not isinstance(results, Iterable):
        raise InputError(f"compare needs a list of results or of their files, not {shown(results)}")
    pairs = results.items() if isinstance(results, Mapping) else ((None, one) for one in results)
    named: dict[str, Front] = {}
    for label, given in pairs:
        if isinstance(given, str | os.PathLike):
            front: Front = load_result(given)
            default = os.fspath(given)
        else:
            front = given
            default = given.algorithm if isinstance(given, Result) else f"front {len(named) + 1}"
        name = str(default if label is None else label)
        named[f"{name} ({len(named) + 1})" if name in named else name] = front
    if not named:
        raise InputError("there is nothing to compare: give at least one result")
    return Comparison(*aligned_fronts(named, objectives))
