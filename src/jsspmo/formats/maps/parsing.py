"""Reading a map's TOML. Each fault gets its line."""

import difflib
import math
import re
import tomllib
from collections.abc import Iterable
from datetime import date, time
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import OTHER_UNITS, UNITS
from jsspmo.formats.cells.sheet import Cell, as_cell, cell_text
from jsspmo.formats.options import parse_options
from jsspmo.formats.roles import PER_PIECES, RATES, ROLES_OF_KIND, role_named
from jsspmo.formats.tables.heading import Heading
from jsspmo.formats.tables.map import OPEN, SAME_STEP, VERSION, ZERO, Map, TableMap
from jsspmo.formats.tables.table import JOINED, SEVERAL, WITH_A_TIME

OPTIONS = (
    *("start", "time_unit", "shifts", "due_time"),
    *("day_first", "decimal", "encoding", "name", "format"),
)
_TABLE = {
    "kind": (str, list),
    "sheet": str,
    "title": str,
    "row": int,
    "header_rows": int,
    "span": list,
    "across": bool,
    "same_step": str,
    "zero": str,
    "columns": dict,
    "constants": dict,
    "leave_out": dict,
    "only": dict,
}
_COLUMN = {
    "role": (str, list),
    "unit": str,
    "per": int,
    "number": int,
    "name": str,
    "list": bool,
    "day_first": bool,
    "words": dict,
}
_SPOKEN = {str: "a text", int: "a whole number", bool: "true or false", list: "a list"}


class _Fault(Exception):
    """Holds the cause, and the keys that lead to its line."""


def parse_map(text: str) -> Map:
    try:
        document = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, ValueError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line \d+", place)
        where = line[0] if line else f"line {text.count(chr(10)) + 1}"
        raise InputError(f"{where}: {cause[:200]}: this is not TOML; mend that line") from None
    tables: list[TableMap] = []
    number = 0
    try:
        kinds = {"version": int, "options": dict, "table": list, "sheet_for_each_job": list}
        _check_keys(document, kinds)
        if document.get("version", VERSION) > VERSION:
            raise _Fault("the map is of a later version: upgrade jsspmo to use it", "version")
        options = _options(document.get("options", {}))
        header = _texts(document.get("sheet_for_each_job", []), "sheet_for_each_job")
        for number, entry in enumerate(document.get("table", []), 1):  # noqa: B007
            tables.append(_table(entry, tables))
    except _Fault as fault:
        cause, *keys = fault.args
        raise InputError(f"line {_line_of(text, number, keys)}: {cause}") from None
    return Map(text, options, tables, header)


def _line_of(text: str, table: int, keys: list[str]) -> int:
    """Of the last of `keys`, each looked for from the one before, in that table."""
    lines = [line.partition("#")[0] if '"' not in line else line for line in text.split("\n")]
    starts = [at for at, line in enumerate(lines) if re.match(r"\s*\[\[\s*table\s*\]\]", line)]
    at = starts[table - 1] if 0 < table <= len(starts) else 0
    end = starts[table] if 0 < table < len(starts) else len(lines)
    for key in keys:
        named = re.compile(rf"""(?:^|[{{,.\[])\s*["']?{re.escape(key)}["']?\s*[=\].]""")
        at = next((line for line in range(at, end) if named.search(lines[line])), at)
    return at + 1


def _one_of(value: object, known: Iterable[str], what: str, *keys: str) -> str:
    names = list(known)
    if isinstance(value, str) and value in names:
        return value
    close = difflib.get_close_matches(str(value)[:40].lower(), names, n=1)
    remedy = f"did you mean {close[0]!r}?" if close else f"use {', '.join(names)}"
    raise _Fault(f"{shown(value)} is no {what}: {remedy}", *keys)


def _check_keys(entry: object, kinds: dict[str, Any], *keys: str) -> None:
    if not isinstance(entry, dict):
        raise _Fault(f"{shown(entry)} stands where a [[table]] belongs", "table")
    for key, value in entry.items():
        kind = kinds[_one_of(key, kinds, "key here", *keys, key)]
        wanted = kind if isinstance(kind, tuple) else (kind,)
        if type(value) not in wanted:
            spoken = " or ".join(_SPOKEN.get(one, "a table such as { a = 1 }") for one in wanted)
            raise _Fault(f"{key} is {shown(value)}: give {spoken}", *keys, key)


def _options(given: dict[str, Any]) -> dict[str, Any]:
    for key, value in given.items():
        _one_of(key, OPTIONS, "option", "options", key)
        try:
            parse_options(**{key: value})
        except InputError as error:
            raise _Fault(str(error), "options", key) from None
    return given


def _cell(value: object, *keys: str) -> Cell:
    is_number = isinstance(value, int | float) and abs(value) < 1e15 and not math.isnan(value)
    if not (is_number or isinstance(value, str | date | time)) or getattr(value, "tzinfo", None):
        raise _Fault(f"{shown(value)} cannot stand in a cell: give a text or a number", *keys)
    return as_cell(value)


def _texts(values: object, *keys: str) -> list[str]:
    return [
        cell_text(_cell(one, *keys)) for one in (values if isinstance(values, list) else [values])
    ]


