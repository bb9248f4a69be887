"""The cells of one sheet of a workbook.

openpyxl's own reader of cells takes several times as long, and when it streams it leaves out
merged cells, hidden rows and formulas that have no value.
"""

import bisect
import re
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.xml.constants import SHEET_MAIN_NS

from jsspmo.formats.cells.sheet import BLANKS, MAX_CELLS, MAX_ROWS, UNCALCULATED, Cell, Sheet
from jsspmo.formats.cells.xlsx_text import from_xlsx
from jsspmo.formats.refusals import too_many

_ROW, _VALUE, _FORMULA, _TEXT, _RUN, _INLINE, _MERGE, _SHARED_TEXT = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "v", "f", "t", "r", "is", "mergeCell", "si")
)
_LAST_ROW = 2**20


class SheetReader:
    """`strings` are the workbook's shared texts, and `formats` its styles' number formats."""

    def __init__(self, strings: Sequence[str], formats: Sequence[str], epoch: datetime) -> None:
        self.strings = strings
        self.formats = {str(style): text for style, text in enumerate(formats) if text != "General"}
        self.epoch = epoch
        self.room = MAX_CELLS

    def read(self, xml: IO[bytes], name: str, hidden: bool, most_rows: int | None) -> Sheet:
        rows: dict[int, list[Cell]] = {}
        merges, number, hidden_rows = [], 0, 0
        for element in _elements(xml, _ROW, _MERGE):
            if element.tag == _MERGE:
                merges.append(element.attrib["ref"])
                continue
            number = int(element.get("r", number + 1))
            if row := self._row(element):
                rows[number] = row
                hidden_rows += element.get("hidden") in ("1", "true")
            if number > _LAST_ROW or len(rows) > MAX_ROWS:
                raise too_many("rows")
            if len(rows) == most_rows:
                break
        numbers = sorted(rows)
        for merged in merges:
            self._fill_down(rows, numbers, merged)
        return Sheet(name, [rows[n] for n in numbers], numbers, None, hidden, hidden_rows)

    def _row(self, element: Element) -> list[Cell]:
        row: list[Cell] = []
        column = 0
        for child in element:
            place = child.get("r")
            column = column_index_from_string(place.rstrip("0123456789")) if place else column + 1
            if (cell := self._cell(child)) == "":
                continue
            if column == len(row) + 1:
                row.append(cell)
            else:
                self._put(row, column, cell)
        self._spend(len(element) + 1)
        return row

    def _put(self, row: list[Cell], column: int, cell: Cell) -> None:
        """Sets a cell, with columns counted from 1."""
        self._spend(max(1, column - len(row)))
        row.extend([""] * (column - len(row)))
        row[column - 1] = cell

    def _spend(self, cells: int) -> None:
        self.room -= cells
        if self.room < 0:
            raise too_many("cells")

    def _fill_down(self, rows: dict[int, list[Cell]], numbers: list[int], merged: str) -> None:
        """A cell merged downwards holds for each row that it spans."""
        left, top, _, bottom = range_boundaries(merged)
        if top in rows and left and left <= len(rows[top]):
            for number in numbers[bisect.bisect(numbers, top) : bisect.bisect(numbers, bottom)]:
                self._put(rows[number], left, rows[top][left - 1])

    def _cell(self, element: Element) -> Cell:
        kind, text = element.get("t", "n"), element.findtext(_VALUE)
        if kind == "inlineStr" and (inline := element.find(_INLINE)) is not None:
            return _text_of(inline)
        if not text:
            return UNCALCULATED if kind != "str" and element.find(_FORMULA) is not None else ""
        if kind == "s":
            return self.strings[int(text)]
        if kind == "n":
            number = int(text) if text.isdecimal() else float(text)
            shape = self.formats.get(element.get("s", "0"))
            return self._as_shown(number, shape) if shape else number
        if kind == "d":
            moment = from_ISO8601(text)
            return moment if isinstance(moment, datetime | timedelta) else str(moment)
        return ("FALSE" if text == "0" else "TRUE") if kind == "b" else _tidied(from_xlsx(text))

    def _as_shown(self, number: float, shape: str) -> Cell:
        kind = _kind_of(shape)
        if kind == "padded":
            # The format 000 shows 7 as 007, and the name is what the user sees.
            return number if number % 1 else str(int(number)).zfill(len(shape))
        if kind is None:
            return number
        try:
            if kind == "elapsed" or number < (366 if kind == "clock" else 1):
                return _whole_seconds(timedelta(days=number))
            moment: datetime = from_excel(number, self.epoch)
            return datetime.min + _whole_seconds(moment - datetime.min)
        except (OverflowError, ValueError):
            return "#VALUE!"


def _elements(xml: IO[bytes], *tags: str) -> Iterator[Element]:
    """Those with one of `tags`, each dropped once it is read."""
    for _, element in iterparse(xml):
        if element.tag in tags:
            yield element
            element.clear()


@lru_cache
def _kind_of(shape: str) -> str | None:
    if re.fullmatch("00+", shape):
        return "padded"
    if not is_date_format(shape):
        return None
    if is_timedelta_format(shape):
        return "elapsed"
    letters = re.sub(r'\[[^][]*\]|"[^"]*"', "", shape).lower()
    return "date" if "d" in letters or "y" in letters else "clock"


def read_shared_texts(xml: IO[bytes]) -> list[str]:
    """openpyxl would undo one of their escapes, and so change what the others mean."""
    return [_text_of(item) for item in _elements(xml, _SHARED_TEXT)]


def _text_of(item: Element) -> str:
    # Other children, such as a guide to pronunciation, are not part of the text.
    runs = (item, *item.findall(_RUN))
    return _tidied("".join([from_xlsx(run.findtext(_TEXT) or "") for run in runs]))


def _tidied(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip(BLANKS))


def _whole_seconds(span: timedelta) -> timedelta:
    """Drops the noise of storing times as fractions of a day."""
    noise = min(span.microseconds, 10**6 - span.microseconds) <= 5000
    return timedelta(span.days, span.seconds + round(span.microseconds / 1e6)) if noise else span
