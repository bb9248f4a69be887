"""Shops from tables: find them, choose the layout, then read the cells as one shop."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator

from jsspmo._calendar import SECONDS_PER_UNIT
from jsspmo._numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.sheet import Sheet
from jsspmo.formats.source import listed, too_many
from jsspmo.formats.tables import job_data, unmodelled
from jsspmo.formats.tables.choosing import choose_layout
from jsspmo.formats.tables.finding import check_row_lengths, find_tables
from jsspmo.formats.tables.measures import Measures
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.steps import put_in_order, sort_key
from jsspmo.formats.tables.table import MAPPED, Table, is_blank, mapping
from jsspmo.instance import MAX_OPERATIONS

_JOB_ROLES = ("release", "due", "weight")


def read_tables(sheets: list[Sheet], options: Options) -> Draft:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("the file is empty: save or export it again")
    tables = [table for sheet in sheets for table in find_tables(sheet, options.columns)]
    _check_mapped(tables, options)
    layout, others = choose_layout(sheets, tables, options.name)
    for table in layout.tables:
        check_row_lengths(table)
    operations = layout.read()
    if len(operations.jobs) > MAX_OPERATIONS:
        raise too_many()
    known = set(operations.jobs)
    for table in others:
        is_of_jobs = any(map(table.has, (*_JOB_ROLES, "quantity"))) and table.indices
        if is_of_jobs and _is_wanted(table, operations):
            check_row_lengths(table)
            if jobs := job_data.link_jobs(table, known):
                operations.row_jobs[table] = jobs
    for table in operations.row_jobs:
        unmodelled.check_columns(table)
    if "alternative" not in options.columns:
        unmodelled.check_machine_names(operations)
    draft = _draft(operations, options)
    _add_notes(draft, operations, sheets, tables, options)
    return draft


def _check_mapped(tables: list[Table], options: Options) -> None:
    headings = [heading for table in tables for heading in table.headings if heading.text]
    for role, header in options.columns.items():
        if header and tables and not any(h.role == role and h.rank == MAPPED for h in headings):
            raise InputError(
                f"there is no column {shown(header)} for the {role}: choose among"
                f" {listed([heading.text for heading in headings])}"
            )


def _is_wanted(table: Table, operations: Operations) -> bool:
    """Whether a further table is read for its dates, weights or quantities."""
    roles = [role for role in _JOB_ROLES if table.has(role)]
    if table.sheet.hidden:
        return any(not any(own.has(role) for own in operations.row_jobs) for role in roles)
    return bool(roles) or _is_per_piece(operations, [table])


def _is_per_piece(operations: Operations, tables: Iterable[Table]) -> bool:
    """Whether durations are for one piece, and `tables` say how many pieces there are."""
    ranks = [t.headings[column].rank for t in tables for column in t.with_role("quantity")]
    return MAPPED in ranks or (bool(ranks) and operations.durations.heading().per_piece)


def _draft(operations: Operations, options: Options) -> Draft:
    routes: dict[str, list[int]] = {}
    for entry, job in enumerate(operations.jobs):
        routes.setdefault(job, []).append(entry)
    labels, notes = None, [operations.layout]
    is_ordered = False
    if operations.steps:
        labels, is_ordered = put_in_order(routes, operations.steps, operations.machines)
    if not is_ordered and len(set(operations.durations.rows)) == len(operations.jobs):
        notes.append("steps in the order of the rows")
    unmodelled.check_predecessors(operations, routes, labels)
    is_per_piece = _is_per_piece(operations, operations.row_jobs)
    cells = job_data.find_cells(operations.row_jobs, _JOB_ROLES + ("quantity",) * is_per_piece)
    measures = Measures(options, operations.durations, (found.entries for found in cells))
    durations = measures.durations(operations.durations)
    if quantities := job_data.per_job("quantity", routes, cells, measures):
        pieces = dict(zip(routes, quantities, strict=True))
        durations = [
            time * pieces[job] for time, job in zip(durations, operations.jobs, strict=True)
        ]
        notes.append("durations multiplied by the quantity")
    elif any(table.has("quantity") for table in operations.row_jobs):
        notes.append("durations are for the whole quantity (if per piece, map the quantity column)")
    if setups := _setups(operations, measures):
        durations = [time + setup for time, setup in zip(durations, setups, strict=True)]
        notes.append("setup times added to the durations")
    machines = _in_natural_order(list(dict.fromkeys(operations.machines)))
    index = {machine: number for number, machine in enumerate(machines)}
    pairs = list(zip(map(index.__getitem__, operations.machines), durations, strict=True))
    releases, due_dates, weights = (
        job_data.per_job(r, routes, cells, measures) for r in _JOB_ROLES
    )
    unit = measures.unit if measures.unit in SECONDS_PER_UNIT else None
    return Draft(
        [[pairs[entry] for entry in route] for route in routes.values()],
        job_names=list(routes),
        machine_names=machines,
        operation_names=labels,
        due_dates=due_dates,
        release_dates=releases,
        weights=weights,
        time_unit=unit,
        notes=[*notes, *([f"times in {measures.unit}"] if measures.unit else []), *measures.notes],
    )


def _setups(operations: Operations, measures: Measures) -> list[float] | None:
    """The setup of each operation, if the user mapped a column to be added."""
    durations = operations.durations
    for table in operations.row_jobs:
        for column in table.with_role("setup"):
            if table.headings[column].rank != MAPPED:
                continue
            if table is not durations.table or len(set(durations.rows)) < len(durations.rows):
                raise table.fault(
                    "a setup can only be added to the one duration in its row: add it by hand, or"
                    f" leave it out with {mapping('setup', '')}"
                )
            setups = (table.take("setup", column) or table.need("setup")).pick(durations.rows)
            rows = [row for row, cell in enumerate(setups.cells) if not is_blank(cell)]
            times = dict(zip(rows, measures.durations(setups.pick(rows), "setup"), strict=True))
            return [times.get(row, 0.0) for row in range(len(setups.cells))]
    return None


def _in_natural_order(machines: list[str]) -> list[str]:
    """M1, M2, M10 if the names are a series; otherwise as they come."""
    keys = list(map(sort_key, machines))
    if None in keys or len({key.stem for key in keys if key}) > 1:
        return machines
    return [machine for _, machine in sorted(zip(keys, machines, strict=True))]


def _add_notes(
    draft: Draft, operations: Operations, sheets: list[Sheet], tables: list[Table], options: Options
) -> None:
    used = operations.row_jobs
    draft.notes[1:1] = [note for table in used for note in table.notes()]
    unused = [sheet for sheet in sheets if all(table.sheet is not sheet for table in used)]
    if unused:
        draft.notes.append(f"ignored sheet {listed([sheet.name or '' for sheet in unused])}")
    left_out = {role for role, header in options.columns.items() if not header}
    doubts = [
        *unmodelled.doubts(used, unused, left_out),
        *_lookalikes("jobs", draft.job_names or ()),
        *_lookalikes("machines", draft.machine_names or ()),
    ]
    for table in tables:
        shares_sheet = table not in used and any(table.sheet is own.sheet for own in used)
        if shares_sheet and table.header_index > min(own.header_index for own in used):
            doubts.append(f"the table from {table.sheet.place(table.header_index)} on is ignored")
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)


def _lookalikes(what: str, names: Iterable[str]) -> Iterator[str]:
    keys = {name: "".join(name.casefold().split()) for name in names}
    for key, count in Counter(keys.values()).most_common(1):
        if count > 1:
            one, other, *_ = (shown(name) for name in keys if keys[name] == key)
            yield f"{one} and {other} are read as two {what}: spell them alike if they are one"
