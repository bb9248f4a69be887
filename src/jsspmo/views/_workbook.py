"""A schedule as an Excel workbook that is ready to print."""

import io
import zipfile
from collections.abc import Sequence
from datetime import datetime
from typing import Any
from unicodedata import east_asian_width

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.writer.excel import ExcelWriter

from jsspmo._support.text import one_line
from jsspmo.formats.cells.xlsx_text import to_xlsx
from jsspmo.formats.export_headings import EXACT_START, SHEET_TITLES, SUMMARY_TITLE
from jsspmo.model.arrays import is_floor
from jsspmo.model.clock import Clock, as_text
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._columns import TABLES, Cell, Columns
from jsspmo.views._nearest import NEAREST_PLAN, nearest_lines
from jsspmo.views._resources import are_crews
from jsspmo.views._sheet_rows import with_rows
from jsspmo.views._spoken import day_and_hour, job_noun, lateness_of
from jsspmo.views._words import caption, has_costs, remarks_on

_MOST_PAGE_BREAKS = 1023  # what Excel takes from a file, though its specification says 1,026
_WIDEST_COLUMN = 60


class _InMemoryWriter(ExcelWriter):  # type: ignore[misc]
    """openpyxl passes each sheet through a temporary file, and fails noisily on a full disk."""

    def write_worksheet(self, sheet: Any) -> None:
        writer = WorksheetWriter(sheet, io.BytesIO())
        writer.write()
        sheet._rels = writer._rels  # noqa: SLF001 (its notes are linked through them)
        self._archive.writestr(sheet.path.lstrip("/"), writer.read())
        self.manifest.append(sheet)


def saved(book: Any) -> bytes:
    content = io.BytesIO()
    _InMemoryWriter(book, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED)).save()
    return content.getvalue()


def workbook_bytes(schedule: Schedule, only: str | None, given_up: Sequence[str] = ()) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "jsspmo"
    _add_styles(book)
    tables = {}
    for by in [only] if only else _usual_tables(schedule.instance):
        table, sheet = TABLES[by](table_of(schedule)), book.create_sheet(SHEET_TITLES[by])
        margin = 2 if by in ("person", "delay") else 1  # they have few columns, and room to spare
        _lay_out(sheet, table, _page_heading(schedule, bool(given_up)), margin)
        if by in ("machine", "person") and table["job"]:
            _divide_lists(sheet, table)
        if by in ("job", "delay") and table["job"]:
            _mark_late_jobs(sheet, table)
        _add_headings(sheet, table)
        tables[sheet] = table
    summary = book.create_sheet(SUMMARY_TITLE)
    _add_summary(summary, schedule, given_up)
    if given_up:  # so that nobody hands it out unawares
        book.active, summary.sheet_properties.tabColor = summary, "D11F2F"
        book.worksheets[0].sheet_view.tabSelected, summary.sheet_view.tabSelected = False, True
    ids = {style: _cell(summary, "", style).style_id for style in book.style_names}
    content = saved(book)
    by_path = {sheet.path.lstrip("/"): table for sheet, table in tables.items()}
    return with_rows(content, by_path, lambda value: ids[_style_of(value)])


def _usual_tables(shop: Instance) -> list[str]:
    """A shop without a floor's rules keeps the three sheets that it has always had."""
    is_wanted = {"person": bool(are_crews(shop).any()), "delay": is_floor(arrays_of(shop))}
    return [by for by in SHEET_TITLES if is_wanted.get(by, True)]


