"""Routes and times kept apart, each with a row for each job."""

from collections import Counter

from jsspmo._numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.numerals import parse_number
from jsspmo.formats.sheet import Sheet
from jsspmo.formats.tables.finding import is_amount
from jsspmo.formats.tables.headings import heading
from jsspmo.formats.tables.job_rows import (
    beside,
    cells_at,
    filled,
    listed_in,
    machine_columns,
    one_row_each,
)
from jsspmo.formats.tables.operations import Operations, machine_names
from jsspmo.formats.tables.steps import sort_key
from jsspmo.formats.tables.table import Entries, Table


def without_header(sheet: Sheet, has_names: bool) -> Table:
    """A matrix with no header, whose columns are steps."""
    width = max(map(len, sheet.rows))
    texts = ["job"] * has_names + [f"step {step + 1}" for step in range(width - has_names)]
    indices = list(range(len(sheet.rows)))
    return Table(sheet, sheet.name or "", 0, list(map(heading, texts)), indices=indices)


def starts_with_names(times: Sheet) -> bool:
    return not any(is_amount(row[0]) for row in times.rows)


def series_columns(table: Table) -> list[int]:
    """The columns of a matrix: its numbered ones, or else those named after machines."""
    numbered = [c for c, own in enumerate(table.headings) if own.number is not None]
    named = machine_columns(table)
    return numbered if set(named) <= set(numbered) else named


def read_matrices(routes: Table, times: Table) -> Operations:
    columns = series_columns(times)
    route = routes.column("route")
    route_columns = [route] if route is not None else series_columns(routes)
    for table, found, role in ((times, columns, "duration"), (routes, route_columns, "route")):
        if not found:
            raise table.lacks(role)
    time_jobs, jobs = one_row_each(times, columns[0]), one_row_each(routes, route_columns[0])
    rows = _matching_rows(routes, jobs, times, time_jobs)
    if route is not None:
        machines = listed_in(routes.take("route", route) or routes.need("route"), "route")
    else:
        machines = filled(routes, route_columns, "machines")
        if _holds_places(machines, route_columns):
            machines = _by_place(machines)
    headings = [times.headings[column] for column in columns]
    is_alike = [h.key for h in headings] == [routes.headings[c].key for c in route_columns]
    are_steps = all(h.number is not None and h.role in ("operation", "duration") for h in headings)
    names = machine_names(machines)
    if are_steps or (is_alike and all(h.key.isdecimal() for h in headings)):
        layout = "durations by step"
        if route is not None:
            machines, route_columns = _by_position(machines)
        if len(columns) < len(route_columns):
            raise times.fault(f"there are {len(columns)} durations for {len(route_columns)} steps")
        spare = range(-len(columns), -len(route_columns))
        column_of = dict(zip([*route_columns, *spare], columns, strict=True))
        durations = beside(machines, times, rows, column_of)
    else:
        layout = "durations by machine"
        by_name = _machine_columns(machines, names, times, columns, is_alike)
        origins = [by_name[name] for name in names]
        durations = cells_at(times, [rows[row] for row in machines.rows], origins, columns)
        names = [times.headings[column].name for column in origins]
    owners = [jobs[row] for row in machines.rows]
    row_jobs = {routes: jobs, times: time_jobs}
    return Operations(f"routes, and {layout}", owners, names, durations, None, row_jobs)


def _matching_rows(routes: Table, jobs: list[str], times: Table, time_jobs: list[str]) -> list[int]:
    for table, own, other, others in (
        (routes, jobs, times, set(time_jobs)),
        (times, time_jobs, routes, set(jobs)),
    ):
        for row, job in enumerate(own):
            if job not in others:
                raise InputError(
                    f"{table.place(row)}: job {shown(job)} has no row in {shown(other.title)}: add"
                    " one, or spell the name alike in both"
                )
    row_of = {job: row for row, job in enumerate(time_jobs)}
    return [row_of[job] for job in jobs]


def _holds_places(entries: Entries, columns: list[int]) -> bool:
    """Under headings such as Saw and Mill, a number says when the job comes there."""
    is_named = any(entries.table.headings[column].number is None for column in columns)
    return is_named and all(parse_number(cell) is not None for cell in set(entries.cells))


def _by_place(places: Entries) -> Entries:
    keys = [(row, parse_number(c)) for row, c in zip(places.rows, places.cells, strict=True)]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    for one, other in zip(order, order[1:], strict=False):
        if keys[one] == keys[other]:
            raise places.fault(other, "step", "the job has it twice; give each its own number")
    ordered = places.pick(order)
    return ordered._replace(cells=[places.table.headings[c].name for c in ordered.columns])


def _by_position(machines: Entries) -> tuple[Entries, list[int]]:
    """Listed machines as if each had a column of its own."""
    counts = Counter(machines.rows)
    positions = [position for count in counts.values() for position in range(count)]
    return machines._replace(columns=positions), list(range(max(counts.values())))


def _machine_columns(
    machines: Entries, names: list[str], times: Table, columns: list[int], is_alike: bool
) -> dict[str, int]:
    """The column of times for each machine that the routes name, as M2 or just as 2."""
    by_name = {times.headings[column].name.casefold(): column for column in columns}
    by_number = {times.headings[column].number: column for column in columns}
    is_numbered = None not in by_number
    if is_numbered and (is_alike or all(name.isdecimal() for name in by_name)):
        raise times.fault(
            f"{shown(times.headings[columns[0]].text)} may be a machine or a step: head steps Op1,"
            " Op2 and so on, in both tables, and machines M1, M2 and so on"
        )
    found = {}
    for name in dict.fromkeys(names):
        key = sort_key(name)
        number = int(key.place[0][0]) if key and is_numbered and not key.stem else -1
        column = by_name.get(name.casefold(), by_number.get(number))
        if column is None:
            remedy = f"{shown(times.title)} has no column for it; add one, or correct the name"
            raise machines.fault(names.index(name), "machine", remedy)
        found[name] = column
    return found
