"""The shop: jobs, their routes and their dates."""

import dataclasses
import hashlib
import math
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from jsspmo._support.numbers import (
    Exact,
    Flags,
    Floats,
    Integers,
    as_exact,
    as_floats,
    plain_numbers,
    shown,
    times,
)
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model import second_release
from jsspmo.model.arguments import (
    MAX_OPERATIONS,
    ReadOnly,
    as_list,
    distinct_names,
    step_names,
)
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.axes import numbers_in
from jsspmo.model.calendar import Calendar
from jsspmo.model.clock import Clock
from jsspmo.model.compiling import compile_shop, read_rules, refuse_contradictions, settle_granule
from jsspmo.model.details import Details
from jsspmo.model.plant import Routes
from jsspmo.model.progress import Progress
from jsspmo.model.routes import flat_routes, modes_of, pairs_of, plain_step, steps_from
from jsspmo.model.rules import RULES, STEP_RULES, binding_in
from jsspmo.model.rules.families import Family, JobFamilies, families_of_steps
from jsspmo.model.rules.finished import FinishedWork
from jsspmo.model.rules.planner_pins import Pins
from jsspmo.model.rules.resources import Sizes
from jsspmo.model.rules.resumed import Resumption
from jsspmo.model.rules.rule import Outline, split
from jsspmo.model.rules.setup_tables import SetupTimes
from jsspmo.model.steps import Mode, PlainStep, Step
from jsspmo.model.time_units import parse_start, parse_time_unit

_CACHED = ("jobs", "steps", "_identity", "_fingerprint")


