"""Who does each step, and with which tools."""

import itertools
from collections import Counter
from typing import NamedTuple

from jsspmo._support.numbers import format_number, shown
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.operations import Operations
from jsspmo.formats.reading.rules.machine_traits import Traits
from jsspmo.formats.reading.rules.rosters import (
    MOST_TEAMS,
    TOO_MANY_TEAMS,
    Roster,
    Rosters,
    Team,
    without_nobody,
)
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import PEOPLE_ROLES
from jsspmo.formats.tables.table import Place, is_blank, mapping

_NOBODY: list[Team] = [()]


class Staff(NamedTuple):
    operators: Team = ()
    setters: Team = ()
    tools: Team = ()


class Staffing:
    def __init__(
        self, operations: Operations, traits: Traits, rosters: Rosters, converter: Converter
    ) -> None:
        self.rosters, self.converter, self.of_machines = rosters, converter, traits.people
        self.of_steps = {
            role: list(map(without_nobody, operations.of_steps(role)))
            for role in (*PEOPLE_ROLES, "setter", "tool")
        }
        self.of_steps["crew size"] = operations.of_steps("crew size")
        self.is_asked_for = bool(self.of_machines) or any(self.of_steps.values())
        self._known: dict[object, list[Team]] = {}

    def choices(self, entries: list[int], machine: int, has_setup: bool) -> list[Staff]:
        """For one way to do a step. Where it has several `entries`, it needs the tools of all."""
        if not self.is_asked_for:
            return [Staff()]
        entry, setters = entries[0], _NOBODY
        if named := self._of_step(entry, "setter") or self._of_machine(machine, "setter"):
            if has_setup:
                setters = self._teams(self.rosters.people, named, None)
            elif self._of_step(entry, "setter"):
                remark("a step with no setup time takes no setter, nor does a change of family")
        cells = {one.cell: one for own in entries for one in self._of_step(own, "tool")}
        each = [self._teams(self.rosters.tools, [place], None) for place in cells.values()]
        tools = (tuple(dict(itertools.chain(*own)).items()) for own in itertools.product(*each))
        every = itertools.product(
            self._operators(entry, machine), setters, itertools.islice(tools, MOST_TEAMS + 1)
        )
        found = list(itertools.starmap(Staff, itertools.islice(every, MOST_TEAMS + 1)))
        if len(found) > MOST_TEAMS:
            place = [*named, *cells.values()][0]
            raise place.fault("name", TOO_MANY_TEAMS)
        return found

    def names_any(self, entry: int, machine: int) -> bool:
        roles = (*PEOPLE_ROLES, "setter", "tool")
        return bool(self._of_step(entry, *roles) or self._of_machine(machine, *roles))

    def _of_step(self, entry: int, *roles: str) -> list[Place]:
        columns = (entries for role in roles for entries in self.of_steps[role])
        return [Place(entries, entry) for entries in columns if not is_blank(entries.cells[entry])]

    def _of_machine(self, machine: int, *roles: str) -> list[Place]:
        return [
            own[machine] for role in roles if machine in (own := self.of_machines.get(role, {}))
        ]

    def _operators(self, entry: int, machine: int) -> list[Team]:
        own, usual = self._of_step(entry, *PEOPLE_ROLES), self._of_machine(machine, *PEOPLE_ROLES)
        sizes = self._of_step(entry, "crew size")
        if not (sizes or (own and usual)):
            sizes = self._of_machine(machine, "crew size")
        if not (own or usual or sizes):
            return _NOBODY
        return self._teams(self.rosters.people, own or usual, sizes[0] if sizes else None)

    def _teams(self, roster: Roster, places: list[Place], size: Place | None) -> list[Team]:
        key = roster.kind, size and size.cell, *((one.heading.role, one.cell) for one in places)
        if key not in self._known:
            self._known[key] = self._new_teams(roster, places, size)
        return self._known[key]

    def _new_teams(self, roster: Roster, places: list[Place], size: Place | None) -> list[Team]:
        amount = self.converter.share(size, "crew size") if size else None
        if amount == 0:
            return _NOBODY
        if size and not places:
            if not roster.everybody:
                remark(
                    f"{shown(size.heading.text)} is ignored where no crew is named: add a table"
                    " People that says how many there are"
                )
                return _NOBODY
            if len(roster.everybody) > 1:
                remark(f"where {shown(size.heading.text)} names no crew, anybody may do the step")
        teams, place = roster.teams(places, amount), [*places, *filter(None, [size])][0]
        if len(teams) > MOST_TEAMS:
            raise place.fault("name", TOO_MANY_TEAMS)
        if not teams:
            raise place.fault(
                str(place.heading.role),
                f"the step needs {format_number(amount or 1)}, which is more than there are; give"
                f" their Count in a table {roster.kind.capitalize()}, or leave the column out with"
                f" {mapping('ignore', place.heading.text)}",
            )
        return teams

    def needs(self, people: Team, tools: Team) -> dict[str, float]:
        return self.rosters.people.in_full(people) | self.rosters.tools.in_full(tools)

    def at_work(self, choices: list[list[Staff]]) -> list[Staff]:
        """For each running step, the choice of people and tools that the others take least."""
        taken = Counter[str]()
        chosen = {}
        for step in sorted(range(len(choices)), key=lambda step: len(choices[step])):
            chosen[step] = min(
                choices[step],
                key=lambda one: sum(taken[key] for key, _ in one.operators + one.tools),
            )
            taken.update(key for key, _ in chosen[step].operators + chosen[step].tools)
        return [chosen[step] for step in range(len(choices))]
