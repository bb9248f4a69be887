"""Making the runs that a folder still lacks."""

import contextlib
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, Literal

from jsspmo._support.cores import usable_cores
from jsspmo._support.files import PathLike, as_path
from jsspmo._support.numbers import shown, whole_number
from jsspmo.errors import InputError
from jsspmo.experiments._analysis import Analysis, Row, load_libraries
from jsspmo.experiments._cluster import ClusterPool
from jsspmo.experiments._folder import Folder, check_outputs, claimed
from jsspmo.experiments._local import LocalPool
from jsspmo.experiments._progress import TUNING, Meter, Status, Stopwatch, Timing
from jsspmo.experiments._report import OUTPUT_FILES, Report, write_data, write_summary
from jsspmo.experiments._spec import Spec, read_spec
from jsspmo.experiments._tasks import Finished, Key, Task, all_keys, likely_seconds, seed_of
from jsspmo.model.instance import Instance
from jsspmo.solvers.paper.tuning import Cooling, tune

Pool = LocalPool | ClusterPool
Pictures = bool | Literal["png", "pdf", "svg"]

_SECONDS_BETWEEN_TIMINGS = 10  # a kill loses no more than this from the timings


def run_experiment(
    spec: PathLike | Mapping[str, Any],
    out: PathLike,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Status], object] | None = None,
    pictures: Pictures = True,
) -> Report:
    """Makes the runs that a folder still lacks, writes their tables there, and returns a report.

    A run that fails is listed in the report, and does not stop the others.

    Args:
        spec: It is a TOML file, or a dictionary with the same keys.
        out: The runs and the tables go into this folder.
        workers: So many processes make the runs, by default one for each core.
        scheduler: The runs go to the Dask scheduler at this address instead.
        progress: It is called with a `Status` at the start and after each run.
        pictures: It is their format: "png", as for true, "pdf" or "svg". If it is false, the time
            that drawing takes is saved.

    Raises:
        InputError: The spec is wrong or contradicts the saved runs, or the folder is in use or
            cannot be written.
    """
    watch = Stopwatch()
    kind, checked = kind_of(pictures), read_spec(spec)
    with open_pool(workers, scheduler, checked.threads) as pool, claimed(out):
        experiment = Experiment(checked, out, watch, Tuner())
        experiment.run("runs", checked.algorithms, pool, meter_for([experiment], progress))
        return experiment.report(kind)


def kind_of(pictures: object) -> str | None:
    if not isinstance(pictures, str):
        return "png" if pictures else None
    if pictures.lower() not in ("png", "pdf", "svg"):
        raise InputError(f"pictures cannot be {shown(pictures)}: choose from png, pdf, svg")
    return pictures.lower()