class Instance:
    """A job shop. It cannot be changed once made, and every argument is also an attribute.

    Args:
        jobs: Each job is a route of steps. A step is `(machine, duration)`, with machines numbered
            from 0, a choice `{machine: duration}`, or a `Step`.
        due_dates: Each job has one, and None is never missed. Without them, a job is due at its
            release plus `due_factor` times its work.
        release_dates: No step of a job starts before its release, which is 0 by default.
        weights: They multiply each job's tardiness and flow time, and are 1 by default.
        due_factor: It makes up the due dates if none are given.
        name: Results and pictures call the shop by it.
        job_names: They must differ, and are the jobs' numbers by default.
        machine_names: They must differ, and are the machines' numbers by default.
        operation_names: For each job, they label its steps.
        start: This is the date of time 0. All dates are on the wall clock of its time zone.
        time_unit: It is "s", "min", "h" or "d", and `start` needs it.
        families: Each job has one label, or a list with one for each step.
        setups: For a machine, they give the time between two families, as `{0: {("a", "b"): 2}}`.
        calendars: For a machine, a `Calendar` says when it works.
        lags: For each job, they say how long it waits after each of its steps.
        predecessors: For a job, they list the jobs that must be complete before it starts.
        running: The first step of each of these jobs is under way, so it goes first on its machine.
        resources: By its name, a tool has a count, and a crew a list of `(count, calendar)`. Those
            whose calendar is None are always in.
        batches: For a machine, this is the capacity of a load: the steps that start together there.
        unlimited: These machines do any number of steps at once, with no changes of family.
        deadlines: Each job has None or its latest completion, which no schedule misses.

    Raises:
        InputError: An argument is malformed, or contradicts another. The message names it.
    """

    name: str | None
    job_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    operation_names: tuple[tuple[str, ...], ...] | None
    due_dates: tuple[float | None, ...]
    release_dates: tuple[float, ...]
    weights: tuple[float, ...]
    due_factor: float
    start: datetime | None
    time_unit: str | None
    families: JobFamilies | None = None
    setups: Mapping[int, SetupTimes] = ReadOnly()
    calendars: Mapping[int, Calendar] = ReadOnly()
    lags: tuple[tuple[float, ...], ...] | None = None
    predecessors: Mapping[int, tuple[int, ...]] = ReadOnly()
    running: tuple[int, ...] = ()
    resources: Sizes = ReadOnly()
    batches: Mapping[int, float] = ReadOnly()
    unlimited: tuple[int, ...] = ()
    deadlines: tuple[float | None, ...] | None = None
    _granule: float | None = None
    _planner_pins: Pins | None = None
    _finished = FinishedWork()
    _details = Details()
    _resumed = Resumption()
    _progress = Progress()
    _counts_release = False  # in made-up due dates, which the first release did not

    def __init__(
        self,
        jobs: Iterable[Iterable[PlainStep | Step | Mode]],
        due_dates: Iterable[float | None] | None = None,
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
        families: Iterable[Family | Iterable[Family]] | None = None,
        setups: Mapping[int, SetupTimes] | None = None,
        calendars: Mapping[int, Calendar] | None = None,
        lags: Iterable[Iterable[float]] | None = None,
        predecessors: Mapping[int, Iterable[int]] | None = None,
        running: Iterable[int] | None = None,
        resources: Mapping[str, float | Iterable[tuple[float, Calendar | None]]] | None = None,
        batches: Mapping[int, float] | None = None,
        unlimited: Iterable[int] | None = None,
        deadlines: Iterable[float | None] | None = None,
    ) -> None:
        self._read(**{name: value for name, value in locals().items() if name != "self"})

    def _read(
        self,
        jobs: Any,
        due_dates: Iterable[float | None] | None = None,
        release_dates: Iterable[float] | None = None,
        weights: Iterable[float] | None = None,
        due_factor: float = 1.5,
        name: str | None = None,
        job_names: Iterable[str] | None = None,
        machine_names: Iterable[str] | None = None,
        operation_names: Iterable[Iterable[str]] | None = None,
        start: str | date | None = None,
        time_unit: str | None = None,
        decimals: int = 0,
        **rules: Any,
    ) -> None:
        flat = flat_routes(jobs)
        lengths, operation = flat.lengths, flat.operations()
        first = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
        self.name = None if name is None else str(name)
        self.job_names = distinct_names("job_names", job_names, len(lengths))
        if len(self.job_names) != len(lengths):
            raise InputError(f"job_names has {len(self.job_names)} names for {len(lengths)} jobs")
        self.operation_names = step_names(operation_names, lengths)
        self.start, self.time_unit = parse_start(start), parse_time_unit(time_unit)
        if self.start is not None and self.time_unit is None:
            raise InputError("start needs a time_unit: say whether times are in s, min, h or d")

        def describe(mode: int) -> str:
            return self._describe(int(operation[mode]), first)

        machine = self._read_machines(flat.machines, machine_names, describe)
        durations = as_exact(flat.durations, lambda mode: f"the duration of {describe(mode)}")
        releases = self._per_job("release date", release_dates, default=0)
        self.release_dates = tuple(plain_numbers(releases.floats()))
        outline = self._outline(Routes(first, operation, machine), {})
        read_rules(outline, flat.rules(operation) | rules)
        settle_granule(outline, durations, decimals)
        for rule in RULES:
            if rule.name in outline.values:
                setattr(self, rule.attribute, outline.values[rule.name])

        def with_dates(tick: Fraction, **arrays: Any) -> ShopArrays:
            work = np.add.reduceat(arrays["duration"], first[:-1])
            due, due_unit, has_due = self._read_due_dates(
                due_dates, due_factor, arrays["release"], work, tick
            )
            weight = self._per_job("weight", weights, default=1)
            self.weights = tuple(plain_numbers(weight.floats()))
            dates: dict[str, Any] = {"due": due, "due_unit": due_unit, "has_due": has_due}
            return ShopArrays(
                tick, first, **arrays, **dates, weight=weight.counts, weight_scale=weight.scale
            )

        self._arrays = compile_shop(outline, durations, with_dates)
        refuse_contradictions(outline, self._arrays)

    def _outline(self, routes: Routes, values: dict[str, Any]) -> Outline:
        name_of = partial(self._describe, first=routes.first)
        names = self.job_names, self.machine_names
        return Outline(routes, *names, self.release_dates, name_of, Clock(self), values)

    def _compile_again(self, operation: Integers, machine: Integers, duration: Floats) -> None:
        """From its attributes and its modes. The dates and weights do not depend on the tick."""
        shop = self._arrays
        outline = self._outline(Routes(shop.first, operation, machine), rules_of(self))
        durations = as_exact(duration.tolist(), str)
        vars(self)["_arrays"] = compile_shop(outline, durations, partial(dataclasses.replace, shop))

    def _read_machines(
        self, machines: list[Any], names: Iterable[str] | None, describe: Callable[[int], str]
    ) -> Integers:
        def label(mode: int) -> str:
            return f"the machine number of {describe(mode)}"

        numbers = as_floats(machines, label)
        count = int(min(numbers.max() + 1, MAX_OPERATIONS))
        self.machine_names = distinct_names("machine_names", names, count)
        wrong = (numbers != np.rint(numbers)) | (numbers >= len(self.machine_names))
        if wrong.any():
            index = int(wrong.argmax())
            raise InputError(
                f"{label(index)} is {shown(machines[index])}:"
                f" give a whole number from 0 to {len(self.machine_names) - 1:,}"
            )
        return numbers.astype(np.int64)

    def _read_due_dates(
        self,
        due_dates: Iterable[float | None] | None,
        due_factor: float,
        release: Integers,
        work: Integers,
        tick: Fraction,
    ) -> tuple[Integers, Fraction, Flags | None]:
        """The due dates as whole multiples of a unit, that unit, and which jobs have one."""
        exact = as_exact([due_factor], lambda _: "due_factor")
        self.due_factor, has_due = float(exact.floats()[0]), None
        self._due_dates_made_up, self._counts_release = due_dates is None, True
        if due_dates is None:
            counts, unit = _made_up(
                Fraction(int(exact.counts[0]), exact.scale), release, work, tick
            )
        else:
            given = as_list("the due dates", due_dates)
            if any(one is None for one in given):
                has_due = np.array([one is not None for one in given])
            known = [0 if one is None else one for one in given]
            counts, scale = self._per_job("due date", known, signed=True)
            unit = Fraction(1, scale)
        dates = enumerate(plain_numbers(times(counts, unit)))
        self.due_dates = tuple(d if has_due is None or has_due[job] else None for job, d in dates)
        return counts, unit, has_due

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
    def jobs(self) -> tuple[tuple[PlainStep, ...], ...]:
        """`jobs[j][k]` is step k of job j: its machine and duration, or a mapping of them.

        Of two modes on one machine it has the shorter. `steps` has all modes, and their rules.
        """
        shop, pairs = self._arrays, pairs_of(self._arrays)
        if len(pairs) == shop.operations:
            return split_by_job(self, pairs)
        choices = split(plant_of(shop).activities.first_mode, pairs)
        return split_by_job(self, list(map(plain_step, choices)))

    @cached_property
    def steps(self) -> tuple[tuple[Step, ...], ...]:
        """`steps[j][k]` is step k of job j as a `Step`, however it was given."""
        return _steps_of(self)

    @property
    def best_known_makespan(self) -> int | None:
        """A bundled instance has one, whatever its due dates and weights. Others have None."""
        from jsspmo.formats.benchmarks.best_known import best_known_makespan

        return best_known_makespan(self)

    def to_dict(self) -> dict[str, Any]:
        """Returns the whole shop, with its names and rules, in a dictionary that JSON can hold."""
        from jsspmo.formats.stored_shop import shop_to_dict

        return shop_to_dict(self)

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Instance":
        """Returns the shop that `to_dict` gave, in this release or an earlier one.

        Args:
            document: It is that dictionary, perhaps after a passage through JSON.

        Raises:
            InputError: It is damaged, or is from a later version.
        """
        from jsspmo.formats.stored_shop import shop_from_dict

        return shop_from_dict(document)

    @cached_property
    def _identity(self) -> str:
        return _digest(with_finished_work(self, FinishedWork()))

    @cached_property
    def _fingerprint(self) -> str:
        shop = self._arrays
        if shop.plant and binding_in(shop) <= second_release.RULES_THEN:
            return _digest(self, second_release.fingerprint_numbers(shop, shop.plant))
        return _digest(self)

    def __eq__(self, other: object) -> bool:
        """Shops are equal when their routes, durations, dates, weights and rules are.

        Names do not count, nor does what finished steps left behind.
        """
        return isinstance(other, Instance) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __setattr__(self, name: str, value: object) -> None:
        if "_arrays" in self.__dict__:
            raise AttributeError(f"an Instance cannot be changed: make a new one with that {name}")
        super().__setattr__(name, value)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds a plant's modes and not its arrays, which a later release may change."""
        state = _without_caches(vars(self))
        if self._arrays.plant:
            state["_modes"] = modes_of(self._arrays)
            state["_arrays"] = dataclasses.replace(self._arrays, plant=None)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = _without_caches(state if "_arrays" in state else _from_first_release(state))
        modes, plant = state.pop("_modes", None), state["_arrays"].plant
        if isinstance(plant, second_release.PlantArrays):
            modes = plant.modes(state["_arrays"].tick)
        vars(self).update(state)
        if modes:
            self._compile_again(*modes)

    def __repr__(self) -> str:
        size = len(self.job_names), len(self.machine_names), self._arrays.operations
        title = f"Instance {self.name}" if self.name else "Instance"
        return "<{}: {} jobs, {} machines, {} operations>".format(title, *size)


