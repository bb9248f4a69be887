"""Downtime, holidays and overtime: spans that do not repeat."""

from datetime import datetime

from jsspmo._support.numbers import DECIMALS
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.cells.shifts import DAY, parse_hours, time_of_day
from jsspmo.formats.hours import Hours
from jsspmo.formats.reading.converter import Converter, is_a_whole_day
from jsspmo.formats.reading.job_values import date_and_time
from jsspmo.formats.reading.rules.owners import Named, Owners
from jsspmo.formats.reading.rules.rosters import Member
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import Entries, Place, Table, is_blank, mapping
from jsspmo.model.calendar import Span
from jsspmo.model.time_units import SECONDS_PER_UNIT


def read_exceptions(tables: list[Table], owners: Owners, converter: Converter) -> None:
    """Gives the machines and the people their downtime and their overtime."""
    for table in (table for table in tables if table.indices):
        calendars, types, counts = map(table.take, ("calendar", "type", "count"))
        reader = _Spans(table, converter)
        for row, whose in enumerate(owners.of_rows(table, f"{table.kinds[0]} is")):
            kind = _kind(Place(types, row)) if types and types.cells[row] != "" else table.kinds[0]
            begin, end = (round(moment, DECIMALS) for moment in reader.span(row, kind))
            if whose and whose.members and counts and not is_blank(counts.cells[row]):
                whose = _so_many(whose, Place(counts, row), kind, owners, converter)
            if whose:
                hours = owners.hours(whose)
            elif calendars and not is_blank(calendars.cells[row]):
                hours = _on_calendar(Place(calendars, row), kind, owners)
            else:
                hours = owners.hours(Named(list(range(len(owners.machines.names))), []))
            for own in hours if kind == "downtime" and begin < min(end, 0) else ():
                own.past.append((begin, min(end, 0)))
            for own in hours if end > max(begin, 0) else ():
                (own.closed if kind == "downtime" else own.extra).append((max(begin, 0), end))
    _remark_on_overtime(owners)


def _kind(place: Place) -> str:
    if (kind := cell_text(place.cell).lower()) not in ("downtime", "overtime"):
        raise place.fault("type", "write Downtime or Overtime, or give its meaning under words")
    return kind


def _so_many(whose: Named, count: Place, kind: str, owners: Owners, converter: Converter) -> Named:
    """Overtime for some of a crew is as if so many came for those hours alone."""
    number = converter.share(count, "count")
    if kind == "downtime":
        if number < sum(member.count for member in whose.members):
            raise count.fault("count", "only all of a name can be away; list its people by name")
        return whose
    member = Member(number, hours=Hours(is_off_otherwise=True))
    if not owners.rosters.people.hire(whose.name, member):
        raise count.fault("count", "it is for one crew of the table People; name one, or clear it")
    return whose._replace(members=[member])


def _on_calendar(calendar: Place, kind: str, owners: Owners) -> list[Hours]:
    key = loosely(cell_text(calendar.cell))
    found = [
        own for own, cells, row in owners.calendars() if loosely(cell_text(cells.cells[row])) == key
    ]
    if not found:
        remark(f"{calendar.where}: no machine has that calendar, so its {kind} is ignored")
    elif not owners.machines.calendars and kind == "overtime":  # They work the people's hours.
        found += owners.hours(Named(list(range(len(owners.machines.names))), []))
    return found


def _remark_on_overtime(owners: Owners) -> None:
    machines = [own for own in owners.of_machines.values() if own.extra]
    people = [member.hours for member in owners.rosters.needed()]
    if machines and any(own.has_shifts for own in people) and not any(own.extra for own in people):
        remark("the overtime is the machines' alone: name a crew in it too if its people stay")
    if (
        not machines
        and any(own.extra for own in people)
        and any(own.has_shifts for own in owners.of_machines.values())
    ):
        remark("the overtime is the people's alone: name the machines in it too if they are to run")
    for own in machines:
        if any(a < end and begin < b for a, b in own.closed for begin, end in own.extra):
            remark("where overtime falls into downtime or a holiday, there is no work")
            return


