"""The layouts of the rows of numbers under a benchmark's header."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from jsspmo._support.numbers import format_number
from jsspmo.errors import InputError
from jsspmo.formats.draft import Draft
from jsspmo.formats.remarks import remark
from jsspmo.model.steps import PlainStep, Step


class Line(NamedTuple):
    number: int
    values: list[float]


class Body(NamedTuple):
    """An instance's rows, and what the header and the text around them say."""

    jobs: int
    machines: int
    lines: list[Line]
    machines_first: bool | None
    ends_mid_line: bool


class Route(NamedTuple):
    machines: Sequence[float]
    durations: Sequence[float]
    machines_line: int
    durations_line: int
    choices: Sequence[int] = ()  # how many of its pairs each step has, if not one


def standard(body: Body) -> Draft:
    """A row for each job, of machine and duration pairs."""
    routes, is_numbered = [], _numbers_its_jobs(body.lines)
    for number, values in body.lines:
        pairs = _without_end_mark(values[1:] if is_numbered else values)
        if len(pairs) % 2 or not pairs:
            raise InputError(
                f"line {number} has {len(pairs)} numbers, not pairs of machine and duration: add"
                " the missing one, or copy the file again if it is cut off"
            )
        routes.append(Route(pairs[::2], pairs[1::2], number, number))
    draft = _draft(routes, body.machines, "standard layout")
    _check_last_row(body, routes)
    return draft


def _numbers_its_jobs(lines: list[Line]) -> bool:
    """Whether each row has the job's number before its pairs."""
    first = lines[0].values[0]
    return (
        len(lines) > 1
        and first in (0, 1)
        and all(
            line.values[0] == job and len(_without_end_mark(line.values)) % 2
            for job, line in enumerate(lines, int(first))
        )
    )


def _without_end_mark(values: list[float]) -> list[float]:
    """Rows may end with -1 -1, or be padded to one length with it."""
    end = len(values)
    while end >= 2 and values[end - 2] == values[end - 1] == -1:
        end -= 2
    return values[: end - 1] if end % 2 and values[end - 1] == -1 else values[:end]


def _check_last_row(body: Body, routes: list[Route]) -> None:
    """Jobs may differ in length, so only a last row that alone breaks the pattern looks cut."""
    *others, last = body.lines
    if len(others) > 1 and last.values[-1] != -1 and all(o.values[-1] == -1 for o in others):
        if len(last.values) < len(others[0].values) or len({len(o.values) for o in others}) > 1:
            raise InputError(
                f"line {last.number} lacks the -1 -1 that ends the other rows, so the file looks"
                " cut off: copy it again, or add the -1 -1"
            )
    elif len(others) > 3 and all(len(route.machines) == body.machines for route in routes[:-1]):
        count = len(routes[-1].machines)
        if count < body.machines and last.values[-1] != -1:
            doubt = (
                f"line {last.number} has {count} operations where every other job has"
                f" {body.machines}, so the file looks cut off: copy it again, or end that line with"
                " -1 -1 if it is whole"
            )
            if body.ends_mid_line:
                raise InputError(doubt)
            remark(doubt)


def taillard(body: Body) -> Draft:
    """A matrix of durations and a matrix of machines."""
    for number, values in body.lines:
        if len(values) != body.machines:
            raise InputError(
                f"line {number} has {len(values)} numbers where the header promises"
                f" {body.machines}: complete it, or copy the file again if it is cut off"
            )
    times, machines = body.lines[: body.jobs], body.lines[body.jobs :]
    machines_first = body.machines_first
    if machines_first is None:
        machines_first = _are_orders(times) and not _are_orders(machines)
    if machines_first:
        times, machines = machines, times
    rows = zip(machines, times, strict=True)
    routes = [Route(m.values, t.values, m.number, t.number) for m, t in rows]
    return _draft(routes, body.machines, "Taillard's layout")


def _are_orders(lines: list[Line]) -> bool:
    return all(is_order(line.values) for line in lines)


def is_order(machines: Sequence[float]) -> bool:
    """Whether `machines` holds every machine once."""
    count = len(machines)
    return sorted(machines) in (list(range(count)), list(range(1, count + 1)))


def fjsplib(body: Body) -> Draft:
    """A row for each job: its length, then for each operation a count and that many pairs."""
    routes = []
    for number, values in body.lines[: body.jobs]:
        offsets = _fjsplib_offsets(values)
        if offsets is None:
            raise InputError(
                f"line {number} does not hold the {format_number(values[0])} operations that it"
                " promises: complete it, or copy the file again if it is cut off"
            )
        counts = [int(values[offset]) for offset in offsets]
        steps = (values[at + 1 : at + 1 + 2 * n] for at, n in zip(offsets, counts, strict=True))
        pairs = [value for step in steps for value in step]
        routes.append(Route(pairs[::2], pairs[1::2], number, number, counts))
    draft = _draft(routes, body.machines, "FJSPLIB layout")
    if len(body.lines) > body.jobs:
        _add_setups(draft, body)
    return draft


