"""Shops from tables: find them, choose the layout, then read the cells as one shop."""

import warnings
from collections.abc import Iterator

from jsspmo._numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.sheet import Sheet
from jsspmo.formats.source import listed, too_many
from jsspmo.formats.tables import names, unmodelled
from jsspmo.formats.tables.assembly import JOB_ROLES, assemble, counts_pieces
from jsspmo.formats.tables.choosing import choose_layout
from jsspmo.formats.tables.finding import find_tables, titled_role
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.orders import join_orders
from jsspmo.formats.tables.rows import check_row_lengths
from jsspmo.formats.tables.table import MAPPED, Table, mapping
from jsspmo.instance import MAX_OPERATIONS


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
    for table in others:
        if table.indices and _is_wanted(table, operations):
            check_row_lengths(table)
            join_orders(operations, table)
    for table in operations.tables:
        unmodelled.check_columns(table)
    if "alternative" not in options.columns:
        names.check_single_machines(operations)
    names.check_spelling(operations)
    draft = assemble(operations, options)
    used = operations.tables
    unused = [sheet for sheet in sheets if all(table.sheet is not sheet for table in used)]
    _check_titled(unused, used, options)
    draft.notes[:0] = [operations.layout, *(note for table in used for note in table.notes())]
    if unused:
        draft.notes.append(f"ignored sheet {listed([sheet.name or '' for sheet in unused])}")
    for doubt in (*unmodelled.doubts(used, unused, options), *_doubts(draft, used, tables)):
        warnings.warn(doubt, stacklevel=2)
    return draft


def _check_mapped(tables: list[Table], options: Options) -> None:
    headings = [heading for table in tables for heading in table.headings if heading.text]
    for role, header in options.columns.items():
        if header and tables and not any(h.role == role and h.rank == MAPPED for h in headings):
            raise InputError(
                f"there is no column {shown(header)} for {role!r}: choose among"
                f" {listed([heading.text for heading in headings])}"
            )


def _is_wanted(table: Table, operations: Operations) -> bool:
    """Whether a further table is read for its dates, weights or quantities."""
    roles = [role for role in JOB_ROLES if table.has(role)]
    if table.sheet.hidden:
        return any(not any(own.has(role) for own in operations.tables) for role in roles)
    return bool(roles) or counts_pieces(table, operations)


def _check_titled(unused: list[Sheet], used: list[Table], options: Options) -> None:
    """A sheet called Due dates must not be passed over for made-up ones."""
    for sheet in unused:
        role = titled_role(sheet.name or "")
        is_missed = role and role not in options.columns and not any(t.has(role) for t in used)
        if is_missed and len(sheet.rows) > 1:
            raise InputError(
                f"{sheet.place(0)}: this is not a header with job and {role}: give the sheet those"
                f" two columns, or leave it out with {mapping(str(role), '')}"
            )


def _doubts(draft: Draft, used: list[Table], tables: list[Table]) -> Iterator[str]:
    if pair := names.lookalikes(draft.job_names or ()):
        yield "{} and {} are read as two jobs: spell them alike if they are one".format(
            *map(shown, pair)
        )
    for table in tables:
        above = [own for own in used if own.sheet is table.sheet]
        if table not in used and any(own.header_index < table.header_index for own in above):
            yield f"the table that starts in {table.sheet.place(table.header_index)} is ignored"
