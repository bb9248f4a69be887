"""What a rule must say of itself, and what it is given to do so."""

import abc
import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, as_float, shown
from jsspmo.errors import InputError
from jsspmo.model.arguments import as_list, as_mapping
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.clock import Clock
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.plant import Plant, Routes

InTicks = Callable[[Any], Integers]


@dataclass(frozen=True)
class Outline:
    """A shop before it is compiled. `values` has, by name, each rule that has been read."""

    routes: Routes
    job_names: Sequence[str]
    machine_names: Sequence[str]
    releases: Sequence[float]
    name_of: Callable[[int], str]  # an operation, as messages name it
    clock: Clock
    values: dict[str, Any]
    ruled_out: dict[int, str] = field(default_factory=dict)  # modes that cannot be used, and why

    @cached_property
    def job(self) -> Integers:
        """Of each operation."""
        return np.repeat(np.arange(len(self.job_names), dtype=np.int64), self.lengths)

    @property
    def place_in_job(self) -> Integers:
        return np.arange(len(self.job), dtype=np.int64) - self.routes.first[self.job]

    def name_of_mode(self, mode: int) -> str:
        machine = self.machine_names[self.routes.machine[mode]]
        return f"{self.name_of(int(self.routes.operation[mode]))} on machine {machine}"

    def rule_out(self, modes: Iterable[int], reason: str) -> None:
        """These would not fit even an empty shop."""
        for mode in modes:
            self.ruled_out.setdefault(int(mode), reason)

    @cached_property
    def lengths(self) -> list[int]:
        """Of each job's route."""
        return list(np.diff(self.routes.first).tolist())

    def per_job(self, what: str, values: Any) -> list[Any]:
        given, jobs = as_list(what, values), len(self.job_names)
        if len(given) != jobs:
            raise InputError(f"{what} has {len(given)} entries for {jobs} jobs: give one for each")
        return given

    def per_step(self, what: str, values: Any, job: int) -> list[Any]:
        name, steps = self.job_names[job], self.lengths[job]
        given = as_list(f"the {what} of job {name}", values)
        if len(given) != steps:
            raise InputError(
                f"job {name} has {len(given)} {what} for {steps} steps: give one for each"
            )
        return given

    def by_number(self, what: str, values: Any, kind: str, example: str) -> dict[int, Any]:
        """A mapping whose keys are of `kind`, "job" or "machine", sorted by them."""
        given = as_mapping(what, values, example)
        return dict(sorted((self.number(what, key, kind), given[key]) for key in given))

    def number(self, what: str, value: object, kind: str) -> int:
        number = as_float(value)
        count = len(self.job_names if kind == "job" else self.machine_names)
        if not (number.is_integer() and 0 <= number < count):
            raise InputError(
                f"{what} names the {kind} {shown(value)}, which the shop does not have: give a"
                f" number from 0 to {count - 1:,}"
            )
        return int(number)


@dataclass(frozen=True)
class Timetable:
    """A schedule that is being checked, with an entry for each operation in the shop's unit.

    An unknown time is NaN, and so breaks no rule. Nor does a breach of up to `slack`.
    """

    shop: ShopArrays
    plant: Plant
    machine: Integers
    start: Floats
    duration: Floats
    end: Floats
    ready: Floats  # the end plus the lag
    setup: Floats
    machine_predecessor: Integers
    machine_free: Floats  # when the step before it on its machine ends
    floor: FloorTimes | None
    slack: float
    # For messages.
    values: Mapping[str, Any]  # of each rule that was given
    job_names: Sequence[str]
    machine_names: Sequence[str]
    name_of: Callable[[int], str]
    starting: Callable[[int], str]  # "job A step 2 starts at 5 on machine Saw"
    text: Callable[[float], str]  # of a moment
    amount: Callable[[float], str]  # of a length of time

    def before(self, moments: Floats, operations: Any = slice(None)) -> list[int]:
        """The places among `operations`, or among all, of those that start before their moment."""
        return list(np.flatnonzero(self.start[operations] + self.slack < moments).tolist())


class Breach(NamedTuple):
    """Of a limit that a planner could give up, and that a search may therefore pass through."""

    place: int  # the job or the operation that has it
    amount: float  # of time
    limit: str  # "the deadline of job A"
    sentence: str


class Rule(abc.ABC):
    """Validates, compiles, checks and stores one keyword of Instance, which is its `name`."""

    name: ClassVar[str]
    is_public: ClassVar[bool] = True  # or else only readers give it, and its attribute is private
    is_of_floor: ClassVar[bool] = False  # so it compiles into `Plant.floor`
    after: ClassVar[tuple[str, ...]] = ()  # the rules whose values or arrays it looks at
    first_version: ClassVar[int | None]  # of the result file that holds it under its name
    is_stored_always: ClassVar[bool] = True  # or else only if it is given

    @property
    def attribute(self) -> str:
        return self.name if self.is_public else f"_{self.name}"

    @abc.abstractmethod
    def read(self, given: Any, shop: Outline) -> Any:
        """Checks what the user gave, and returns it in a form that cannot be changed."""

    def times(self, value: Any) -> Iterable[float]:
        """Every time in it, since the tick must divide them all."""
        return ()

    def derived_times(self, value: Any, shop: Outline) -> Iterable[float]:
        """Further ones, which follow from it together with other rules."""
        return ()

    @abc.abstractmethod
    def compile(self, value: Any, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        """The arrays of the plant that it changes, by name."""

    @abc.abstractmethod
    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        """Whether a search that ignored it could go wrong on these arrays."""

    @abc.abstractmethod
    def faults(self, timetable: Timetable) -> Iterator[str]:
        """A sentence for each breach."""

    def contradictions(self, value: Any, shop: Outline, arrays: ShopArrays) -> Iterator[str]:
        """A message for each proof that the compiled shop has no schedule."""
        return iter(())

    def breaches(self, timetable: Timetable) -> Iterator[Breach]:
        """Its faults, if it is made of limits that can be given up one by one."""
        return iter(())

    def without(self, value: Any, places: Collection[int]) -> Any:
        """Its value when the limits of some `breaches` are given up."""
        return value

    def delayed(self, value: Any, by: float) -> Any:
        """Its value in a shop that starts so much earlier. Only moments change, not lengths."""
        return value

    def summary(self, value: Any, job_noun: str) -> str:
        """Its line in `jsspmo inspect`, if it has one."""
        return ""

    def to_json(self, value: Any) -> Any:
        return value

    def from_json(self, stored: Any) -> Any:
        """What `read` takes. A TypeError, ValueError or KeyError marks the file as damaged."""
        return stored


def split(first: Integers, values: list[Any]) -> tuple[tuple[Any, ...], ...]:
    return tuple(tuple(values[begin:end]) for begin, end in itertools.pairwise(first.tolist()))


def machines_sharing(
    by_machine: Iterable[tuple[int, Any]], key: Callable[[Any], object]
) -> list[tuple[Any, list[int]]]:
    """Each different value with its machines, so that a file holds it once."""
    groups: dict[object, tuple[Any, list[int]]] = {}
    for machine, value in by_machine:
        groups.setdefault(key(value), (value, []))[1].append(machine)
    return list(groups.values())
