"""Finding the tables on a sheet, among titles, units, page breaks and totals."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping

from jsspmo.errors import InputError
from jsspmo.formats.dates import is_date
from jsspmo.formats.numerals import parse_number, parse_span
from jsspmo.formats.sheet import Cell, Sheet, cell_text
from jsspmo.formats.tables import vocabulary
from jsspmo.formats.tables.headings import Heading, heading, plain, unit_in
from jsspmo.formats.tables.table import LEFT_OUT, MAPPED, Table, is_blank

ROWS_SEARCHED = 60
_MOST_COLUMNS = 2**14
_MOST_TABLES = 100
_RULE = re.compile(r"[-=_+:]{3,}")
_REMARK = re.compile(r"[(\[].*[)\]]")


def find_tables(sheet: Sheet, columns: Mapping[str, str]) -> list[Table]:
    """The tables that have rows; failing that, the headers that have none."""
    tables = [part for table in _stacked(sheet, columns) for part in _side_by_side(table)]
    for table in tables:
        _join_second_header(table, columns)
        _skip_totals(table)
    return [table for table in tables if table.indices] or tables


def is_amount(cell: Cell) -> bool:
    return parse_number(cell) is not None or parse_span(cell) is not None


def topic(title: str) -> str | None:
    """Whether a title announces "times" or "routes"."""
    text = plain(title)
    if heading(title).sole_role in ("setup", "calendar", "due", "release"):
        return None
    if vocabulary.TIMES_TITLE.search(text):
        return "times"
    return "routes" if vocabulary.ROUTES_TITLE.search(text) else None


def _headings(row: list[Cell], columns: Mapping[str, str]) -> list[Heading]:
    """A row read as a header, with the user's choices before the usual names."""
    found = [heading(cell) for cell in row[:_MOST_COLUMNS]]
    for role, wanted in columns.items():
        texts = [h.text == wanted for h in found]
        loose = [wanted.casefold() in (h.text.casefold(), h.name.casefold()) for h in found]
        matches = texts if any(texts) else loose
        for column, one in enumerate(found):
            if wanted and matches[column]:
                found[column] = one._replace(role=role, rank=MAPPED, number=None)
            elif one.role == role and (not wanted or (role != "job" and any(matches))):
                found[column] = one._replace(role=LEFT_OUT, number=None)
    return found


def _strength(headings: list[Heading]) -> int:
    """How surely a row is a header: 0 for not at all, and more for each role that it names."""
    filled = [h for h in headings if h.text]
    roles = {h.sole_role for h in filled} - {None, LEFT_OUT}
    if len(filled) < 2 or filled[0].text.endswith(":") and not filled[1].text.endswith(":"):
        return 0
    if "job" in roles or len(roles) > 1:
        return len(roles) + 1
    series = filled[1:] if filled[0].number is None else filled
    numbers = [h.number for h in series if h.role in ("operation", "machine", "duration")]
    return int(len(numbers) == len(series) > 1 and numbers[0] in (0, 1) and _counts_up(series))


def _counts_up(series: list[Heading]) -> bool:
    return all(b.number == (a.number or 0) + 1 for a, b in itertools.pairwise(series))


def _has_empty_corner(row: list[Cell], below: list[Cell]) -> bool:
    """A matrix whose first column, of jobs, has no heading."""
    first = next(column for column, cell in enumerate(row) if cell != "")
    labels = [cell_text(cell) for cell in row[first:] if cell != ""]
    counted = [[str(n + base) for n in range(len(labels))] for base in (0, 1)]
    return (
        0 < first < len(below)
        and below[first - 1] != ""
        and len(labels) > 1
        and (labels in counted or not any(map(is_amount, labels)))
    )


def _stacked(sheet: Sheet, columns: Mapping[str, str]) -> list[Table]:
    rows, numbers = sheet.rows, sheet.row_numbers
    tables: list[Table] = []
    header: list[Cell] = []
    strength, title = 0, ""
    for index, row in enumerate(rows):
        if not tables and index >= ROWS_SEARCHED:
            break
        is_title = len(row) - row.count("") == 1
        after_break = bool(title) or numbers[index] - numbers[index - 1] > 1
        is_near_top = not tables or index - tables[-1].header_index < 12
        if row == header and not topic(title):
            pass  # A page break repeats the header.
        elif (
            not is_title
            and (after_break or is_near_top)
            and len(tables) < _MOST_TABLES
            and (found := _header_at(sheet, index, columns, strength, after_break, title))
        ):
            if tables and title and tables[-1].indices[-1:] == [index - 1]:
                tables[-1].indices.pop()
            header, strength = row, _strength(found) or 1
            tables.append(Table(sheet, title if topic(title) else sheet.name or "", index, found))
        elif tables and not _is_rule(row):
            tables[-1].indices.append(index)
        title = cell_text(next(cell for cell in row if cell != "")) if is_title else ""
    return tables


def _is_rule(row: list[Cell]) -> bool:
    first = row[0] or row[len(row) > 1]
    return (
        isinstance(first, str)
        and first[:1] in "-=_+:"
        and all(cell == "" or _RULE.fullmatch(cell_text(cell)) for cell in row)
    )


def _header_at(
    sheet: Sheet,
    index: int,
    columns: Mapping[str, str],
    current: int,
    after_break: bool,
    title: str,
) -> list[Heading] | None:
    """The headings, if a table starts here. `current` is the strength of the header above."""
    row = sheet.rows[index]
    is_announced = not current or bool(topic(title))
    # Inside a table, a row with an amount is data, whatever its job is called.
    if not is_announced and current > 2 and any(map(is_amount, row)):
        return None
    found = _headings(row, columns)
    strength = _strength(found)
    if not strength and is_announced and index + 1 < len(sheet.rows):
        strength = _has_empty_corner(row, sheet.rows[index + 1])
    if is_announced:
        return found if strength else None
    is_wider = strength == current == 2 and len(row) - row.count("") > 2 and after_break
    return found if strength > current or is_wider or (after_break and strength > 2) else None


