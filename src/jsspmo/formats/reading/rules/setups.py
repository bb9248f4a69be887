"""Setups between families, from rows of From, To and Time or from matrices."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.converter import Converter, agree
from jsspmo.formats.reading.operations import GoneRow, Operations, Routes
from jsspmo.formats.reading.rules.families import read_families
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.heading import words_of
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import Entries, Found, Table, is_blank, mapping
from jsspmo.model.rules.setup_tables import SetupTables, SetupTimes, distinct_tables

_ANY = re.compile(r"\*|\(?(?:any|all|others?|alle|andere|tous|todos)\)?")
_START = re.compile(
    r"|-+|\(?(?:start|initial|none|idle|empty|clean|cold|first|begin|leer|anfang|inicio|debut)\)?"
)


class _Change(NamedTuple):
    machines: tuple[int, ...] | None  # None for all
    before: str
    after: str
    time: float
    table: Table
    row: int
    is_dashed: bool = False


class ShopSetups(NamedTuple):
    keywords: dict[str, Any]  # `families` and `setups`
    finished_families: dict[GoneRow, str]
    from_finished: SetupTables  # from the families that only finished rows have


def read_setups(
    found: Found, operations: Operations, routes: Routes, machines: Machines, converter: Converter
) -> ShopSetups:
    changes = [c for table in found.of_kind("setups") for c in _rows(table, machines, converter)]
    changes += [
        c for table in found.of_kind("setup matrix") for c in _matrix(table, machines, converter)
    ]
    if not changes:
        return ShopSetups({}, {}, {})
    labels = {loosely(one): one for change in changes for one in (change.before, change.after)}
    families, finished = read_families(operations, routes)
    spellings: dict[str, str] = {}
    for family in dict.fromkeys(filter(None, families)):
        spellings.setdefault(loosely(family), family)
    has_any = any(map(_ANY.fullmatch, labels))
    if not spellings or not (has_any or spellings.keys() & labels):
        remark(
            f"the setups in {changes[0].table.sheet.called or 'the file'} are ignored, since no"
            f" order has any of {listed([*filter(None, labels.values())])}: name the column of"
            f" families with {mapping('family')}"
        )
        return ShopSetups({}, {}, {})
    lacking = [family for key, family in spellings.items() if key not in labels]
    if lacking and all(change.machines is not None for change in changes):
        # A family may be there for a furnace's loads alone.
        changing = {machine for change in changes for machine in change.machines or ()}
        met = {
            loosely(family)
            for family, first in zip(families, routes.in_order(), strict=True)
            for entry in (first, *routes.alternatives.get(first, ()))
            if not changing.isdisjoint(machines.choices[operations.machines[entry]])
        }
        lacking = [family for family in lacking if loosely(family) in met]
    if lacking and not has_any:
        remark(f"the setups do not name {listed(lacking)}, so a change to or from it takes no time")
    _remark_on_slips(changes, set(spellings), set(map(loosely, finished.values())))
    changes = _without_dashes(changes, set(spellings))
    if "" in families:
        jobs = [job for job, route in routes.entries.items() for _ in route]
        bare = dict.fromkeys(job for job, own in zip(jobs, families, strict=True) if not own)
        remark(f"no family is given for steps of {listed(list(bare))}, so they need no setup")
    usual = {family: spellings.get(loosely(family)) for family in set(families)}
    each = iter(map(usual.__getitem__, families))
    per_step = [[next(each) for _ in route] for route in routes.entries.values()]
    keywords = {
        "families": [own[0] if len(set(own)) == 1 else own for own in per_step],
        "setups": _by_machine(changes, spellings, len(machines.names)),
    }
    planned = set(spellings.values())
    for one, family in finished.items():
        finished[one] = family and spellings.setdefault(loosely(family), family)
    if len(spellings) == len(planned):
        return ShopSetups(keywords, finished, {})
    wider = _by_machine(changes, spellings, len(machines.names))
    return ShopSetups(keywords, finished, _from_others(wider, planned))


def _from_others(tables: SetupTables, planned: set[str]) -> SetupTables:
    """The changes from any other family to the `planned` ones."""
    parts: dict[int, SetupTimes] = {
        id(table): {
            (before, after): time
            for (before, after), time in table.items()
            if before is not None and before not in planned and after in planned
        }
        for table in distinct_tables(tables)
    }
    return {machine: parts[id(table)] for machine, table in tables.items() if parts[id(table)]}


def _without_dashes(changes: list[_Change], families: set[str]) -> list[_Change]:
    """A dash between two families may mean that the change takes no time, or is forbidden."""
    dashed = [
        f"{change.before} to {change.after}"
        for change in changes
        if change.is_dashed and families >= {loosely(change.before), loosely(change.after)}
    ]
    if dashed:
        remark(
            f"the setups have a dash for {listed(dashed)}, which is read as no time: if such a"
            " change is forbidden, write a long time instead"
        )
    return [change for change in changes if not change.is_dashed]


def _remark_on_slips(changes: list[_Change], families: set[str], finished: set[str]) -> None:
    """A name that stands once and that no order has, where a pair of the orders' is missing."""
    pairs = [(loosely(change.before), loosely(change.after)) for change in changes]
    uses = Counter(name for pair in pairs for name in pair)
    known = {(change.machines, *pair) for change, pair in zip(changes, pairs, strict=True)}
    for change, (before, after) in zip(changes, pairs, strict=True):
        stray, own = (after, before) if before in families else (before, after)
        if uses[stray] > 1 or stray in families | finished or own not in families:
            continue
        gaps = ((own, one) if own == before else (one, own) for one in families - {own})
        is_a_name = not (_ANY.fullmatch(stray) or _START.fullmatch(stray))
        if is_a_name and any((change.machines, *gap) not in known for gap in gaps):
            remark(
                f"{change.table.place(change.row)}: no order has the family"
                f" {shown(change.after if own == before else change.before)}, so this setup is"
                " ignored"
            )


