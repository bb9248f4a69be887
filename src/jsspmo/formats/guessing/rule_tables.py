"""Taking the tables of machines, shifts, downtime, setups and settings out of the sheets.

Their headings, such as Days and Time, mean other things in a table of routes.
"""

import dataclasses
import itertools
import operator
from collections.abc import Iterator, Mapping

from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.sheet import Cell, Sheet, cell_text
from jsspmo.formats.guessing.headings import heading, unit_in
from jsspmo.formats.guessing.rule_headers import kinds_of, rule_headings
from jsspmo.formats.guessing.titles import kind_of
from jsspmo.formats.options import Options, setting_named
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import LEFT_OUT_BY
from jsspmo.formats.tables.heading import with_chosen
from jsspmo.formats.tables.rows import check_row_lengths, skip_notes, skip_totals
from jsspmo.formats.tables.table import Table

_ROWS_SEARCHED, _ROWS_SAMPLED, _MOST_HEADERS = 12, 40, 2000


def set_aside_rules(sheets: list[Sheet], options: Options) -> tuple[list[Sheet], list[Table]]:
    """What is left of the sheets, and the tables."""
    rules, rest = [], []
    ignored = [name.strip() for name in options.columns.get("ignore", "").split(",")]
    for sheet in sheets:
        taken: set[int] = set()
        for table, rows in _tables_on(sheet, options.columns):
            taken.update(rows)
            rules.append(table)
            if sheet.name and sheet.name in ignored:
                table.kinds = ["ignore"]
                continue
            is_read = not all(options.leaves_out(LEFT_OUT_BY.get(k, "")) for k in table.kinds)
            if is_read and sheet.hidden:
                remark(f"{sheet.called} is hidden, but was read all the same")
        if taken:
            kept = [index for index in range(len(sheet.rows)) if index not in taken]
            sheet = dataclasses.replace(
                sheet,
                rows=[sheet.rows[index] for index in kept],
                row_numbers=[sheet.row_numbers[index] for index in kept],
                ends_mid_line=sheet.ends_mid_line and len(sheet.rows) - 1 not in taken,
            )
        rest += [sheet] if sheet.rows else []
    if not rest:
        raise InputError("there are no routes: add a table with a job, a machine and a duration")
    return rest, rules


def _tables_on(sheet: Sheet, columns: Mapping[str, str]) -> Iterator[tuple[Table, range]]:
    """Each with all its rows from its title on."""
    titled, everything = kind_of(sheet.name or ""), range(len(sheet.rows))
    if titled == "settings" and any(len(row) > 1 and setting_named(row[0]) for row in sheet.rows):
        headings = [heading("Setting"), heading("Value")]
        yield Table(sheet, "", 0, headings, 0, list(everything), 0, ["settings"]), everything
        return
    if titled == "downtime" and all(
        is_date(row[0]) and not any(map(is_date, row[1:])) for row in sheet.rows
    ):
        headings = rule_headings(["Date", "Reason"], {})
        yield Table(sheet, "", 0, headings, 0, list(everything), 0, ["downtime"]), everything
        return
    starts = list(_headers(sheet, columns))
    ends = [first for first, _, _ in starts[1:]] + [len(sheet.rows)]
    for (first, table, kinds), end in zip(starts, ends, strict=False):
        if kinds:
            header = sheet.rows[table.header_index]
            below = range(table.header_index + 1, end)
            indices = [index for index in below if sheet.rows[index] != header]
            table = Table(
                sheet, table.title, table.header_index, table.headings, 0, indices, 1, kinds
            )
            _take_units(table)
            skip_notes(table)
            skip_totals(table)
            if len(header) > 1:
                check_row_lengths(table)
            yield table, range(first, end)


def _take_units(table: Table) -> None:
    """From a row of them under the header."""
    row = [cell_text(table.cells(c)[0]) for c in range(len(table.headings)) if table.indices]
    units = {c: unit_in(text) for c, text in enumerate(row) if text}
    if len(table.indices) > 1 and units and all(units.values()) and not any(map(_is_data, row)):
        for column, unit in units.items():
            table.change(column, unit=unit)
        table.drop_second_header()


def _headers(sheet: Sheet, columns: Mapping[str, str]) -> Iterator[tuple[int, Table, list[str]]]:
    """Where each table begins. One of routes or orders has no kinds."""
    rows, numbers, header = sheet.rows, sheet.row_numbers, -1
    steps = map(operator.sub, itertools.islice(numbers, 1, None), numbers)
    has_gaps = numbers[-1] - numbers[0] >= len(numbers)
    gaps = {index for index, step in enumerate(steps, 1) if step > 1} if has_gaps else set()
    titles = {index + 1 for index in gaps | {0} if _is_lone(rows[index])}
    places = sorted(gaps | titles | {*range(_ROWS_SEARCHED)})
    for index in itertools.islice((i for i in places if i < len(rows)), _MOST_HEADERS):
        if header >= 0 and (index == header + 1 or not (index in gaps or index in titles)):
            continue
        has_title = index > header + 1 and _is_lone(rows[index - 1])
        title = cell_text(next(filter(None, rows[index - 1]), "")) if has_title else ""
        titled = kind_of(title) or kind_of(sheet.name or "")
        sample = list(range(index + 1, min(index + _ROWS_SAMPLED, len(rows))))
        sample = list(itertools.takewhile(lambda i: i not in gaps, sample[1:]))
        sample[:0] = range(index + 1, min(index + 2, len(rows)))
        if titled != "setups" and any(map(_is_data, rows[index][1:])):
            continue
        whole = f"{sheet.name or ''}\n{title}".strip()
        table = Table(
            sheet, whole, index, rule_headings(rows[index][: 2**14], columns), indices=sample
        )
        if _is_lone(rows[index]):
            titled = titled or kind_of(cell_text(rows[index][0]), ("people", "tools"))
            if sample and not _is_lone(rows[sample[0]]) and not is_date(rows[sample[0]][0]):
                continue  # a title
        kinds = kinds_of(table, titled) if sample else _kinds_of_empty(table, titled)
        chosen = with_chosen([heading(cell) for cell in rows[index][:99]], columns)
        roles = {own.sole_role for own in chosen}
        if kinds or (
            not _is_lone(rows[index]) and ("job" in roles or roles >= {"operation", "machine"})
        ):
            top = index - 1 if has_title else index
            yield (0 if header < 0 and kinds else top), table, kinds
            header = index


def _kinds_of_empty(table: Table, titled: str | None) -> list[str]:
    """A week may have no downtime."""
    is_known = titled in ("downtime", "overtime", "shifts", "setups") and (
        table.has("from") or table.has("date")
    )
    is_known |= titled in ("people", "tools") and any(map(table.has, ("job", "count", "calendar")))
    return [str(titled)] if is_known else []


def _is_lone(row: list[Cell]) -> bool:
    return len(row) - row.count("") == 1


def _is_data(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell[:1].isdigit()
