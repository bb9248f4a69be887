"""What a solver returns: a front, with a schedule for each point."""

import html
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

import numpy as np

from jsspmo._support.files import PathOrFile
from jsspmo._support.numbers import Floats, as_floats, format_number, shown
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.objectives import ObjectiveSpelling, check_objectives
from jsspmo.model.schedule import Schedule, values_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame

StopReason = Literal[
    "completed",
    "time_limit",
    "max_evaluations",
    "lower_bound",
    "stopped",
    "interrupted",
    "out_of_resources",
]
RUN_FIELDS = ("algorithm", "seed", "evaluations", "seconds", "stop_reason", "options")
_ROWS_PRINTED = 20


class Result:
    """A result holds the schedules that no other one dominates, and says how they were found.

    Row i of `front` holds the objectives of `schedules[i]`, which is also `result[i]`. The rows are
    sorted. The other arguments become attributes as they are.

    Args:
        schedules: They must belong to one shop. The dominated ones are left out.
        objectives: They are the front's columns, by default the makespan, the total tardiness and
            the total flow time.
        algorithm: It names what found the schedules.
        seed: It is the seed of that run.
        evaluations: So many neighbours did the run decide on.
        seconds: So long did it take.
        stop_reason: It is "completed", "time_limit", "max_evaluations", "lower_bound", "stopped",
            "interrupted" or "out_of_resources".
        options: They are the algorithm's settings.

    Raises:
        InputError: There is no schedule, they are of different shops, or an objective is unknown.
    """

    def __init__(
        self,
        schedules: Iterable[Schedule],
        objectives: Iterable[ObjectiveSpelling] | ObjectiveSpelling | None = None,
        *,
        algorithm: str = "custom",
        seed: int | None = None,
        evaluations: int = 0,
        seconds: float = 0.0,
        stop_reason: StopReason = "completed",
        options: Mapping[str, Any] | None = None,
    ) -> None:
        given = list(schedules) if isinstance(schedules, Iterable) else []
        if not given or not all(isinstance(schedule, Schedule) for schedule in given):
            raise InputError("a result needs a list of one or more Schedule objects")
        self.instance = shop = given[0].instance
        if any(other.instance is not shop and other.instance != shop for other in given):
            raise InputError("the schedules of one result must belong to one shop")
        self.objectives = check_objectives(objectives)
        points = np.array([values_of(one, self.objectives) for one in given])
        rows = _nondominated_rows(points)
        self.front: Floats = points[rows]
        self.schedules = tuple(given[row] for row in rows)
        self.algorithm, self.seed, self.stop_reason = algorithm, seed, stop_reason
        self.evaluations, self.seconds = evaluations, seconds
        self.options = dict(options or {})

    def best(self, objective: ObjectiveSpelling) -> Schedule:
        """Returns the schedule that is best in one objective, and among equals the first.

        Args:
            objective: It may be any objective, also one that was not searched for.

        Raises:
            InputError: There is no such objective.
        """
        (name,) = check_objectives([objective])
        return min(self.schedules, key=lambda schedule: schedule.value(name))

    def compromise(self) -> Schedule:
        """Returns the schedule nearest to the best of every objective, each scaled by its range."""
        return self.schedules[compromise_row(self.front)]

    def within(self, **at_most: float) -> "Result":
        """Returns a result with only the schedules that keep to some limits.

        Args:
            at_most: Each names an objective and its limit, as in `makespan=1000`.

        Raises:
            InputError: An objective is unknown, or no schedule keeps to the limits.
        """
        kept, met = self.schedules, ""
        for given, limit in at_most.items():
            (name,) = check_objectives([given])
            (most,) = as_floats([limit], f"the limit on {name}".format, signed=True)
            least = min(schedule.value(name) for schedule in kept)
            if least > most:
                raise InputError(
                    f"no schedule{met} has {name} at most {format_number(most)}: the least is"
                    f" {format_number(least)}; relax the limit, or search longer"
                )
            kept = tuple(schedule for schedule in kept if schedule.value(name) <= most)
            met += f"{' and' if met else ' with'} {name} at most {format_number(most)}"
        run = {name: getattr(self, name) for name in RUN_FIELDS}
        return Result(kept, self.objectives, **run)

    def to_frame(self) -> "DataFrame":
        """Returns the front as a pandas table, with a column for each objective.

        Raises:
            InputError: pandas is not installed.
        """
        from jsspmo.views._frames import front_frame

        return front_frame(self)

    def plot(self, chosen: Schedule | None = None, *, ax: "Axes | None" = None) -> "Figure":
        """Draws the front as `jsspmo.views.plot_front` does, and returns the Matplotlib figure.

        Args:
            chosen: This schedule of the result is marked.
            ax: The front is drawn into these axes, or else into a new figure.

        Raises:
            InputError: `chosen` is not one of the result's schedules.
        """
        from jsspmo.views import plot_front

        return plot_front(self, chosen, ax=ax)

    def plot_gantt(
        self,
        schedule: Schedule | None = None,
        by: str | None = None,
        *,
        since: float | str | date | None = None,
        until: float | str | date | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Draws a Gantt chart as `jsspmo.views.plot_gantt` does, and returns the Matplotlib figure.

        Args:
            schedule: It is the one to draw, by default the compromise, or for a replan few moves
                that win much.
            by: The rows are by "machine" or by "job". By default there is a panel of each.
            since: The chart begins at this time or date.
            until: It ends at this time or date.
            ax: One panel is drawn into these axes, by default the machines'.

        Raises:
            InputError: An argument is wrong, or no time lies between `since` and `until`.
        """
        from jsspmo.views import plot_gantt
        from jsspmo.views._choice import Choice

        chosen = self.schedules[Choice().row_of(self)] if schedule is None else schedule
        return plot_gantt(chosen, by, since=since, until=until, ax=ax)

    def save(self, path: PathOrFile) -> None:
        """Writes the result, with its shop, as JSON. An earlier file survives a failed write.

        Args:
            path: A file of this name is made or replaced. An open file will do too.

        Raises:
            InputError: The file cannot be written, or would be larger than 256 MB.
        """
        from jsspmo.formats.result_file import save_result

        save_result(self, path)

    def to_dict(self) -> dict[str, Any]:
        """Returns what `save` writes, as a dictionary of what JSON can hold.

        Raises:
            InputError: One of its `options` is something that JSON cannot hold.
        """
        from jsspmo.formats.result_file import result_to_dict

        return result_to_dict(self)

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Result":
        """Returns the result that a dictionary of any release holds, with its schedules checked.

        Args:
            document: It is from `to_dict`, or is a saved result's JSON.

        Raises:
            InputError: It is damaged, or is from a later version.
        """
        from jsspmo.formats.result_file import result_from_dict

        return result_from_dict(document)

    def __len__(self) -> int:
        return len(self.schedules)

    def __iter__(self) -> Iterator[Schedule]:
        return iter(self.schedules)

    @overload
    def __getitem__(self, row: SupportsIndex) -> Schedule: ...
    @overload
    def __getitem__(self, row: slice) -> tuple[Schedule, ...]: ...
    def __getitem__(self, row: SupportsIndex | slice) -> Schedule | tuple[Schedule, ...]:
        try:
            return self.schedules[row]
        except IndexError:
            raise IndexError(f"there is no row {row}: the last is {len(self) - 1}") from None
        except TypeError:
            remedy = "give a number, or use best() or to_frame()"
            raise TypeError(f"{shown(row)} is not a row of a result: {remedy}") from None

    def _printed_rows(self) -> list[list[str]]:
        rows = [[str(row), *map(format_number, point)] for row, point in enumerate(self.front)]
        if len(rows) > _ROWS_PRINTED:
            rows[_ROWS_PRINTED // 2 : -_ROWS_PRINTED // 2] = [["..."] * len(rows[0])]
        return [["row", *self.objectives], *rows]

    def __repr__(self) -> str:
        rows = self._printed_rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ("  ".join(map(str.rjust, row, widths)) for row in rows)
        return "\n".join([headline_of(self), *table])

    def _repr_html_(self) -> str:
        header, *rows = self._printed_rows()
        body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
        # Those classes keep a notebook from reading a $ in the shop's name as a formula.
        return (
            f'<p class="tex2jax_ignore mathjax_ignore">{html.escape(headline_of(self))}</p>'
            f'<table style="text-align: right"><thead><tr><th>{"</th><th>".join(header)}</th></tr>'
            f"</thead><tbody>{body}</tbody></table>"
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solver.

    Args:
        result: It is the front found so far, and is kept as the attribute `result`.
    """

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"stopped after {self.result.seconds:.1f} s; .result holds the front so far"


def headline_of(result: Result) -> str:
    return (
        f"{result.algorithm} on {result.instance.name or 'a shop'}, seed {result.seed}:"
        f" {counted(len(result), 'schedule')}, {result.evaluations:,} evaluations"
        f" in {result.seconds:.2f} s ({result.stop_reason})"
    )


def aligned_front(result: Result, name: str, model: Result, model_name: str) -> Floats:
    """The front of `result` with its columns in the order of `model`, if the two compare."""
    both = f"{model_name} and {name}"
    if result.instance != model.instance:
        shops = [one.instance.name or "unnamed" for one in (model, result)]
        why = " and ".join(shops) if shops[0] != shops[1] else "routes, dates or weights differ"
        raise InputError(
            f"{both} are of different shops ({why}): compare results of one shop, or set a plan of"
            " each side by side with `jsspmo diff`"
        )
    if set(result.objectives) != set(model.objectives):
        lists = " against ".join(", ".join(one.objectives) for one in (model, result))
        raise InputError(f"{both} have different objectives ({lists}): solve for the same ones")
    return result.front[:, [result.objectives.index(column) for column in model.objectives]]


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
