"""`promise`: when one job can be done at no other's cost."""

import warnings
from datetime import date, timedelta
from difflib import get_close_matches
from typing import Any, NamedTuple

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._support.numbers import Flags, shown, whole_number
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance, progress_of
from jsspmo.model.objectives import REPLANNING_OBJECTIVES
from jsspmo.model.replanning import Replanning, checked_plan
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.solvers.guided.calm.mending import Mender
from jsspmo.solvers.guided.calm.promising import (
    END,
    HARM,
    MODELS,
    MOVES,
    promise_terms,
    promising_ladder,
)
from jsspmo.solvers.guided.calm.search import calm_search
from jsspmo.solvers.guided.replan import freeze_length
from jsspmo.solvers.guided.solve import replanned
from jsspmo.solvers.run import Run, Source

_DEFAULT_SECONDS = 2.0


class Promise(NamedTuple):
    result: Result  # of one schedule, in which no other job pays
    soonest: Schedule  # if others may
    job: int


def promise(
    instance: Source,
    keep: Schedule,
    now: float | str | date,
    job: str | int,
    seed: int | None = None,
    *,
    freeze: float | str | timedelta = 0,
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    threads: int | None = None,
) -> Schedule:
    """Returns the plan in which a job ends soonest at no other's cost, and few steps move.

    No other job ends after both its due date and its end in `keep`. If the shop has changed so that
    some do anyway, a warning names them, and they end no later than they would with no move.

    Args:
        instance: It is the shop with that job, the name of a bundled one, or the path of a file.
        keep: It is the plan so far, as for `replan`.
        now: No step that has not started does so before this time or date.
        job: It is the job's name, or its number from 0.
        seed: Unless time ends the run, one seed gives one result. Without it, one is drawn.
        freeze: The steps that `keep` starts within so long of `now` stay first on their machines.
        time_limit: The whole call takes at most so many seconds, by default 2.
        max_evaluations: It decides on at most so many neighbours.
        threads: It uses at most so many, and by default every usable core.

    Raises:
        InputError: An argument is wrong, or the shop has no such job.
        NoPlanFound: Each plan broke a deadline, a pin or a wait. Its `result` has the nearest.
        Interrupted: Ctrl-C was pressed. Its `result` has the plan so far.
    """
    limits = {"time_limit": time_limit, "max_evaluations": max_evaluations, "threads": threads}
    return find_promise(instance, keep, now, job, seed, freeze, **limits).result.schedules[0]


def find_promise(
    instance: Source,
    keep: Schedule,
    now: float | str | date,
    job: str | int,
    seed: int | None,
    freeze: float | str | timedelta,
    **limits: Any,
) -> Promise:
    """As `promise`, with what the command prints besides."""
    if limits.get("time_limit") is None and limits.get("max_evaluations") is None:
        limits["time_limit"] = _DEFAULT_SECONDS
    run = Run(instance, seed, is_whole=False, objectives=MODELS, **limits)
    number, length = _number_of(run.instance, job), freeze_length(run.instance, freeze)
    rest = Replanning(run.instance, run.objectives, checked_plan(keep), now, length)
    options = {"promised": run.instance.job_names[number]} | ({"freeze": length} if length else {})
    if rest.problem is None:
        run.objectives = REPLANNING_OBJECTIVES
        result = replanned(run, rest, "promise", **options)
        return Promise(result, result.schedules[0], number)
    run.pose(rest.problem)
    with run.interruptible(), run.surviving_shortage():
        old_starts = rest.old_starts()[0]
        unmoved = rest.problem.table(*Mender(run, old_starts).unmoved())
        run.pose(rest.problem._replace(terms=promise_terms(rest.problem, unmoved, number)))
        run.objectives = "total_tardiness", "total_flow_time", "moved_steps"  # in their form
        run.archive.merge(Mender(run, old_starts).plans())
        calm_search(run, promising_ladder).search()
    soonest = run.problem.schedule(*_best(run, (END, HARM, MOVES)).plan(0, Builder(run.shop)))
    run.archive, run.objectives = _best(run, (HARM, END, MOVES)), REPLANNING_OBJECTIVES
    result = run.result("promise", now=rest.now, **options)
    _warn_of_harm(table_of(result.schedules[0]), number)
    return Promise(result, soonest, number)


def slipped_jobs(table: ScheduleTable, promised: int) -> Flags:
    """The others that end after both their due date and their end in the former plan."""
    assert table.former is not None
    has_slipped: Flags = (table.lateness > 0) & (table.completion > table.former.completion + 1e-5)
    has_slipped[promised] = False
    return has_slipped


def _warn_of_harm(table: ScheduleTable, promised: int) -> None:
    if len(jobs := np.flatnonzero(slipped_jobs(table, promised))):
        names = listed([table.shop.job_names[job] for job in jobs])
        warnings.warn(
            f"the shop has changed since the kept plan, so these end late, and later than it said:"
            f" {names}. Replan first, and promise from the new plan",
            stacklevel=1,
        )


def _number_of(shop: Instance, job: object) -> int:
    if not isinstance(job, str):
        return whole_number("job", job, 0, len(shop.job_names) - 1)
    if job in shop.job_names:
        return shop.job_names.index(job)
    if job in progress_of(shop).held_jobs:
        raise InputError(f"{job} is on hold, or waits for an order that is: lift the hold first")
    if job in progress_of(shop).completed_jobs:
        raise InputError(f"{job} is finished, so none of its steps is left to plan")
    near = get_close_matches(job, shop.job_names)
    hint = f"did you mean {listed(near)}?" if near else "add it to the shop first"
    raise InputError(f"the shop has no job {shown(job)}: {hint}")


def _best(run: Run, priorities: tuple[int, ...]) -> Archive:
    """The member that is best in the first objective, among those in the next, and so on."""
    return run.archive.only(int(np.lexsort(run.archive.values().T[list(priorities[::-1])])[0]))
