""".xls, .xlsb and .ods, through python-calamine. It gives values, and knows no number formats."""

import inspect
import io
import zipfile
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.error_cells import with_errors_filled
from jsspmo.formats.cells.long_times import mend_long_times
from jsspmo.formats.cells.ods_cells import Shown, merges_and_units
from jsspmo.formats.cells.sheet import ANY_ERROR, MAX_CELLS, MAX_ROWS, Cell, Merge, Sheet, as_cell
from jsspmo.formats.cells.shown_units import units_in_binary, with_unit
from jsspmo.formats.cells.xlsb_records import merges_by_sheet
from jsspmo.formats.refusals import SAVE_AS, too_many
from jsspmo.formats.remarks import remark
from jsspmo.formats.source import is_zip

_Rows = dict[int, list[Cell]]  # counted from 0


def read_other(data: bytes, most_rows: int | None) -> list[Sheet]:
    try:
        book, sheets, room = CalamineWorkbook.from_filelike(io.BytesIO(data)), [], MAX_CELLS
        filled, (untold, is_ods) = with_errors_filled(data), _untold(data)
        twin = CalamineWorkbook.from_filelike(io.BytesIO(filled)) if filled else None
        for index, about in enumerate(book.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            cells = _sheet(book, index, with_merges=not is_ods)
            if (room := room - (cells.total_height + 1) * (cells.total_width + 1)) < 0:
                raise too_many("cells")
            rows = _rows(_values(cells, twin and _sheet(twin, index, with_merges=False)), most_rows)
            merges, units = untold.get(cells.name, ([], []))
            if not is_ods:
                merges += [Merge(a[0], b[0], a[1]) for a, b in cells.merged_cell_ranges or ()]
            mend_long_times(rows.values())
            _add_units(rows, units)
            _fill_down(rows, merges)
            numbers, hidden = [row + 1 for row in rows], about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(cells.name, list(rows.values()), numbers, None, hidden))
        return sheets
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Rust's panics are no Exceptions.
        raise InputError(
            "the workbook is damaged or cut off, or has a stray cell too far from its table: open"
            f" it and {SAVE_AS}"
        ) from error


def _sheet(book: CalamineWorkbook, index: int, *, with_merges: bool) -> CalamineSheet:
    """Older calamines always load merged cells. Newer ones want to be told, and refuse for .ods."""
    if "load_merged_cells" in inspect.signature(book.get_sheet_by_index).parameters:
        return book.get_sheet_by_index(index, load_merged_cells=with_merges)
    return book.get_sheet_by_index(index)


def _untold(data: bytes) -> tuple[dict[str, tuple[list[Merge], list[Shown]]], bool]:
    """By sheet, what calamine leaves out; and whether the workbook is an .ods."""
    styles, merges = data, {}
    if is_zip(data):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "content.xml" in archive.NameToInfo:
                return merges_and_units(archive.read("content.xml")), True
            merges = merges_by_sheet(archive)
            styles = archive.read("xl/styles.bin") if "xl/styles.bin" in archive.NameToInfo else b""
    if units := units_in_binary(styles):
        remark(
            f"some numbers may be formatted to show {listed(units)}, which is not read from this"
            " kind of workbook: save it as .xlsx if the headings do not give their units"
        )
    return {name: (own, []) for name, own in merges.items()}, False


def _values(cells: CalamineSheet, filled: CalamineSheet | None) -> list[list[Any]]:
    values: list[list[Any]] = cells.to_python(skip_empty_area=False)
    if filled is None:
        return values
    rows = zip_longest(values, filled.to_python(skip_empty_area=False), fillvalue=())
    return [
        [ANY_ERROR if own == "" != other else own for own, other in zip_longest(*row, fillvalue="")]
        for row in rows
    ]


def _rows(grid: list[list[Any]], most_rows: int | None) -> _Rows:
    rows: _Rows = {}
    for number, values in enumerate(grid):
        row = list(map(as_cell, values))
        while row and row[-1] == "":
            row.pop()
        if row:
            rows[number] = row
        if len(rows) > MAX_ROWS:
            raise too_many("rows")
        if len(rows) == most_rows:
            break
    return rows


def _add_units(rows: _Rows, units: Sequence[Shown]) -> None:
    for numbers, columns, unit in units:
        for row in filter(None, map(rows.get, numbers[:MAX_ROWS])):
            for column in columns[: len(row)]:
                if column < len(row) and isinstance(number := row[column], int | float):
                    row[column] = with_unit(number, unit)


def _fill_down(rows: _Rows, merges: Sequence[Merge]) -> None:
    last = max(rows, default=0)
    for top, bottom, left in merges:
        if left < len(rows.get(top, ())):
            for below in filter(None, map(rows.get, range(top + 1, min(bottom, last) + 1))):
                below.extend([""] * (left + 1 - len(below)))
                below[left] = rows[top][left]
