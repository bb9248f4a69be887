"""Which of the columns that are left are about people, tools, loads and limits on time."""

import re
from collections.abc import Iterable

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.guessing.columns import give
from jsspmo.formats.guessing.dictionary import ID_WORDS
from jsspmo.formats.guessing.floor_headings import floor_meaning, is_a_name, is_in_pieces
from jsspmo.formats.options import Options
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import PEOPLE_ROLES, ROLES_OF_KIND
from jsspmo.formats.tables.answers import answer
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import SEVERAL, Found, Table, filled_in, is_blank, mapping

_LARGEST_CREW = 20  # on one step. A larger number is somebody's name.
_COUNTS = re.compile(r".*s(?:needed|required|req|reqd)?|.*(?:needed|required)|people|labou?r|staff")
_INITIAL = re.compile("[A-MO-WZ]")  # S may be yes in Spanish, but is more likely somebody
_LABEL = re.compile(f"(?:{ID_WORDS}|name)$")
_HOW_MANY = ("count", "number", "howmany", "needed", "required", "size", "anzahl")
_IN_STOCK = re.compile(
    "(?:qty|quantity|number|no|count)?(?:available|onhand|instock)(?:qty|quantity)?"
)


def settle_floor(found: Found, options: Options) -> None:
    rosters, of_machines = found.of_kind("people", "tools"), found.of_kind("machines")
    listed = _names_in((table, c) for table in rosters for c in _columns_of_names(table))
    of_jobs = found.of_kind("routes", "times", "orders", "products")
    for table in of_jobs + of_machines:
        for column, own in list(enumerate(table.headings)):
            if own.text and not own.is_made and not table.is_chosen(column):
                _settle_column(table, column, found, listed, options)
    called_for = _names_in(
        (table, column)
        for table in of_jobs + of_machines
        for role in (*PEOPLE_ROLES, "setter", "tool")
        for column in table.with_role(role)
    )
    for table in rosters:
        _settle_roster(table, called_for)
    for table in found.of_kind("shifts", "breaks", "downtime", "overtime"):
        if table not in rosters:
            _find_people(table, called_for | listed)


def _values(table: Table, column: int) -> list[Cell]:
    return [cell for cell in set(table.cells(column)) if not is_blank(cell)]


def _names_in(columns: Iterable[tuple[Table, int]]) -> set[str]:
    texts = {cell_text(cell) for table, column in columns for cell in _values(table, column)}
    return {loosely(name) for text in texts for name in (text, *re.split(r"[,;/|+&]", text))}


def _columns_of_names(table: Table) -> list[int]:
    return [
        column
        for column, own in enumerate(table.headings)
        if own.role in (*PEOPLE_ROLES, "tool")
        or floor_meaning(own)[0] in (*PEOPLE_ROLES, "setter", "tool")
        or is_a_name(own)
    ]


def _settle_column(
    table: Table, column: int, found: Found, listed: set[str], options: Options
) -> None:
    own, (meaning, unit) = table.headings[column], floor_meaning(table.headings[column])
    is_of_steps = table.has("operation") or table.has("machine", "duration") or table.has("task")
    if own.role == "family" and meaning == "tool":  # Moulds may be both.
        if is_of_steps and "tool" not in options.columns:
            table.headings.append(own._replace(role="tool", sources=(column,)))
        return
    if own.role == "hard deadline" and _says_yes_or_no(table, column, "firm"):
        meaning = "firm"
    elif own.role not in (None, "show"):
        return
    elif own.key in _HOW_MANY and table.headings[column - 1].role in PEOPLE_ROLES:
        meaning = "crew size"
    role = meaning and _by_contents(table, column, meaning, listed)
    if role == "material" and not (table.has("release") or table.is_by_product):
        role = "release"
    fits = is_of_steps or "machines" in table.kinds or role in ROLES_OF_KIND["orders"]
    if not (role and fits and any(role in ROLES_OF_KIND[kind] for kind in table.kinds)):
        return
    if role == "firm" and not any(one.has("due") for one in found.tables):
        table.change(column, role=None)
    elif options.leaves_out(role):
        table.change(column, role="ignore")
    elif _make_way(table, column, role):
        table.change(column, role=role, unit=unit, number=None)
        if role == "release" and _values(table, column):
            remark(
                f"{shown(own.text)} is read as the earliest start, unlike in earlier releases: to"
                f" leave it out, set {mapping('ignore', own.text)}"
            )
        if own.key in ("unitcost", "stuckkosten"):
            table.change(column, pieces=1)
        if meaning == "no interruption":
            words = ("yes", "no", *sorted(map(cell_text, _values(table, column))))
            table.change(column, words={word: "no" if answer(word) else "yes" for word in words})
        if role.startswith("max wait") and 0 in map(parse_number, _values(table, column)):
            remark(f"a 0 under {shown(own.text)} allows no wait: clear it if it means no limit")


def _make_way(table: Table, column: int, role: str) -> bool:
    """Whether the column can have a role that others may have. An empty one gives it up."""
    others = table.with_role(role)
    if any(map(table.is_chosen, others)):
        return False
    if role in SEVERAL:  # Tool and Fixture are two things, but Tool ID and Tool name are one.
        keys = [table.headings[one].key for one in (column, *others)]
        stem, *stems = (_LABEL.sub("", key) for key in keys)
        return keys[0] in keys[1:] or stem not in stems
    if others and (table.column(role) is not None or not _values(table, column)):
        return False
    give(table, role, [])
    return True


def _says_yes_or_no(table: Table, column: int, role: str = "") -> bool:
    values = _values(table, column)
    return bool(values) and all(answer(cell, role) is not None for cell in values)


