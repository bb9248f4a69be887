"""The shifts of the machines and the people."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.cells.shifts import (
    DAY,
    EVERY_DAY,
    Shift,
    parse_days,
    parse_hours,
    parse_shifts,
    shifts_on,
    time_of_day,
)
from jsspmo.formats.hours import Dated, Hours, check_clock, second_of_day
from jsspmo.formats.options import Options
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.rules.owners import Owners
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import (
    Entries,
    Found,
    Place,
    Table,
    is_blank,
    mapping,
    says_nothing,
)
from jsspmo.model.time_units import SECONDS_PER_UNIT

_WEEK = 7 * DAY
_MOST_DAYS = 3660  # a later date, such as 31.12.9999, stands for no end
_BETWEEN = re.compile(r"\s*(?:[,;/+&|]| and )\s*")
_OFF = re.compile(r"closed|off|free|frei|geschlossen|ferme|cerrado|chiuso|false|n", re.IGNORECASE)
_TICK = re.compile(r"x|y|yes|ja|si|oui|true|1|✓|✔", re.IGNORECASE)


def read_shifts(found: Found, owners: Owners, converter: Converter, options: Options) -> None:
    """Gives the machines and the people their shifts."""
    everyones, named = Hours(), defaultdict[str, Hours](Hours)
    tables, machines = found.of_kind("shifts", "breaks"), owners.machines
    spellings: dict[str, tuple[str, Table]] = {}
    for table in tables:
        calendars = None if "people" in table.kinds else table.take("calendar")
        rows = zip(
            owners.of_rows(table, "shifts are"), _hours_of_rows(table, converter), strict=True
        )
        for row, (whose, hours) in enumerate(rows):
            name = cell_text(calendars.cells[row]) if calendars else ""
            weeks = owners.hours(whose) if whose else []
            if not is_blank(name) and (whose is None or machines.calendars):
                weeks.append(named[loosely(name)])
                spellings.setdefault(loosely(name), (name, table))
            for week in weeks if weeks or whose is not None else [everyones]:
                _extend(week, hours)
    if named and not machines.calendars:
        _give_to_all(named, spellings, everyones, owners, options)
    for own, entries, row in owners.calendars():
        if "people" in entries.table.kinds and "shifts" in entries.table.kinds and own.has_shifts:
            continue  # That cell only names the hours beside it.
        for week in _calendar(entries, row, named, bool(found.of_kind("shifts")), options):
            _add_wider(own, week)
    for number, name in enumerate(machines.names) if tables or machines.calendars else ():
        _add_wider(owners.of_machines[number], everyones)
        _take_breaks(owners.of_machines[number], name, options.shifts, tables)
    for member in owners.rosters.needed():
        _take_breaks(member.hours, "a crew", None, tables)


def _extend(hours: Hours, more: Hours) -> None:
    hours.shifts += more.shifts
    hours.breaks += more.breaks
    hours.dated += more.dated


def _add_wider(own: Hours, wider: Hours) -> None:
    """On a day when its own shifts overlap the wider ones, they replace them."""
    days = {
        theirs.begin // DAY
        for theirs in wider.shifts
        for mine in own.shifts
        if mine.begin < theirs.end and theirs.begin < mine.end
    }
    if days:
        remark("where a machine's own shifts overlap the usual ones, they replace them that day")
    kept = [one for one in wider.shifts if one.begin // DAY not in days]
    _extend(own, Hours(kept, wider.breaks, wider.dated))


def _take_breaks(own: Hours, name: str, usual: list[Shift] | None, tables: list[Table]) -> None:
    if own.breaks and not own.shifts:
        own.shifts = usual or ([] if own.has_shifts else shifts_on(EVERY_DAY, [(0, DAY)]))
    if own.shifts:
        own.shifts = _without(own.shifts, own.breaks)
        if not own.shifts:
            raise tables[0].fault(f"{name} never works: correct its breaks")
    own.dated = [
        one if one.is_break else one._replace(parts=tuple(_without([*one.parts], own.breaks)))
        for one in own.dated
    ]


def _give_to_all(
    named: dict[str, Hours],
    spellings: dict[str, tuple[str, Table]],
    everyones: Hours,
    owners: Owners,
    options: Options,
) -> None:
    """No machine names a calendar: Early and Late are shifts of all, but two calendars clash.

    The people's are the machines' too, unless the machines have hours of their own.
    """
    texts = [cell_text(entries.cells[row]) for _, entries, row in owners.calendars()]
    of_people = {loosely(name) for text in texts for name in (text, *_BETWEEN.split(text))}
    has_hours = any(own.has_shifts for own in (everyones, *owners.of_machines.values()))
    keys = [key for key in named if not (key in of_people and (has_hours or options.shifts))]
    if not keys:
        return
    names, table = [spellings[key][0] for key in keys], spellings[keys[0]][1]
    others = [named[key] for key in keys if key not in of_people]
    shifts = sorted(shift for week in others for shift in week.shifts)
    if len(others) > 1 and any(a.end - b.begin > 3600 for a, b in itertools.pairwise(shifts)):
        raise table.fault(
            f"no machine has any of the calendars {listed(names)}: add a table with the columns"
            f" Machine and Calendar, or leave the shifts out with {mapping('calendar', '')}"
        )
    remark(f"no machine names a calendar, so every machine works {listed(names)}")
    for key in keys:
        own = named[key]
        # One crew's lunch stops no machine while another crew is in.
        _extend(
            everyones,
            Hours(_without(own.shifts, own.breaks), [], own.dated) if key in of_people else own,
        )


def _calendar(
    entries: Entries, row: int, named: dict[str, Hours], has_table: bool, options: Options
) -> list[Hours]:
    """A machine's or a person's cell names calendars, or spells its shifts out."""
    text = cell_text(entries.cells[row])
    names = [text] if loosely(text) in named else _BETWEEN.split(text)
    if all(loosely(name) in named for name in names):
        both = Hours()
        for name in names:
            _extend(both, named[loosely(name)])
        return [both]
    if shifts := parse_shifts(text):
        return [Hours(shifts)]
    if has_table:
        remedy = "the shifts have no such calendar; add it, or leave all shifts out with"
        raise entries.fault(row, "calendar", f"{remedy} {mapping('calendar', '')}")
    or_usual = "" if options.shifts else ", or set shifts= for all machines"
    remark(
        f"{shown(entries.heading().text)} is ignored, since no table gives the hours of"
        f" {shown(text)}: add one with Calendar, Days, From and To{or_usual}"
    )
    return []


def _hours_of_rows(table: Table, converter: Converter) -> Iterator[Hours]:
    periods, validity = table.take("period"), _Validity(table, converter)
    for row, (shifts, breaks) in enumerate(_shifts_of_rows(table, validity)):
        is_break = "breaks" in table.kinds or bool(periods and _is_a_break(periods, row))
        first, last = validity.of(row)
        if (first, last) == (-math.inf, math.inf):
            shifts = _without(shifts, breaks)
            yield Hours([], shifts) if is_break else Hours(shifts)
            continue
        if not shifts and validity.date(row):  # a day off
            shifts, is_break = shifts_on(EVERY_DAY, [(0, DAY)]), True
        parts = ((one.begin // DAY, tuple(_without([one], breaks))) for one in shifts)
        yield Hours(dated=[Dated(*own, first, last, is_break) for own in parts if first < math.inf])


def _is_a_break(periods: Entries, row: int) -> bool:
    return cell_text(periods.cells[row]).casefold() == "break"


class _Validity:
    """A row may hold from one day to another, or on a single date."""

    def __init__(self, table: Table, converter: Converter) -> None:
        self.converter = converter
        self.edges = table.take("valid from"), table.take("valid to")
        self.dates, self.days = table.take("date"), table.take("days")

    def date(self, row: int) -> Place | None:
        if self.dates and not is_blank(self.dates.cells[row]):
            return Place(self.dates, row)
        is_dated = (
            self.days and is_date(self.days.cells[row]) and not parse_days(self.days.cells[row])
        )
        return Place(self.days, row) if self.days and is_dated else None

    def of(self, row: int) -> tuple[float, float]:
        """Its first and last day, counted from that of the start."""
        if date := self.date(row):
            return self._day(date), self._day(date)
        first, last = (
            self._day(Place(own, row)) if own and not is_blank(own.cells[row]) else endless
            for own, endless in zip(self.edges, (-math.inf, math.inf), strict=True)
        )
        if last < first and self.edges[1]:
            raise self.edges[1].fault(row, "last day", "that is before the first; correct it")
        # What began before the start is as if it had always been, unless it has an end.
        return -math.inf if first < 0 and last == math.inf else first, last

    def _day(self, place: Place) -> float:
        start = check_clock(self.converter.start, self.converter.unit)
        moment = self.converter.moments(place.alone(), "day")[0]
        seconds = round(moment * SECONDS_PER_UNIT[str(self.converter.unit)])
        day = (seconds + second_of_day(start)) // DAY
        return day if day < _MOST_DAYS else math.inf


def _shifts_of_rows(table: Table, validity: _Validity) -> Iterator[tuple[list[Shift], list[Shift]]]:
    """Each with its breaks."""
    weekdays = [table.take_column(column, "weekday") for column in table.with_role("weekday")]
    days, hours = table.take("days"), table.take("hours")
    span = table.take("from"), table.take("to")
    pause, pauses = (table.take("break from"), table.take("break to")), table.take("break")
    if (
        not (days or weekdays or validity.dates)
        and table.indices
        and not (hours and parse_shifts(hours.cells[0]) and not parse_hours(hours.cells[0]))
    ):
        remark(
            f"{table.sheet.place(table.header_index)}: no column gives the days, so these hours"
            " are read as for all seven"
        )
    for row in range(len(table.indices)):
        spans = _spans(*span, row) + (
            _listed_spans(hours, row) if hours and parse_hours(hours.cells[row]) else []
        )
        if weekdays:
            shifts = [one for day in weekdays for one in _on_weekday(day, row, spans, weekdays)]
        elif spans:
            shifts = shifts_on(
                _days(days, row) if days and not validity.date(row) else EVERY_DAY, spans
            )
        else:
            shifts = (parse_shifts(hours.cells[row]) if hours else None) or []
            if hours and not shifts and not _is_off(hours.cells[row]):
                _listed_spans(hours, row)
        breaks = _spans(*pause, row) + (_listed_spans(pauses, row) if pauses else [])
        yield shifts, shifts_on(EVERY_DAY, breaks)


def _is_off(cell: Cell) -> bool:
    return says_nothing(cell) or bool(_OFF.fullmatch(cell_text(cell)))


def _days(days: Entries, row: int) -> tuple[int, ...]:
    cell = days.cells[row]
    if not (found := parse_days(cell, set(days.cells[:99]) - {""})):
        raise days.fault(row, "days", "write them like Mon-Fri, or Mon, Wed")
    if cell_text(cell)[0].isdigit():
        remark("numbered days are read with Monday as 1")
    return found


def _spans(begins: Entries | None, ends: Entries | None, row: int) -> list[tuple[int, int]]:
    if not (begins and ends):
        lone = begins or ends
        if lone and not _is_off(lone.cells[row]):
            raise lone.fault(row, "time", "give both its From and its To")
        return []
    if all(
        is_blank(c) or _OFF.fullmatch(cell_text(c)) for c in (begins.cells[row], ends.cells[row])
    ):
        return []
    begin, end = (_time_of_day(entries, row) for entries in (begins, ends))
    if begin is None or end is None:
        raise (begins if begin is None else ends).fault(
            row, "time", "give a time of day, such as 06:00"
        )
    if begin % DAY == end % DAY and end != DAY:
        remark(f"{begins.place(row)}: the shift ends when it begins, which is read as 24 hours")
    return [(begin % DAY, end)]


def _time_of_day(entries: Entries, row: int) -> int | None:
    """Under a heading in minutes or seconds, a number counts them from midnight."""
    unit, number = entries.heading().unit, parse_number(entries.cells[row])
    if unit not in ("min", "s") or number is None:
        return time_of_day(entries.cells[row])
    seconds = round(number * SECONDS_PER_UNIT[unit])
    return seconds if 0 <= seconds <= DAY else None


def _listed_spans(hours: Entries, row: int) -> list[tuple[int, int]]:
    if _is_off(hours.cells[row]):
        return []
    if (spans := parse_hours(hours.cells[row])) is None:
        raise hours.fault(row, "hours", "say when, as in 12:00-12:30")
    return spans


def _on_weekday(
    day: Entries, row: int, spans: list[tuple[int, int]], weekdays: list[Entries]
) -> list[Shift]:
    """Under Mon stand that day's hours, or a tick for those of From and To."""
    days = parse_days(day.heading().text, (other.heading().text for other in weekdays)) or ()
    is_ticked = spans and _TICK.fullmatch(cell_text(day.cells[row]))
    return shifts_on(days, spans if is_ticked else _listed_spans(day, row))


def _without(shifts: list[Shift], breaks: list[Shift]) -> list[Shift]:
    for pause in {Shift(b + weeks, e + weeks) for b, e in breaks for weeks in (-_WEEK, 0, _WEEK)}:
        parts = ((Shift(b, min(e, pause.begin)), Shift(max(b, pause.end), e)) for b, e in shifts)
        shifts = [part for pair in parts for part in pair if part.begin < part.end]
    return sorted(set(shifts))
