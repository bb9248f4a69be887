"""Telling which of a file's tables hold the routes, and in which layout."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from jsspmo.errors import InputError
from jsspmo.formats.benchmarks import choose
from jsspmo.formats.sheet import Sheet, cell_text
from jsspmo.formats.tables import job_rows, matrices, vocabulary
from jsspmo.formats.tables.finding import is_amount, topic
from jsspmo.formats.tables.headings import heading
from jsspmo.formats.tables.operations import Operations, join_operations, read_operations
from jsspmo.formats.tables.table import Table, mapping

# Layouts from the surest down. A file's surest tables are its shop; others sum it up or add to it.
_APART, _OPERATIONS, _MACHINE_COLUMNS, _ONE_MACHINE_COLUMN = range(4)


class Candidate(NamedTuple):
    doubt: int
    tables: tuple[Table, ...]
    read: Callable[[], Operations]


def choose_layout(
    sheets: list[Sheet], tables: list[Table], name: str | None
) -> tuple[Candidate, list[Table]]:
    """The shop's layout, and the tables that are not another shop."""
    found = _kept_apart(sheets, tables) + list(filter(None, map(_alone, tables)))
    if not found:
        raise _no_layout(sheets, tables)

    def order(candidate: Candidate) -> tuple[bool, int]:
        return candidate.tables[0].sheet.hidden, candidate.doubt

    def title(candidate: Candidate) -> str | None:
        return candidate.tables[0].sheet.name

    named = [c for c in found if name and (title(c) or "").casefold() == name.strip().casefold()]
    surest = min(map(order, named or found))
    rivals = [candidate for candidate in named or found if order(candidate) == surest]
    if len(named) and len(rivals) == 1:
        chosen = rivals[0]
    else:
        chosen = rivals[choose(list(map(title, rivals)), name, "tables of operations")]
    shops = {t for c in found if c.doubt <= max(chosen.doubt, _OPERATIONS) for t in c.tables}
    return chosen, [table for table in tables if table not in shops]


def _alone(table: Table) -> Candidate | None:
    """The layout of a table that is a shop by itself."""
    if not table.indices:
        return None

    def candidate(doubt: int, read: Callable[..., Operations], *more: object) -> Candidate:
        return Candidate(doubt, (table,), partial(read, table, *more))

    if pairs := job_rows.pair_columns(table):
        return candidate(_OPERATIONS, job_rows.read_pairs, pairs)
    if table.has("job", "machine", "duration"):
        machine = table.with_role("machine")[0]
        if table.headings[machine].key != "machines" or not _lists_durations(table):
            return candidate(_OPERATIONS, read_operations)
        return candidate(_OPERATIONS, job_rows.read_listed_route, machine)
    machines = [table.headings[column] for column in table.with_role("machine")]
    if any(own.rank < vocabulary.WEAK_MACHINE for own in machines):
        return None
    if len(steps := job_rows.step_columns(table)) > 1:
        return candidate(_MACHINE_COLUMNS, job_rows.read_step_cells, steps)
    columns = job_rows.machine_columns(table)
    if table.has("job", "route") and _lists_machines(table):
        if len(columns) > 1:
            return candidate(_MACHINE_COLUMNS, matrices.read_matrices, table)
        return candidate(_MACHINE_COLUMNS, job_rows.read_listed_route, table.with_role("route")[0])
    has_corner = bool(columns) and not table.headings[columns[0] - 1].text and columns[0] > 0
    if not columns or table.has("duration") or not (table.has("job") or has_corner):
        return None
    if len(columns) > 1:
        return candidate(_MACHINE_COLUMNS, job_rows.read_machine_columns, columns)
    unknown = [own for own in table.headings if own.text and own.sole_role in (None, "machine")]
    if len(unknown) == 1:
        return candidate(_ONE_MACHINE_COLUMN, job_rows.read_machine_columns, columns)
    return None


def _lists_durations(table: Table) -> bool:
    cells = table.cells(table.with_role("duration")[0])
    return any(not is_amount(cell) and len(cell_text(cell)) > 4 for cell in cells)


