"""`solve`: the best search that the package has. docs/solve.md explains it."""

from typing import Unpack

import numpy as np

from jsspmo._core.archive import Archive
from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.model.result import Result
from jsspmo.model.schedule import table_of
from jsspmo.solvers.guided.memetic import MemeticSearch
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source


@solver
def solve(
    instance: Source,
    seed: int | None = None,
    *,
    initial: Result | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """The best front that can be found within the limits, or within 10 s if none is given.

    It ends early if one schedule reaches every objective's lower bound. `initial` is an earlier
    result for the same shop to go on from: its objectives become the default, and each of its
    points is kept or improved on. `threads` defaults to the cores that the process may use.
    `progress` is called with a `Progress` up to ten times a second.
    """
    if initial is not None:
        if not isinstance(initial, Result):
            raise InputError(f"initial is {shown(initial)}: give a Result, as load_result returns")
        if keywords.get("objectives") is None:
            keywords["objectives"] = initial.objectives
    run = Run(instance, seed, **keywords)
    run.ensure_limit()
    with run.interruptible(), run.surviving_shortage():
        inherited = _inherited(run, initial)
        run.archive.merge(inherited)
        MemeticSearch(run, Parameters()).search()
        if len(inherited):  # thinning may have dropped some
            both = Archive(run.shop, len(run.archive) + len(inherited))
            both.merge(run.archive)
            both.merge(inherited)
            run.archive = both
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
    for table in map(table_of, initial.schedules):
        # By end too, so that an operation of length zero keeps its turn.
        archive.offer_sequence(table.job[np.lexsort((table.end, table.start))])
    return archive
