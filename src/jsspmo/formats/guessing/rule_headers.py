"""Telling a table of machines, shifts, downtime or setups by its title, headings and first rows."""

import re
from collections.abc import Mapping, Sequence

from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.numerals import is_amount, parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.cells.shifts import parse_days, parse_hours, parse_shifts, time_of_day
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.dictionary import JOB_BY_NAME_ALONE, WEAK_MACHINE
from jsspmo.formats.guessing.exceptions import find_validity, type_column
from jsspmo.formats.guessing.floor_headings import is_a_name, is_in_pieces, suggests
from jsspmo.formats.guessing.headings import heading
from jsspmo.formats.guessing.series import machine_columns
from jsspmo.formats.guessing.titles import kind_of
from jsspmo.formats.roles import PEOPLE_ROLES, ROLES_OF_KIND
from jsspmo.formats.tables.answers import answer, says_unlimited
from jsspmo.formats.tables.heading import Heading, with_chosen, words_of
from jsspmo.formats.tables.table import Table

# Those that `columns=` may give here. A name for the jobs or steps shows that it is no such table.
_OWN_ROLES = {"job", "operation", "ignore", "family"}.union(
    *(ROLES_OF_KIND[kind] for kind in ("machines", "people", "tools", "shifts", "downtime"))
)

# A heading that begins or ends with one of these words, as in Shift start or From family.
_FROM = re.compile(
    "from|starts?|begins?|beginning|opens?|previous|prev|before|current|von|ab|beginn|anfang|vorher"
    "|vorganger|desde|inicio|debut|inizio|dalle|van|od|начало|开始.*|開始.*|从|시작.*"
)
_TO = re.compile(
    "to|ends?|until|till|finish|stop|closes?|next|after|bis|nach|ende|auf|zu|nachher|nachfolger"
    "|hasta|fin|fim|ate|vers|fine|alle|tot|naar|einde|конец|结束.*|終了.*|到|至|종료.*"
)
# These count only as the first word, and those for To only beside a From.
_SHORT_FROM, _SHORT_TO = {"de", "du", "da", "dal", "z"}, {"a", "au", "al", "do", "na", "para"}
_OTHERS = {
    "days": re.compile(
        "(?:week|work|working)?days?(?:ofweek|oftheweek)?|(?:wochen|arbeits)?tage?|jours?|dias?"
        "|giorn[oi]|dag(?:en)?|dn[yi]|den|дни|星期|曜日|요일"
    ),
    "date": re.compile(
        "dates?|holidays?(?:date)?|datum|feiertage?|fechas?|data|дата|日期|日付|날짜"
    ),
    "break": re.compile("(?:lunch)?breaks?|lunch|pausen?|pausa|descanso|休憩"),
}
_OF_MACHINES = (
    *(*PEOPLE_ROLES, "crew size", "setter"),
    *("load size", "finite", "unlimited", "efficiency"),
)
_COUNT = re.compile("number|machines|maschinen")


def rule_headings(row: Sequence[Cell], columns: Mapping[str, str]) -> list[Heading]:
    usual = [_as_rule(heading(cell)) for cell in row]
    own_columns = {role: text for role, text in columns.items() if text and role in _OWN_ROLES}
    found = with_chosen(usual, own_columns)
    for column, own in enumerate(found):
        if own.role == "job" and usual[column].role == "job":  # Name may as well be a machine's
            found[column] = usual[column]
        elif own.role == "setup":
            found[column] = own._replace(role="time")
    if any(own.role == "from" for own in found) and not any(own.role == "to" for own in found):
        for column, own in enumerate(found):
            if _SHORT_TO.intersection(words_of(own.text)[:1]):
                found[column] = _as(own, "to")
                break
    return found


def _as(own: Heading, role: str | None) -> Heading:
    return own._replace(role=role, rank=0, number=None)


def _as_rule(own: Heading) -> Heading:
    words = words_of(re.sub(r"[(\[].*", "", own.text))
    ends = words[:1] + words[-1:]
    is_from = any(map(_FROM.fullmatch, ends)) or bool(_SHORT_FROM.intersection(words[:1]))
    is_to = any(map(_TO.fullmatch, ends))
    if is_from and (is_to or words[-1] in _SHORT_TO):
        return _as(own, "corner")
    if is_from or is_to:
        is_of_a_break = any(map(_OTHERS["break"].fullmatch, words))
        edge = "from" if is_from else "to"
        return _as(own, f"break {edge}" if is_of_a_break else edge)
    for role, pattern in _OTHERS.items():
        if pattern.fullmatch(own.key):
            return _as(own, role)
    if vocabulary.CENTRE.fullmatch(own.key):
        return _as(own, "centre")
    if own.sole_role in ("duration", "setup"):
        return _as(own, "time")
    is_a_count = own.sole_role == "quantity" and not suggests(own, "load size")
    return _as(own, "count") if is_a_count else own


