"""Cells as durations, moments and weights, all in one unit of time."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta

from jsspmo._support.numbers import LARGEST_EXACT
from jsspmo.errors import InputError
from jsspmo.formats.cells import dates, numerals
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.cells.shown_units import ShownAmount
from jsspmo.formats.options import Options
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.heading import Heading
from jsspmo.formats.tables.table import Entries, Place, is_blank, mapping
from jsspmo.model.clock import FIRST_YEAR
from jsspmo.model.time_units import SECONDS_PER_UNIT, seconds_by_the_clock

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_LIKELY_SERIALS = 40_000, 60_000  # 2009 to 2064
_AFTER_A_NUMBER = re.compile(r"(?<=\d) ?(?:%|pcs?|pieces|stk)\.?$", re.IGNORECASE)
_ACTUAL = "actual start", "actual end"
_ASK_FOR_UNIT = "set time_unit= to s, min, h or d, the unit of the plain numbers"


class _Unreadable(Exception):
    """Holds the remedy. The caller knows the cell's place."""


class Converter:
    """The decimal mark, order of dates and unit that a file's cells show between them."""

    def __init__(self, options: Options, durations: Entries, others: Iterable[Entries]) -> None:
        self.start, self.due_time = options.start, options.due_time
        self.notes: dict[str, None] = {}
        others = list(others)
        other_cells = {cell for entries in others for cell in entries.cells}
        cells = set(durations.cells)
        texts = [re.sub(r" ?[a-z]+$", "", c) for c in cells | other_cells if isinstance(c, str)]
        marks = numerals.decimal_marks(texts)
        self.proven_decimal = next(iter(marks)) if len(marks) == 1 else None
        if options.decimal and self.proven_decimal not in (None, options.decimal):
            _remark_on_the_other_mark(texts, options.decimal)
        if not marks and durations.table.sheet.separator in (",", None):
            # Commas part the cells, or this is a workbook: 1.234 is plain, and 1,234 is not.
            is_plain = not any(numerals.doubtful_mark(text) == "," for text in texts)
            marks = {"."} if is_plain else set()
        self.decimal = options.decimal or (marks.pop() if len(marks) == 1 else None)
        if self.proven_decimal and not options.decimal:
            _remark_on_a_borrowed_mark([durations, *others], self.proven_decimal)
        self.orders = dates.day_orders(sorted(c for c in other_cells if isinstance(c, str)))
        self.day_first = options.day_first
        # The unit that the durations state, and the shop's.
        self.stated = self._stated_unit(durations, cells)
        self.unit = options.time_unit or self.stated
        self.is_unit_chosen, self.work = False, 0.0
        if self.unit is None and all(self._is_span(c) or is_blank(c) for c in cells):
            seconds = [numerals.parse_span(cell, self.decimal) or 0 for cell in cells]
            exact = [
                u for u in ("h", "min") if all(s * 100 % SECONDS_PER_UNIT[u] == 0 for s in seconds)
            ]
            self.unit, self.is_unit_chosen = [*exact, "s"][0], True
        self.start = self.start or (options.default_start if self.unit else None)

    def proven_order(self) -> bool | None:
        """Whether the day comes first, if the file's dates show it."""
        return next(iter(self.orders)) if len(self.orders) == 1 else None

    def _is_span(self, cell: Cell) -> bool:
        return numerals.parse_span(cell) is not None

    def _stated_unit(self, durations: Entries, cells: set[Cell]) -> str | None:
        headings = durations.table.headings
        units = {headings[column].unit for column in set(durations.columns)} - {None}
        if not units and all(map(self._is_span, cells)):
            units = set(map(numerals.stated_unit, cells))
        known = [unit for unit in SECONDS_PER_UNIT if unit in units]
        return None if None in units else known[0] if known else next(iter(units), None)

    def durations(self, entries: Entries, what: str = "duration") -> list[float]:
        return self._each(entries, what, self._duration)

    def lengths(self, entries: Entries, what: str) -> list[float]:
        """Of setups or waits, where an empty cell is 0."""
        filled = [entry for entry, cell in enumerate(entries.cells) if not is_blank(cell)]
        times = dict(zip(filled, self.durations(entries.pick(filled), what), strict=True))
        plain = next((e for e in filled if times[e] and not entries.heading(e).unit), None)
        if self.stated and plain is not None and self._number(entries.cells[plain]) is not None:
            remark(
                f"{entries.place(plain)} and below: the {what} has no unit, and is read in"
                f" {self.unit}; put the unit in the heading, as in (min)"
            )
        return [times.get(entry, 0.0) for entry in range(len(entries.cells))]

    def of_the_past(
        self, read: Callable[[Entries, str], list[float]], entries: Entries, what: str
    ) -> dict[int, float]:
        """By row, what `read` makes of finished rows. A fault there is no reason to refuse."""
        entries = entries.pick([e for e, cell in enumerate(entries.cells) if not is_blank(cell)])
        try:
            return dict(zip(entries.rows, read(entries, what), strict=True))
        except InputError as error:
            remark(f"the {what}s of steps that have begun are ignored, since {error}")
            return {}

    def numbers(self, entries: Entries, what: str) -> list[float]:
        return self._each(entries, what, lambda cell, _: self._count(cell, what))

    def filled(
        self, read: Callable[[Entries, str], list[float]], entries: Entries, what: str
    ) -> dict[int, float]:
        """By entry, what `read` makes of the cells that hold anything."""
        filled = [entry for entry, cell in enumerate(entries.cells) if not is_blank(cell)]
        return dict(zip(filled, read(entries.pick(filled), what), strict=True))

    def percentage(self, place: Place, what: str) -> tuple[float, bool]:
        """A number, as in 25, 25 pcs or 25%, and whether it is of hundredths."""
        entries = place.alone()
        if isinstance(place.cell, str) and (bare := _AFTER_A_NUMBER.sub("", place.cell)):
            entries = entries._replace(cells=[bare])
        return self.numbers(entries, what)[0], cell_text(place.cell).endswith("%")

    def share(self, place: Place, what: str) -> float:
        """A number, as in 0.5, 50% or 1/2."""
        if parts := re.fullmatch(r"(\d{1,4}) ?/ ?([1-9]\d{0,3})", cell_text(place.cell)):
            return int(parts[1]) / int(parts[2])
        number, is_percentage = self.percentage(place, what)
        return number / 100 if is_percentage else number

    def moments(self, entries: Entries, what: str) -> list[float]:
        """Times from the start, which may be negative."""
        if not entries.cells:
            return []
        if not entries.heading().unit and (serials := self._serial_dates(entries, what)):
            self.notes["a spreadsheet's numbers for dates read as dates"] = None
            entries = entries._replace(cells=[serials[cell] for cell in entries.cells])
        # 20270118 is a date where the whole column is like it.
        are_dates = all(map(dates.is_date, set(entries.cells)))
        return self._each(entries, what, lambda c, h: self._moment(c, h, are_dates, what))

    def _serial_dates(self, entries: Entries, what: str) -> dict[Cell, datetime] | None:
        """Dates that lost their format are days since 1899, such as 46405.25."""
        first, last = _LIKELY_SERIALS
        if self.start:
            today = (self.start.replace(tzinfo=None) - _SPREADSHEET_EPOCH).days
            first, last = max(first, today - 730), min(last, today + 730)
        days = {}
        for cell in set(entries.cells):
            days[cell] = numerals.parse_number(cell, self.decimal or ".") or 0
            if not first < days[cell] < last:
                return None
        is_past_all_work = first > 10 * self.work
        if self.start and is_past_all_work:
            spans = {cell: timedelta(seconds=round(day * 86400)) for cell, day in days.items()}
            return {cell: _SPREADSHEET_EPOCH + span for cell, span in spans.items()}
        if self.start or is_past_all_work:
            raise entries.fault(
                0,
                what,
                "that looks like a spreadsheet's number for a date; format the column as dates and"
                " set start=, or put its unit in the heading, as in (min)",
            )
        return None

    def _each(
        self, entries: Entries, what: str, read: Callable[[Cell, Heading], float]
    ) -> list[float]:
        """Reads each different cell once."""

        def keys() -> Iterator[tuple[Cell, int]]:
            return zip(entries.cells, entries.columns, strict=True)

        known = dict.fromkeys(keys(), 0.0)
        for key in known:
            try:
                known[key] = read(key[0], entries.table.headings[key[1]])
                if not abs(known[key]) < LARGEST_EXACT:
                    raise _Unreadable("that is too large to hold exactly; use a larger unit")
            except _Unreadable as remedy:
                raise entries.fault(list(keys()).index(key), what, str(remedy)) from None
        return list(map(known.__getitem__, keys()))

    def _number(self, cell: Cell) -> float | None:
        if isinstance(cell, str) and cell[:1] + cell[-1:] == "()":
            cell = "-" + cell[1:-1]  # As accountants write it.
        number = numerals.parse_number(cell, self.decimal)
        if number is None and (mark := numerals.doubtful_mark(cell)):
            raise _Unreadable(
                f"{mark!r} may mark decimals or thousands; set decimal= to '.' or ','"
            )
        return number

    def _count(self, cell: Cell, what: str) -> float:
        number = self._number(cell)
        if number is None or number < 0:
            raise _Unreadable(
                f"give a number of 0 or more, or leave the column out with {mapping(what, '')}"
            )
        return number

    def _duration(self, cell: Cell, heading: Heading) -> float:
        number = self._number(cell)
        if heading.is_rate:
            if not number:
                raise _Unreadable("give the number of pieces, above 0")
            number = 1 / number
        if number is not None:
            duration = self._in_shop_unit(number, heading.unit)
        elif (span := self._span(cell, heading)) is not None:
            duration = span
        elif isinstance(cell, datetime):
            raise _Unreadable(
                "the spreadsheet made a date of it; format it as a number and retype it"
            )
        elif heading.role == "machine time":
            ignore = mapping("ignore", heading.text)
            raise _Unreadable(f"give a number, or if this is no machine, set {ignore}")
        else:
            raise _Unreadable("give a number, such as 1.5")
        if duration < 0:
            raise _Unreadable("it cannot be negative; correct it")
        return duration

    def _in_shop_unit(self, number: float, unit: str | None) -> float:
        if unit is None and (self.is_unit_chosen or self.stated not in (None, self.unit)):
            raise _Unreadable(
                "its unit is unclear beside the durations'; put it in the heading, as in (h)"
                + (f", or {_ASK_FOR_UNIT}" if self.is_unit_chosen else "")
            )
        if unit in (None, self.unit):
            return number
        if unit not in SECONDS_PER_UNIT:
            raise _Unreadable(f"it is in {unit}, unlike other times; give all in s, min, h or d")
        converted = self._from_seconds(number * SECONDS_PER_UNIT[unit])
        self.notes[f"{unit} converted to {self.unit}"] = None
        return converted

    def _from_seconds(self, seconds: float) -> float:
        if self.unit is None or self.unit not in SECONDS_PER_UNIT:
            raise _Unreadable(f"other times have no such unit; {_ASK_FOR_UNIT}")
        return seconds / SECONDS_PER_UNIT[self.unit]

    def _span(self, cell: Cell, heading: Heading) -> float | None:
        clock_unit = "min" if heading.unit in ("min", "s") else "h"
        seconds = numerals.parse_span(cell, self.decimal, clock_unit)
        if seconds is None:
            if numerals.parse_span(cell) is not None:
                raise _Unreadable("it reads two ways; set decimal= to '.' or ','")
            return None
        if self.unit is None and isinstance(cell, ShownAmount):
            remark(f"other times have no unit, so {cell} is read without its own: {_ASK_FOR_UNIT}")
            return float(cell.split()[0])
        if isinstance(cell, str) and cell.count(":") == 1:
            parts = "hours and minutes" if clock_unit == "h" else "minutes and seconds"
            self.notes[f"times such as 1:30 read as {parts}"] = None
        return self._from_seconds(seconds)

    def _moment(self, cell: Cell, heading: Heading, are_dates: bool, what: str) -> float:
        if not are_dates and (number := self._number(cell)) is not None:
            return self._in_shop_unit(number, heading.unit)
        if dates.is_date(cell):
            return self._since_start(cell, heading, what)
        span = self._span(cell, heading)
        if span is None:
            raise _Unreadable("give a number, or a date such as 2027-01-18 14:30")
        is_clock = isinstance(cell, timedelta) or ":" in cell_text(cell)
        if is_clock and self.start and (self.start.hour or self.start.minute):
            raise _Unreadable("it may be a time of day or a time after the start; add the date")
        return span

    def _since_start(self, cell: Cell, heading: Heading, what: str) -> float:
        is_due = what in ("due date", "hard deadline")
        if self.start is None:
            needs = "" if self.unit else ", and time_unit= to s, min, h or d"
            raise _Unreadable(
                f"dates need a start; set start= to when work begins, as in 2027-01-18T06:00{needs}"
            )
        date = self._date(cell, heading)
        if date.year < FIRST_YEAR:
            raise _Unreadable("a formula shows that for an empty date; clear it, or give the date")
        if date.tzinfo and not self.start.tzinfo:
            raise _Unreadable(
                "it has a time zone; give start= one too, as in 2027-01-18T06:00+01:00"
            )
        if is_whole := is_a_whole_day(cell):
            date = date.replace(tzinfo=None)  # a day of the calendar is the same in any zone
        if is_due and is_whole and self.due_time is not None:
            date += timedelta(seconds=self.due_time)
        elif is_whole and what not in ("downtime", "overtime", "day", *_ACTUAL):
            self.notes["a date with no time means 00:00"] = None
            if is_due:
                remark(
                    f"a {what} with no time of day means 00:00, so work on that day is late: set"
                    " due_time= to an hour such as 17:00"
                )
        return self._from_seconds(seconds_by_the_clock(self.start, date))

    def _date(self, cell: Cell, heading: Heading) -> datetime:
        day_first = heading.day_first if self.day_first is None else self.day_first
        if day_first is None and len(self.orders) > 1:
            day, month = (cell_text(self.orders[order]) for order in (True, False))
            raise _Unreadable(
                f"{day} has the day first and {month} the month; write all dates one way"
            )
        if day_first is None and self.orders:
            (day_first,) = self.orders
            self.notes[f"dates read {'day' if day_first else 'month'} first"] = None
        if date := dates.parse_date(cell, day_first):
            return date
        if day_first is not None:
            raise _Unreadable(f"it is no date with the {'day' if day_first else 'month'} first")
        raise _Unreadable(
            "the day or the month may come first; set day_first=True or False,"
            " or write dates like 2027-03-02"
        )


