"""A schedule from a table with a row for each operation."""

import math
import re
from collections import Counter
from datetime import datetime
from functools import cache
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import LARGEST_EXACT, shown
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import day_orders, is_date, parse_date
from jsspmo.formats.cells.numerals import UNITS, decimal_marks, doubtful_mark, parse_number
from jsspmo.formats.cells.sheet import Cell, Sheet, cell_text
from jsspmo.formats.edited.edits import out_of_turn
from jsspmo.formats.edited.modes import ModeFinder
from jsspmo.formats.edited.names import OperationFinder
from jsspmo.formats.edited.schedule import EditedSchedule, LostRow
from jsspmo.formats.export_headings import (
    CREW,
    EXACT_START,
    MODE,
    PIN,
    SETUP_CREW,
    TOOL,
    is_list_by,
)
from jsspmo.formats.tables.answers import answer
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance, arrays_of, describe_operation, details_of, progress_of
from jsspmo.model.time_units import SECONDS_PER_UNIT, seconds_by_the_clock

NEEDED_COLUMNS = "job, start, and step or machine"

# For each role, its headings from the surest to the least sure.
_HEADINGS = {
    "job": ("job", "order", "workorder", "lot", "part"),
    "step": ("step", "operation", "op", "task", "positioninjob"),
    "machine": ("machine", "resource", "workcenter", "workcentre", "station"),
    "start": ("start", "begin", "starts", "from"),
    "end": ("end", "finish", "completion", "ends", "to"),
    "exact": (EXACT_START.replace(" ", ""),),
    SETUP_CREW: ("setupcrew", "setter"),
    CREW: ("crew", "operator", "person"),
    TOOL: ("tool", "fixture"),
    MODE: ("mode",),
    PIN: ("pinhere", "pin", "pinned"),
    "position": ("position",),
}
_HEADING = re.compile(r"(.*?)(?:id|no|nr|number|name|index|idx|time|date)?(?:[(\[](\w+)[)\]])?")
_ROWS_SEARCHED_FOR_A_HEADER = 30
_DAY_ZERO = datetime(1899, 12, 30)


class Spelling(NamedTuple):
    """What settles 02/03/2027 and 1.234, where the file does not."""

    day_first: bool | None = None
    decimal: str | None = None


class Header(NamedTuple):
    row: int
    columns: dict[str, int]
    units: dict[str, str | None]


def find_header(sheet: Sheet) -> Header | None:
    if is_list_by("person", sheet) or is_list_by("change", sheet):
        return None
    for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED_FOR_A_HEADER]):
        found: dict[str, tuple[int, str | None]] = {}
        for column, cell in enumerate(cells):
            parts = _HEADING.fullmatch(re.sub(r"[\s_.#-]", "", cell_text(cell)[:60].lower()))
            if parts:
                found.setdefault(parts[1], (column, UNITS.get(parts[2])))
        roles = {
            role: next((found[word] for word in words if word in found), None)
            for role, words in _HEADINGS.items()
        }
        if roles["job"] and roles["start"] and (roles["step"] or roles["machine"]):
            present = {role: place for role, place in roles.items() if place}
            columns = {role: column for role, (column, _) in present.items()}
            return Header(row, columns, {role: unit for role, (_, unit) in present.items()})
    return None


