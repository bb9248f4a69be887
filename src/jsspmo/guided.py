"""`solve`: the best search that the package has. docs/solve.md explains it."""

import numpy as np

from jsspmo._core.archive import Archive
from jsspmo._driver import ProgressCallback, Run, Selection, Source
from jsspmo._guide.planner import Planner
from jsspmo._guide.recipe import Recipe
from jsspmo._numbers import shown
from jsspmo.errors import InputError
from jsspmo.result import Result

_DEFAULT_SECONDS = 10.0
_RECIPE = Recipe()


def solve(
    instance: Source,
    seed: int | None = None,
    *,
    initial: Result | None = None,
    objectives: Selection = None,
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    threads: int | None = None,
    progress: ProgressCallback = None,
) -> Result:
    """The best front that can be found within the limits, or within 10 s if none is given.

    It ends early if one schedule reaches every objective's lower bound. `initial` is an earlier
    result for the same shop to go on from: its objectives become the default, and each of its
    points is kept or improved on. `threads` defaults to the cores that the process may use.
    `progress` is called with a `Progress` up to ten times a second.
    """
    if time_limit is None and max_evaluations is None:
        time_limit = _DEFAULT_SECONDS
    if initial is not None:
        if not isinstance(initial, Result):
            raise InputError(f"initial is {shown(initial)}: give a Result, as load_result returns")
        objectives = initial.objectives if objectives is None else objectives
    run = Run(instance, seed, objectives, time_limit, max_evaluations, threads, progress)
    with run.interruptible():
        inherited = _inherited(run, initial)
        run.archive.merge(inherited)
        Planner(run, _RECIPE).search()
        if len(inherited):  # thinning may have dropped some
            found, run.archive = run.archive, Archive(run.shop, len(run.archive) + len(inherited))
            run.archive.merge(found)
            run.archive.merge(inherited)
    return run.result("solve")


def _inherited(run: Run, initial: Result | None) -> Archive:
    if initial is None:
        return Archive(run.shop)
    if initial.instance != run.instance:
        raise InputError(
            "initial is a result for another shop: its routes, durations, dates and weights must"
            " be the same"
        )
    archive = Archive(run.shop, len(initial))
    job_of = np.repeat(np.arange(run.shop.jobs), np.diff(run.instance._first))
    for schedule in initial.schedules:
        # By end too, so that an operation of length zero keeps its turn.
        archive.offer_sequence(job_of[np.lexsort((schedule._ends, schedule._starts))])
    return archive