def _unknown_machine(entries: Entries, row: int) -> None:
    name = shown(cell_text(entries.cells[row]))
    remark(
        f"{entries.table.sheet.called or 'the file'} has setups for {name}, which no route has,"
        " so they are ignored"
    )


def _machines_of(table: Table, machines: Machines) -> list[tuple[int, ...] | None]:
    """Of each row. A title such as Setups Booth names them too."""
    titled = None
    for line in table.title.split("\n"):
        words = words_of(line)[:12]
        runs = (words[a:b] for a in range(len(words)) for b in range(len(words), a, -1))
        found = (machines.find(mark.join(run)) for run in runs for mark in ("", "-"))
        titled = next((own for own in found if own is not None), titled)
    rows = machines.of_rows(table, _unknown_machine)
    return [
        None if own is None else tuple(own)
        for own in (titled if row is None else row for row in rows)
    ]


def _rows(table: Table, machines: Machines, converter: Converter) -> Iterator[_Change]:
    if not table.indices:
        return
    to, origins = table.need("to"), table.take("from")
    times = table.need("time")
    afters = to.names("family")
    # With no column From, the time is that of changing to a family from any other.
    befores = (
        origins.names("family") if origins else ["" if table.has("from") else "*"] * len(afters)
    )
    for row, after in enumerate(afters):
        if not after or is_blank(times.cells[row]):
            raise (times if after else to).fault(row, "setup", "fill it in, or delete the row")
    rows = zip(
        _machines_of(table, machines),
        befores,
        afters,
        converter.lengths(times, "setup"),
        strict=True,
    )
    yield from (_Change(*own, table, row) for row, own in enumerate(rows))


def _matrix(table: Table, machines: Machines, converter: Converter) -> Iterator[_Change]:
    """One of "from" and "to" runs down a column, and the other heads the rest."""
    down, across = sorted(("from", "to"), key=lambda role: len(table.with_role(role)))
    if len(table.with_role(down)) != 1:
        raise table.fault('a matrix needs one column "from", and one "to" for each family')
    corner = table.with_role(down)[0]
    owners, named = _machines_of(table, machines), machines.find(table.headings[corner].text)
    for row in range(1, len(owners)):  # A machine may be named on its first row only.
        owners[row] = owners[row - 1] if owners[row] is None else owners[row]
    names = table.take_column(corner, down).names("family")
    for column in sorted(table.with_role(across)):
        times, text = table.take_column(column, across), table.headings[column].text
        blanked = [
            "" if names[row] == text and not str(cell)[:1].isdigit() else cell
            for row, cell in enumerate(times.cells)
        ]
        for row, time in enumerate(converter.lengths(times._replace(cells=blanked), "setup")):
            pair = (names[row], text) if down == "from" else (text, names[row])
            own = owners[row] if named is None or owners[row] is not None else tuple(named)
            if not is_blank(blanked[row]):
                yield _Change(own, *pair, time, table, row)
            elif blanked[row] != "":
                yield _Change(own, *pair, 0.0, table, row, is_dashed=True)


def _by_machine(changes: list[_Change], families: dict[str, str], machines: int) -> SetupTables:
    """A row for fewer machines, or for named families, overrides a wider one."""
    groups: dict[tuple[int, ...] | None, dict[tuple[str, str], _Change]] = {}
    for change in changes:
        key = loosely(change.before), loosely(change.after)
        first = groups.setdefault(change.machines, {}).setdefault(key, change)
        if not agree(first.time, change.time):
            raise InputError(
                f"{change.table.place(change.row)}: the setup from {shown(change.before)} to"
                f" {shown(change.after)} differs from that in {first.table.place(first.row)}: keep"
                " one, or name each one's machine"
            )
    order = sorted(groups, key=lambda own: -machines - 1 if own is None else -len(own))
    applying: dict[int, list[tuple[int, ...] | None]] = {}
    for group in order:
        for machine in range(machines) if group is None else group:
            applying.setdefault(machine, []).append(group)
    tables: dict[tuple[Any, ...], SetupTimes] = {}
    for own in map(tuple, applying.values()):
        if own not in tables:
            tables[own] = {
                pair: time for group in own for pair, time in _pairs(groups[group], families)
            }
    return {machine: tables[tuple(own)] for machine, own in applying.items()}


def _pairs(
    changes: dict[tuple[str, str], _Change], families: dict[str, str]
) -> Iterator[tuple[tuple[str | None, str], float]]:
    def meant(key: str) -> list[str]:
        if key in families:
            return [families[key]]
        return [*families.values()] if _ANY.fullmatch(key) else []

    for (before, after), change in sorted(
        changes.items(), key=lambda item: sum(k in families for k in item[0])
    ):
        is_start = before not in families and _START.fullmatch(before)
        for origin in [None] if is_start else meant(before):
            for target in meant(after):
                if origin != target or before == after in families:
                    yield (origin, target), change.time
