"""A schedule as an Excel workbook that is ready to print."""

import io
import zipfile
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from jsspmo._support.text import one_line
from jsspmo.formats.cells.xlsx_text import to_xlsx
from jsspmo.formats.export_headings import (
    EXACT_START,
    PART_OF_PLAN,
    PIN,
    SETUP_CREW,
    SHEET_TITLES,
    SUMMARY_TITLE,
    WHAT_CHANGED,
)
from jsspmo.model.arrays import is_floor
from jsspmo.model.clock import Clock
from jsspmo.model.instance import arrays_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.views._columns import Cell, Columns, columns_by
from jsspmo.views._nearest import NEAREST_PLAN, nearest_lines
from jsspmo.views._resources import are_crews
from jsspmo.views._sheet_pages import HEADER_HEIGHT, break_pages, set_up_pages
from jsspmo.views._sheet_rows import Rows, with_rows
from jsspmo.views._sheet_styles import Styles
from jsspmo.views._spoken import day_and_hour, job_noun, lateness_of
from jsspmo.views._window import Window
from jsspmo.views._words import caption, has_costs, remarks_on

_FOR_THE_FLOOR = "machine", "change", "person"
_FOR_PROGRAMS = EXACT_START, PART_OF_PLAN  # these columns are hidden
_WIDEST_COLUMN = 60
_HIGH_ROW, _LOW_ROW = 19, 15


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


def workbook_bytes(
    schedule: Schedule, only: str | None, given_up: Sequence[str] = (), window: Window | None = None
) -> bytes:
    book, plan = Workbook(), table_of(schedule)
    book.remove(book.active)
    book.properties.creator = "jsspmo"
    tables, styles = {}, Styles(plan, is_whole=window is None)
    styles.add_to(book)
    for by in [only] if only else _usual_tables(plan, window):
        table, sheet = columns_by(by, plan, window), book.create_sheet(SHEET_TITLES[by])
        if by == "machine":
            table = _with_distinct_headings(table, Clock(plan.shop))
            if not window:  # the planner edits the whole list
                table.setdefault(PIN, [""] * len(table["job"]))
        width = _lay_out(sheet, table, styles)
        rows = set_up_pages(sheet, width, _HIGH_ROW if by in _FOR_THE_FLOOR else _LOW_ROW)
        sheet.oddHeader.left.text = _page_heading(plan, bool(given_up), window)
        if table["job"]:
            _highlight(sheet, by, table)
        elif by == "change":  # A blank page would look like a failed print.
            text = "Nothing changes in these hours" if window else "Nothing changes"
            sheet.append([_cell(sheet, text, "Name")])
        if by in _FOR_THE_FLOOR:
            is_short = window or by == "change"
            break_pages(sheet, next(iter(table.values())), rows if is_short else 0)
        tables[sheet] = Rows(
            table, _filter_late(sheet, table) if by == "delay" and not only else ()
        )
    summary = book.create_sheet(SUMMARY_TITLE)
    _add_summary(summary, schedule, given_up, window, styles)
    if given_up:  # so that nobody hands it out unawares
        book.active, summary.sheet_properties.tabColor = summary, "D11F2F"
        book.worksheets[0].sheet_view.tabSelected, summary.sheet_view.tabSelected = False, True
    ids = {style: _cell(summary, "", style).style_id for style in book.style_names}
    content = saved(book)
    by_path = {sheet.path.lstrip("/"): rows for sheet, rows in tables.items()}
    return with_rows(content, by_path, lambda heading, value: ids[styles.of(heading, value)])


def _usual_tables(plan: ScheduleTable, window: Window | None) -> list[str]:
    """A first plan without a floor's rules keeps the three sheets that it has always had."""
    is_wanted = {
        "change": plan.former is not None,
        "person": bool(are_crews(plan.shop).any()),
        "delay": is_floor(arrays_of(plan.shop)),
    }
    return [by for by in (_FOR_THE_FLOOR if window else SHEET_TITLES) if is_wanted.get(by, True)]


def _with_distinct_headings(table: Columns, clock: Clock) -> Columns:
    """Only the step's own setup is called so, unless the planner's columns have these words."""
    others = {clock.titled("setup"): clock.titled("changeover"), SETUP_CREW: "setter"}
    taken = {title.casefold() for title in table}
    renamed = {title: other for title, other in others.items() if other not in taken}
    return {renamed.get(title, title): cells for title, cells in table.items()}


