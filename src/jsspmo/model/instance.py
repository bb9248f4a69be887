"""The shop: jobs, their routes and their dates."""

import hashlib
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from jsspmo._support.numbers import (
    LARGEST_EXACT,
    Exact,
    Integers,
    as_exact,
    as_floats,
    plain_numbers,
    shown,
    times,
)
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.time_units import parse_start, parse_time_unit

MAX_OPERATIONS = 1_000_000


class Instance:
    """A job shop. It cannot be changed once made.

    Each job is a route of `(machine, duration)` pairs, with machines numbered from 0. Without
    `due_dates`, a job is due at `due_factor` times its work. `operation_names` labels each job's
    steps. `start` and `time_unit` say which date time 0 is and how long one unit lasts. Every
    argument is also an attribute.
    """

    name: str | None
    job_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    operation_names: tuple[tuple[str, ...], ...] | None
    due_dates: tuple[float, ...]
    release_dates: tuple[float, ...]
    weights: tuple[float, ...]
    due_factor: float
    start: datetime | None
    time_unit: str | None

    def __init__(
        self,
        jobs: Iterable[Iterable[tuple[int, float]]],
        due_dates: Iterable[float] | None = None,
        release_dates: Iterable[float] | None = None,
        weights: Iterable[float] | None = None,
        due_factor: float = 1.5,
        name: str | None = None,
        job_names: Iterable[str] | None = None,
        machine_names: Iterable[str] | None = None,
        *,
        operation_names: Iterable[Iterable[str]] | None = None,
        start: str | date | None = None,
        time_unit: str | None = None,
    ) -> None:
        lengths, machines, durations = _flattened(jobs)
        first = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
        self.name = None if name is None else str(name)
        self.job_names = _names("job_names", job_names, len(lengths))
        if len(self.job_names) != len(lengths):
            raise InputError(f"job_names has {len(self.job_names)} names for {len(lengths)} jobs")
        self.operation_names = _step_names(operation_names, lengths)
        machine = self._read_machines(machines, machine_names, first)
        tick, duration, release = self._read_times(durations, release_dates, first)
        work = np.add.reduceat(duration, first[:-1])
        due, due_unit = self._read_due_dates(due_dates, due_factor, work, tick)
        weight = self._per_job("weight", weights, default=1)
        self.weights = tuple(plain_numbers(weight.floats()))
        self.start, self.time_unit = parse_start(start), parse_time_unit(time_unit)
        if self.start is not None and self.time_unit is None:
            raise InputError("start needs a time_unit: say whether times are in s, min, h or d")
        self._arrays = ShopArrays(tick, first, machine, duration, release, due, due_unit, *weight)

    def _read_machines(
        self, machines: list[Any], names: Iterable[str] | None, first: Integers
    ) -> Integers:
        def label(operation: int) -> str:
            return f"the machine number of {self._describe(operation, first)}"

        numbers = as_floats(machines, label)
        count = int(min(numbers.max() + 1, MAX_OPERATIONS))
        self.machine_names = _names("machine_names", names, count)
        wrong = (numbers != np.rint(numbers)) | (numbers >= len(self.machine_names))
        if wrong.any():
            index = int(wrong.argmax())
            raise InputError(
                f"{label(index)} is {shown(machines[index])}:"
                f" give a whole number from 0 to {len(self.machine_names) - 1:,}"
            )
        return numbers.astype(np.int64)

    def _read_times(
        self, durations: list[Any], release_dates: Iterable[float] | None, first: Integers
    ) -> tuple[Fraction, Integers, Integers]:
        """The tick, and the durations and releases in ticks."""
        work = as_exact(durations, lambda i: f"the duration of {self._describe(i, first)}")
        releases = self._per_job("release date", release_dates, default=0)
        scale = max(work.scale, releases.scale)
        if (work.floats().sum() + releases.floats().max()) * scale >= LARGEST_EXACT:
            raise InputError(
                f"the durations and the last release date add up to over {LARGEST_EXACT // scale:,}"
                ", too much to hold exactly: use fewer decimals or a larger unit"
            )
        self.release_dates = tuple(plain_numbers(releases.floats()))
        work_counts = work.counts * (scale // work.scale)
        release_counts = releases.counts * (scale // releases.scale)
        divisor = math.gcd(np.gcd.reduce(work_counts), np.gcd.reduce(release_counts)) or scale
        return Fraction(divisor, scale), work_counts // divisor, release_counts // divisor

    def _read_due_dates(
        self, due_dates: Iterable[float] | None, due_factor: float, work: Integers, tick: Fraction
    ) -> tuple[Integers, Fraction]:
        """The due dates as whole multiples of a unit, and that unit."""
        factor = as_exact([due_factor], lambda _: "due_factor")
        self.due_factor = float(factor.floats()[0])
        self._due_dates_made_up = due_dates is None
        if due_dates is None:
            counts, unit = work, tick * Fraction(int(factor.counts[0]), factor.scale)
        else:
            counts, scale = self._per_job("due date", due_dates, signed=True)
            unit = Fraction(1, scale)
        self.due_dates = tuple(plain_numbers(times(counts, unit)))
        return counts, unit

    def _per_job(
        self, what: str, values: Iterable[float] | None, default: int = 0, signed: bool = False
    ) -> Exact:
        count = len(self.job_names)
        if values is None:
            return Exact(np.full(count, default, dtype=np.int64), 1)
        given = as_list(f"the {what}s", values)
        if len(given) != count:
            raise InputError(f"there are {len(given)} {what}s for {count} jobs: give one for each")
        return as_exact(given, lambda j: f"the {what} of job {self.job_names[j]}", signed)

    def _describe(self, operation: int, first: Integers) -> str:
        job = int(np.searchsorted(first, operation, side="right")) - 1
        step = operation - int(first[job])
        label = self.operation_names[job][step] if self.operation_names else step + 1
        return f"job {self.job_names[job]} step {label}"

    @cached_property
    def jobs(self) -> tuple[tuple[tuple[int, float], ...], ...]:
        """`jobs[j][k]` is the machine and the duration of step k of job j."""
        arrays = self._arrays
        durations = plain_numbers(times(arrays.duration, arrays.tick))
        return split_by_job(self, list(zip(arrays.machine.tolist(), durations, strict=True)))

    @cached_property
    def _fingerprint(self) -> str:
        arrays = self._arrays
        _, first_use, machines = np.unique(arrays.machine, return_index=True, return_inverse=True)
        routes = arrays.first, first_use[machines], times(arrays.duration, arrays.tick)
        digest = hashlib.sha256()
        for numbers in (*routes, self.due_dates, self.release_dates, self.weights):
            digest.update((np.asarray(numbers, dtype=np.float64) + 0.0).astype("<f8").tobytes())
        return digest.hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        """Shops are equal when their routes, durations, dates and weights are."""
        return isinstance(other, Instance) and self._fingerprint == other._fingerprint

    def __hash__(self) -> int:
        return hash(self._fingerprint)

    def __setattr__(self, name: str, value: object) -> None:
        if "_arrays" in self.__dict__:
            raise AttributeError(f"an Instance cannot be changed: make a new one with that {name}")
        super().__setattr__(name, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state if "_arrays" in state else _from_first_release(state))

    def __repr__(self) -> str:
        size = len(self.job_names), len(self.machine_names), self._arrays.operations
        title = f"Instance {self.name}" if self.name else "Instance"
        return "<{}: {} jobs, {} machines, {} operations>".format(title, *size)


def arrays_of(instance: Instance) -> ShopArrays:
    return instance._arrays


def fingerprint(instance: Instance) -> str:
    """Equal for shops with the same numbers, whatever their names and machine numbering.

    Stored experiment folders rely on its formula.
    """
    return instance._fingerprint


def has_made_up_due_dates(instance: Instance) -> bool:
    return instance._due_dates_made_up


def describe_operation(instance: Instance, operation: int) -> str:
    """An operation as messages name it."""
    return instance._describe(operation, instance._arrays.first)


def split_by_job(instance: Instance, per_operation: list[Any]) -> tuple[tuple[Any, ...], ...]:
    spans = itertools.pairwise(instance._arrays.first.tolist())
    return tuple(tuple(per_operation[first:end]) for first, end in spans)


def _from_first_release(state: dict[str, Any]) -> dict[str, Any]:
    """Its pickles hold each array as a field of the Instance."""
    fields = (
        "tick",
        "first",
        "machines",
        "duration_ticks",
        "release_ticks",
        "due_counts",
        "due_unit",
    )
    arrays = ShopArrays(*(state.pop(f"_{name}") for name in fields), *state.pop("_weights"))
    dropped = "_durations", "_terms", "_frozen"
    return {name: state[name] for name in state if name not in dropped} | {"_arrays": arrays}


def as_list(what: str, values: Any) -> list[Any]:
    if not isinstance(values, list | tuple) and (
        isinstance(values, str | bytes | Mapping | Set)
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) == 0
    ):
        raise InputError(f"{what} must be a list, not {shown(values)}")
    # One more than the limit is enough to refuse, even an endless iterator.
    return list(itertools.islice(values, MAX_OPERATIONS + 1))


def _flattened(jobs: Any) -> tuple[list[int], list[Any], list[Any]]:
    """Each job's length, and each operation's machine and duration."""
    lengths, machines, durations = [], [], []
    for index, job in enumerate(as_list("jobs", jobs)):
        route = as_list(f"job {index}", job)
        if not route:
            raise InputError(f"job {index} is empty: give it an operation, or leave it out")
        lengths.append(len(route))
        for operation in route:
            try:
                machine, duration = operation
            except (TypeError, ValueError):
                message = f"job {index} has {shown(operation)} where (machine, duration) belongs"
                raise InputError(message) from None
            machines.append(machine)
            durations.append(duration)
        if len(machines) > MAX_OPERATIONS:
            raise InputError(f"the shop has over {MAX_OPERATIONS:,} operations, the limit")
    if not lengths:
        raise InputError("the shop has no jobs: give at least one")
    return lengths, machines, durations


def _names(what: str, names: Iterable[str] | None, default_count: int) -> tuple[str, ...]:
    if names is None:
        return tuple(map(str, range(default_count)))
    given = tuple(map(str, as_list(what, names)))
    if len(set(given)) < len(given):
        repeated = Counter(given).most_common(1)[0][0]
        raise InputError(f"{what} has {shown(repeated)} twice: names must differ")
    return given


def _step_names(
    names: Iterable[Iterable[str]] | None, lengths: list[int]
) -> tuple[tuple[str, ...], ...] | None:
    if names is None:
        return None
    rows = as_list("operation_names", names)
    given = tuple(_names("a job's operation_names", row, 0) for row in rows)
    if list(map(len, given)) != lengths:
        raise InputError("operation_names must have one name for each step of each job")
    return given


def size_of(shop: Instance, separator: str) -> str:
    sizes = len(shop.job_names), len(shop.machine_names), arrays_of(shop).operations
    return separator.join(map(counted, sizes, ("job", "machine", "operation")))
