"""Turning the cells into numbers in one unit of time, and the operations into a shop."""

import math
import operator
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from jsspmo._support.numbers import shown
from jsspmo._support.text import counted
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.job_values import JobCells, find_cells, per_job
from jsspmo.formats.reading.operations import Operations, Routes, counts_pieces, for_some_pieces
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.releases import read_steps_releases, set_steps_releases_apart
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import JOB_ROLES, ROLES
from jsspmo.formats.tables.table import Entries, Found, filled_columns, mapping
from jsspmo.model.arguments import MAX_MODES
from jsspmo.model.details import Details
from jsspmo.model.steps import PlainStep
from jsspmo.model.time_units import SECONDS_PER_UNIT

_TIMES_OF_REPORTS = "actual start", "actual end", "remaining", "share done"
_TIMES_OF_STEPS: tuple[str, ...] = (
    *("setup", "lag", "max wait before", "max wait after", "material", "fixed start", "crew size"),
    *_TIMES_OF_REPORTS,
)
_TIMES_OF_KIND = {
    **dict.fromkeys(("downtime", "overtime"), ("time", "date", "from", "to")),
    **dict.fromkeys(("shifts", "breaks"), ("date", "valid from", "valid to")),
    "setups": ("time",),
    "progress": _TIMES_OF_REPORTS,
    "machines": ("efficiency", "crew size"),
}
_PARTS_OF_A_UNIT = 10_000  # to which a share of a run is rounded up


class Times(NamedTuple):
    """What the steps take, by entry, before anything about people or the machines' speed."""

    runs: list[float]
    setups: list[float] | None
    fixed: list[float] | None  # the setup and the teardown
    of_machines: dict[int, tuple[float, float]]  # the same two, for the steps that have neither
    running: dict[int, int]  # with its machine
    remaining: dict[int, float]
    releases: dict[int, float]  # those of single steps

    def parts(self, first: int, entry: int, machine: int) -> tuple[float, float, float]:
        """The setup; all that a faster machine does not shorten; and the rest."""
        setup, fixed = (own[entry] if own else 0 for own in (self.setups, self.fixed))
        if machine in self.of_machines and not (self.fixed and self.fixed[first]):
            setup, fixed = (
                setup + self.of_machines[machine][0],
                fixed + self.of_machines[machine][1],
            )
        return setup, fixed, self.runs[entry]


def cells_of_jobs(operations: Operations) -> list[JobCells]:
    is_per_piece = any(counts_pieces(table, operations) for table in operations.row_jobs)
    return find_cells(operations, (*JOB_ROLES, "quantity") if is_per_piece else JOB_ROLES)


def make_converter(
    operations: Operations, cells: list[JobCells], found: Found, options: Options
) -> Converter:
    """The cells of the jobs' own values help to settle it."""
    others = [*(own.entries for own in cells), *_other_times(operations, found)]
    return Converter(options, operations.durations, others)


def convert_values(
    operations: Operations,
    routes: Routes,
    machines: Machines,
    branches: Branches,
    running: dict[int, int],
    shared: Collection[int],
    cells: list[JobCells],
    converter: Converter,
    options: Options,
) -> tuple[Draft, Times]:
    runs = durations = _for_the_quantity(operations, routes, cells, converter, options)
    remaining = _shorten_begun_steps(operations, runs, running)
    only_setups, fixed = _setups(operations, converter)
    columns, setups = {}, fixed
    # The Setup of a furnace or a subcontractor is its fixed time, which is not over once it runs.
    set_up = {entry for entry, machine in running.items() if machine not in shared}
    if setups:
        setups = [0.0 if e in set_up else t for e, t in enumerate(setups)] if set_up else setups
        durations = list(map(operator.add, durations, setups))
        unit = f" ({converter.unit})" if converter.unit else ""
        columns[f"setup in duration{unit}"] = [setups[entry] for entry in routes.in_order()]
        operations.notes.append("setup times added to the durations")
    if remaining:
        durations = [remaining.get(entry, time) for entry, time in enumerate(durations)]
    converter.work = sum(durations)
    apart = set_steps_releases_apart(operations, routes, branches, cells)
    keywords: dict[str, Any] = {
        column.keyword: per_job(role, routes.entries, cells, converter)
        for role, column in ROLES.items()
        if column.keyword
    }
    releases = read_steps_releases(operations, routes, apart, keywords["release_dates"], converter)
    steps = _steps(operations, routes, machines, durations, running)
    of_machines = {
        machine: _of_a_machine(own, converter) for machine, own in machines.setups.items()
    }
    if of_machines:
        has_own = [
            entry in set_up or entry in remaining or bool(setups and setups[entry])
            for entry in routes.in_order()
        ]
        extra = {machine: once for machine, (_, once) in of_machines.items()}
        steps = _with_machines_setups(steps, iter(has_own), extra)
        operations.notes.append("the machines' setup times added to the durations")
    draft = Draft(
        steps,
        job_names=list(routes.entries),
        machine_names=machines.names,
        operation_names=routes.labels,
        keywords=keywords,
        time_unit=converter.unit if converter.unit in SECONDS_PER_UNIT else None,
        options=options,
        details=Details(
            columns,
            machines.centres if any(machines.centres) else (),
            has_status=operations.is_running is not None,
        ),
    )
    if running:
        jobs = [job for job, route in enumerate(routes.entries.values()) if route[0] in running]
        draft.keywords["running"] = jobs
        if of_jobs := keywords["release_dates"]:
            for job in jobs:
                of_jobs[job] = 0
        operations.notes.append(counted(len(running), "running step"))
    return draft, Times(runs, only_setups, fixed, of_machines, running, remaining, releases)


