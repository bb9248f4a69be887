"""`solve` on a plant that is nearly a classic shop: most of the budget goes to a stand-in."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop
from jsspmo._core.classic.dispatch import Dispatch
from jsspmo.model.arrays import plant_of
from jsspmo.model.problem import fits_lanes
from jsspmo.model.stand_in import StandIn
from jsspmo.solvers.guided.large_shop import classic_search
from jsspmo.solvers.guided.plant_search import PlantSearch, polishing_parameters
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_FEWEST_OPERATIONS = 50  # with fewer, a plant's own search does as well
_MOST_CHOSEN_WORK = 0.2  # of a machine's mean load, in steps that have a choice
_MOST_DELAY = 0.02  # that the plant's rules add to the mean start
_SHARE = 0.9  # of the budget, unless the stand-in is exact


def stand_in_for(run: Run) -> StandIn | None:
    """If the plant's schedules are much like its own."""
    shop, plant = run.arrays, plant_of(run.arrays)
    has_choice = np.diff(plant.activities.first_mode) > 1
    mean_load = shop.duration.sum() / len(np.unique(shop.machine))
    if (
        shop.operations < _FEWEST_OPERATIONS
        or not fits_lanes(run.terms)
        or shop.duration[has_choice].sum() > _MOST_CHOSEN_WORK * mean_load
    ):
        return None
    stand_in = StandIn(shop)
    classic, builder = Shop(stand_in.arrays, run.terms), Builder(run.shop)
    dispatch = Dispatch(
        classic, 0, -stand_in.arrays.remaining(stand_in.arrays.duration.astype(np.float64))
    )
    dispatch.run(0)
    starts, sequence = dispatch.archive.plan(0, Builder(classic))
    ideal = starts[stand_in.operations] - shop.release.min()
    real = builder.starts(builder.arranged(stand_in.job_order(sequence), stand_in.modes))
    return (
        stand_in if (real - shop.release.min()).mean() <= (1 + _MOST_DELAY) * ideal.mean() else None
    )


class NearlyClassicSearch:
    def __init__(self, run: Run, stand_in: StandIn, changes: dict[str, Any]) -> None:
        self._run, self._stand_in, self._changes = run, stand_in, changes

    def search(self) -> None:
        """Fills the run's archive."""
        run = self._run
        classic = _RunOfAStandIn(run, self._stand_in, 1 if self._stand_in.is_exact else _SHARE)
        classic_search(classic, **self._changes).search()
        if not run.stop_reason:
            PlantSearch(run, polishing_parameters(run)._replace(**self._changes)).search()


class _RunOfAStandIn(Run):
    """It has a share of the plant's run, which does its work and gets each plan, built anew."""

    def __init__(self, run: Run, stand_in: StandIn, share: float) -> None:
        super().__init__(
            run.instance,
            run.seed,
            is_whole=False,
            objectives=run.objectives,
            time_limit=run.time_limit and max(run.seconds_left(share), 1e-3),
            max_evaluations=run.max_evaluations and max(int(share * run.max_evaluations), 1),
            threads=run.threads,
        )
        self._lap = run._lap  # noqa: SLF001
        self.pose(run.problem._replace(arrays=stand_in.arrays))
        self._real, self._stand_in, self._share = run, stand_in, share
        self._builder, self._passed_on = Builder(run.shop), set[bytes]()
        for member in range(len(run.archive)):
            self.archive.offer_sequence(stand_in.sequence(run.archive.sequence(member)))

    def execute(
        self, tasks: Iterator[Task], lookahead: int | None = None, share: float = 1.0
    ) -> None:
        ours = (Task(one.search, one.most_evaluations, partial(self._absorb, one)) for one in tasks)
        self._real.execute(ours, lookahead, share * self._share)
        self.stop_reason = self._real.stop_reason

    def _absorb(self, task: Task, search: Search) -> None:
        task.absorb(search)
        points = [point.tobytes() for point in self.archive.values()]
        for member, point in enumerate(points):
            if point not in self._passed_on:
                jobs = self._stand_in.job_order(self.archive.sequence(member))
                self._real.archive.offer_sequence(
                    self._builder.arranged(jobs, self._stand_in.modes)
                )
        self._passed_on = set(points)