def kinds_of(table: Table, titled: str | None) -> list[str]:
    """What `table` holds, where its title says `titled`. It may settle some headings' roles."""
    if _is_matrix(table, titled):
        return ["setup matrix"]
    jobs = [table.headings[c].rank < JOB_BY_NAME_ALONE for c in table.with_role("job")]
    is_of_days = titled in ("downtime", "overtime") and table.has("from")
    # A list of tools may say for which part each is.
    is_of_tools = (
        titled == "tools" and table.has("count") and not (table.has("machine") or _is_timed(table))
    )
    if (any(jobs) or table.has("operation")) and not (is_of_days or is_of_tools):
        return []
    _name_by_contents(table, titled)
    find_validity(table, titled)
    if roster := _kind_of_roster(table, titled):
        return ["shifts", roster] if roster == "people" and is_weekly(table) else [roster]
    lists_machines = table.has("machine", "centre") or table.has("count")
    lists_machines |= table.has("machine", "alternative") and not table.has("from")
    if is_weekly(table, titled):
        kind = "breaks" if titled == "downtime" else "shifts"
        return [kind, "machines"] if lists_machines else [kind]
    if _has_dates(table):
        return _kinds_of_dated(table, titled)
    if table.has("time") and (table.has("to") or table.has("family")) and titled != "downtime":
        return ["setups"] if table.has("from", "to") or titled == "setups" else []
    if table.has("from"):
        is_span = table.has("to") or table.has("time")
        is_timed = all(map(is_amount, _sample(table, "from")))
        is_announced = titled in ("downtime", "overtime", "exceptions")
        return _kinds_of_dated(table, titled) if is_span and is_timed and is_announced else []
    is_a_series = any(own.number is not None for own in table.headings)
    has_names = table.has("machine") or table.has("centre")
    is_a_list = titled == "routes" or lists_machines or table.has("calendar")
    is_a_list |= not _is_timed(table) and any(
        _is_a_trait(table, c) for c in range(len(table.headings[:99]))
    )
    is_a_list |= table.has("machine") and all(
        own.role in ("machine", "teardown") or heading(own.text).role == "setup"
        for own in table.headings
    )
    return ["machines"] if has_names and is_a_list and not is_a_series else []


def _is_a_trait(table: Table, column: int) -> bool:
    """Whether the column says something of machines. A plain Capacity may be hours in a day."""
    own = table.headings[column]
    if suggests(own, "capacity"):
        return is_in_pieces(own) or any(map(says_unlimited, table.cells(column)))
    return suggests(own, *_OF_MACHINES)


def _kind_of_roster(table: Table, titled: str | None) -> str | None:
    """Whether it lists "people" or "tools"."""
    rows = table.sheet.rows
    first, *others = [own for own in table.headings if own.text] or table.headings
    # An export's details, such as "Operator, Kim", may stand above a wider table.
    is_above = any(len(rows[i]) > len(table.headings) and rows[i][-1] != "" for i in table.indices)
    if is_above or _has_dates(table) or table.has("due"):
        return None
    has_people = any(suggests(own, *PEOPLE_ROLES, "setter") for own in table.headings)
    if titled in ("people", "tools") and (is_a_name(first) or not _names_a_machine(first)):
        has_names = any(is_a_name(own) or suggests(own, "tool") for own in table.headings)
        # A shop that makes moulds may list them by name, with a column of times for each machine.
        has_names = has_names and len(machine_columns(table)) < 2
        is_a_list = has_people or has_names or table.has("count") or table.has("calendar")
        return titled if is_a_list and not (_is_timed(table) and table.has("machine")) else None
    if _is_timed(table) or table.has("machine") or table.has("from") or is_weekly(table):
        return None
    ticks = {cell for c in range(1, len(table.headings[:99])) for cell in table.cells(c)} - {""}
    has_details = bool(ticks) and all(answer(cell) is not None for cell in ticks)
    has_details |= any(
        suggests(own, "count", "calendar", "crew size", "crew", "skill") for own in others
    )
    is_of_people = suggests(first, *PEOPLE_ROLES, "setter") or (
        is_a_name(first) and has_people and not titled
    )
    if has_details and is_of_people:
        return "people"
    return "tools" if has_details and suggests(first, "tool") else None


def _names_a_machine(own: Heading) -> bool:
    usual = heading(own.text)
    return usual.role == "machine" and usual.rank < WEAK_MACHINE


