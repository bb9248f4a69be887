"""One run: its seed, its likely cost, and what a worker does with it."""

import hashlib
import importlib
import pickle
import time
import traceback
from typing import Any, NamedTuple, cast

from jsspmo._support.numbers import Floats, shown
from jsspmo.errors import InputError
from jsspmo.experiments._algorithms import Algorithm
from jsspmo.experiments._spec import Spec
from jsspmo.experiments._traces import Trace, Tracer
from jsspmo.formats.result_file import MAX_FILE_BYTES, to_json
from jsspmo.model.arrays import is_floor
from jsspmo.model.instance import Instance, arrays_of, fingerprint
from jsspmo.model.nearest import NoPlanFound
from jsspmo.model.objectives import Objectives
from jsspmo.model.result import Result, StopReason
from jsspmo.solvers.sequences import watching_evaluations

_LONGEST_TRACEBACK = 4000
_FLOOR_SLOWNESS = 100  # of an evaluation, beside a classic shop's


class Key(NamedTuple):
    instance: str
    algorithm: str
    run: int  # from 1


class Record(NamedTuple):
    """What the tables need of a finished run."""

    seed: int
    seconds: float
    evaluations: int
    stop_reason: str
    front: Floats


class Finished(NamedTuple):
    record: Record
    trace: Trace
    text: str  # the result's file, which the coordinator writes: workers may not see its disk


Outcome = Finished | str  # a line that says why the run failed, and under it any traceback


class Task(NamedTuple):
    shop: Instance
    label: str
    algorithm: Algorithm
    seed: int
    objectives: Objectives
    keywords: dict[str, Any]

    def packed(self) -> bytes:
        if self.algorithm.is_built_in:
            return pickle.dumps(self)
        import cloudpickle

        return bytes(cloudpickle.dumps(self))


def all_keys(spec: Spec) -> list[Key]:
    runs = range(1, spec.runs + 1)
    return [Key(i, a, run) for i in spec.instances for a in spec.algorithms for run in runs]


def seed_of(spec: Spec, instance: str, run: int) -> int:
    """The same for every algorithm, so that runs pair up. Stored folders rely on this formula."""
    digest = hashlib.sha256(f"{spec.seed} {fingerprint(spec.instances[instance])}".encode())
    return (int(digest.hexdigest()[:8], 16) + run) % 2**32


def likely_seconds(spec: Spec, key: Key) -> float:
    """A rough figure, good enough to start long runs first and to weigh progress."""
    algorithm = spec.algorithms[key.algorithm]
    options, shop = algorithm.options, arrays_of(spec.instances[key.instance])
    operations = shop.operations
    evaluation = (operations + 100) * (1e-9 if algorithm.is_compiled else 5e-7)
    slowness = _FLOOR_SLOWNESS if is_floor(shop) and algorithm.is_compiled else 1
    limits = [
        options.get("time_limit"),
        (options.get("max_evaluations") or 0) * evaluation * slowness,
    ]
    if algorithm.is_compiled and algorithm.name != "solve":
        is_published = options.get("variant") == "published" and algorithm.name != "amosa"
        step = (operations + 500) * 1e-7 if is_published else (operations + 100) * 8e-7
        limits.append(options.get("starts", 30) * (0.008 + operations * step * slowness))
    return float(min(filter(None, limits), default=10.0))


def perform(packed: bytes) -> Outcome:
    """Runs in a worker, and never raises."""
    try:
        task = pickle.loads(packed)
        result, trace = (_run_built_in if task.algorithm.is_built_in else _run_own)(task)
        if len(text := to_json(result)) > MAX_FILE_BYTES:
            raise InputError("its result would pass 256 MB, the limit for a file")
        facts = result.seconds, int(result.evaluations), result.stop_reason, result.front
        return Finished(Record(result.seed or 0, *facts), trace, text)
    except BaseException as error:
        return describe(error) + _traceback_of(error)


def describe(error: BaseException) -> str:
    text = " ".join(f"{type(error).__name__}: {error}".split())
    return text if isinstance(error, NoPlanFound) else text[:500]  # its remedy comes last


def _traceback_of(error: BaseException) -> str:
    """From the user's function on, if the error came through one."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_code is not _run_own.__code__:
        frames = frames.tb_next
    if not (frames and frames.tb_next) or frames.tb_next.tb_frame.f_code is _checked.__code__:
        return ""
    lines = traceback.format_exception(type(error), error, frames.tb_next)
    return "\n" + "".join(lines).rstrip()[-_LONGEST_TRACEBACK:]


def _run_built_in(task: Task) -> tuple[Result, Trace]:
    tracer, keywords = Tracer(task.shop, task.objectives), task.algorithm.options | task.keywords
    result = task.algorithm.function(task.shop, task.seed, **keywords, progress=tracer)
    return _checked(result, task), tracer.trace


def _run_own(task: Task) -> tuple[Result, Trace]:
    importlib.import_module("moocore")  # for the tracer, before the clock starts
    tracer, keywords = Tracer(task.shop, task.objectives), task.algorithm.options | task.keywords
    began = time.perf_counter()
    with watching_evaluations(tracer.watch):
        returned = task.algorithm.function(task.shop, task.seed, **keywords)
    seconds, found = time.perf_counter() - began, _checked(returned, task)
    result = Result(
        found.schedules,
        task.objectives,
        algorithm=task.label,
        seed=task.seed,
        evaluations=max(int(found.evaluations), tracer.evaluations),
        seconds=seconds,
        stop_reason=cast(StopReason, str(found.stop_reason)),
        options=found.options,
    )
    return result, tracer.trace


def _checked(result: object, task: Task) -> Result:
    if not isinstance(result, Result):
        raise InputError(f"it returned {shown(result)}: return a jsspmo.Result")
    if result.instance != task.shop:
        raise InputError("it returned a result of another shop")
    if result.stop_reason == "interrupted":
        raise InputError("it was interrupted")
    return result
