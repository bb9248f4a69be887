"""Checks on a plant's rules: families, setups, calendars, lags, predecessors and running steps."""

import graphlib
import itertools
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from jsspmo._support.numbers import Floats, Integers, as_exact, as_float, plain_numbers, shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.model.arguments import ReadOnly, as_list, as_mapping
from jsspmo.model.calendar import Calendar

Family = str | int | None
SetupTimes = Mapping[tuple[Family, Family], float]


def read_families(families: Any, lengths: list[int], job_names: Sequence[str]) -> tuple[Any, ...]:
    """For each job, its label or a tuple of them."""

    def label(value: object, job: str) -> Family:
        if value is None or isinstance(value, str):
            return value and str(value)
        if isinstance(value, numbers.Integral):
            return int(value)
        raise InputError(f"a family of job {job} is {shown(value)}: give a text or a whole number")

    return tuple(
        tuple(label(one, job) for one in _per_step("families", entry, length, job))
        if isinstance(entry, Iterable) and not isinstance(entry, str)
        else label(entry, job)
        for entry, length, job in zip(
            _per_job("families", families, len(lengths)), lengths, job_names, strict=True
        )
    )


def families_of_steps(families: Iterable[Any], lengths: list[int]) -> list[Family]:
    own = (f if isinstance(f, tuple) else (f,) * n for f, n in zip(families, lengths, strict=True))
    return list(itertools.chain.from_iterable(own))


def read_lags(
    lags: Any, lengths: list[int], job_names: Sequence[str], describe: Callable[[int], str]
) -> Floats:
    rows = zip(_per_job("lags", lags, len(lengths)), lengths, job_names, strict=True)
    flat = [lag for row, length, job in rows for lag in _per_step("lags", row, length, job)]
    return as_exact(flat, lambda i: f"the lag after {describe(i)}").floats()


def read_calendars(calendars: Any, machines: int) -> ReadOnly[int, Calendar]:
    given = _by_number("calendars", calendars, "machine", machines, "{0: Calendar([(6, 22)], 24)}")
    for machine, calendar in given.items():
        if not isinstance(calendar, Calendar):
            raise InputError(f"calendars gives {shown(calendar)} for {machine}: give a Calendar")
    return ReadOnly(given.items())


def read_setups(setups: Any, machines: int, used: set[Family]) -> ReadOnly[int, SetupTimes]:
    given = _by_number("setups", setups, "machine", machines, '{0: {("red", "blue"): 1.5}}')
    tables: dict[int, SetupTimes] = {}  # machines often share one
    for machine, table in given.items():
        if id(table) not in tables:
            tables[id(table)] = _setup_times(table, machine)
    _check_families({pair for table in tables.values() for pair in table}, used)
    return ReadOnly((machine, tables[id(table)]) for machine, table in given.items())


def _setup_times(table: Any, machine: int) -> SetupTimes:
    pairs = list(as_mapping(f"the setups of machine {machine}", table, '{("red", "blue"): 1.5}'))
    for pair in pairs:
        is_pair = isinstance(pair, tuple) and len(pair) == 2
        if not is_pair or not all(isinstance(f, str | numbers.Integral | None) for f in pair):
            raise InputError(
                f"the setups of machine {machine} have {shown(pair)} where two families belong"
            )
    times = as_exact(list(table.values()), lambda i: f"the setup {pairs[i]} of machine {machine}")
    return ReadOnly(zip(pairs, plain_numbers(times.floats()), strict=True))


def _check_families(pairs: set[tuple[Family, Family]], used: set[Family]) -> None:
    """A plant's whole matrix may have families that no order has this week. A slip looks unlike
    that: it stands on one side only, or leaves a family of the orders out.
    """
    before, after = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
    unused = (before - {None} | after) - used
    if used - {None} and used - {None} <= before | after:
        unused -= before & after - {None}
    if unused:
        known = listed(sorted(map(str, used - {None})))
        remedy = f"the steps have {known}" if known else "give the jobs their families"
        raise InputError(f"setups names the family {shown(min(unused, key=str))}, but {remedy}")


def read_predecessors(
    predecessors: Any, job_names: Sequence[str]
) -> ReadOnly[int, tuple[int, ...]]:
    jobs = len(job_names)
    graph = {}
    for job, parts in _by_number("predecessors", predecessors, "job", jobs, "{2: [0, 1]}").items():
        given = as_list(f"the predecessors of job {job_names[job]}", parts)
        graph[job] = tuple(sorted({_number("predecessors", one, "job", jobs) for one in given}))
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        circle = listed([job_names[job] for job in error.args[1][:0:-1]])
        raise InputError(
            f"predecessors has a circle: the jobs {circle} wait for each other"
        ) from None
    return ReadOnly((job, parts) for job, parts in graph.items() if parts)


def read_running(
    running: Any,
    job_names: Sequence[str],
    machines: Integers,
    releases: Integers,
    predecessors: Mapping[int, tuple[int, ...]],
) -> tuple[int, ...]:
    """`machines` has that of each job's first step, or -1 for a choice."""
    jobs = {_number("running", one, "job", len(job_names)) for one in as_list("running", running)}
    holders: dict[int, int] = {}
    for job in sorted(jobs):
        other = holders.setdefault(int(machines[job]), job)
        for is_wrong, fault in (
            (machines[job] < 0, "its first step has a choice: give the machine that it is on"),
            (releases[job] > 0, "its release is still to come: make that 0"),
            (job in predecessors, "it waits for other jobs: leave out its predecessors"),
            (other != job, f"so is job {job_names[other]} on the same machine: keep one"),
        ):
            if is_wrong:
                raise InputError(f"job {job_names[job]} is running, but {fault}")
    return tuple(sorted(jobs))


def _per_job(what: str, values: Any, jobs: int) -> list[Any]:
    if len(given := as_list(what, values)) != jobs:
        raise InputError(f"{what} has {len(given)} entries for {jobs} jobs: give one for each")
    return given


def _per_step(what: str, values: Any, steps: int, job: str) -> list[Any]:
    if len(given := as_list(f"the {what} of job {job}", values)) != steps:
        raise InputError(f"job {job} has {len(given)} {what} for {steps} steps: give one for each")
    return given


def _by_number(what: str, values: Any, kind: str, count: int, example: str) -> dict[int, Any]:
    given = as_mapping(what, values, example)
    return dict(sorted((_number(what, key, kind, count), given[key]) for key in given))


def _number(what: str, value: object, kind: str, count: int) -> int:
    number = as_float(value)
    if not (number.is_integer() and 0 <= number < count):
        raise InputError(
            f"{what} names the {kind} {shown(value)}, which the shop does not have: give a number"
            f" from 0 to {count - 1:,}"
        )
    return int(number)
