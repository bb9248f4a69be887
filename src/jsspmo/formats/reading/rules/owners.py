"""Whose hours each row of shifts, downtime or overtime gives."""

from collections import defaultdict
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.hours import Hours
from jsspmo.formats.reading.rules.machines import Machines, items_of
from jsspmo.formats.reading.rules.rosters import Member, Rosters
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.table import Entries, Table, is_blank


class Named(NamedTuple):
    """By one row."""

    machines: list[int]
    members: list[Member]
    name: str = ""  # of its person, crew or tool


class Owners:
    def __init__(self, machines: Machines, rosters: Rosters) -> None:
        self.machines, self.rosters = machines, rosters
        self.of_machines: dict[int, Hours] = defaultdict(Hours)

    def hours(self, named: Named) -> list[Hours]:
        members = dict.fromkeys(named.members)
        return [*(self.of_machines[n] for n in named.machines), *(one.hours for one in members)]

    def calendars(self) -> list[tuple[Hours, Entries, int]]:
        """The hours of each that names a calendar, with the cell that does."""
        found = [(self.of_machines[n], *cell) for n, cell in self.machines.calendars.items()]
        return found + [(one.hours, *one.calendar) for one in self.rosters.needed() if one.calendar]

    def of_rows(self, table: Table, what: str) -> list[Named | None]:
        """None for a row that names nobody. `what` is as in "shifts are"."""
        if "people" in table.kinds:  # Each row is so many people, with their hours.
            members = {one.row: one for one in self.rosters.people.needed()}
            rows = ((table, row) for row in range(len(table.indices)))
            return [Named([], [members[row]] if row in members else []) for row in rows]
        people: dict[int, Named] = {}

        def look_up(entries: Entries, row: int) -> None:
            name, role = cell_text(entries.cells[row]), str(entries.heading().role)
            each = [self.rosters.find(one, role) for one in items_of(name)]
            members = self.rosters.find(name, role) or [one for own in each for one in own]
            if not (self.rosters.find(name, role) or all(each)):
                noun = "the machine " if role in ("machine", "centre") else ""
                remark(
                    f"{entries.place(row)}: no route has {noun}{shown(name)}, so its {what} ignored"
                )
            people[row] = Named([], members, name)

        machines = self.machines.of_rows(table, look_up)
        for entries in filter(None, map(table.take, ("tool", "crew", "operator"))):
            for row, cell in enumerate(entries.cells):
                if not is_blank(cell):
                    look_up(entries, row)
        return [
            people.get(row, Named([], []))._replace(machines=numbers or [])
            if numbers is not None or row in people
            else None
            for row, numbers in enumerate(machines)
        ]
