"""Leaving each role to one column of a table, where several headings suggest it."""

import re
from collections.abc import Iterable
from datetime import timedelta

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.exceptions import settle_types
from jsspmo.formats.guessing.headings import heading, unit_in
from jsspmo.formats.guessing.rule_headers import corner_of
from jsspmo.formats.guessing.titles import kind_of
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import ROLES_OF_KIND
from jsspmo.formats.tables.heading import Heading, plain, words_of
from jsspmo.formats.tables.table import SEVERAL, WITH_A_TIME, Table, is_blank, mapping

_BREAK = re.compile(
    r"(?:lunch|coffee|tea|meal)?(?:breaks?|lunch)|(?:mittags)?pausen?|pausa|descanso"
)


def surest(table: Table, role: str) -> int | None:
    """The surest column for `role` that holds anything. Equally sure ones must agree."""
    filled = [c for c in table.with_role(role) if not all(map(is_blank, table.cells(c)))]
    for other in filled[1:]:
        if table.headings[other].rank == table.headings[filled[0]].rank:
            _check_agree(table, role, filled[0], other)
    return next(iter(filled), None)


def _check_agree(table: Table, role: str, one: int, other: int) -> None:
    pairs = set(zip(table.cells(one), table.cells(other), strict=True))
    if role in ("job", "machine"):
        agree = len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    else:
        agree = all(a == b for a, b in pairs)
    if not agree:
        first, second = table.headings[one].text, table.headings[other].text
        remedy = "" if first == second else f", or choose with {mapping(role, first)}"
        raise table.fault(
            f"both {shown(first)} and {shown(second)} could be the {role}: rename one{remedy}"
        )


def give(table: Table, role: str, columns: Iterable[int | None], *, numbered: bool = False) -> None:
    """Gives `role` to these columns, and takes it from the others."""
    chosen = {column: place for place, column in enumerate(columns, 1) if column is not None}
    for column, own in enumerate(table.headings):
        if column in chosen:
            table.change(column, role=role, number=chosen[column] if numbered else None)
        elif own.role == role:
            table.change(column, role=None, number=None)


def product_beside(table: Table, job: int | None) -> int | None:
    """Another column that could name the jobs, and is headed as products are."""
    others = (column for column in table.with_role("job") if column != job)
    return next((c for c in others if vocabulary.PRODUCT.fullmatch(table.headings[c].key)), None)


def settle(table: Table, *roles: str) -> None:
    for role in roles:
        if role in SEVERAL or (role in WITH_A_TIME and _is_day_and_time(table, role)):
            give(table, role, table.with_role(role)[: None if role in SEVERAL else 2])
        else:
            column = surest(table, role)
            give(table, role, table.with_role(role)[:1] if column is None else [column])


def _is_day_and_time(table: Table, role: str) -> bool:
    """As Due date and Due time are."""
    columns = [set(table.cells(column)) - {""} for column in table.with_role(role)[:2]]
    return len(columns) == 2 and any(
        clocks
        and all(isinstance(c, timedelta) or (":" in str(c) and not is_date(c)) for c in clocks)
        and all(map(is_date, days))
        for days, clocks in (columns, columns[::-1])
    )


def set_aside_the_rest(table: Table) -> None:
    """A column whose role its table cannot have is left open, unless it is known to be harmless."""
    table.cover_all_columns()
    allowed = {"show", "ignore"}.union(*(ROLES_OF_KIND[kind] for kind in table.kinds))
    for column, own in enumerate(table.headings):
        if own.role not in allowed:
            table.change(column, role="show" if _is_harmless(own, column) else None, number=None)


def _is_harmless(own: Heading, column: int) -> bool:
    if not own.text:
        return column == 0  # as pandas writes its index
    if own.key.endswith("cost") and (own.unit or "hour" in own.key):  # It could shape total_cost.
        return False
    native = heading(own.text)
    is_a_name = native.sole_role in ("job", "operation") or (
        native.sole_role == "machine" and own.key.endswith(("name", "label", "id", "no", "code"))
    )
    return is_a_name or bool(vocabulary.HARMLESS.fullmatch(own.key))


def settle_rule_table(table: Table) -> None:
    if "setup matrix" in table.kinds:
        _settle_matrix(table)
    elif "setups" in table.kinds:
        if not table.has("to"):
            give(table, "to", [surest(table, "family")])
        _give_unit(table, table.with_role("time"), *table.title.split("\n"))
    elif table.kinds in (["downtime"], ["overtime"]):
        settle_types(table)
    is_misnamed = (
        table.title
        and not table.has("type")
        and "downtime" not in map(kind_of, table.title.split("\n"))
    )
    if table.kinds == ["downtime"] and table.indices and is_misnamed:
        remark(f"{table.sheet.place(table.header_index)}: this table of dates is read as downtime")
    if "machines" in table.kinds:
        for column in table.with_role("time"):
            if heading(table.headings[column].text).role == "setup" or table.is_chosen(column):
                table.change(column, role="setup")
    if "shifts" in table.kinds:
        _find_breaks(table)
    roles = dict.fromkeys(role for kind in table.kinds for role in ROLES_OF_KIND[kind])
    is_a_matrix = table.kinds == ["setup matrix"]
    settle(table, *(role for role in roles if not (is_a_matrix and role in ("from", "to"))))
    if table.kinds != ["settings"]:
        set_aside_the_rest(table)


def _give_unit(table: Table, columns: Iterable[int], *texts: str) -> None:
    unit = next(filter(None, (heading(text).unit or unit_in(text) for text in texts)), None)
    for column in columns:
        table.change(column, unit=table.headings[column].unit or unit, is_rate=False, pieces=0)


def _settle_matrix(table: Table) -> None:
    """From the family of the row to that of the column, unless its corner says otherwise."""
    corner = corner_of(table)
    text = table.headings[corner].text
    down, across = (
        ("to", "from") if re.match(r"to\W+from|nach\W+von", plain(text)) else ("from", "to")
    )
    families = [c for c in range(corner + 1, len(table.headings)) if table.headings[c].text]
    for column in (corner, *families):
        table.change(column, role=down if column == corner else across, number=None)
        if table.header_rows == 1:  # so no row gives units, and a family is none
            table.change(column, unit=None)
    _give_unit(table, families, text, *table.title.split("\n"))


def _find_breaks(table: Table) -> None:
    """A row of the shifts may be called Break."""
    for column, own in enumerate(table.headings[:20]):
        if own.role not in (None, "calendar", "centre", "job", "status"):
            continue
        texts = sorted(map(cell_text, set(table.cells(column))))
        breaks = [text for text in texts if _BREAK.fullmatch("".join(words_of(text)).rstrip("123"))]
        if breaks and not table.has("period"):
            words = {text: "break" if text in breaks else "work" for text in texts if text}
            if own.role == "calendar":
                table.headings.append(own._replace(sources=(column,)))
                column = len(table.headings) - 1
            table.change(column, role="period", words=words)
            remark(f"the shifts' rows called {listed(breaks)} are read as breaks, and not as work")
