"""One call of a solver: its checked keywords, clock, threads, progress, Ctrl-C and result."""

import contextlib
import gc
import math
import secrets
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._core.base.shop import Shop
from jsspmo._core.floor.board import INFEASIBLE
from jsspmo._support.cores import usable_cores
from jsspmo._support.files import PathOrFile
from jsspmo._support.interrupts import on_ctrl_c
from jsspmo._support.numbers import Floats, as_float, positive_number, shown, whole_number
from jsspmo._support.shortage import Shortage, shortage_behind
from jsspmo.errors import InputError
from jsspmo.formats import is_source, load
from jsspmo.model.instance import Instance
from jsspmo.model.nearest import no_plan_found
from jsspmo.model.objectives import ObjectiveSpelling, check_objectives, in_shop_units
from jsspmo.model.problem import Problem
from jsspmo.model.replanning import first_problem
from jsspmo.model.result import Interrupted, Result, StopReason
from jsspmo.model.rules import binding_in
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.solvers.pipeline import UNLIMITED, Pipeline, Task

Source = Instance | PathOrFile | Mapping[str, Any]
Selection = Iterable[ObjectiveSpelling] | ObjectiveSpelling | None

_DEFAULT_SECONDS = 10.0
_SECONDS_OF_A_LAP = 1.0, 600.0  # the first, and the most
_MOST_THREADS = 1024
_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_TO_AN_EARLY_REPORT = 0.001
_SECONDS_TO_UNPACK_AN_OPERATION = 6e-8
_OPERATIONS_IN_THE_CACHE = 200_000  # from there on, it takes twice as long


@dataclass(frozen=True)
class Progress:
    """A solver gives one of these to its `progress` and `stop` functions.

    Args:
        seconds: So long has the run taken.
        evaluations: So many neighbours has it decided on.
        fraction: So much of it is done, from 0 to 1.
        front: It has a row of objectives for each point found so far. They are infinite while
            no plan keeps a floor's deadlines, pins and longest waits.
    """

    seconds: float
    evaluations: int
    fraction: float
    front: Floats


ProgressCallback = Callable[[Progress], object] | None


class EarlyProgress:
    """A `progress` function of this class is also called in a run's first milliseconds."""


class OutOfResources(Shortage):
    """A shortage stopped a solver. `result` is the front found so far, if there is one."""

    def __init__(self, cause: str, result: Result | None = None) -> None:
        super().__init__(cause)
        self.result = result


def instance_of(source: Source) -> Instance:
    if isinstance(source, Instance):
        return source
    if not is_source(source):
        raise InputError(f"{shown(source)} is not an Instance, a bundled name or a path")
    return load(source)


