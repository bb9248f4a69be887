"""A schedule as an Excel workbook that is ready to print."""

import io
import zipfile
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.writer.excel import ExcelWriter

from jsspmo._support.text import one_line
from jsspmo.formats.cells.xlsx_text import to_xlsx
from jsspmo.model.clock import Clock, as_text
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._columns import SHEET_TITLES, SUMMARY_TITLE, TABLES, Cell, Columns
from jsspmo.views._sheet_rows import with_rows
from jsspmo.views._words import caption, made_up_due_dates

_MOST_PAGE_BREAKS = 1023  # what Excel takes from a file, though its specification says 1,026
_WIDEST_COLUMN = 60


class _InMemoryWriter(ExcelWriter):  # type: ignore[misc]
    """openpyxl passes each sheet through a temporary file, and fails noisily on a full disk."""

    def write_worksheet(self, sheet: Any) -> None:
        writer = WorksheetWriter(sheet, io.BytesIO())
        writer.write()
        self._archive.writestr(sheet.path.lstrip("/"), writer.read())
        self.manifest.append(sheet)


def workbook_bytes(schedule: Schedule, only: str | None) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "jsspmo"
    _add_styles(book)
    tables = {}
    for by in [only] if only else SHEET_TITLES:
        table, sheet = TABLES[by](table_of(schedule)), book.create_sheet(SHEET_TITLES[by])
        _lay_out(sheet, table)
        if by == "machine":
            _divide_machines(sheet, table)
        if by == "job":
            _mark_late_jobs(sheet, table)
        _add_headings(sheet, table)
        tables[sheet] = table
    summary = book.create_sheet(SUMMARY_TITLE)
    _add_summary(summary, schedule)
    ids = {style: _cell(summary, "", style).style_id for style in book.style_names}
    content = io.BytesIO()
    _InMemoryWriter(book, zipfile.ZipFile(content, "w")).save()
    by_path = {sheet.path.lstrip("/"): table for sheet, table in tables.items()}
    return with_rows(content.getvalue(), by_path, lambda value: ids[_style_of(value)])


def _add_styles(book: Any) -> None:
    plain, white = Font(name="Calibri", size=11), Font(name="Calibri", bold=True, color="FFFFFF")
    left, right = Alignment(horizontal="left", indent=1), Alignment(horizontal="right", indent=2)
    dark = PatternFill("solid", fgColor="24364B")
    for style in (
        NamedStyle("Heading left", font=white, fill=dark, alignment=left),
        NamedStyle("Heading right", font=white, fill=dark, alignment=right),
        # The text format keeps 007 and =A1 as they are, even when the cell is edited.
        NamedStyle("Name", font=plain, alignment=left, number_format="@"),
        NamedStyle("Amount", font=plain, alignment=right),
        NamedStyle("Minute", font=plain, alignment=left, number_format="yyyy-mm-dd hh:mm"),
        NamedStyle("Second", font=plain, alignment=left, number_format="yyyy-mm-dd hh:mm:ss"),
    ):
        book.add_named_style(style)


def _style_of(value: Cell) -> str:
    if isinstance(value, datetime):
        return "Second" if value.second else "Minute"
    return "Name" if isinstance(value, str) else "Amount"


def _cell(sheet: Any, value: Cell, style: str | None = None) -> Any:
    cell = WriteOnlyCell(sheet, (to_xlsx(value) or None) if isinstance(value, str) else value)
    cell.style = style or _style_of(value)
    if isinstance(value, str):
        cell.data_type = "s"  # openpyxl would make =A1 a formula and #N/A an error
    return cell


def _add_headings(sheet: Any, table: Columns) -> None:
    sides = ("right" if _style_of(cells[0]) == "Amount" else "left" for cells in table.values())
    sheet.append([_cell(sheet, h, f"Heading {side}") for h, side in zip(table, sides, strict=True)])


def _set_widths(sheet: Any, columns: Sequence[Sequence[Cell]]) -> None:
    for number, cells in enumerate(columns, 1):
        longest = max(len(cell if isinstance(cell, str) else as_text(cell)) for cell in {*cells})
        width = min(longest + 6, _WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _extent(table: Columns, first_row: int) -> str:
    return f"A{first_row}:{get_column_letter(len(table))}{len(table['job']) + 1}"


def _lay_out(sheet: Any, table: Columns) -> None:
    _set_widths(sheet, [[heading, *cells] for heading, cells in table.items()])
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = _extent(table, 1)
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.center.text = "&A, page &P of &N"
    sheet.print_options.gridLines = True


def _divide_machines(sheet: Any, table: Columns) -> None:
    """A line on the screen, and a new page on paper, so that each machine gets its own list."""
    rule = FormulaRule(formula=["$A2<>$A1"], border=Border(top=Side("thin")))
    sheet.conditional_formatting.add(_extent(table, 2), rule)
    firsts = [row for row, position in enumerate(table["position"], 2) if position == 1]
    for row in firsts[1 : _MOST_PAGE_BREAKS + 1]:
        sheet.row_breaks.append(Break(id=row - 1))


def _mark_late_jobs(sheet: Any, table: Columns) -> None:
    column = get_column_letter(list(table).index("late") + 1)
    red, pink = Font(color="A61B1B"), PatternFill("solid", bgColor="FDE8E8")
    rule = FormulaRule(formula=[f'${column}2="yes"'], font=red, fill=pink)
    sheet.conditional_formatting.add(_extent(table, 2), rule)


def _add_summary(sheet: Any, schedule: Schedule) -> None:
    shop, clock, table = schedule.instance, Clock(schedule.instance), table_of(schedule)
    values = schedule.objectives.items()
    rows: list[tuple[str, Cell]] = [
        ("Shop", one_line(shop.name or "")),
        *((clock.titled(caption(shop, name).title), value) for name, value in values),
        ("Jobs", len(shop.job_names)),
        ("Late jobs", table.late_jobs),
    ]
    if clock.origin:
        rows += [("Starts", clock.moment(0)), ("Ends", clock.moment(float(table.completion.max())))]
    _set_widths(sheet, list(zip(*rows, strict=True)))
    for row in rows:
        cells = [_cell(sheet, value) for value in row]
        cells[1].alignment = Alignment(horizontal="left")
        sheet.append(cells)
    if warning := made_up_due_dates(shop):
        sheet.append([_cell(sheet, warning)])