def arrays_of(instance: Instance) -> ShopArrays:
    return instance._arrays


def details_of(instance: Instance) -> Details:
    return instance._details


def attach_details(instance: Instance, details: Details) -> None:
    """Only for the reader that has just made `instance`."""
    vars(instance)["_details"] = details


def progress_of(instance: Instance) -> Progress:
    return instance._progress


def with_progress(instance: Instance, progress: Progress) -> Instance:
    if progress == instance._progress:
        return instance
    twin = Instance.__new__(Instance)
    vars(twin).update(vars(instance), _progress=progress)
    return twin


def resumption_of(instance: Instance) -> Resumption:
    return instance._resumed


def rules_of(instance: Instance) -> dict[str, Any]:
    """The value of each rule that was given, by its name."""
    values = {rule.name: getattr(instance, rule.attribute, None) for rule in RULES}
    return {name: value for name, value in values.items() if value}


def make_instance(jobs: Any, **keywords: Any) -> Instance:
    """As Instance does, but it takes the rules that are not public too.

    With `decimals`, the shares of a transfer are rounded to at least so many.
    """
    instance = Instance.__new__(Instance)
    instance._read(jobs, **keywords)
    return instance


def routes_of(instance: Instance) -> tuple[tuple[PlainStep | Step, ...], ...]:
    """Its `jobs`, unless those would lose a step's rules, one of its modes or their order."""
    plant = instance._arrays.plant
    is_plain = rules_of(instance).keys().isdisjoint(rule.name for rule in STEP_RULES)
    if is_plain and (plant is None or plant.has_modes_by_machine):
        return instance.jobs
    return _steps_of(instance)  # which, unlike `instance.steps`, does not keep them


