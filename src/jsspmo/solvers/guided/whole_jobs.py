"""`solve` on a classic shop whose routes are alike: it first anneals the order of whole jobs."""

import itertools
from collections.abc import Iterator

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo._core.classic.dispatch import Dispatch
from jsspmo._core.classic.job_order import JobOrderAnnealing
from jsspmo.solvers.guided.chain import Chain, Crowd
from jsspmo.solvers.guided.memetic import MemeticSearch
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_FEWEST_JOBS = 12  # with fewer, moves of single operations do as well
_MOST_WAITING = 1.15  # beside a dispatched schedule's
_AMPLE_LENGTH = 100  # of a cooling, in evaluations, times the cube of the jobs
_COOLINGS_OF_A_FRONT = 6


def suits_whole_jobs(run: Run) -> bool:
    """Whether jobs wait little longer if all machines take them in one order."""
    shop, builder = run.arrays, Builder(run.shop)
    if shop.jobs < _FEWEST_JOBS:
        return False
    left = shop.remaining(shop.duration)
    dispatch = Dispatch(run.shop, 0, left.astype(np.float64))
    dispatch.run(0)
    ends = shop.ends(builder.starts(dispatch.archive.sequence(0)))
    in_turn = shop.ends(builder.starts(np.argsort(ends[shop.job], kind="stable")))
    unhindered = shop.release + left[shop.first[:-1]]
    return bool((in_turn - unhindered).mean() <= _MOST_WAITING * (ends - unhindered).mean())


class WholeJobsSearch(MemeticSearch):
    def __init__(self, run: Run, parameters: Parameters) -> None:
        super().__init__(run, parameters)
        self._crowd, self._builder = Crowd(run, JobOrderAnnealing), Builder(run.shop)
        coolings = max(self._crowd.size, 1 if len(run.terms) == 1 else _COOLINGS_OF_A_FRONT)
        ample = coolings * _AMPLE_LENGTH * run.shop.jobs**3 / self._budget.total
        self._share = min(parameters.whole_jobs_share, ample)
        self._cooling_share = self._share / -(-coolings // self._crowd.size)
        self._turns, self._aims = itertools.count(), list[Scalarization]()

    def _improve(self) -> None:
        crowd = self._crowd
        tasks = crowd.tasks(self._life_of, lambda: crowd.share_used() >= self._share)
        self._run.execute(tasks, lookahead=crowd.lookahead)
        self._budget.spent += crowd.spent
        if not self._run.stop_reason:
            super()._improve()

    def _life_of(self, chain: Chain[JobOrderAnnealing]) -> Iterator[Task]:
        run, unit = self._run, self._mean_duration / self._run.shop.jobs
        while True:
            aim = self._scalarizations.exploring(next(self._turns), self._random)
            self._aims.append(aim)
            ends = run.arrays.ends(self._builder.starts(aim.best_of(run.archive)))
            chain.annealing.aim(np.argsort(ends, kind="stable"), aim)
            yield chain.trial_run()
            end = min(self._crowd.share_used() + self._cooling_share, self._share)
            yield from chain.cooling(unit, self._parameters.whole_jobs_temperatures, end)

    def _rounds(self) -> Iterator[Task]:
        """The first are cool, so that a job passes another only here and there."""
        for aim in self._aims:
            start = aim.best_of(self._run.archive)
            yield self._annealing(start, aim, self._parameters.repair, None)
        yield from super()._rounds()