class _Spans:
    """A row has From and To, From and a duration, or a Date with or without times of day."""

    def __init__(self, table: Table, converter: Converter) -> None:
        self.table, self.converter = table, converter
        self.begins, self.ends = (date_and_time(table, r) or table.take(r) for r in ("from", "to"))
        self.dates, self.hours = table.take("date"), table.take("hours")
        self.lengths = None if self.ends else table.take("time")

    def span(self, row: int, kind: str) -> Span:
        begin, end = self._span(row)
        dates = [
            self._cell(own, row)
            for own in (self.begins, self.ends, self.dates, self.hours, self.lengths)
        ]
        if kind == "overtime" and all(cell == "" or is_a_whole_day(cell) for cell in dates):
            remark("overtime with a date and no time of day lasts all 24 hours: give From and To")
        return begin, end

    def _span(self, row: int) -> Span:
        begin, end, date = (self._cell(own, row) for own in (self.begins, self.ends, self.dates))
        if self.dates and date != "" and not is_date(begin):
            return self._on_a_day(self.dates, row, begin, end)
        if not self.begins or begin == "":
            raise (self.begins or self.table.need("date")).fault(
                row, "start", self._remedy("say when it begins")
            )
        first = self._moment(self.begins, row)
        if self.ends and end != "":
            last = self._moment(self.ends, row)
            if is_a_whole_day(end) and (is_a_whole_day(begin) or not isinstance(end, datetime)):
                last += self._seconds(DAY)
                if begin != end:
                    remark("downtime to a date with no time of day includes that day")
            if last < first:
                raise self.ends.fault(row, "end", "that is before its start; correct it")
            return first, last
        if self.lengths and self._cell(self.lengths, row) != "":
            return first, first + self.converter.lengths(self.lengths.pick([row]), "downtime")[0]
        if is_a_whole_day(begin):
            return first, first + self._seconds(DAY)
        raise (self.ends or self.begins).fault(row, "end", self._remedy("say when it ends"))

    def _on_a_day(self, dates: Entries, row: int, begin: Cell, end: Cell) -> Span:
        if not is_date(dates.cells[row]):
            raise dates.fault(row, "date", self._remedy("give one such as 2027-03-26"))
        day, hours = self._moment(dates, row), self._cell(self.hours, row)
        if begin == end == hours == "":
            if self.lengths and self._cell(self.lengths, row) != "":
                if is_a_whole_day(dates.cells[row]):
                    raise self.lengths.fault(
                        row, "duration", self._remedy("add the time when it begins")
                    )
                return day, day + self.converter.lengths(self.lengths.pick([row]), "downtime")[0]
            return day, day + self._seconds(DAY)
        first, last = next(iter(parse_hours(hours) or ()), (time_of_day(begin), time_of_day(end)))
        if first is not None and self.lengths and self._cell(self.lengths, row) != "":
            length = self.converter.lengths(self.lengths.pick([row]), "downtime")[0]
            return day + self._seconds(first), day + self._seconds(first) + length
        if first is None or last is None:
            faulty = (self.begins if first is None else self.ends) or dates
            raise faulty.fault(row, "time", "give a time of day, such as 06:00")
        if last <= first:
            last += DAY
        return day + self._seconds(first), day + self._seconds(last)

    def _cell(self, entries: Entries | None, row: int) -> Cell:
        return "" if entries is None or is_blank(entries.cells[row]) else entries.cells[row]

    def _moment(self, entries: Entries, row: int) -> float:
        return self.converter.moments(entries.pick([row]), "downtime")[0]

    def _seconds(self, seconds: int) -> float:
        return seconds / SECONDS_PER_UNIT[str(self.converter.unit)]

    def _remedy(self, remedy: str) -> str:
        return f"{remedy}, or leave shifts and downtime out with {mapping('calendar', '')}"
