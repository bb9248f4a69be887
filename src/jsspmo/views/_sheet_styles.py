"""How the cells of an exported workbook look, and how wide that makes them."""

from datetime import datetime
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

from jsspmo.model.clock import Clock, as_text
from jsspmo.model.table import ScheduleTable
from jsspmo.views._columns import Cell

# With their widths. A whole plan needs its years, to be read again from a saved CSV file.
# A date that does not fit shows as ###, so there is room for bold type in a substitute font.
_FULL_DATE, _SHORT_DATE = ("ddd yyyy-mm-dd hh:mm", 20.5), ("ddd dd mmm hh:mm", 17.0)
_SECONDS_OF_A_BRIEF_STEP = 120


class Styles:
    """They round only what is shown. Each cell holds its exact value."""

    def __init__(self, table: ScheduleTable, is_whole: bool) -> None:
        self._date_format, self._date_width = _FULL_DATE if is_whole else _SHORT_DATE
        self._clock = clock = Clock(table.shop)
        usual_step = np.median(table.duration) * clock.unit_seconds
        self._shows_seconds = usual_step < _SECONDS_OF_A_BRIEF_STEP
        self._rounds_lengths = clock.origin is not None and not self._shows_seconds

    def of(self, heading: str, value: Cell) -> str:
        if isinstance(value, datetime):
            return "Second" if value.second and self._shows_seconds else "Minute"
        if isinstance(value, str):
            return "Name"
        is_length = heading.endswith(f"({self._clock.unit})") and "start" not in heading
        if not (self._rounds_lengths and is_length and value % 1):
            return "Amount"
        return "Whole" if self._clock.unit_seconds <= 60 else "Hundredths"

    def width(self, heading: str, value: Cell) -> float:
        """In digits."""
        style = self.of(heading, value)
        if isinstance(value, datetime):
            return self._date_width + 3 * (style == "Second")
        if isinstance(value, str):
            return 1.1 * (len(value) + _wide_letters(value))
        if style == "Amount":
            return len(as_text(value)) + 1
        return len(f"{value:.0f}" if style == "Whole" else f"{value:.2f}") + 1

    def add_to(self, book: Any) -> None:
        left, right = (
            Alignment(side, "center", indent=int(side == "right")) for side in ("left", "right")
        )
        white = Font(name="Calibri", size=9, bold=True, color="FFFFFF")
        dark = PatternFill("solid", fgColor="24364B")
        for side in ("left", "right"):
            wrapped = Alignment(side, "top", wrap_text=True, indent=int(side == "right"))
            book.add_named_style(NamedStyle(f"Heading {side}", white, dark, alignment=wrapped))
        plain, line = Font(name="Calibri", size=11), Border(bottom=Side("thin", color="C8CDD3"))
        for name, alignment, number_format in (
            (
                "Name",
                left,
                "@",
            ),  # which keeps 007 and =A1 as they are, even when the cell is edited
            ("Amount", right, "General"),
            ("Whole", right, "0"),
            ("Hundredths", right, "0.00"),
            ("Minute", left, self._date_format),
            ("Second", left, f"{self._date_format}:ss"),
        ):
            book.add_named_style(
                NamedStyle(
                    name, plain, border=line, alignment=alignment, number_format=number_format
                )
            )


def _wide_letters(text: str) -> int:
    return 0 if text.isascii() else sum(east_asian_width(letter) in "WF" for letter in text)
