"""Sheets that lie the wrong way, and those of which no table was read."""

from collections import defaultdict

from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import Cell, Sheet
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.headings import heading
from jsspmo.formats.guessing.titles import job_role_of, kind_of
from jsspmo.formats.options import Options
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import LEFT_OUT_BY
from jsspmo.formats.tables.sheets import one_for_all_jobs, turned
from jsspmo.formats.tables.table import Found, Table, mapping

_FORMS = {
    "setups": "setups need the columns From, To and Time, or a matrix of families",
    "shifts": "shifts need the columns Days, From and To, with times of day",
    "overtime": "overtime needs the columns From and To, or a Date with its hours",
    "exceptions": "exceptions need a Type that says Overtime or Closed, and From and To, or a Date",
    "people": "people need the column Name or Crew",
    "tools": "tools need the column Name or Tool",
    "downtime": "downtime needs the columns From and To, or a Date",
}


def rearrange(found: Found) -> None:
    found.sheets = [turned(sheet) if _lists_across(sheet) else sheet for sheet in found.sheets]
    alike = defaultdict(list)
    for sheet in found.sheets:
        if sheet.name and not sheet.hidden and _is_one_route(sheet.rows[0]):
            alike[tuple(sheet.rows[0])].append(sheet)
    jobs = max(alike.values(), key=len, default=[])
    if len(jobs) > 1:
        remark("each sheet or file of steps is read as the job of its name")
        found.header_of_jobs = jobs[0].rows[0]
        found.sheets = [one_for_all_jobs(jobs), *(s for s in found.sheets if s not in jobs)]


def _roles(cells: list[Cell]) -> list[str | None]:
    return [heading(cell).sole_role for cell in cells[:99]]


def _lists_across(sheet: Sheet) -> bool:
    """A list of machines whose headings are down its first column."""
    first, *others = _roles([row[0] for row in sheet.rows[:9]])
    is_a_list = 0 < len(others) < 8 and "count" in others and first == "machine"
    return is_a_list and "count" not in _roles(sheet.rows[0])


def _is_one_route(header: list[Cell]) -> bool:
    roles = _roles(header)
    return "machine" in roles and "duration" in roles and "job" not in roles


def explain_unread(found: Found, options: Options) -> None:
    """Marks the sheets that nobody will miss, and says what the others lack if that is known."""
    read = [table for table in found.tables if table.kinds]
    for sheet in found.unread_sheets():
        title, own = sheet.name or "", [t for t in found.tables if t.sheet.called == sheet.called]
        role, kind = job_role_of(title), kind_of(title) or ""
        is_missed = role and role not in options.columns and not any(t.has(role) for t in read)
        if is_missed and len(sheet.rows) > 1:  # It must not be passed over for made-up due dates.
            raise InputError(
                f"{sheet.place(0)}: this is not a header with job and {role}: give the sheet those"
                f" two columns, or leave it out with {mapping(str(role), '')}"
            )
        is_another_shop = options.name and any(table.has("job") for table in own)
        is_waived = options.leaves_out(LEFT_OUT_BY.get(kind) or role or "")
        is_waived |= title in map(str.strip, options.columns.get("ignore", "").split(","))
        if is_another_shop or is_waived or vocabulary.HARMLESS.fullmatch(heading(title).key):
            found.tables = [table for table in found.tables if table not in own]
            found.tables.append(Table(sheet, title, 0, [], header_rows=0, kinds=["ignore"]))
        elif kind in _FORMS and not sheet.hidden:
            found.hints[sheet.called] = _FORMS[kind]
    for table in found.tables:
        below = [one for one in read if one.sheet is table.sheet]
        is_above = below and all(table.header_index < one.header_index for one in below)
        if not table.kinds and is_above and len(table.indices) <= 2:  # an export's details
            table.kinds = ["ignore"]