@contextlib.contextmanager
def open_pool(workers: int | None, scheduler: str | None, threads: int = 1) -> Iterator[Pool]:
    if scheduler is not None and workers is not None:
        raise InputError("the scheduler decides how many workers there are: give one of the two")
    default = max(1, usable_cores() // threads)
    count = default if workers is None else whole_number("workers", workers, 1, 1024)
    pool: Pool = LocalPool(count) if scheduler is None else ClusterPool(scheduler)
    with contextlib.closing(pool):
        yield pool


class Tuner:
    """Tunes each shop once, however many algorithms and experiments ask."""

    def __init__(self, max_evaluations: int | None = None) -> None:
        self._max_evaluations = max_evaluations
        self._known: dict[tuple[Instance, int], Cooling] = {}
        self.seconds = 0.0

    def cooling(self, shop: Instance, seed: int) -> Cooling:
        if (shop, seed) not in self._known:
            watch = Stopwatch()
            self._known[shop, seed] = tune(shop, seed, max_evaluations=self._max_evaluations)
            self.seconds += watch.seconds
        return self._known[shop, seed]


class Experiment:
    def __init__(self, spec: Spec, out: PathLike, watch: Stopwatch, tuner: Tuner) -> None:
        check_outputs((as_path(out) / name for name in OUTPUT_FILES), as_path(out))
        self.spec, self.folder = spec, Folder(out, spec)
        self.failures: dict[Key, str] = {}
        self._watch, self._tuner = watch, tuner
        self._reused, self._workers = len(self.folder.records), 0

    def missing(self) -> dict[Key, float]:
        """The runs still to make, longest first so that none is left to run alone at the end."""
        keys = [key for key in all_keys(self.spec) if key not in self.folder.records]
        costs = {key: likely_seconds(self.spec, key) for key in keys}
        return dict(sorted(costs.items(), key=lambda item: (-item[1], item[0].run)))

    def run(self, stage: str, algorithms: Collection[str], pool: Pool, meter: Meter) -> None:
        costs = {key: cost for key, cost in self.missing().items() if key.algorithm in algorithms}
        if not costs:
            return
        pairs = dict.fromkeys(key[:2] for key in costs)
        tuned_before = self._tuner.seconds
        models = {pair: self._task(*pair) for pair in pairs}
        if tuning := self._tuner.seconds - tuned_before:
            self._watch.deduct(tuning)
            self._save(Timing(TUNING, usable_cores(), tuning, 0, 0.0))
        meter.restart_clock()
        seeds = {key: seed_of(self.spec, key.instance, key.run) for key in costs}
        tasks = {key: models[key[:2]]._replace(seed=seed) for key, seed in seeds.items()}
        times: list[float] = []
        try:
            with contextlib.closing(pool.run(tasks)) as outcomes:
                for ended, (key, outcome) in enumerate(outcomes, 1):
                    if isinstance(outcome, Finished):
                        self.folder.save(key, outcome)
                        times.append(outcome.record.seconds)
                    else:
                        self.failures[key] = outcome
                    meter.advance(costs[key], failed=key in self.failures)
                    if self._watch.seconds > _SECONDS_BETWEEN_TIMINGS:
                        self._clock(stage, pool.workers, times)
                        times = []
                    if 0 < len(tasks) - ended < pool.workers:  # a core has fallen idle
                        load_libraries()
        finally:
            if times:
                self._clock(stage, pool.workers, times)

    def _task(self, instance: str, label: str) -> Task:
        spec = self.spec
        shop, algorithm = spec.instances[instance], spec.algorithms[label]
        shared = {"objectives": spec.objectives, "threads": spec.threads}
        keywords: dict[str, Any] = {k: v for k, v in shared.items() if algorithm.takes(k)}
        if spec.shares_tuning(label):
            saved = self.folder.shared_cooling(instance)
            keywords["cooling"] = saved or self._tuner.cooling(shop, seed_of(spec, instance, 0))
        return Task(shop, label, algorithm, 0, spec.objectives, keywords)

    def _clock(self, stage: str, workers: int, times: Sequence[float] = ()) -> None:
        self._workers = workers
        self._save(Timing(stage, workers, self._watch.lap(), len(times), math.fsum(times)))

    def _save(self, timing: Timing) -> None:
        with contextlib.suppress(InputError):  # a full disk is reported by the write that matters
            self.folder.add_timing(timing)

    def report(self, pictures: str | None) -> Report:
        """Analyse the saved runs, and write the tables."""
        self.analysis = Analysis(self.spec, self.folder.records)
        failures = [_failure(key, why) for key, why in sorted(self.failures.items())]
        self.folder.notes += write_data(self.folder.path, self.analysis, failures)
        if self._workers:
            self._clock("analysis", self._workers)
        if pictures:
            from jsspmo.experiments._pictures import write_pictures

            self.folder.notes += write_pictures(self.folder, self.analysis, pictures)
            self._watch.lap()  # which is no part of the overhead
        return write_summary(self.folder, self.analysis, failures, self._reused)


def _failure(key: Key, why: str) -> Row:
    error, _, traceback = why.partition("\n")
    return {**key._asdict(), "error": error, "traceback": traceback}


def meter_for(
    experiments: Sequence[Experiment], progress: Callable[[Status], object] | None
) -> Meter:
    if progress is not None and not callable(progress):
        raise InputError(f"progress is {shown(progress)}: give a function")
    total = sum(len(all_keys(experiment.spec)) for experiment in experiments)
    return Meter(total, [cost for one in experiments for cost in one.missing().values()], progress)