def read_schedule(
    shop: Instance, sheet: Sheet, header: Header, spelling: Spelling
) -> EditedSchedule:
    table = _Table(shop, sheet, header, spelling)
    starts, ends = table.starts(), table.times("end")
    # Only an exported text file has apostrophes put before its names.
    jobs, steps, machines = map(table.names, ("job", "step", "machine"))
    finder = OperationFinder(shop, jobs, steps, machines, is_guarded=sheet.name is None)
    ways = ModeFinder(shop, {role: table.names(role) for role in (SETUP_CREW, CREW, TOOL, MODE)})
    wrong_modes: dict[int, str] = {}
    placed = np.full(arrays_of(shop).operations, np.nan)
    row_of: dict[int, int] = {}
    faults: dict[int, str] = {}
    lost: list[LostRow] = []
    # In start order, so that a job's visits to one machine pair off with its steps there.
    for row in np.argsort(starts, kind="stable").tolist():
        operation, fault = finder.operation(row)
        if operation in row_of:
            fault = (
                f"{describe_operation(shop, operation)} is also in {table.place(row_of[operation])}"
            )
        elif operation is not None:
            placed[operation], row_of[operation] = starts[row], row
            if ways.columns and not fault:
                modes = finder.modes_on(operation, row)
                finder.modes[operation], doubt = ways.mode(operation, modes, row)
                if doubt:
                    wrong_modes[row] = f"{table.place(row)}: {doubt}"
        elif jobs and steps and not math.isnan(ends[row]):
            lost.append(
                LostRow(jobs[row], steps[row], machines[row] if machines else "", ends[row])
            )
        if fault:
            faults[row] = f"{table.place(row)}: {fault}"
    wrong_rows = [faults[row] for row in sorted(faults)]
    plan = EditedSchedule(
        shop,
        f"sheet {sheet.name}" if sheet.name else "",
        placed,
        wrong_rows,
        modes=finder.modes if finder.plant.activities.have_choices else None,
    )
    plan.slack, plan.remarks, plan.lost_rows = table.slack(), finder.remarks, lost
    plan.misplaced = {operation: faults[row] for operation, row in row_of.items() if row in faults}
    plan.wrong_modes = [wrong_modes[row] for row in sorted(wrong_modes)]
    # A saved date may have lost its seconds.
    seconds = 61 if "exact" in header.columns else 59.9 if table.is_dated else 0
    tolerance = max(seconds / table.clock.unit_seconds, plan.slack + 2e-6)
    stale = sorted(
        (row, operation)
        for operation, row in row_of.items()
        if abs(ends[row] - plan.table.end[operation]) > tolerance and row not in faults
    )
    plan.stale_ends = {operation: ends[row] for row, operation in stale}
    is_marked = table.marks()
    plan.marked = sorted(operation for operation, row in row_of.items() if is_marked[row])
    plan.places = {operation: table.place(row) for operation, row in row_of.items()}
    if positions := table.positions():
        given = {operation: positions[row] for operation, row in row_of.items()}
        plan.edited = out_of_turn(plan.table, given, {operation for _, operation in stale})
    plan.edited |= {operation for operation, row in row_of.items() if row in table.redated}
    # Whoever pins a step has no need to work out its end, and a step that has begun is shorter.
    reported = {*plan.table.running_rows.tolist(), *progress_of(shop).paused}
    if stale := [
        (row, operation)
        for row, operation in stale
        if not is_marked[row] and operation not in reported
    ]:
        row, operation = stale[0]
        name = describe_operation(shop, operation)
        end = table.clock.text(plan.table.end[operation])
        plan.remarks.append(
            f"the end is not the start plus the shop's duration in {counted(len(stale), 'row')},"
            f" so only starts were used: in {table.place(row)}, {name} ends at {end}"
            f", not {table.clock.text(ends[row])}"
        )
    return plan


def _any_filled(row: list[Cell], columns: list[int]) -> bool:
    return any(column < len(row) and row[column] != "" for column in columns)


def _is_a_mark(cell: Cell) -> bool | None:
    """None if it says neither yes nor no."""
    word = cell_text(cell).lower()
    return word.startswith("pin") if word in ("", "-", "pin", "pinned") else answer(cell)