def _by_contents(table: Table, column: int, meaning: str, listed: set[str]) -> str | None:
    """The role, where the heading alone does not settle it."""
    own, values = table.headings[column], _values(table, column)
    numbers = list(map(parse_number, values))
    are_counts = bool(values) and all(n is not None and n <= _LARGEST_CREW for n in numbers)
    if meaning in (*PEOPLE_ROLES, "setter", "tool"):
        is_plural = _COUNTS.fullmatch(own.key) is not None
        is_named = listed >= _names_in([(table, column)])
        has_shares = any(number % 1 for number in numbers if number)
        if are_counts and meaning in ("operator", "crew") and (is_plural or has_shares):
            return "crew size"
        may_count = is_plural or meaning not in ("operator", "tool") or set(numbers) <= {0, 1}
        if are_counts and may_count and not is_named:
            return None  # Crew 2 may be the second crew, or two people.
        are_initials = all(_INITIAL.fullmatch(cell_text(cell)) for cell in values)
        is_ticked = _says_yes_or_no(table, column) and not (are_counts or are_initials)
        return None if is_ticked and not is_named else meaning
    if meaning == "no interruption":
        return "interruptible" if _says_yes_or_no(table, column) else None
    if meaning == "firm":
        return meaning if not values or _says_yes_or_no(table, column, "firm") else None
    if meaning == "capacity":  # A plain number may be of hours in a day.
        if _says_yes_or_no(table, column, "finite") and all(answer(v) is None for v in values):
            return "finite"
        return "load size" if is_in_pieces(own) else None
    if meaning == "cost":
        return meaning if all(re.search(r"\d", cell_text(cell)) for cell in values) else None
    if meaning == "max wait":
        return "max wait after" if _is_on_first_steps(table, column) else "max wait before"
    return meaning


def _is_on_first_steps(table: Table, column: int) -> bool:
    """A first step has nothing before it to wait from, and a last one nothing after it."""
    if not table.has("job"):
        return False
    jobs = filled_in(table.cells(table.with_role("job")[0]))
    rows = list(zip(jobs, table.cells(column), strict=True))
    on_last, on_first = (
        not all(map(is_blank, dict(ordered).values())) for ordered in (rows, rows[::-1])
    )
    return on_first and not on_last


def _settle_roster(table: Table, called_for: set[str]) -> None:
    """A table of people or tools. Of Name and ID, that one counts which the routes use."""
    keys = []
    for column, own in enumerate(table.headings):
        if own.role not in (None, "show") or not own.text:
            continue
        meaning, values = floor_meaning(own)[0], _values(table, column)
        are_numbers = bool(values) and all(parse_number(cell) is not None for cell in values)
        is_plural = meaning == "operator" and _COUNTS.fullmatch(own.key) is not None
        is_a_count = meaning in ("crew size", "capacity") or own.key in _HOW_MANY
        is_a_count |= _IN_STOCK.fullmatch(own.key) is not None
        is_called_for = not called_for.isdisjoint(_names_in([(table, column)]))
        if (
            column
            and (is_a_count or is_plural)
            and are_numbers
            and not (own.unit or table.has("count"))
        ):
            table.change(column, role="count")
        elif meaning == "skill":
            table.change(column, role="skill", number=None)
        elif meaning == "crew" and not table.has("crew"):
            table.change(column, role="crew")
        elif meaning in ("operator", "setter", "tool") or is_a_name(own):
            keys.append((not is_called_for, are_numbers, column))
        elif loosely(own.text) in called_for and _says_yes_or_no(table, column):
            ticks = {cell_text(cell): own.text if answer(cell) else "" for cell in values}
            table.change(column, role="skill", number=None, words={"x": own.text} | ticks)
        elif is_called_for and not are_numbers and not table.has("crew"):  # as Role or Type
            table.change(column, role="crew")
    role = "tool" if "tools" in table.kinds else "operator"
    if keys and not table.has(role):
        table.change(min(keys)[-1], role=role)


def _find_people(table: Table, names: set[str]) -> None:
    """Hours may be those of a person, a crew or a tool."""
    is_weekly = "shifts" in table.kinds or "breaks" in table.kinds
    machines = [table.cells(c) for role in ("machine", "centre") for c in table.with_role(role)]
    for column, own in enumerate(table.headings):
        meaning = floor_meaning(own)[0]
        is_free = own.role in (None, "show") or (own.role == "calendar" and is_a_name(own))
        if not is_free or table.is_chosen(column):
            continue
        is_known = not names.isdisjoint(_names_in([(table, column)]))
        # Beside a machine that is down, a name may be that of whoever mends it.
        is_alone = any(
            not is_blank(cell) and all(map(is_blank, others))
            for cell, *others in zip(table.cells(column), *machines, strict=True)
        )
        is_theirs = (is_known and table.kinds != ["downtime"]) or (is_alone and not is_weekly)
        role = meaning if meaning in ("crew", "tool") else "operator"
        is_of_people = meaning in ("operator", "setter", "crew", "tool")
        if not table.has(role) and ((is_of_people and is_theirs) or (is_a_name(own) and is_known)):
            table.change(column, role=role)
        elif own.key == "who" and is_known and not (machines or is_weekly):
            table.change(column, role="machine")  # which may name people and machines alike
        elif meaning == "crew size" and table.kinds == ["overtime"] and not table.has("count"):
            table.change(column, role="count")
    if table.kinds == ["shifts", "machines"] and not machines and table.has("count"):
        table.kinds = ["shifts", "people"] if any(map(table.has, PEOPLE_ROLES)) else table.kinds
