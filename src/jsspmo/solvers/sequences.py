"""`evaluate` and `decode`, for algorithms of the user's own."""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jsspmo._support.numbers import Floats, Integers, shown
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of, describe_operation
from jsspmo.model.nearest import no_plan_found
from jsspmo.model.objectives import DEFAULT_OBJECTIVES, Objectives, check_objectives
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.solvers.decoding import Decoder, Orders, operations_of
from jsspmo.solvers.run import Run, Selection, Source, instance_of

Watcher = Callable[[Instance, Objectives, Floats], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def evaluate(
    instance: Source,
    sequences: ArrayLike,
    objectives: Selection = None,
    modes: ArrayLike | None = None,
) -> Floats:
    """Returns a row of objectives for each job sequence, or one row for a single sequence.

    A sequence names each job, by its number from 0, once for each of its steps. The k-th appearance
    stands for the k-th step, which starts as soon as that order allows. On a floor it goes into the
    first gap that fits, and a plan that breaks a deadline, a pin or a wait gets a row of infinity.

    Args:
        instance: It is a shop, the name of a bundled one, or the path of a file.
        sequences: Each row is a sequence.
        objectives: They are the columns, by default the makespan, the total tardiness and the total
            flow time.
        modes: It has one row for all sequences, or one for each. A row gives, job after job, the
            place of each step's mode in its `modes`. With -1, a step takes the one that ends first,
            as all do by default.

    Raises:
        InputError: A row is no sequence of this shop, or a mode or an objective is unknown.
    """
    shop, names = instance_of(instance), check_objectives(objectives)
    decoder, given = _decoder(id(shop), shop, names), _whole_numbers("sequences", sequences)
    jobs = _rows(shop, "a sequence", given)
    if decoder.shop.is_plant:  # only the builder of a classic shop is quicker than this check
        _check_sequences(shop, jobs)
    values, breaches, _ = decoder.scores(_orders(shop, decoder, jobs, modes))
    if np.isnan(values[:, 0]).any():
        _check_sequences(shop, jobs)
    values[breaches > 0] = np.inf
    note_evaluations(shop, names, values)
    return values if given.ndim == 2 else values[0]


def decode(
    instance: Source,
    sequence: ArrayLike,
    modes: ArrayLike | Iterable[Iterable[int]] | None = None,
) -> Schedule:
    """Returns the schedule of a job sequence, as `evaluate` builds it.

    Args:
        instance: It is a shop, the name of a bundled one, or the path of a file.
        sequence: It names each job once for each of its steps, as `schedule.sequence` does.
        modes: They are a row as `evaluate` takes it, or a list for each job as in `schedule.modes`.

    Raises:
        InputError: It is no sequence of this shop, or a mode is unknown.
        NoPlanFound: Its plan breaks a deadline, a pin or a wait. Its `result` has that plan.
    """
    shop, given = instance_of(instance), _whole_numbers("sequence", sequence)
    jobs = _rows(shop, "a sequence", given)
    if len(jobs) != 1:
        raise InputError(f"decode takes one sequence, not {len(jobs):,}: call it for each")
    _check_sequences(shop, jobs)
    decoder = _decoder(id(shop), shop, DEFAULT_OBJECTIVES)
    orders = _orders(shop, decoder, jobs, _job_after_job(shop, modes))
    schedule, is_feasible = decoder.schedule(*orders.row(0))
    if not is_feasible:
        raise no_plan_found([table_of(schedule)], DEFAULT_OBJECTIVES)
    return schedule


@contextlib.contextmanager
def watching_evaluations(watcher: Watcher) -> Iterator[None]:
    """So an experiment can follow a function that reports nothing."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def note_evaluations(shop: Instance, objectives: Objectives, values: Floats) -> None:
    if watcher := _watcher.get():
        watcher(shop, objectives, values)


@functools.lru_cache(maxsize=4)
def _decoder(_identity: int, shop: Instance, objectives: Objectives) -> Decoder:
    """Making one takes far longer than an evaluation. Equal shops may differ in their names."""
    return Decoder(Run(shop, 0, objectives=objectives))


def _whole_numbers(name: str, values: Any) -> Integers:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        given = np.asarray(values)
        if given.dtype.kind == "f" and (np.abs(given) < 2**53).all() and not (given % 1).any():
            given = given.astype(np.int64)
        if given.dtype.kind in "iu" and given.ndim in (1, 2):
            return given.astype(np.int64, copy=False)
    raise InputError(f"{name} is {shown(values)}: give whole numbers, in rows of one length")


def _rows(shop: Instance, what: str, given: Integers) -> Integers:
    if given.shape[-1] != (steps := arrays_of(shop).operations):
        raise InputError(
            f"{what} needs an entry for each of the shop's {steps:,} steps, not {given.shape[-1]:,}"
        )
    return given.reshape(-1, steps)


def _check_sequences(shop: Instance, jobs: Integers) -> None:
    arrays = arrays_of(shop)
    for row in np.flatnonzero((np.sort(jobs) != arrays.job).any(axis=1)).tolist():
        sequence, where = jobs[row], f"sequence {row:,}" if len(jobs) > 1 else "the sequence"
        for job in sequence[(sequence < 0) | (sequence >= arrays.jobs)]:
            raise InputError(f"{where} names job {job}: number them from 0 to {arrays.jobs - 1:,}")
        counts, steps = np.bincount(sequence, minlength=arrays.jobs), np.diff(arrays.first)
        job = int((counts != steps).argmax())
        raise InputError(
            f"{where} names job {job} {counted(int(counts[job]), 'time')}, but it has"
            f" {counted(int(steps[job]), 'step')}: name each job once for each of its steps"
        )


def _job_after_job(shop: Instance, modes: Any) -> Any:
    """A row for what may be a list for each job."""
    with contextlib.suppress(TypeError):
        if list(map(len, modes)) == np.diff(arrays_of(shop).first).tolist():
            return list(itertools.chain.from_iterable(modes))
    return modes


def _orders(shop: Instance, decoder: Decoder, jobs: Integers, places: ArrayLike | None) -> Orders:
    """As the decoder numbers them: its problem lacks the steps that are running."""
    problem, modes = decoder.problem, None if places is None else _modes(shop, places, len(jobs))
    if problem.modes is None:
        return Orders(jobs, modes)
    ours = np.full(jobs.shape[1], -1)
    ours[problem.rows] = problem.arrays.job
    listed = ours[operations_of(jobs)]
    if modes is not None:
        modes = modes[:, problem.rows]
        modes = np.where(modes < 0, -1, np.searchsorted(problem.modes, modes))
    return Orders(listed[listed >= 0].reshape(len(jobs), problem.arrays.operations), modes)


def _modes(shop: Instance, given: ArrayLike, count: int) -> Integers:
    places = _rows(shop, "a row of modes", _whole_numbers("modes", given))
    if len(places) not in (1, count):
        raise InputError(
            f"modes has {len(places):,} rows for {counted(count, 'sequence')}: give one for each,"
            " or one for all"
        )
    first_mode = plant_of(arrays_of(shop)).activities.first_mode
    for row, step in np.argwhere((places < -1) | (places >= np.diff(first_mode))).tolist():
        raise InputError(
            f"the mode of {describe_operation(shop, step)} is {places[row, step]}: give its place"
            f" from 0 to {first_mode[step + 1] - first_mode[step] - 1:,}, or -1 for the quickest"
        )
    modes = np.where(places < 0, -1, first_mode[:-1] + places)
    return np.broadcast_to(modes, (count, modes.shape[1]))
