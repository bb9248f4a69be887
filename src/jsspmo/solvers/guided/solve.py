"""`solve`: the best search that the package has. docs/solve.md explains it."""

from datetime import date
from typing import Any, Unpack

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.model.first_release import with_release_left_out
from jsspmo.model.replanning import Replanning
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule, table_of, trusted_schedule
from jsspmo.model.table import ScheduleTable
from jsspmo.solvers.guided.floor.plans import archive_of
from jsspmo.solvers.guided.floor.search import FloorSearch
from jsspmo.solvers.guided.floor.settings import FloorParameters
from jsspmo.solvers.guided.memetic import MemeticSearch, classic_parameters
from jsspmo.solvers.guided.plant_search import PlantSearch, plant_parameters
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source


@solver
def solve(
    instance: Source,
    seed: int | None = None,
    *,
    initial: Result | None = None,
    keep: Schedule | None = None,
    now: float | str | date | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Returns the best front that can be found within the limits, or in 10 s if none is given.

    It ends early if one schedule reaches every objective's lower bound.

    Args:
        initial: The search goes on from this result of the same shop. Its objectives become the
            default, and each of its points is kept or improved on.
        keep: To replan, this is the earlier schedule. Its steps that started before `now` keep
            their machines and starts.
        now: No other step starts before this time or date.
    """
    if initial is not None:
        if not isinstance(initial, Result):
            raise InputError(f"initial is {shown(initial)}: give a Result, as load_result returns")
        if keywords.get("objectives") is None:
            keywords["objectives"] = initial.objectives
    is_whole = keep is None and now is None
    run = Run(instance, seed, is_whole=is_whole, **keywords)
    run.ensure_limit()
    rest, options = None, {}
    if not is_whole:
        if initial is not None:
            raise InputError("initial cannot go with keep and now: replanning starts from keep")
        rest = Replanning(run.instance, run.objectives, keep, now)
        options["now"] = rest.now
        if rest.problem is None:
            done = [trusted_schedule(rest.kept)]
            return Result(
                done,
                run.objectives,
                algorithm="solve",
                seed=run.seed,
                seconds=run.seconds,
                stop_reason="lower_bound",
                options=options,
            )
        run.pose(rest.problem)
    with run.interruptible(), run.surviving_shortage():
        inherited = _inherited(run, rest, _tables_of(run, initial))
        run.archive.merge(inherited)
        search_for(run).search()
        if len(inherited):  # thinning may have dropped some
            both = Archive(run.shop, len(run.archive) + len(inherited))
            both.merge(run.archive)
            both.merge(inherited)
            run.archive = both
    return run.result("solve", **options)


def search_for(run: Run, **changes: Any) -> MemeticSearch | FloorSearch:
    """Ablations change its parameters."""
    if run.shop.is_floor:
        return FloorSearch(run, FloorParameters()._replace(**changes))
    if run.shop.is_plant:
        return PlantSearch(run, plant_parameters(run)._replace(**changes))
    return MemeticSearch(run, classic_parameters(run)._replace(**changes))


def _inherited(run: Run, rest: Replanning | None, tables: list[ScheduleTable]) -> Archive:
    """The kept plan or the initial ones, as schedules of what is searched."""
    if run.shop.is_floor:
        plans = [rest.old_starts()] if rest else list(map(run.problem.starts_of, tables))
        return archive_of(run, plans)
    orders = [rest.old_order()] if rest else list(map(run.problem.order_of, tables))
    inherited, builder = Archive(run.shop, len(orders)), Builder(run.shop)
    for order in orders:
        inherited.offer_sequence(builder.arranged(*order))
    return inherited


def _tables_of(run: Run, initial: Result | None) -> list[ScheduleTable]:
    if initial is None:
        return []
    if initial.instance not in (run.instance, with_release_left_out(run.instance)):
        raise InputError(
            "initial is a result for another shop: its routes, durations, dates, weights and rules"
            " must be the same"
        )
    return list(map(table_of, initial.schedules))