def _add_styles(book: Any) -> None:
    plain, white = (
        Font(name="Calibri", size=11),
        Font(name="Calibri", size=9, bold=True, color="FFFFFF"),
    )
    left, right = (
        Alignment(side, "center", indent=int(side == "right")) for side in ("left", "right")
    )
    heads = [
        Alignment(side, "top", wrap_text=True, indent=int(side == "right"))
        for side in ("left", "right")
    ]
    dark = PatternFill("solid", fgColor="24364B")
    for style in (
        NamedStyle("Heading left", font=white, fill=dark, alignment=heads[0]),
        NamedStyle("Heading right", font=white, fill=dark, alignment=heads[1]),
        # The text format keeps 007 and =A1 as they are, even when the cell is edited.
        NamedStyle("Name", font=plain, alignment=left, number_format="@"),
        NamedStyle("Amount", font=plain, alignment=right),
        NamedStyle("Minute", font=plain, alignment=left, number_format="ddd yyyy-mm-dd hh:mm"),
        NamedStyle("Second", font=plain, alignment=left, number_format="ddd yyyy-mm-dd hh:mm:ss"),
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
    firsts = (next((cell for cell in cells if cell != ""), "") for cells in table.values())
    sides = ("right" if _style_of(cell) == "Amount" else "left" for cell in firsts)
    sheet.append([_cell(sheet, h, f"Heading {side}") for h, side in zip(table, sides, strict=True)])


def _set_widths(sheet: Any, columns: Sequence[Sequence[Cell]], margin: int = 1) -> None:
    for number, cells in enumerate(columns, 1):
        width = min(1.1 * max(map(_width, {*cells})) + margin, _WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_margins = PageMargins(
        left=0.4, right=0.4, top=0.8, bottom=0.7, header=0.4, footer=0.4
    )


def _width(cell: Cell) -> int:
    if isinstance(cell, datetime):
        return 20 if cell.second else 17
    text = cell if isinstance(cell, str) else as_text(cell)
    return len(text) + (0 if text.isascii() else sum(east_asian_width(c) in "WF" for c in text))


def _page_heading(schedule: Schedule, is_nearest: bool) -> str:
    """So that a page on the wall tells which plan it is of. An ampersand would begin a code."""
    shop, now = schedule.instance, table_of(schedule).now
    since = f", planned from {day_and_hour(Clock(shop), now or 0)}" if shop.start or now else ""
    title = NEAREST_PLAN if is_nearest else "Plan"
    return f"{title}: {one_line(shop.name or 'shop')[:80]}{since}".replace("&", "&&")


def _extent(table: Columns, first_row: int) -> str:
    return f"A{first_row}:{get_column_letter(len(table))}{len(table['job']) + 1}"


def _lay_out(sheet: Any, table: Columns, page_heading: str, margin: int) -> None:
    # Headings wrap, so only their longest word counts.
    _set_widths(sheet, [[*title.split(), *table[title]] for title in table], margin)
    sheet.row_dimensions[1].height = 38
    sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = 19, True
    for number, title in enumerate(table, 1):
        if title.startswith(EXACT_START):  # It is for `check`, not for people.
            sheet.column_dimensions[get_column_letter(number)].hidden = True
    sheet.oddHeader.left.text = page_heading
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = _extent(table, 1)
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.center.text = "&A, page &P of &N"
    sheet.print_options.gridLines = True


def _divide_lists(sheet: Any, table: Columns) -> None:
    """A line on the screen, and a new page on paper, so that each machine or person has a list."""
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


def _add_summary(sheet: Any, schedule: Schedule, given_up: Sequence[str]) -> None:
    shop, clock, table = schedule.instance, Clock(schedule.instance), table_of(schedule)
    values = schedule.objectives.items()
    rows: list[tuple[str, Cell]] = [
        ("Shop", one_line(shop.name or "")),
        *((clock.titled(caption(shop, name).title), value) for name, value in values),
        ("Jobs", len(shop.job_names)),
        ("Late jobs", table.late_jobs),
    ]
    if has_costs(shop):
        rows.append((caption(shop, "total_cost").title, schedule.value("total_cost")))
    if clock.origin:
        rows += [("Starts", clock.moment(0)), ("Ends", clock.moment(float(table.completion.max())))]
    if clock.origin and table.now is not None:
        rows.append(("Replanned at", clock.moment(table.now)))
    if clock.origin:
        rows.append((f"{job_noun(shop).capitalize()}s", lateness_of(table)))
    _set_widths(sheet, list(zip(*rows, strict=True)), 6)
    sheet.column_dimensions["B"].width = _WIDEST_COLUMN
    for row in rows:
        cells = [_cell(sheet, value) for value in row]
        cells[1].alignment = Alignment(horizontal="left")
        sheet.append(cells)
    alarms = nearest_lines(given_up)
    for number, text in enumerate([*alarms, *remarks_on(shop)], len(rows) + 1):
        sheet.append([cell := _cell(sheet, text)])
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        cell.fill = PatternFill("solid", fgColor="FDE8E8" if text in alarms else "FFF4D6")
        sheet.merge_cells(f"A{number}:B{number}")
        sheet.row_dimensions[number].height = 15 * (len(text) // 80 + 1) + 4
