"""Which machines the shop has, and which of them each of the routes' cells stands for."""

import itertools
import re

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.options import Options
from jsspmo.formats.reading.operations import Operations
from jsspmo.formats.reading.rules.machine_cells import as_lists
from jsspmo.formats.reading.rules.machine_list import (
    Listed,
    merged,
    names_centres,
    rows_in_routes,
    rows_of,
)
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.refusals import too_many
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import PEOPLE_ROLES
from jsspmo.formats.tables.labels import in_natural_order, loosely
from jsspmo.formats.tables.table import Table
from jsspmo.model.arguments import MAX_OPERATIONS

_TWIN = re.compile(r"(.{1,200}?)(?:[ #_-]+|(?<=\D))0*([1-9]\d{0,3})")


def name_machines(operations: Operations, tables: list[Table], options: Options) -> Machines:
    texts = list(dict.fromkeys([*operations.machines, *operations.further_machines]))
    from_tables = [row for table in tables for row in rows_of(table)]
    in_tables = merged(from_tables)
    in_routes = rows_in_routes(operations)
    counted = {key: row for key, row in merged(from_tables + in_routes).items() if row.copies > 1}

    def twin(name: str) -> tuple[str, int] | None:
        """Lathe 1 is the first of two lathes, as the work list calls it."""
        is_listed = loosely(name) in in_tables or loosely(name) in counted
        parts = counted and not is_listed and _TWIN.fullmatch(name)
        if parts and (row := counted.get(loosely(parts[1]))) and int(parts[2]) <= row.copies:
            return loosely(row.name), int(parts[2]) - 1
        return None

    every_row = from_tables + [row for row in in_routes if not twin(row.name)]
    rows = merged(every_row)
    centres: dict[str, list[str]] = {}  # a machine may be in several
    for centre, key in dict.fromkeys((loosely(r.centre), loosely(r.name)) for r in every_row):
        if centre:
            centres.setdefault(centre, []).append(key)
    declared = {*in_tables, *centres}
    copies = {f"{key}{n + 1}" for key, row in counted.items() for n in range(row.copies)}
    items = {text: [text] for text in texts}
    headings = (own for table in operations.tables for own in table.headings)
    said = [own.is_list for own in headings if own.role not in (*PEOPLE_ROLES, "setter", "tool")]
    if not options.leaves_out("alternative") and False not in said:
        items = as_lists(texts, declared | copies, operations)
    named = [name for own in items.values() for name in own]
    named += [name for row in rows.values() for name in row.stand_ins]
    twins = {name: one for name in named if loosely(name) not in centres and (one := twin(name))}
    spellings = _spellings([name for name in named if name not in twins], in_tables, centres)
    if twins:
        remark(
            f"{listed(list(twins))}: each is one of the machines that a Count gives, not one more"
        )
    prefers_centres = names_centres(operations)

    def machine_of(name: str) -> tuple[str, int | None]:
        """Its key, and which of its copies is meant, or None for all."""
        return twins.get(name, (loosely(name), None))

    def able(name: str) -> list[tuple[str, int | None]]:
        key, copy = machine_of(name)
        is_centre = name not in twins and key in centres and (prefers_centres or key not in rows)
        keys = centres[key] if is_centre else [key]
        stand_ins = (one for own in keys if own in rows for one in rows[own].stand_ins)
        return [*((own, copy) for own in keys), *map(machine_of, stand_ins)]

    needed = {key for own in items.values() for name in own for key, _ in able(name)}
    if in_tables and (
        unlisted := [spellings[key] for key in spellings if key in needed and key not in in_tables]
    ):
        remark(
            f"{listed(unlisted)}: not in the list of machines, so each is taken for one more"
            " machine"
        )
    others = in_natural_order([name for key, name in spellings.items() if key not in in_tables])
    order = [*in_tables, *map(loosely, others), *rows]
    known = {key: rows.get(key) or Listed(spellings[key]) for key in order if key in needed}
    machines = _numbered(known)
    _add_unneeded(machines, [row for key, row in rows.items() if key not in needed])
    if namesakes := [in_tables[key].name for key in in_tables if key in needed and key in copies]:
        remark(
            f"{listed(namesakes)}: each has a row of its own, so it is one more than a Count gives;"
            " if it is one of those, give each of them a row and no Count"
        )
    for key, members in centres.items():
        machines.by_centre[key] = [n for member in members for n in machines.by_name[member]]
    for name, (key, copy) in twins.items():
        machines.by_name[loosely(name)] = machines.by_name[key][copy : copy + 1]
    for text, own in items.items():
        found: list[int] = []
        for key, which in itertools.chain(*map(able, own)):
            found += machines.by_name[key] if which is None else [machines.by_name[key][which]]
        machines.choices[text] = list(dict.fromkeys(found))
    return machines


def _add_unneeded(machines: Machines, rows: list[Listed]) -> None:
    """No route names these. One that is called as a Count's copy is, such as Lathe 1, is that."""
    for row in rows:
        for number in machines.by_name.setdefault(loosely(row.name), []):
            machines.calendars |= {number: row.calendar} if row.calendar else {}
            machines.setups |= {number: row.setups} if row.setups else {}


def _numbered(known: dict[str, Listed]) -> Machines:
    """Those of one work centre stand together."""
    groups: dict[str, list[str]] = {}
    for key, row in known.items():
        groups.setdefault(loosely(row.centre) if row.centre else f" {key}", []).append(key)
    machines = Machines()
    for key in (key for group in groups.values() for key in group):
        name, centre, copies, calendar, _, setups = known[key]
        first = len(machines.names)
        if first + copies > MAX_OPERATIONS:
            raise too_many("machines")
        own, mark = [name], ""
        while copies > 1 and any(
            loosely(one) in known or loosely(one) in machines.by_name for one in own
        ):
            own, mark = [f"{name} {mark}{n + 1}" for n in range(copies)], mark + "#"
        machines.names += own
        machines.centres += [centre or (name if copies > 1 else "")] * copies
        machines.by_name |= {loosely(one): [first + n] for n, one in enumerate(own)}
        machines.by_name[key] = numbers = list(range(first, first + copies))
        machines.setups |= dict.fromkeys(numbers, setups) if setups else {}
        machines.calendars |= dict.fromkeys(numbers, calendar) if calendar else {}
    return machines


def _spellings(
    names: list[str], in_tables: dict[str, Listed], centres: dict[str, list[str]]
) -> dict[str, str]:
    """The one spelling of each machine: that of the list of machines, or else the first."""
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(names):
        key = loosely(name)
        usual = spellings.setdefault(key, in_tables[key].name if key in in_tables else name)
        if usual != name:
            remark(
                f"{shown(name)} and {shown(usual)} are read as one"
                f" {'work centre' if key in centres else 'machine'}"
            )
    return spellings