def _cell(sheet: Any, value: Cell, style: str) -> Any:
    cell = WriteOnlyCell(sheet, (to_xlsx(value) or None) if isinstance(value, str) else value)
    cell.style = style
    if isinstance(value, str):
        cell.data_type = "s"  # openpyxl would make =A1 a formula and #N/A an error
    return cell


def _lay_out(sheet: Any, table: Columns, styles: Styles) -> float:
    """Writes the header, and returns the width of the columns that are shown."""
    header, total = [], 0.0
    for number, (title, cells) in enumerate(table.items(), 1):
        first = next((cell for cell in cells if cell != ""), "")
        side = "right" if isinstance(first, int | float) else "left"
        header.append(_cell(sheet, title, f"Heading {side}"))
        # Headings wrap, and have smaller letters.
        words = (0.8 * styles.width("", word) + (side == "right") for word in title.split())
        widest = max([0, *words, *(styles.width(title, cell) for cell in {*cells})])
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width, column.hidden = (
            min(widest + 1.5, _WIDEST_COLUMN),
            title.startswith(_FOR_PROGRAMS),
        )
        total += 0 if column.hidden else column.width
    sheet.append(header)
    sheet.row_dimensions[1].height = HEADER_HEIGHT
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = _extent(table, 1)
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.center.text = "&A, page &P of &N"
    return total


def _page_heading(plan: ScheduleTable, is_nearest: bool, window: Window | None) -> str:
    """So that a page on the wall tells which plan it is of. An ampersand would begin a code."""
    shop, now = plan.shop, plan.now
    since = f", planned from {day_and_hour(Clock(shop), now or 0)}" if shop.start or now else ""
    part = f". Work {window.in_words(shop)}" if window else ""
    title = NEAREST_PLAN if is_nearest else "Plan"
    return f"{title}: {one_line(shop.name or 'shop')[:60]}{since}{part}".replace("&", "&&")


def _extent(table: Columns, first_row: int) -> str:
    return f"A{first_row}:{get_column_letter(len(table))}{len(table['job']) + 1}"


def _highlight(sheet: Any, by: str, table: Columns) -> None:
    """A line above each machine's or person's list, and colour for changes and for late jobs."""

    def cell_of(title: str) -> str:
        return f"${get_column_letter(list(table).index(title) + 1)}2"

    rules = []
    is_first, line = "$A2<>$A1", Border(top=Side("thin"))
    if by == "machine" and WHAT_CHANGED in table:
        # Bold shows on a printer without colour too. Some programs apply only one rule to a cell.
        look = {"font": Font(bold=True), "fill": PatternFill("solid", bgColor="FFF4D6")}
        has_changed = f'{cell_of(WHAT_CHANGED)}<>""'
        rules.append(FormulaRule([f"AND({is_first},{has_changed})"], border=line, **look))
        rules.append(FormulaRule([has_changed], **look))
    if by in _FOR_THE_FLOOR:
        rules.append(FormulaRule([is_first], border=line))
    if by in ("job", "delay"):
        red, pink = Font(color="A61B1B"), PatternFill("solid", bgColor="FDE8E8")
        rules.append(FormulaRule([f'{cell_of("late")}="yes"'], font=red, fill=pink))
    for rule in rules:
        sheet.conditional_formatting.add(_extent(table, 2), rule)


def _filter_late(sheet: Any, table: Columns) -> set[int]:
    """Returns the rows that the filter hides."""
    sheet.auto_filter.add_filter_column(list(table).index("late"), ["yes"])
    return {row for row, late in enumerate(table["late"], 2) if late != "yes"}


def _add_summary(
    sheet: Any, schedule: Schedule, given_up: Sequence[str], window: Window | None, styles: Styles
) -> None:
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
    if table.former:
        rows.append(("Moved steps", int(table.is_moved.sum())))
    if window:
        rows.append(("Lists the work", window.in_words(shop)))
    width = max(styles.width("", title) for title, _ in rows) + 6
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = width, _WIDEST_COLUMN
    set_up_pages(sheet, width + _WIDEST_COLUMN, _LOW_ROW)
    for row in rows:
        cells = [_cell(sheet, value, styles.of(row[0], value)) for value in row]
        cells[1].alignment = Alignment(horizontal="left")
        sheet.append(cells)
    alarms = nearest_lines(given_up)
    for number, text in enumerate([*alarms, *remarks_on(shop)], len(rows) + 1):
        sheet.append([cell := _cell(sheet, text, "Name")])
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        cell.fill = PatternFill("solid", fgColor="FDE8E8" if text in alarms else "FFF4D6")
        sheet.merge_cells(f"A{number}:B{number}")
        sheet.row_dimensions[number].height = 15 * (len(text) // 80 + 1) + 4