def _steps_of(instance: Instance) -> tuple[tuple[Step, ...], ...]:
    first_mode = plant_of(instance._arrays).activities.first_mode
    steps = steps_from(first_mode, pairs_of(instance._arrays), rules_of(instance))
    return split_by_job(instance, steps)


def step_families(instance: Instance) -> list[Family]:
    return families_of_steps(instance.families, np.diff(instance._arrays.first).tolist())


def finished_work_of(instance: Instance) -> FinishedWork:
    return instance._finished


def with_finished_work(instance: Instance, finished: FinishedWork) -> Instance:
    """The same shop with other finished work, whose times must have at most six decimals."""
    if finished == instance._finished:
        return instance
    return recompiled(instance, modes_of(instance._arrays), _finished=finished)


def recompiled(
    instance: Instance, modes: tuple[Integers, Integers, Floats], **changed: Any
) -> Instance:
    """With these modes and attributes. Contradictions are left for a search to find."""
    twin = Instance.__new__(Instance)
    vars(twin).update(_without_caches(vars(instance)), **changed)
    twin._compile_again(*modes)
    return twin


def refuse_contradictions_in(instance: Instance) -> None:
    """Of a shop that was recompiled."""
    shop = instance._arrays
    routes = Routes(shop.first, *modes_of(shop)[:2])
    refuse_contradictions(instance._outline(routes, rules_of(instance)), shop)


def fingerprint(instance: Instance) -> str:
    """Equal for shops with the same numbers, whatever their names or a classic one's numbering.

    Stored experiment folders rely on it, so a shop that a release could hold keeps its formula.
    """
    return instance._fingerprint


def _digest(instance: Instance, of_routes: Iterable[Any] | None = None) -> str:
    shop = instance._arrays
    if of_routes is None and shop.plant:
        of_routes = numbers_in(shop.plant, shop.tick)
    elif of_routes is None:
        _, first_use, machines = np.unique(shop.machine, return_index=True, return_inverse=True)
        of_routes = first_use[machines], times(shop.duration, shop.tick)
    due_dates = [math.inf if date is None else date for date in instance.due_dates]
    digest = hashlib.sha256()
    for numbers in (shop.first, *of_routes, due_dates, instance.release_dates, instance.weights):
        digest.update((np.asarray(numbers, dtype=np.float64) + 0.0).astype("<f8").tobytes())
    return digest.hexdigest()[:16]


def _without_caches(state: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in state.items() if name not in _CACHED}


def has_made_up_due_dates(instance: Instance) -> bool:
    return instance._due_dates_made_up


def describe_operation(instance: Instance, operation: int) -> str:
    """An operation as messages name it."""
    return instance._describe(operation, instance._arrays.first)


def split_by_job(instance: Instance, per_operation: list[Any]) -> tuple[tuple[Any, ...], ...]:
    return split(instance._arrays.first, per_operation)


def _made_up(
    factor: Fraction, release: Integers, work: Integers, tick: Fraction
) -> tuple[Integers, Fraction]:
    """Due dates as counts, and their unit."""
    if not release.any():
        return work, tick * factor
    if int(release.max()) * factor.denominator + int(work.max()) * factor.numerator >= 2**62:
        raise InputError("due_factor makes due dates too large to hold exactly: use fewer decimals")
    return release * factor.denominator + work * factor.numerator, tick / factor.denominator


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


def size_of(shop: Instance, separator: str) -> str:
    sizes = len(shop.job_names), len(shop.machine_names), arrays_of(shop).operations
    return separator.join(map(counted, sizes, ("job", "machine", "operation")))