def _is_timed(table: Table) -> bool:
    return any(heading(own.text).role in ("duration", "due") for own in table.headings)


def _kinds_of_dated(table: Table, titled: str | None) -> list[str]:
    if titled in ("downtime", "overtime"):
        return [titled]
    if type_column(table):
        return ["downtime"]
    if titled == "exceptions":
        return ["downtime"] if table.has("to") else []
    has_hours = table.has("hours") or any(
        ":" in cell_text(c) and not is_date(c) for c in _sample(table, "from")
    )
    has_days = any(map(parse_days, _sample(table, "days"))) and "" in table.cells(
        table.with_role("days")[0]
    )
    if has_hours and (titled == "shifts" or has_days):
        return ["shifts"]
    return ["downtime"] if table.has("to") and titled != "shifts" else []


def is_weekly(table: Table, titled: str | None = None) -> bool:
    """Whether it has times of day that repeat."""
    has_hours = table.has("hours") or table.has("weekday") or _has_times_of_day(table, titled)
    return has_hours and not _has_dates(table)


def _has_dates(table: Table) -> bool:
    return any(is_date(cell) for role in ("from", "date") for cell in _sample(table, role))


def _sample(table: Table, role: str) -> list[Cell]:
    return [cell for c in table.with_role(role)[:2] for cell in table.cells(c)[:40] if cell != ""]


def _is_matrix(table: Table, titled: str | None) -> bool:
    if not (titled == "setups" or table.has("corner")) or table.has("from", "to", "time"):
        return False
    corner = corner_of(table)
    across = {own.text.casefold() for own in table.headings[corner + 1 :]} - {""}
    down = {cell_text(cell).casefold() for cell in table.cells(corner)}
    return len(across) > 1 and 2 * len(across & down) >= min(len(across), len(down)) > 0


def corner_of(table: Table) -> int:
    """The column of a matrix with the families that it changes from."""
    first = next((c for c in range(min(len(table.headings), 9)) if any(table.cells(c))), 0)
    if first + 2 >= len(table.headings) or table.headings[first].role not in ("machine", "centre"):
        return first
    second = table.headings[first + 1]
    return first + 1 if not second.text or second.role in ("corner", "from", "family") else first


def _has_times_of_day(table: Table, titled: str | None) -> bool:
    cells = _sample(table, "from")
    is_announced = table.has("days") or titled == "shifts"
    is_announced |= any(
        kind_of(table.headings[c].text) == "shifts" for c in table.with_role("from")
    )
    clocks = [
        c for c in cells if time_of_day(c) is not None and (is_announced or parse_number(c) is None)
    ]
    return table.has("from", "to") and (
        len(clocks) > len(cells) / 2 or (is_announced and not table.has("time"))
    )


def _name_by_contents(table: Table, titled: str | None) -> None:
    days = {
        column: parse_days(own.text, (other.text for other in table.headings[-5:]))
        for column, own in enumerate(table.headings[:20])
        if not own.text.isdecimal()
    }
    weekdays = [column for column, found in days.items() if found and len(found) == 1]
    for column, own in enumerate(table.headings[:20]):
        cells = [cell for cell in table.cells(column) if cell != ""]
        is_free = own.role in (None, "time", "calendar", "corner") and bool(cells)
        role: str | None
        if len(weekdays) >= 5 and column in weekdays:
            role = "weekday"
        elif own.role in ("days", None, "calendar") and cells and all(map(_is_a_day, cells)):
            is_of_days = titled in ("downtime", "overtime", "exceptions", "shifts")
            role = "date" if is_of_days and not table.has("date") else own.role
        elif (
            is_free
            and own.role != "calendar"
            and all(parse_hours(c) or parse_shifts(c) for c in cells)
        ):
            role = "hours"
        elif own.role == "job" and titled in ("routes", "shifts"):
            wanted = "machine" if titled == "routes" else "calendar"
            role = None if table.has(wanted) else wanted
        elif _COUNT.fullmatch(own.key) and column and cells and _are_counts(cells):
            role = "count"
        else:
            continue
        if not table.is_chosen(column):
            table.headings[column] = _as(own, role)


def _is_a_day(cell: Cell) -> bool:
    return is_date(cell) and parse_number(cell) is None


def _are_counts(cells: list[Cell]) -> bool:
    """Not the machines' own numbers, which all differ."""
    numbers = [parse_number(cell) or 0 for cell in cells]
    is_small = all(0 < number < 30 and number % 1 == 0 for number in numbers)
    return is_small and (len(numbers) < 4 or len(set(numbers)) < len(numbers))