def has_setups(body: Body) -> bool:
    """Whether FJSPLIB's rows are followed by one with a number for each step of the shop."""
    jobs, rest = body.lines[: body.jobs], body.lines[body.jobs :]
    is_flexible = bool(rest) and all(_fjsplib_offsets(line.values) for line in jobs)
    return is_flexible and len(rest[0].values) == sum(line.values[0] for line in jobs)


def _add_setups(draft: Draft, body: Body) -> None:
    """Each machine has a matrix from step to step, so each step is a family of its own."""
    families = [[f"{j}.{k}" for k in range(len(job))] for j, job in enumerate(draft.jobs)]
    names, rows = list(itertools.chain(*families)), body.lines[body.jobs :]
    odd = next((row for row in rows if len(row.values) != len(names)), None)
    if odd or len(rows) != body.machines * len(names):
        raise InputError(
            f"line {(odd or rows[-1]).number}: the setups need {len(names)} rows of {len(names)}"
            " numbers for each machine: complete them, or copy the file again if it is cut off"
        )
    able = defaultdict(list)
    for place, step in enumerate(itertools.chain(*draft.jobs)):
        assert not isinstance(step, Step)
        for machine in step[:1] if isinstance(step, tuple) else step:
            able[int(machine)].append(place)
    setups = {
        machine: {
            (names[before], names[after]): rows[machine * len(names) + before].values[after]
            for before in steps
            for after in steps
        }
        for machine, steps in able.items()
    }
    draft.keywords |= {"families": families, "setups": setups}
    draft.notes.append("setups from step to step")


def _fjsplib_offsets(values: list[float]) -> list[int] | None:
    offsets, offset = [], 1
    while offset < len(values) and values[offset] >= 1 and values[offset] % 1 == 0:
        offsets.append(offset)
        offset += 1 + 2 * int(values[offset])
    return offsets if offsets and offset == len(values) and len(offsets) == values[0] else None


def tardiness(body: Body) -> Draft:
    """A row for each job: release, due date, weight, a count and that many pairs."""
    for number, values in body.lines:
        if not _is_tardiness_row(values):
            raise InputError(
                f"line {number} is not a release, a due date, a weight, a count and that many"
                " pairs: complete it, or copy the file again if it is cut off"
            )
        for what, value in (("release", values[0]), ("weight", values[2])):
            if value < 0:
                raise _negative(number, what, value)
    routes = [Route(values[4::2], values[5::2], number, number) for number, values in body.lines]
    draft = _draft(routes, body.machines, "rows of release, due date, weight and route")
    for column, keyword in enumerate(("release_dates", "due_dates", "weights")):
        draft.keywords[keyword] = [line.values[column] for line in body.lines]
    return draft


def _is_tardiness_row(values: list[float]) -> bool:
    return len(values) > 4 and len(values) == 4 + 2 * values[3]


def _negative(line: int, what: str, value: float) -> InputError:
    return InputError(f"line {line} has the {what} {format_number(value)}: it cannot be negative")


def _draft(routes: list[Route], count: int, layout: str) -> Draft:
    """Checks the routes, and numbers their machines from 0 under the file's own names."""
    used = {machine for route in routes for machine in route.machines}
    first = 1 if count in used and 0 not in used else 0
    wrong = {m for m in used if m % 1 or not first <= m < count + first}
    for route in routes:
        if wrong and (machine := _first_of(route.machines, wrong)) is not None:
            raise InputError(
                f"line {route.machines_line} has the machine {format_number(machine)}, but the"
                f" header promises {count}: number them from 0 to {count - 1} or from 1 to {count}"
            )
        if min(route.durations) < 0:
            raise _negative(route.durations_line, "duration", min(route.durations))
    index = {machine: int(machine) - first for machine in used}
    jobs = [_steps(route, index) for route in routes]
    names = [str(machine + first) for machine in range(count)]
    return Draft(jobs, machine_names=names, notes=[layout])


def _steps(route: Route, index: dict[float, int]) -> Sequence[PlainStep]:
    pairs = zip(map(index.__getitem__, route.machines), route.durations, strict=True)
    if len(route.choices) in (0, len(route.machines)):
        return list(pairs)
    steps = []
    for step, count in enumerate(route.choices, 1):
        choice: dict[int, float] = {}
        for machine, duration in itertools.islice(pairs, count):
            if choice.setdefault(machine, duration) != duration:
                raise InputError(
                    f"line {route.machines_line} gives operation {step} two durations on one"
                    " machine: keep one"
                )
        steps.append(choice)
    return steps


def _first_of(values: Iterable[float], wanted: set[float]) -> float | None:
    return next((value for value in values if value in wanted), None)


READERS: dict[str, Callable[[Body], Draft]] = {
    "standard": standard,
    "taillard": taillard,
    "fjsplib": fjsplib,
    "tardiness": tardiness,
}
# The layouts whose rows count their own contents, and so seldom fit by chance.
ROW_TESTS: dict[str, Callable[[list[float]], bool]] = {
    "fjsplib": lambda values: _fjsplib_offsets(values) is not None,
    "tardiness": _is_tardiness_row,
}