def _side_by_side(table: Table) -> Iterator[Table]:
    """An empty column parts two tables, if each has its own jobs."""
    headings = table.headings
    jobs = sorted(table.with_role("job"))
    gaps = [c for c in range(jobs[0], jobs[-1]) if not headings[c].text] if jobs else []
    gap = next((c for c in gaps[:9] if c + 1 in jobs and not any(table.cells(c))), None)
    if gap is None or table.has("machine") and min(table.with_role("machine")) > gap > jobs[0] + 3:
        yield table
        return
    for left, right in ((0, gap), (gap + 1, len(headings))):
        rows = table.sheet.rows
        indices = [i for i in table.indices if any(cell != "" for cell in rows[i][left:right])]
        yield Table(
            table.sheet, table.title, table.header_index, headings[left:right], left, indices
        )


def _join_second_header(table: Table, columns: Mapping[str, str]) -> None:
    """Under the header may come a row of units, or the names under a group's name."""
    if len(table.indices) < 2:
        return
    row = table.sheet.rows[table.indices[0]][table.left :]
    below = [cell_text(cell) for cell in row]
    pairs = list(itertools.zip_longest([h.text for h in table.headings], below, fillvalue=""))
    own = [lower for upper, lower in pairs if not is_blank(lower) and lower != upper]
    if not own or any(is_amount(text) or is_date(text) for text in own):
        return
    jobs = table.with_role("job")
    has_no_job = bool(jobs) and pairs[jobs[0]][1] in ("", pairs[jobs[0]][0])
    units = [text for text in own if unit_in(text) and len(text.split()) < 4]
    is_named = not has_no_job and table.has("machine") and len(units) < len(own) - 1 > 2
    if all(map(_REMARK.fullmatch, own)) or (units and (has_no_job or not is_named)):
        if not has_no_job and jobs and not _REMARK.fullmatch(pairs[jobs[0]][1]):
            durations = table.with_role("duration")
            if not is_blank(pairs[jobs[0]][1]) and not (
                durations and unit_in(pairs[durations[0]][1])
            ):
                return
        joined = [f"{a} ({b.strip('()[]')})" if b in units else a for a, b in pairs]
    elif has_no_job and not table.has("machine", "duration"):
        joined = [lower or upper for upper, lower in pairs]
    else:
        return
    table.headings = _headings(list(joined[: max(len(table.headings), len(own) + 1)]), columns)
    table.indices.pop(0)


def _skip_totals(table: Table) -> None:
    rows, left = table.sheet.rows, table.left
    machine = next(iter(table.with_role("machine")), None) if table.has("duration") else None
    label_columns = {0, *table.with_role("job")[:1], *table.with_role("machine")[:1]}
    totals = set()
    for column in label_columns:
        cells = table.cells(column)
        labels = {c for c in set(cells) if isinstance(c, str) and vocabulary.TOTAL.fullmatch(c)}
        totals |= {row for row, cell in enumerate(cells) if cell in labels}
    if machine is not None:
        # An order for a customer called Total has a machine, as a row of totals has not.
        machines = table.cells(machine)
        totals = {
            row
            for row in totals
            if is_blank(machines[row]) or vocabulary.TOTAL.fullmatch(cell_text(machines[row]))
        } | ({len(machines) - 1} & totals if _last_row_is_a_sum(table) else set())
    if len(table.indices) > 2:
        last = rows[table.indices[-1]][left:]
        if all(c >= len(last) or last[c] == "" for c in label_columns) and _last_row_is_a_sum(
            table
        ):
            totals.add(len(table.indices) - 1)
    table.skip(totals)


def _last_row_is_a_sum(table: Table) -> bool:
    if len(table.indices) < 3:
        return False
    last = table.sheet.rows[table.indices[-1]][table.left :]
    sums = [c for c, cell in enumerate(last[:50]) if parse_number(cell)]
    sums = [c for c in sums if c in table.with_role("duration")] or sums[-1:]
    for column in sums:
        cells = table.cells(column)
        values = {cell: parse_number(cell) or 0 for cell in set(cells)}
        if math.isclose(sum(map(values.__getitem__, cells[:-1])), values[cells[-1]], rel_tol=1e-6):
            return True
    return False


def check_row_lengths(table: Table) -> None:
    """In a text file, a long row has a stray separator, and a short last row was cut off."""
    sheet = table.sheet
    if not sheet.separator or not table.indices:
        return
    header = sheet.rows[table.header_index]
    named = max(len(table.headings) + table.left, 1)
    while named > 1 and named <= len(header) and header[named - 1] == "":
        named -= 1
    for index in table.indices:
        row = sheet.rows[index]
        if len(row) > len(header) and any(row[named:]) and len(row) - row.count("") > 1:
            raise InputError(
                f"{sheet.place(index)} has {len(row)} cells under a header of {len(header)}: put"
                f" quotation marks around a value with {sheet.separator!r} in it, or add a heading"
            )
    *others, last = table.indices
    if sheet.ends_mid_line and last == len(sheet.rows) - 1 and len(sheet.rows[last]) < named:
        is_remark = len(sheet.rows[last]) == 1 and " " in cell_text(sheet.rows[last][0])
        if others and not is_remark and all(len(sheet.rows[i]) >= named for i in others):
            raise InputError(
                f"{sheet.place(last)} stops after {len(sheet.rows[last])} of {named} cells, so the"
                " file looks cut off: export it again, or complete the row"
            )