def _remark_on_a_borrowed_mark(columns: list[Entries], mark: str) -> None:
    """Files with other separators come from other programs, which may write numbers otherwise."""
    separators = {column.table.sheet.separator for column in columns}
    if len(separators) == 1:
        return
    for separator in sorted(separators - {",", None}, key=str):
        own = [column for column in columns if column.table.sheet.separator == separator]
        if numerals.decimal_marks({cell for column in own for cell in column.cells}):
            continue
        for column in own:
            for entry, cell in enumerate(column.cells):
                if numerals.doubtful_mark(cell):
                    number = numerals.parse_number(cell, mark)
                    remark(
                        f"{column.place(entry)}: {cell!r} is read as {number:g}, since {mark!r}"
                        " marks decimals in another file: if that is wrong, save them alike"
                    )
                    return


def _remark_on_the_other_mark(texts: list[str], decimal: str) -> None:
    if doubtful := min(filter(numerals.doubtful_mark, texts), default=None):
        remark(
            f"{doubtful} is read with {decimal!r} as the decimal mark, as was set, but other"
            " numbers have the other one: check decimal="
        )


def is_a_whole_day(cell: Cell) -> bool:
    """Whether a date has no time of day. A spreadsheet's cell cannot tell that from midnight."""
    date = dates.parse_date(cell, True) or dates.parse_date(cell, False)
    is_said = isinstance(cell, str) and ":" in dates.without_zone(cell)
    return date is not None and not (date.hour or date.minute or is_said)


def agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12, abs_tol=1e-9)