def _lists_machines(table: Table) -> bool:
    """A route may also be a code, such as R-100, which says nothing of the order."""
    cells = set(map(cell_text, table.cells(table.with_role("route")[0])))
    columns = job_rows.machine_columns(table)
    if len(columns) < 2:
        return any(mark in cell for cell in cells for mark in ">→,;|- ")
    names = [table.headings[column].name.casefold() for column in columns[:20]]
    is_numbered = table.headings[columns[0]].number is not None
    return any(
        any(name in cell.casefold() for name in names) or (is_numbered and cell[:1].isdecimal())
        for cell in cells
    )


def _kept_apart(sheets: list[Sheet], tables: list[Table]) -> list[Candidate]:
    """The layouts with routes in one table and durations in another."""
    tables = [table for table in tables if table.indices and not table.sheet.hidden]
    routes = [t for t in tables if t.has("job", "machine") and not t.has("duration")]
    times = [
        table
        for table in tables
        if table.has("job", "duration") and table.has("operation") != table.has("machine")
    ]
    if len(routes) == len(times) == 1 and routes[0].has("operation"):
        pair = routes[0], times[0]
        return [Candidate(_APART, pair, partial(join_operations, *pair))]
    if any(table.has("job", "machine", "duration") for table in tables):
        return []
    grids = [t for t in tables if t.has("route") or len(matrices.series_columns(t)) > 1]
    grids += _without_headers([s for s in sheets if all(t.sheet is not s for t in tables)])
    topics = {table: _topic(table) for table in grids if not table.has("machine", "operation")}
    routes = [table for table, own in topics.items() if own == "routes"]
    times = [table for table, own in topics.items() if own == "times"]
    others = [table for table, own in topics.items() if own is None]
    if not times and routes:
        times = others
    elif times and not routes:
        routes = [table for table in others if job_rows.step_columns(table)]
    if not routes or not times:
        return []
    if len(routes) > 1 or len(times) > 1:
        one, other = (routes if len(routes) > 1 else times)[:2]
        raise other.fault(f"this table is like that of {one.title or 'the rows above'}: keep one")
    pair = routes[0], times[0]
    return [Candidate(_APART, pair, partial(matrices.read_matrices, *pair))]


def _topic(table: Table) -> str | None:
    """From the title, the corner, or cells that can only be machines."""
    if heading(table.title).sole_role in ("setup", "calendar"):
        return "other"
    corner = table.headings[0]
    stated = topic(table.title) or (topic(corner.text) if corner.sole_role != "job" else None)
    columns = matrices.series_columns(table)
    if not job_rows.machine_columns(table) and (columns or table.has("route")):
        return "routes"
    return stated


def _without_headers(sheets: list[Sheet]) -> list[Table]:
    found = {topic(s.name or ""): s for s in sheets if s.rows and not s.hidden}
    if "times" not in found or "routes" not in found:
        return []
    has_names = matrices.starts_with_names(found["times"])
    return [matrices.without_header(found[kind], has_names) for kind in ("routes", "times")]


def _no_layout(sheets: list[Sheet], tables: list[Table]) -> InputError:
    needed = ("job", "machine", "duration")
    if not tables:
        sheet = max(sheets, key=lambda own: len(own.rows))
        widest = max(range(len(sheet.rows[:20])), key=lambda index: len(sheet.rows[index]))
        table = Table(sheet, "", widest, list(map(heading, sheet.rows[widest][:50])))
        if not any(map(is_amount, sheet.rows[widest][:50])):
            return table.lacks(*([role for role in needed if not table.has(role)] or needed))
        return InputError(
            "no header was found: above the rows, add one such as job, machine, duration, or"
            f" name yours with {mapping('job')}"
        )
    table = max(tables, key=lambda own: (sum(map(own.has, needed)), len(own.indices)))
    if not table.indices:
        return table.fault("there are no rows under this header: export the file again")
    return table.lacks(*[role for role in needed if not table.has(role)])
