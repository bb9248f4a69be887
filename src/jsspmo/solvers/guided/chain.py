"""An annealing that goes on from task to task, so that its cooling can follow the budget."""

import math
import time
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from jsspmo._core.classic.job_order import JobOrderAnnealing
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.floor.rolling import RollingWindow
from jsspmo._core.plant.annealing import PlantAnnealing
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_SECONDS_OF_A_STRETCH = 0.03
_EVALUATIONS_OF_A_STRETCH = 32, 50_000  # the least and the most
_LEAST_STRETCHES = 20  # of a cooling
# Under `max_evaluations`.
_CHAINS = 2, 16
_EVALUATIONS_OF_A_CHAIN = 20_000  # for each operation
_PLACINGS_PER_SECOND = 4e7  # evaluations times operations, roughly, on two threads of a floor

Annealing = TypeVar("Annealing", FloorAnnealing, JobOrderAnnealing, PlantAnnealing, RollingWindow)
Cooled = TypeVar("Cooled", FloorAnnealing, JobOrderAnnealing, PlantAnnealing)


def likely_evaluations(run: Run) -> float:
    """Of whole plans, on two threads."""
    in_time = (run.time_limit or math.inf) * _PLACINGS_PER_SECOND / run.shop.operations
    return min(run.max_evaluations or math.inf, in_time)


class Crowd(Generic[Annealing]):
    """The chains of one run, and the budget that they share.

    Under `max_evaluations` nothing here depends on the clock or the threads.
    """

    def __init__(self, run: Run, kind: type[Annealing]) -> None:
        self.run, self.spent, self.size = run, 0, run.threads
        self.seconds = run.time_limit or math.inf
        self.evaluations = 0.0  # that the coolings are fitted to, unless they follow the clock
        if run.max_evaluations:
            self.evaluations = likely_evaluations(run)
            least, most = _CHAINS
            chains = self.evaluations // (_EVALUATIONS_OF_A_CHAIN * run.shop.operations)
            self.size = int(min(max(chains, least), most))
        seeds = (run.stream(1, number) for number in range(self.size))
        self.idle: list[Chain[Annealing]] = [Chain(self, kind(run.shop, seed)) for seed in seeds]

    @property
    def lookahead(self) -> int:
        """With it, a chain is idle whenever a task is asked for."""
        return self.size if self.run.max_evaluations else 0

    def tasks(
        self, life_of: Callable[["Chain[Annealing]"], Iterator[Task]], is_done: Callable[[], bool]
    ) -> Iterator[Task]:
        """The next of whichever chain is idle."""
        lives = {chain: life_of(chain) for chain in self.idle}
        while not is_done():
            yield next(lives[self.idle.pop(0)])

    def share_used(self) -> float:
        if self.evaluations:
            return self.spent / self.evaluations
        return 1 - self.run.seconds_left() / self.seconds


class Chain(Generic[Annealing]):
    def __init__(self, crowd: Crowd[Annealing], annealing: Annealing) -> None:
        self._crowd: Crowd[Annealing] = crowd
        self._run = crowd.run
        self.annealing: Annealing = annealing
        self._evaluations_per_second = 0.0

    def task(self, evaluations: int, afterwards: Callable[[], object] | None = None) -> Task:
        began = time.perf_counter()

        def absorb(annealing: Annealing) -> None:
            seconds = max(time.perf_counter() - began, 1e-6)
            self._evaluations_per_second = annealing.evaluations / seconds
            self._crowd.spent += annealing.evaluations
            self._run.archive.merge(annealing.archive)
            annealing.reset_count()
            self._crowd.idle.append(self)
            if afterwards:
                afterwards()

        return Task(self.annealing, evaluations, absorb)

    def whole_budget(self) -> float:
        """About how many evaluations it can make in the run."""
        if self._crowd.evaluations:
            return self._crowd.evaluations / self._crowd.size
        return max(self._evaluations_per_second * self._crowd.seconds, 1)

    def trial_run(self) -> Task:
        """A first stretch, which tells its speed."""
        return self.task(_EVALUATIONS_OF_A_STRETCH[0])

    def cooling(
        self: "Chain[Cooled]",
        unit: float,
        temperatures: tuple[float, float],
        end: float,
        ample: float = 0,
    ) -> Iterator[Task]:
        """Until that share of the budget is used. `unit` is a temperature of one.

        With fewer than `ample` evaluations, it could not cool down from as high, so it is cooler.
        """
        begin, (hottest, coldest) = self._crowd.share_used(), temperatures
        stretch = (end - begin) / _LEAST_STRETCHES
        if not self._crowd.evaluations:
            stretch = min(stretch, _SECONDS_OF_A_STRETCH / self._crowd.seconds)
        least, most = _EVALUATIONS_OF_A_STRETCH
        left = 1.0
        while left > 0:
            # It falls quickly at first, as a geometric cooling does, but by products only.
            temperature = (coldest + (hottest - coldest) * left * left) * unit
            if (length := max(end - begin, 0) * self.whole_budget()) < ample:
                temperature *= math.sqrt(length / ample)
            self.annealing.set_temperature(temperature)
            yield self.task(int(min(max(stretch * self.whole_budget(), least), most)))
            left = (end - self._crowd.share_used()) / max(end - begin, 1e-9)
