"""The passes of a rolling window over a floor with many jobs."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from jsspmo._core.floor.rolling import RollingWindow
from jsspmo._support.numbers import Integers
from jsspmo.model.objectives import OBJECTIVES, Measure
from jsspmo.solvers.guided.chain import Chain, Crowd
from jsspmo.solvers.guided.floor.settings import Settings
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_OPERATIONS_OF_A_WINDOW = 100, 300  # the fewest and the most
_NARROWEST = 8  # jobs
_FEWEST_WINDOWS = 4
_TRIALS_OF_A_JOB = 0.5, 200  # the fewest and the most
_STRETCHES = 50  # of a pass, at least
# Beside what a tick's delay costs a job of mean weight.
_PRICE_OF_WAITING = {"release": 1.5, "due": 0.2}
_BREACH_PRICE = 500


class RollingSettings(NamedTuple):
    """`_core/floor/rolling.pyx` reads them."""

    width: int
    thrift: float
    price_of_cost: float
    price_of_waiting: float
    breach_price: float


def _width(run: Run) -> int:
    least, most = _OPERATIONS_OF_A_WINDOW
    operations = min(max(40 * math.sqrt(run.shop.machines), least), most)
    return max(int(operations * run.shop.jobs / run.shop.operations), _NARROWEST)


def suits_rolling(run: Run) -> bool:
    return (
        run.shop.jobs >= _FEWEST_WINDOWS * _width(run)
        and all(terms.is_of_jobs for terms in run.terms)
        and any(terms.is_sum for terms in run.terms)
    )


class Passes:
    """One for each of the first `count` aims, within a `share` of the budget."""

    def __init__(
        self,
        run: Run,
        aims: Iterator[Scalarization],
        count: int,
        share: float,
        start_for: Callable[[Scalarization], tuple[Integers, Settings]],
    ) -> None:
        self._run, self._aims, self._left, self._share = run, aims, count, share
        self._start_for, self._crowd = start_for, Crowd(run, RollingWindow)
        self._crowd.spent, self._rounds = run.evaluations, math.ceil(count / self._crowd.size)

    def tasks(self) -> Iterator[Task]:
        return self._crowd.tasks(self._life_of, lambda: self._left <= 0)

    def _life_of(self, chain: Chain[RollingWindow]) -> Iterator[Task]:
        crowd, window = self._crowd, chain.annealing
        fewest, most = _TRIALS_OF_A_JOB
        for turn in itertools.count():
            begin, aim = crowd.share_used(), next(self._aims)
            end = begin + (self._share - begin) / max(self._rounds - turn, 1)
            jobs, settings = self._start_for(aim)
            window.begin(jobs, aim, self._settings(aim, settings))
            window.set_trials_per_job(most)
            yield chain.trial_run()
            while window.jobs_left:
                left = (end - crowd.share_used()) * chain.whole_budget()
                trials = min(max(left / window.jobs_left, fewest), most)
                window.set_trials_per_job(trials)
                yield chain.task(math.ceil(trials * self._run.shop.jobs / _STRETCHES))
            self._left -= turn < self._rounds

    def _settings(self, aim: Scalarization, by_job: Settings) -> RollingSettings:
        run = self._run
        ticks = np.array([one.is_sum * one.slope * one.weights.mean() for one in run.terms])
        is_count = [one.measure == Measure.IS_LATE for one in run.terms]
        ticks = aim.weights * np.where(is_count, 0.1 / by_job.mean_duration, ticks)
        prices = [_PRICE_OF_WAITING.get(OBJECTIVES[name].dates, 0) for name in run.objectives]
        waiting, breach = float((ticks * prices).sum()), _BREACH_PRICE * float(ticks.sum())
        return RollingSettings(_width(run), by_job.thrift, by_job.price_of_cost, waiting, breach)