class Run:
    """Search inside `with run.interruptible():`, filling `archive`; then return `result()`.

    A solver that searches less than the whole shop says so, and calls `pose` itself.
    """

    def __init__(
        self,
        instance: Source,
        seed: int | None = None,
        *,
        is_whole: bool = True,
        objectives: Selection = None,
        time_limit: float | None = None,
        max_evaluations: int | None = None,
        threads: int | None = None,
        progress: ProgressCallback = None,
        stop: ProgressCallback = None,
    ) -> None:
        self._began = time.perf_counter()
        self.seed = secrets.randbits(32) if seed is None else whole_number("seed", seed, 0, 2**128)
        self.objectives = check_objectives(objectives)
        is_endless = as_float(time_limit) == math.inf and (stop or max_evaluations) is not None
        self._is_endless, self.time_limit = is_endless and max_evaluations is None, None
        if time_limit is not None and not is_endless:
            self.time_limit = positive_number("time_limit", time_limit)
        self._lap, self._lap_began = 0, 0.0
        self.max_evaluations = None
        if max_evaluations is not None:
            self.max_evaluations = whole_number("max_evaluations", max_evaluations, 1, UNLIMITED)
        self.threads = usable_cores()
        if threads is not None:
            # More threads than cores would only keep each other, and the clock, waiting.
            self.threads = min(self.threads, whole_number("threads", threads, 1, _MOST_THREADS))
        for name, callback in ("progress", progress), ("stop", stop):
            if callback is not None and not callable(callback):
                raise InputError(f"{name} is {shown(callback)}: give a function of one argument")
        self.instance = instance_of(instance)

        if is_whole:
            self.pose(first_problem(self.instance, self.objectives))
        self.evaluations = 0
        self.planned_evaluations: int | None = None  # for `fraction`, when a solver knows it
        self.stop_reason: StopReason | None = None
        self._shortage = ""
        self._progress, self._stop, self._reported_at = progress, stop, 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def pose(self, problem: Problem) -> None:
        """Sets what is searched, with an empty archive."""
        self.problem, self.arrays, self.terms = problem, problem.arrays, problem.terms
        self.shop = Shop(self.arrays, self.terms, binding_in(self.arrays), kept=problem.order)
        self.archive = Archive(self.shop)

    def ensure_limit(self) -> None:
        """For a search with no end of its own."""
        if self.time_limit is None and self.max_evaluations is None and not self._is_endless:
            self.time_limit = _DEFAULT_SECONDS

    def laps(self) -> Iterator[None]:
        """For a search that fits itself to its limits. It is to begin anew at each.

        A run that only `stop` ends has ever longer laps, each with a time limit. Others have one.
        """
        self.ensure_limit()
        if not self._is_endless:
            yield
            return
        seconds, most = _SECONDS_OF_A_LAP
        while True:
            self.time_limit, self._lap_began = seconds, self.seconds
            yield
            is_complete = self.stop_reason is None and self.seconds_left(0.9) > 0
            if is_complete or self.stop_reason not in (None, "time_limit"):
                return
            self.stop_reason, self._lap, seconds = None, self._lap + 1, min(2 * seconds, most)

    @property
    def seconds_of_lap(self) -> float:
        return self.seconds - self._lap_began

    def stream(self, *key: int) -> int:
        """The seed of one piece of work, which depends on nothing but the run's seed and `key`."""
        key = (*key, self._lap, 0) if self._lap else key
        state = np.random.SeedSequence(self.seed, spawn_key=key).generate_state(1, np.uint64)
        return int(state[0])

    def seconds_left(self, share: float = 1.0) -> float:
        """Until `share` of the time limit, less what it will take to unpack the schedules."""
        if self.time_limit is None:
            return float("inf")
        size = 2 * self.shop.operations + 3000 if self.shop.is_plant else self.shop.operations
        if self.shop.has_kept_order:  # counting the moves takes as long again
            size *= 2
        slowness = 1 + min(size / _OPERATIONS_IN_THE_CACHE, 1)
        unpacking = len(self.archive) * size * slowness * _SECONDS_TO_UNPACK_AN_OPERATION
        return share * self.time_limit - unpacking - self.seconds_of_lap

    def note_lower_bound(self) -> None:
        """That one schedule reaches every bound is why the run ended, unless its user ended it."""
        if self.stop_reason not in ("interrupted", "stopped"):
            self.stop_reason = "lower_bound"

    def interruptible(self) -> contextlib.AbstractContextManager[None]:
        """Turns Ctrl-C into a request to stop, so that it cannot land halfway through a merge."""
        return on_ctrl_c(lambda: setattr(self, "stop_reason", "interrupted"))

    @contextlib.contextmanager
    def surviving_shortage(self) -> Iterator[None]:
        """Turns a lack of memory or threads into a request to stop, which keeps the archive."""
        try:
            yield
        except (MemoryError, RuntimeError) as error:
            if not (cause := shortage_behind(error)):
                raise
            self.stop_reason, self._shortage = "out_of_resources", cause

    def execute(
        self, tasks: Iterator[Task], lookahead: int | None = None, share: float = 1.0
    ) -> None:
        """Runs `tasks` on the threads until they end, or `share` of a limit is reached.

        The first task always runs, if only briefly, so that there is a schedule to return.
        """
        budget = int(share * self.max_evaluations) if self.max_evaluations else UNLIMITED
        with self.surviving_shortage():
            pipeline = Pipeline(tasks, budget - self.evaluations, lookahead, self.threads)
            out_of_time = self._watch(pipeline, share)
            if pipeline.lacked_threads:
                warnings.warn(
                    "not every thread could start, so the search was slower", stacklevel=1
                )
            if share == 1 and not self.stop_reason:
                if self.evaluations >= budget:
                    self.stop_reason = "max_evaluations"
                elif out_of_time:
                    self.stop_reason = "time_limit"

    def _watch(self, pipeline: Pipeline, share: float) -> bool:
        """Runs `pipeline` to its end, and says whether time ran out."""
        before, out_of_time = self.evaluations, False
        try:
            pipeline.start()
            while not (self.stop_reason or out_of_time):
                if pipeline.wait(min(self.seconds_left(share), self._seconds_to_next_report())):
                    break
                out_of_time = self.seconds_left(share) <= 0
                self.evaluations = before + pipeline.evaluations()
                self.report()
        except KeyboardInterrupt:
            self.stop_reason = "interrupted"
        finally:
            try:
                pipeline.finish()
            finally:
                self.evaluations = before + pipeline.evaluations()
        return out_of_time

    def _seconds_to_next_report(self) -> float:
        """From the last one."""
        if not isinstance(self._progress, EarlyProgress):
            return _SECONDS_BETWEEN_REPORTS
        growing = max(self._reported_at / 2, _SECONDS_TO_AN_EARLY_REPORT)
        return min(growing, _SECONDS_BETWEEN_REPORTS)

    def report(self, finished: bool = False) -> None:
        """Calls `progress` and `stop`, if it is time to."""
        seconds = self.seconds
        if not finished and seconds - self._reported_at < 0.9 * self._seconds_to_next_report():
            return
        self._reported_at = seconds
        if self._progress is not None:
            self._progress(self._progress_at(seconds, self.archive, finished))
        if self._stop is not None and not (finished or self.stop_reason):
            # A rule such as `front.min() < 1000` needs a point, even while a solver tunes.
            known = self.archive if len(self.archive) else self._job_after_job()
            if self._stop(self._progress_at(seconds, known)):
                self.stop_reason = self.stop_reason or "stopped"
                if known is not self.archive:
                    self.archive.merge(known)

    def _progress_at(self, seconds: float, archive: Archive, finished: bool = False) -> Progress:
        shares = (
            (seconds, None if self._is_endless else self.time_limit),
            (self.evaluations, self.max_evaluations),
            (self.evaluations, self.planned_evaluations),
        )
        fraction = max((done / whole for done, whole in shares if whole), default=0.0)
        points = archive.values()
        front = in_shop_units(np.where(points < INFEASIBLE, points, np.inf), self.terms)
        front = front[np.lexsort(front.T[::-1])]
        return Progress(seconds, self.evaluations, 1.0 if finished else min(1.0, fraction), front)

    def _job_after_job(self) -> Archive:
        archive = Archive(self.shop)
        archive.offer_sequence(Builder(self.shop).arranged(self.arrays.job))
        return archive

    def result(self, algorithm: str, **options: Any) -> Result:
        """The archive as a Result; raised inside Interrupted or OutOfResources after either.

        NoPlanFound is raised if the archive's plans break a floor's limits.
        """
        schedules, failure = self._schedules(), None
        fields: dict[str, Any] = {
            "algorithm": algorithm,
            "seed": self.seed,
            "evaluations": self.evaluations,
            "stop_reason": self.stop_reason or "completed",
            "options": options,
        }
        if self.shop.is_floor and self.archive.values().min() >= INFEASIBLE:
            failure = no_plan_found(list(map(table_of, schedules)), self.objectives, **fields)
        result = failure.result if failure else Result(schedules, self.objectives, **fields)
        result.seconds = self.seconds
        if self.stop_reason == "out_of_resources":
            raise OutOfResources(self._shortage, result)
        if self.stop_reason == "interrupted":
            raise Interrupted(result)
        try:
            self.report(finished=True)
        except KeyboardInterrupt:
            raise Interrupted(result) from None
        if failure:
            raise failure
        return result

    def _schedules(self) -> list[Schedule]:
        if self._shortage:
            gc.collect()  # the failed searches are held by their traceback's cycle
        schedules: list[Schedule] = []
        with self.surviving_shortage():
            builder = Builder(self.shop)
            for member in range(len(self.archive)):
                schedules.append(self.problem.schedule(*self.archive.plan(member, builder)))
        if len(schedules) < len(self.archive):  # leave room to save them
            del schedules[(len(schedules) + 1) // 2 :]
        if not schedules:
            raise OutOfResources(self._shortage)
        return schedules