def _table(entry: Any, earlier: list[TableMap]) -> TableMap:
    _check_keys(entry, _TABLE)
    if not entry.get("kind"):
        raise _Fault(f"this table has no kind: give one of {', '.join(ROLES_OF_KIND)}")
    given = entry["kind"] if isinstance(entry["kind"], list) else [entry["kind"]]
    kinds = [_one_of(one, ROLES_OF_KIND, "kind of table", "kind") for one in given if one != OPEN]
    pairs = {"shifts", "machines"}, {"breaks", "machines"}, {"shifts", "people"}
    if len(kinds) > 1 and set(kinds) not in pairs:
        raise _Fault("only a table of machines or people can also be of their shifts", "kind")
    if kinds in (["routes"], ["times"]) and any(other.kinds == kinds for other in earlier):
        raise _Fault(f'an earlier table has the {kinds[0]}: make one of them "ignore"', "kind")
    plain = {
        key: entry[key]
        for key in ("sheet", "title", "row", "header_rows", "across")
        if key in entry
    }
    table = TableMap(kinds, **plain)
    if not 0 <= table.header_rows <= 2:
        raise _Fault("a header has 0, 1 or 2 rows", "header_rows")
    if span := entry.get("span"):
        if list(map(type, span)) != [int, int] or not 1 <= span[0] <= span[1] <= 2**14:
            raise _Fault(
                f"span is {shown(span)}: give its first and last column, as [1, 4]", "span"
            )
        table.span = span[0], span[1]
    if "same_step" in entry:
        table.same_step = _one_of(entry["same_step"], SAME_STEP, "meaning", "same_step")
    table.zero = _one_of(entry["zero"], ZERO, "meaning", "zero") if "zero" in entry else None
    for label, column in entry.get("columns", {}).items():
        table.columns[label] = _headings(label, column, kinds, "columns", label)
    for role, value in entry.get("constants", {}).items():
        (own,) = _headings("", role, kinds, "constants", role)
        table.constants.append(own._replace(constant=_cell(value, "constants", role)))
    for key in ("leave_out", "only"):
        for label, values in entry.get(key, {}).items():
            _one_of(label, table.columns, "column of this table", key, label)
            getattr(table, key)[label] = _texts(values, key, label)
    _check_roles(table)
    return table


def _headings(label: str, column: Any, kinds: list[str], *keys: str) -> list[Heading]:
    column = column if isinstance(column, dict) else {"role": column}
    _check_keys(column, _COLUMN, *keys)
    if not column.get("role"):
        raise _Fault(f'{shown(label)} has no role: give one, such as role = "duration"', *keys)
    if not all(0 < column.get(key, 1) < 10**9 for key in ("per", "number")):
        raise _Fault("per and number must be 1 or more", *keys)
    unit = UNITS.get(column.get("unit", "").lower(), column.get("unit"))
    if unit is not None and unit not in OTHER_UNITS.values():
        _one_of(unit, dict.fromkeys(UNITS.values()), "unit", *keys)
    words = {word: _cell(value, *keys, word) for word, value in column.get("words", {}).items()}
    own = Heading(
        label,
        column.get("name", label),
        number=column.get("number"),
        unit=unit,
        pieces=column.get("per", 0),
        is_list=column.get("list"),
        day_first=column.get("day_first"),
        words=words or None,
    )
    allowed = [
        *dict.fromkeys(role for kind in kinds for role in ROLES_OF_KIND[kind]),
        "show",
        "ignore",
    ]
    headings = []
    for given in column["role"] if isinstance(column["role"], list) else [column["role"]]:
        role = None if given == OPEN else role_named(given) or given
        if role is not None and (kinds not in ([], ["ignore"]) or not role_named(given)):
            _one_of(
                role, allowed, f"role in a table of {' and '.join(kinds) or 'this kind'}", *keys
            )
        if role not in RATES:
            headings.append(own._replace(role=role))
        elif unit:
            headings.append(own._replace(role=RATES[role], is_rate=True, pieces=1))
        else:
            raise _Fault('a rate needs its unit, as in unit = "h" for pieces an hour', *keys)
    if own.pieces and not any(h.role in (*PER_PIECES, None) and not h.is_rate for h in headings):
        raise _Fault("only a step's duration or cost can be for some pieces: take per out", *keys)
    return headings


def _check_roles(table: TableMap) -> None:
    seen: dict[tuple[str | None, int | None], int] = {}
    free = {None, "show", "ignore", *SEVERAL, *JOINED}
    free |= {"from", "to"} if table.kinds == ["setup matrix"] else set()
    every = [*(own for column in table.columns.values() for own in column), *table.constants]
    has_a_rate = any(own.is_rate and own.role == "duration" for own in every)
    for own in every:
        if has_a_rate and own.role == "alternative duration" and not own.unit:
            raise _Fault(
                'beside a rate, give this a unit, and the role "alternative rate" if it is one',
                "columns",
                own.text,
            )
        seen[own.role, own.number] = count = seen.get((own.role, own.number), 0) + 1
        is_free = own.role in free and own.number is None and not own.is_made
        if count > (2 if own.role in WITH_A_TIME else 1) and not is_free and table.kinds:
            keys = ("constants", str(own.role)) if own.is_made else ("columns", own.text)
            raise _Fault(
                f"another column is the {own.role} already: give one of them another role", *keys
            )