class _Table:
    """The columns under a header, as names and as times of the shop."""

    def __init__(self, shop: Instance, sheet: Sheet, header: Header, spelling: Spelling) -> None:
        self.shop, self.sheet, self.header, self.clock = shop, sheet, header, Clock(shop)
        named = [header.columns[role] for role in ("step", "machine") if role in header.columns]
        start = header.columns["start"]
        # Remarks, totals and repeated headers are passed over. Should one have been an operation,
        # that is reported as missing.
        self.indices = [
            index
            for index, row in enumerate(sheet.rows[header.row + 1 :], header.row + 1)
            if _any_filled(row, [start])
            and _any_filled(row, named)
            and row != sheet.rows[header.row]
        ]
        cells = {cell for role in ("start", "end", "exact") for cell in self.cells(role)}
        orders, marks = day_orders(cells), decimal_marks(cells)
        self.day_first, self.decimal = spelling
        if self.day_first is None and len(orders) == 1:
            (self.day_first,) = orders
        if self.decimal is None and len(marks) == 1:
            (self.decimal,) = marks
        elif self.decimal is None and sheet.separator == "," and not marks:
            self.decimal = "."
        self._date = cache(lambda cell: parse_date(cell, self.day_first))
        self.is_dated = False
        self.redated: set[int] = set()  # the rows whose date has left its exact start

    def place(self, row: int) -> str:
        return f"row {self.sheet.row_numbers[self.indices[row]]}"

    def cells(self, role: str) -> list[Cell]:
        column = self.header.columns.get(role, math.inf)
        rows = (self.sheet.rows[index] for index in self.indices)
        return [row[int(column)] if column < len(row) else "" for row in rows]

    def names(self, role: str) -> list[str] | None:
        if role not in self.header.columns:
            return None
        names = [cell_text(cell) for cell in self.cells(role)]
        # It may be named only on its first row.
        if role == "job" or (role == "machine" and "step" not in self.header.columns):
            for row in range(1, len(names)):
                names[row] = names[row] or names[row - 1]
        return names

    def starts(self) -> list[float]:
        """An export's exact start stands, unless the date beside it was changed."""
        minute = 60 / self.clock.unit_seconds
        starts = self.times("start")
        self._refuse_day_numbers(starts)
        pairs = list(zip(starts, self.times("exact"), strict=True))
        shift = self._shift(pairs) * minute
        for row, (start, exact) in enumerate(pairs):
            if near := [one for one in (exact + shift, exact) if abs(one - start) < minute]:
                starts[row] = near[0]
            elif not math.isnan(exact):
                self.redated.add(row)
        return starts

    def marks(self) -> list[bool]:
        """Whether each row is pinned. A column that the shop's file carried here pins nothing."""
        column = self.header.columns.get(PIN)
        heading = None if column is None else cell_text(self.sheet.rows[self.header.row][column])
        if column is None or (heading != PIN and heading in details_of(self.shop).columns):
            return [False] * len(self.indices)
        header, listed = self.sheet.rows[self.header.row], set(self.indices)
        for index, row in enumerate(self.sheet.rows[self.header.row + 1 :], self.header.row + 1):
            if row == header or not _any_filled(row, [column]):
                continue
            place, is_marked = self.sheet.place(index), _is_a_mark(row[column])
            if is_marked is None:
                raise InputError(
                    f"{place}: {shown(heading)} is {shown(cell_text(row[column]))}: write x to pin"
                    " the step to its start and machine, or leave it empty"
                )
            if is_marked and index not in listed:
                raise InputError(f"{place}: it is pinned, but lacks a start or a step: give both")
        return [bool(_is_a_mark(cell)) for cell in self.cells(PIN)]

    def positions(self) -> list[float] | None:
        """Each row's turn on its machine, if this is an exported work list."""
        if not is_list_by("machine", self.sheet):
            return None
        return [parse_number(cell) or math.nan for cell in self.cells("position")]

    def _shift(self, pairs: list[tuple[float, float]]) -> int:
        """The minutes by which most dates lie after their exact starts, as with another time 0."""
        gaps = ((start - exact) * self.clock.unit_seconds for start, exact in pairs)
        # A date was rounded to the second, and may since have lost its seconds.
        shifts = Counter(math.ceil((gap - 0.6) / 60) for gap in gaps if not math.isnan(gap))
        return next((shift for shift, rows in shifts.items() if 2 * rows > len(pairs) > 1), 0)

    def _refuse_day_numbers(self, starts: list[float]) -> None:
        """A date cell that loses its format shows the days since 1900, which pass for a time."""
        if self.clock.origin is None or self.is_dated or self.header.units["start"] or not starts:
            return
        if 0 <= min(starts) - (self.clock.origin - _DAY_ZERO).days < 366:
            raise InputError(
                f"{self.sheet.place(self.indices[0])}: the start is"
                f" {shown(cell_text(self.cells('start')[0]))}, which may be a date without its"
                f" format: format the column as dates, or head it {self.clock.titled('start')}"
            )

    def slack(self) -> float:
        """Dates hold whole seconds, and the shop's times may fall between them."""
        is_finer = (arrays_of(self.shop).tick * self.clock.unit_seconds).denominator > 1
        return 1 / self.clock.unit_seconds if self.is_dated and is_finer else 0.0

    def times(self, role: str) -> list[float]:
        """NaN for an empty cell."""
        unit, known = self.header.units.get(role), {}
        factor = SECONDS_PER_UNIT[unit] / self.clock.unit_seconds if unit and self.clock.unit else 1
        cells = self.cells(role)
        for row, cell in enumerate(cells):
            if cell not in known:
                try:
                    known[cell] = self._time(cell, factor)
                except InputError as error:
                    place, value = self.sheet.place(self.indices[row]), shown(cell_text(cell))
                    raise InputError(f"{place}: the {role} is {value}: {error}") from None
        return [known[cell] for cell in cells]

    def _time(self, cell: Cell, factor: float) -> float:
        if cell == "":
            return math.nan
        if (number := parse_number(cell, self.decimal)) is not None:
            if abs(number) >= LARGEST_EXACT:
                raise InputError("that is too large")
            return number * factor
        if (date := self._date(cell)) is not None and self.shop.start is not None:
            self.is_dated = True
            return self._since_start(date, self.shop.start)
        if doubtful_mark(cell):
            raise InputError("it reads two ways; give --decimal . or --decimal ,")
        if not is_date(cell):
            raise InputError("give a number, or a date such as 2027-01-18 06:00")
        if self.shop.start is None:
            raise InputError("the shop has no dates; give --start and --time-unit, as for solve")
        raise InputError("the day or the month may be first; give --day-first or --month-first")

    def _since_start(self, date: datetime, start: datetime) -> float:
        return seconds_by_the_clock(start, date) / self.clock.unit_seconds
