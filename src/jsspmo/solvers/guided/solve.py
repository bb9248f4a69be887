"""`solve`: the best search that the package has. docs/solve.md explains it."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, Unpack

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._support.numbers import Integers, shown
from jsspmo.errors import InputError
from jsspmo.model.first_release import with_release_left_out
from jsspmo.model.replanning import Replanning
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule, table_of, trusted_schedule
from jsspmo.model.table import ScheduleTable
from jsspmo.solvers.guided.calm.ladder import replanning_ladder
from jsspmo.solvers.guided.calm.mending import Mender
from jsspmo.solvers.guided.calm.search import CalmSearch, calm_search
from jsspmo.solvers.guided.floor.plans import archive_of
from jsspmo.solvers.guided.floor.search import FloorSearch
from jsspmo.solvers.guided.floor.settings import FloorParameters
from jsspmo.solvers.guided.large_shop import classic_search
from jsspmo.solvers.guided.memetic import MemeticSearch
from jsspmo.solvers.guided.nearly_classic import NearlyClassicSearch, stand_in_for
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
    if is_whole:
        return _searched(run, lambda: _plans_of(run, _tables_of(run, initial)), "solve")
    if initial is not None:
        raise InputError("initial cannot go with keep and now: replanning starts from keep")
    return replanned(run, Replanning(run.instance, run.objectives, keep, now), "solve")


def replanned(run: Run, rest: Replanning, algorithm: str, **options: Any) -> Result:
    options["now"] = rest.now
    if rest.problem is None:
        return Result(
            [trusted_schedule(rest.kept)],
            run.objectives,
            algorithm=algorithm,
            seed=run.seed,
            seconds=run.seconds,
            stop_reason="lower_bound",
            options=options,
        )
    run.pose(rest.problem)
    return _searched(run, lambda: _kept_plan(run, rest), algorithm, **options)


def _searched(run: Run, given: Callable[[], Archive], algorithm: str, **options: Any) -> Result:
    run.ensure_limit()
    with run.interruptible(), run.surviving_shortage():
        inherited = given()
        run.archive.merge(inherited)
        for _ in run.laps():
            search_for(run).search()
        if len(inherited):  # thinning may have dropped some
            both = Archive(run.shop, len(run.archive) + len(inherited))
            both.merge(run.archive)
            both.merge(inherited)
            run.archive = both
    return run.result(algorithm, **options)


def search_for(
    run: Run, **changes: Any
) -> MemeticSearch | NearlyClassicSearch | FloorSearch | CalmSearch[Any]:
    """Ablations change its parameters."""
    if run.shop.has_kept_order:
        return calm_search(run, replanning_ladder, **changes)
    if run.shop.is_floor:
        return FloorSearch(run, FloorParameters()._replace(**changes))
    if run.shop.is_plant:
        if stand_in := stand_in_for(run):
            return NearlyClassicSearch(run, stand_in, changes)
        return PlantSearch(run, plant_parameters(run)._replace(**changes))
    return classic_search(run, **changes)


def _kept_plan(run: Run, rest: Replanning) -> Archive:
    """As schedules of what is searched."""
    if run.shop.has_kept_order:
        return Mender(run, rest.old_starts()[0]).plans()
    if run.shop.is_floor:
        return archive_of(run, [rest.old_starts()])
    return _archive_of_orders(run, [rest.old_order()])


def _plans_of(run: Run, tables: list[ScheduleTable]) -> Archive:
    if run.shop.is_floor:
        return archive_of(run, list(map(run.problem.starts_of, tables)))
    return _archive_of_orders(run, list(map(run.problem.order_of, tables)))


def _archive_of_orders(run: Run, orders: Sequence[tuple[Integers, Integers | None]]) -> Archive:
    archive, builder = Archive(run.shop, len(orders)), Builder(run.shop)
    for order in orders:
        archive.offer_sequence(builder.arranged(*order))
    return archive


def _tables_of(run: Run, initial: Result | None) -> list[ScheduleTable]:
    if initial is None:
        return []
    if initial.instance not in (run.instance, with_release_left_out(run.instance)):
        raise InputError(
            "initial is a result for another shop: its routes, durations, dates, weights and rules"
            " must be the same"
        )
    return list(map(table_of, initial.schedules))
