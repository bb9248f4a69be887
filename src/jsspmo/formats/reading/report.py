"""Saying how the file was read, and naming all that holds data and was not."""

from collections.abc import Iterator

from jsspmo._support.numbers import shown
from jsspmo._support.text import counted, listed
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.draft import Draft, TableReading
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.own_columns import carried_columns
from jsspmo.formats.remarks import UNREAD, remark
from jsspmo.formats.roles import ROLES
from jsspmo.formats.tables.labels import lookalikes
from jsspmo.formats.tables.table import Found, Table, is_blank, mapping, says_nothing

# Left unread only where they could change nothing, as families without setups.
_IDLE_ROLES = ("show", "ignore", "product", "quantity", "family", "remaining")
_MOST_NAMED = 40


def report_reading(draft: Draft, operations: Operations, routes: Routes, found: Found) -> None:
    """Adds the draft's notes and own columns, and remarks on whatever may have mattered."""
    columns = {**carried_columns(operations, routes), **draft.details.columns}
    draft.details = draft.details._replace(columns=columns)
    read = [table for table in found.tables if table.kinds not in ([], ["ignore"])]
    read.sort(key=lambda table: table not in operations.tables)
    unused = [s for s in found.sheets if all(table.sheet.called != s.called for table in read)]
    draft.tables = [_reading(table) for table in read]
    draft.tables += [TableReading(sheet.called, "", len(sheet.rows), []) for sheet in unused]
    notes = [*operations.notes, *(note for table in read for note in table.guesses)]
    if len(read) > len(operations.tables):  # Every column of a whole plant would not fit a line.
        kinds = ", ".join(
            dict.fromkeys(table.kind for table in draft.tables if table.kind and table.rows)
        )
        draft.notes = [f"{kinds} (`jsspmo inspect` shows how they were read)"]
    else:
        draft.notes = [operations.layout, *(note for table in read for note in table.notes())]
        if unused:
            draft.notes.append(f"ignored sheet {listed([sheet.name or '' for sheet in unused])}")
        draft.notes += notes
    draft.conventions = [operations.layout, *notes]
    draft.conventions += [note for table in read for note in table.notes_on_rows()]
    if pair := lookalikes(draft.job_names or ()):
        one, other = map(shown, pair)
        remark(f"{one} and {other} are read as two jobs: spell them alike if they are one")
    if not found.is_by_map:
        _remark_on_the_floor(read, bool(draft.resources))
    _remark_on_the_unread(found, read)


def _reading(table: Table) -> TableReading:
    def use(column: int) -> str:
        uses = [
            _role_shown(table, other)
            for other, own in enumerate(table.headings)
            if other in table.used and (other == column or column in own.sources)
        ]
        if column in table.carried:
            uses.append("shown in the work list")
        role = table.headings[column].role
        if (
            not uses
            and role not in (None, "show", "ignore")
            and not any(map(cell_text, table.cells(column)))
        ):
            return f"{role}, empty"
        return ", ".join(uses)

    headings = ((c, own) for c, own in enumerate(table.headings) if not own.is_made)
    columns = [(table.label(c), use(c)) for c, own in headings if own.text or use(c)]
    is_first = table.header_index < 3 and table.sheet.called
    place = table.sheet.called if is_first else table.sheet.place(table.header_index)
    kind = {"times": "routes", "setup matrix": "setups", "breaks": "downtime", "products": "orders"}
    name = kind.get(table.kinds[0], table.kinds[0])
    return TableReading(place, name, len(table.indices), columns)


def _role_shown(table: Table, column: int) -> str:
    role = table.used[column]
    if table.headings[column].is_rate:
        return role.replace("duration", "rate")
    return "product" if role == "job" and table.is_by_product else role


def _remark_on_the_floor(read: list[Table], has_resources: bool) -> None:
    """The same file may have given another plan before."""
    names: list[str | None] = []
    uses = []
    for table in (table for table in read if table.indices):
        if table.kinds[-1] in ("people", "tools", "overtime", "progress"):
            if has_resources or table.kinds in (["overtime"], ["progress"]):
                uses.append(f"{table.sheet.called or 'a table'} as {table.kinds[-1]}")
                names += [table.sheet.name] if table.sheet is not read[0].sheet else []
            continue
        for column in sorted(table.used):
            own = table.headings[column]
            is_new = own.role in ROLES and ROLES[own.role].is_of_floor
            is_new |= own.role == "date" and "shifts" in table.kinds
            if (
                is_new
                and not table.is_chosen(column)
                and not all(map(is_blank, table.cells(column)))
            ):
                uses.append(f"{shown(own.text)} as {own.role}")
                names.append(own.text)
    if uses:
        remedy = f"set {mapping('ignore', names[0])}, or " if names and names[0] else ""
        remark(
            f"read for the plan, unlike in earlier releases: {', '.join(dict.fromkeys(uses))}. To"
            f" leave one out, {remedy}ignore it in a map. Any map ends this remark"
        )


def _remark_on_the_unread(found: Found, read: list[Table]) -> None:
    """In one warning, so that none is lost among many."""
    unread = []
    for table in read:
        if names := list(_unread_columns(table)):
            where = f" in {table.sheet.called}" if table.sheet.called else ""
            noun = "columns" if len(names) > 1 else "column"
            unread.append(f"the {noun} {listed(list(map(shown, names)), _MOST_NAMED)}{where}")
    sheets = found.unread_sheets()
    for sheet in sheets:
        hint = "it is hidden" if sheet.hidden else found.hints.get(sheet.called)
        rows = counted(len(sheet.rows), "row")
        unread.append(f"{sheet.called}, with {rows}" + (f" ({hint})" if hint else ""))
    for table in found.tables:
        if not table.kinds and all(table.sheet.called != sheet.called for sheet in sheets):
            unread.append(f"the table that starts in {table.sheet.place(table.header_index)}")
    if unread:
        remedy = "edit the map that `jsspmo inspect SHOP --write-map plant.toml` writes"
        if found.is_by_map:
            remedy = "give each a role in the map, which may be ignore"
        remark(f"{UNREAD} {'; '.join(unread[:_MOST_NAMED])}. To settle that, {remedy}")


def _unread_columns(table: Table) -> Iterator[str]:
    if table.kinds == ["settings"]:
        return
    sources = {column for own in table.headings for column in own.sources}
    for column, own in enumerate(table.headings):
        if column in table.used or column in sources or own.role in _IDLE_ROLES or own.is_made:
            continue
        # Under a heading that is not understood, a zero may be a limit.
        is_empty = says_nothing if own.role else is_blank
        if not all(map(is_empty, set(table.cells(column)))):
            yield table.label(column)