def _shorten_begun_steps(
    operations: Operations, runs: list[float], running: Collection[int]
) -> dict[int, float]:
    """Leaves in `runs` what is left of them. Returns the times left of the `running` entries."""
    remaining = {}
    of_running = {(operations.jobs[entry], operations.reports[entry]) for entry in running}
    for entry, report in operations.reports.items():
        if report.time_left is None:
            if report.share is not None and report.share != 1:
                parts = round(runs[entry] * report.share * _PARTS_OF_A_UNIT, 4)
                runs[entry] = math.ceil(parts) / _PARTS_OF_A_UNIT
        elif entry in running:
            remaining[entry] = report.time_left
        elif (operations.jobs[entry], report) not in of_running:  # as its other machines are
            runs[entry] = report.time_left
    return remaining


def _other_times(operations: Operations, found: Found) -> Iterator[Entries]:
    """They too show the decimal mark and the order of dates."""
    tables = [(operations.durations.table, _TIMES_OF_STEPS)]
    tables += [
        (table, roles) for kind, roles in _TIMES_OF_KIND.items() for table in found.of_kind(kind)
    ]
    for table, roles in tables:
        for role in roles:
            yield from (entries for entries, _ in filled_columns(table, role))
    for table in found.of_kind("setup matrix"):
        for column in range(1, len(table.headings)):
            yield Entries(table, (), (), table.cells(column))


def _for_the_quantity(
    operations: Operations,
    routes: Routes,
    cells: list[JobCells],
    converter: Converter,
    options: Options,
) -> list[float]:
    durations, first = converter.durations(operations.durations), operations.durations.heading()
    if quantities := per_job("quantity", routes.entries, cells, converter):
        headings = operations.durations.table.headings
        # One heading may speak for those after it, but a rate says nothing of a duration.
        usual = 0 if first.is_rate else first.pieces
        per = {c: headings[c].pieces or usual for c in set(operations.durations.columns)}
        pieces = dict(zip(routes.entries, quantities, strict=True))
        rows = zip(durations, operations.jobs, operations.durations.columns, strict=True)
        how = "are the quantity over the rate" if first.is_rate else "multiplied by the quantity"
        operations.notes.append(f"durations {how}")
        return [time * (pieces[job] or 0) / per[c] if per[c] else time for time, job, c in rows]
    if (own := for_some_pieces(operations.durations)) and not options.leaves_out("quantity"):
        remark(
            f"{shown(own.text)} is for {counted(own.pieces, 'piece')}, but no quantity was found,"
            f" so each job is of that many: name the column with {mapping('quantity')}"
        )
    return durations


def _setups(
    operations: Operations, converter: Converter
) -> tuple[list[float] | None, list[float] | None]:
    """Each operation's setup, and all that it needs once whatever the quantity."""
    durations, setups, total = operations.durations, None, None
    for table in operations.tables:
        for role in ("setup", "teardown"):
            if not any(filled_columns(table, role)) or (column := table.column(role)) is None:
                table.used |= dict.fromkeys(table.with_role(role), role)
            elif table is not durations.table or not operations.rows_are_steps:
                raise table.fault(
                    f"it is unclear to which steps {shown(table.headings[column].text)} belongs:"
                    " give it beside each step's duration, or leave it out with"
                    f" {mapping(role, '')}"
                )
            else:
                if (own := table.headings[column]).pieces:
                    remark(f"{shown(own.text)} is added once to each step, whatever the quantity")
                times = converter.lengths(operations.beside(column, role), role)
                total = list(map(operator.add, total, times)) if total else times
                setups = times if role == "setup" else setups
    return setups, total


def _of_a_machine(cells: tuple[Entries, ...], converter: Converter) -> tuple[float, float]:
    times = {own.heading().role: converter.lengths(own, "setup")[0] for own in cells}
    return times.get("setup", 0), sum(times.values())


def _with_machines_setups(
    jobs: list[list[PlainStep]], has_own: Iterator[bool], extra: dict[int, float]
) -> list[list[PlainStep]]:
    """A machine's setup time is for each of its steps that has none of its own."""

    def longer(step: PlainStep) -> PlainStep:
        if isinstance(step, tuple):
            return step[0], step[1] + extra.get(step[0], 0)
        return {machine: time + extra.get(machine, 0) for machine, time in step.items()}

    return [[step if next(has_own) else longer(step) for step in job] for job in jobs]


def _steps(
    operations: Operations,
    routes: Routes,
    machines: Machines,
    durations: list[float],
    running: dict[int, int],
) -> list[list[PlainStep]]:
    choices, texts = machines.choices, operations.machines
    first = {text: own[0] for text, own in choices.items()}
    steps: list[PlainStep] = list(zip(map(first.__getitem__, texts), durations, strict=True))
    if routes.alternatives or any(len(own) > 1 for own in choices.values()):
        if sum(len(choices[text]) for text in texts) > MAX_MODES:
            raise operations.durations.table.fault(
                f"there are over {MAX_MODES:,} choices of machine, the limit"
            )
        for entry in routes.in_order():
            # A machine that is named by itself has its own time, before its work centre's.
            ways = sorted(
                [entry, *routes.alternatives.get(entry, ())], key=lambda e: len(choices[texts[e]])
            )
            choice = {
                machine: durations[way] for way in reversed(ways) for machine in choices[texts[way]]
            }
            steps[entry] = choice if len(choice) > 1 else next(iter(choice.items()))
    for entry, machine in running.items():
        steps[entry] = machine, durations[entry]
    return [[steps[entry] for entry in route] for route in routes.entries.values()]
