"""What a solver returns: a front, with a schedule for each point."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from jsspmo import _result_file
from jsspmo._files import PathLike
from jsspmo._numbers import Floats, as_floats, format_number
from jsspmo._objectives import check_objectives
from jsspmo.errors import InputError
from jsspmo.schedule import Schedule

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS_PRINTED = 20


class Result:
    """The non-dominated ones among `schedules`, and how they were found.

    Row i of `front` holds the `objectives` of `schedules[i]`; rows are sorted. `stop_reason` is
    "completed", "time_limit", "max_evaluations", "lower_bound" or "interrupted". `options` holds
    the algorithm's settings.
    """

    def __init__(
        self,
        schedules: Iterable[Schedule],
        objectives: Iterable[str] | str | None = None,
        *,
        algorithm: str = "custom",
        seed: int | None = None,
        evaluations: int = 0,
        seconds: float = 0.0,
        stop_reason: str = "completed",
        options: Mapping[str, Any] | None = None,
    ) -> None:
        given = list(schedules) if isinstance(schedules, Iterable) else []
        if not given or not all(isinstance(schedule, Schedule) for schedule in given):
            raise InputError("a result needs a list of one or more Schedule objects")
        self.instance = shop = given[0].instance
        if any(other.instance is not shop and other.instance != shop for other in given):
            raise InputError("the schedules of one result must belong to one shop")
        self.objectives = check_objectives(objectives)
        points = np.array([[one._values[name] for name in self.objectives] for one in given])
        rows = _nondominated_rows(points)
        self.front: Floats = points[rows]
        self.schedules = tuple(given[row] for row in rows)
        self.algorithm, self.seed, self.stop_reason = algorithm, seed, stop_reason
        self.evaluations, self.seconds = evaluations, seconds
        self.options = dict(options or {})

    def best(self, objective: str) -> Schedule:
        """The schedule with the least `objective`; among equals, the first."""
        (name,) = check_objectives([objective])
        return min(self.schedules, key=lambda schedule: schedule._values[name])

    def compromise(self) -> Schedule:
        """The schedule nearest to the best of every objective, each scaled by its range."""
        return self.schedules[compromise_row(self.front)]

    def within(self, **at_most: float) -> "Result":
        """The schedules that keep to limits such as `makespan=1000`. None is an InputError."""
        kept, met = self.schedules, ""
        for name, limit in at_most.items():
            check_objectives([name])
            (most,) = as_floats([limit], f"the limit on {name}".format, signed=True)
            least = min(schedule._values[name] for schedule in kept)
            if least > most:
                raise InputError(
                    f"no schedule{met} has {name} at most {format_number(most)}: the least is"
                    f" {format_number(least)}; relax the limit, or search longer"
                )
            kept = tuple(schedule for schedule in kept if schedule._values[name] <= most)
            met += f"{' and' if met else ' with'} {name} at most {format_number(most)}"
        run = {name: getattr(self, name) for name in _result_file._RUN_FIELDS}
        return Result(kept, self.objectives, **run)

    def plot(self, chosen: Schedule | None = None) -> "Figure":
        """The front as a Matplotlib figure: see `jsspmo.views.plot_front`."""
        from jsspmo import views

        return views.plot_front(self, chosen)

    def plot_gantt(self, schedule: Schedule | None = None, by: str | None = None) -> "Figure":
        """The Gantt chart of `schedule`, or of the compromise: see `jsspmo.views.plot_gantt`."""
        from jsspmo import views

        return views.plot_gantt(self.compromise() if schedule is None else schedule, by)

    def save(self, path: PathLike) -> None:
        """Write the result, with its shop, as JSON. An earlier file survives a failed write."""
        _result_file.write(self, path)

    def __len__(self) -> int:
        return len(self.schedules)

    def __repr__(self) -> str:
        rows = [[str(row), *map(format_number, point)] for row, point in enumerate(self.front)]
        if len(rows) > _ROWS_PRINTED:
            rows[_ROWS_PRINTED // 2 : -_ROWS_PRINTED // 2] = [["..."] * len(rows[0])]
        rows.insert(0, ["row", *self.objectives])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ("  ".join(map(str.rjust, row, widths)) for row in rows)
        return "\n".join([self._headline(), *table])

    def _headline(self) -> str:
        return (
            f"{self.algorithm} on {self.instance.name or 'a shop'}, seed {self.seed}:"
            f" {len(self)} schedule{'s' * (len(self) != 1)}, {self.evaluations:,} evaluations"
            f" in {self.seconds:.2f} s ({self.stop_reason})"
        )


def load_result(path: PathLike) -> Result:
    """Open a file written by `Result.save`, and check each of its schedules."""
    return _result_file.read(path, Result)


def compromise_row(front: Floats) -> int:
    ranges = np.ptp(front, axis=0)
    scaled = (front - front.min(axis=0)) / np.where(ranges > 0, ranges, 1)
    return int(np.linalg.norm(scaled, axis=1).argmin())


def _nondominated_rows(points: Floats) -> list[int]:
    """In sorted order, where only an earlier row can cover a later one."""
    order = np.lexsort(points.T[::-1])
    columns = np.ascontiguousarray(points[order].T)
    covered = np.zeros(len(order), dtype=bool)
    for row in range(len(order)):
        if not covered[row]:
            covered[row + 1 :] |= (columns[:, row + 1 :] >= columns[:, row, None]).all(axis=0)
    return list(order[~covered].tolist())
