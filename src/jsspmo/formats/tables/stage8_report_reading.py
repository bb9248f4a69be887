"""Telling the user what was used and what was passed over."""

import warnings
from collections.abc import Iterator

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.schema import COLUMNS
from jsspmo.formats.tables.labels import lookalikes
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.table import Table, filled_columns, mapping
from jsspmo.formats.tables.titles import job_role_of, unmodelled_role_of


def report_reading(
    draft: Draft, operations: Operations, sheets: list[Sheet], tables: list[Table], options: Options
) -> None:
    """Adds to the draft's notes, and warns of whatever may have mattered."""
    used = operations.tables
    unused = [sheet for sheet in sheets if all(table.sheet is not sheet for table in used)]
    _check_titled(unused, used, options)
    draft.notes[:0] = [operations.layout, *(note for table in used for note in table.notes())]
    if unused:
        draft.notes.append(f"ignored sheet {listed([sheet.name or '' for sheet in unused])}")
    for doubt in (*_unmodelled(used, unused, options), *_doubts(draft, used, tables)):
        warnings.warn(doubt, stacklevel=3)


def _check_titled(unused: list[Sheet], used: list[Table], options: Options) -> None:
    """A sheet called Due dates must not be passed over for made-up ones."""
    for sheet in unused:
        role = job_role_of(sheet.name or "")
        is_missed = role and role not in options.columns and not any(t.has(role) for t in used)
        if is_missed and len(sheet.rows) > 1:
            raise InputError(
                f"{sheet.place(0)}: this is not a header with job and {role}: give the sheet those"
                f" two columns, or leave it out with {mapping(str(role), '')}"
            )


def _unmodelled(used: list[Table], unused: list[Sheet], options: Options) -> Iterator[str]:
    for table in used:
        for role, column in COLUMNS.items():
            for entries, _ in filled_columns(table, role) if column.warns else ():
                text = entries.heading().text
                yield f"{column.unmodelled} are not read from tables yet, so {text} is ignored"
    for sheet in unused:
        if (lacking := unmodelled_role_of(sheet.name or "")) and lacking not in options.columns:
            what = COLUMNS[lacking].unmodelled
            yield f"{what} are not read from tables yet, so sheet {sheet.name} is ignored"


def _doubts(draft: Draft, used: list[Table], tables: list[Table]) -> Iterator[str]:
    if pair := lookalikes(draft.job_names or ()):
        yield "{} and {} are read as two jobs: spell them alike if they are one".format(
            *map(shown, pair)
        )
    for table in tables:
        above = [own for own in used if own.sheet is table.sheet]
        if table not in used and any(own.header_index < table.header_index for own in above):
            yield f"the table that starts in {table.sheet.place(table.header_index)} is ignored"
