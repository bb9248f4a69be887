"""What earlier.js is given of an earlier plan: the kept one, or the first of two."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, as_float, plain_numbers
from jsspmo._support.text import distinct_lines, one_line
from jsspmo.model.former_plan import FormerPlan
from jsspmo.model.result import Result
from jsspmo.model.schedule import table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.views._changes import moves_in
from jsspmo.views._colouring import job_colours
from jsspmo.views._difference import Difference
from jsspmo.views._gains import Gains, gains_in_words, gains_of
from jsspmo.views._hours import ClosedHours
from jsspmo.views._lanes import lanes_of
from jsspmo.views._machine_kinds import are_batched, are_unlimited
from jsspmo.views._report.packing import packed
from jsspmo.views._spans import NO_SPANS, Spans, joined, merged


class Earlier(NamedTuple):
    data: dict[str, Any]
    gains: Callable[[ScheduleTable], Gains]
    end: float
    work: Floats | None = None  # spans that the time axis must not squeeze

    def changes_in(self, table: ScheduleTable) -> dict[str, Any]:
        """For one schedule's entry."""
        gains = self.gains(table)
        jobs = gains.changed_jobs()
        return {
            "moved": packed(table.is_moved.astype(np.int64)),
            "movesInWords": moves_in(table),
            "changedJobs": [packed(jobs), len(jobs)],
            "gainsInWords": gains_in_words(table, gains),
        }


def kept_plan(result: Result) -> Earlier | None:
    """If all the schedules replace one plan. It remembers no pauses, so each step is one piece."""
    table, *others = map(table_of, result.schedules)
    former = table.former
    if former is None or any(other.former is not former for other in others):
        return None
    rows, freeze = np.flatnonzero(former.machine >= 0), as_float(result.options.get("freeze"))
    steps = Spans(former.machine[rows], former.start[rows], former.end[rows])
    data = _steps(former, table.due) | {
        "bars": _bars(steps, NO_SPANS, rows, table.job[rows]),
        "frozenUntil": (table.now or 0) + freeze if 0 < freeze < np.inf else None,
    }
    return Earlier(data, partial(gains_of, former_due=table.due), steps.end.max(initial=0))


def first_of_two(difference: Difference) -> Earlier:
    """Its bars are those of all its steps, also of jobs that the second plan lacks."""
    old, match, former = difference.before, difference.match, difference.table.former
    assert former is not None
    lone = sorted(set(old.shop.job_names) - set(difference.shop.job_names))
    jobs = _places(old.shop.job_names, (*difference.shop.job_names, *lone))[old.job]
    machines = _places(old.shop.machine_names, former.machine_names)[old.machine]
    hours = ClosedHours(old.shop, float(old.end.max()) or 1)
    owners, begins, ends = merged(joined(*hours.work_of(old)))
    steps = Spans(machines, match.start, match.moments(old.end))
    pieces = Spans(owners, match.moments(begins), match.moments(ends))
    data = _steps(former, difference.former_due) | {
        "bars": _bars(steps, pieces, match.rows, jobs),
        "loneJobs": list(zip(map(one_line, lone), job_colours(lone), strict=True)),
    }
    is_single = ~(are_batched(old.shop) | are_unlimited(old.shop))[old.machine[owners]]
    work = np.column_stack(pieces.where(is_single)[1:])
    return Earlier(data, lambda _: difference.gains, steps.end.max(), work)


def _steps(former: FormerPlan, due: Floats) -> dict[str, Any]:
    return {
        "machineNames": distinct_lines(former.machine_names),
        "machines": former.machine.tolist(),
        "starts": _with_nulls(former.start),
        "jobEnds": _with_nulls(former.completion),
        "dues": _with_nulls(due),
    }


def _bars(steps: Spans, pieces: Spans, rows: Integers, jobs: Integers) -> dict[str, Any]:
    """`steps` are owned by machines, and `pieces` by steps. `rows` are the new shop's, or -1."""
    lanes = lanes_of(*steps)
    return {
        "operations": rows.tolist(),
        "jobs": jobs.tolist(),
        "machines": steps.owner.tolist(),
        "starts": plain_numbers(steps.begin),
        "ends": plain_numbers(steps.end),
        "lanes": lanes.lane.tolist(),
        "among": lanes.among.tolist(),
        "pieces": [pieces.owner.tolist(), plain_numbers(pieces.begin), plain_numbers(pieces.end)],
    }


def _places(names: tuple[str, ...], among: tuple[str, ...]) -> Integers:
    place_of = {name: place for place, name in enumerate(among)}
    return np.array([place_of[name] for name in names])


def _with_nulls(times: Floats) -> list[float | None]:
    return [time if np.isfinite(time) else None for time in times.tolist()]
