"""The people and the tools, and which of them a cell of the routes calls for."""

import itertools
import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.hours import Hours, Resource
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.rules.machine_list import rows_of
from jsspmo.formats.reading.rules.machines import items_of
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import Entries, Found, Place, Table, is_blank, says_nothing

MOST_TEAMS = 1000  # for one step to choose from
TOO_MANY_TEAMS = f"a step has over {MOST_TEAMS:,} choices among them; make them a crew"

# How much it takes of each of some people or tools, by their keys.
Team = tuple[tuple[str, float], ...]

_AND = r"[+&]|\s(?:and|und|et|y)\s"
# A list of people is a choice. A step that lists tools needs them all, unless it says "or".
_TOGETHER = {"people": re.compile(_AND), "tools": re.compile(rf"{_AND}|[,;|\n、]")}
_NOBODY = re.compile(r"\?+|tb[ad]|unassigned|nobody|unattended|unmanned|keiner?|ninguno|aucun")
_ANYBODY = re.compile(r"\*|any(?:one|body)?|all|alle|beliebig|cualquiera|tous")


def without_nobody(entries: Entries) -> Entries:
    """With each cell emptied that names nobody. A zero is a name where all are numbers."""
    texts = {cell: cell_text(cell).lower() for cell in set(entries.cells) if not is_blank(cell)}
    are_numbered = (
        len(texts) > 1 and "1" in texts.values() and all(map(str.isdecimal, texts.values()))
    )
    names = {
        cell
        for cell, text in texts.items()
        if are_numbered or not (says_nothing(cell) or _NOBODY.fullmatch(text))
    }
    return entries._replace(cells=[cell if cell in names else "" for cell in entries.cells])


@dataclass(eq=False)
class Member:
    """A person, or so many of a crew or of a tool as have the same hours."""

    count: float = 1
    calendar: tuple[Entries, int] | None = None
    hours: Hours = field(default_factory=Hours)
    row: tuple[Table, int] | None = None


class Roster:
    """Of one `kind`, "people" or "tools". Its keys are loose names.

    A crew whose people are named is one more resource, so that the next shift can take a step over.
    A step for one of those people takes as much of their crew too.
    """

    def __init__(self, kind: str, found: Found, converter: Converter) -> None:
        self.kind, self.tables = kind, found.of_kind(kind)
        self.names: dict[str, str] = {}
        self.members: dict[str, list[Member]] = defaultdict(list)
        self.crews: dict[str, dict[str, None]] = defaultdict(dict)  # of each person
        self.skilled: dict[str, dict[str, None]] = defaultdict(dict)
        self.used: dict[str, None] = {}
        self._unlisted: list[str] = []
        self._machine_lists = found.of_kind("machines")
        first_skills: dict[str, tuple[Table, set[str]]] = {}
        for table in sorted(self.tables, key=lambda t: not (t.has("count") or t.has("calendar"))):
            self._read(table, converter, first_skills)
        self.everybody = list(self.members)
        self._gather_crews()

    def _key(self, name: str) -> str:
        self.names.setdefault(loosely(name), name)
        return loosely(name)

    def _read(
        self, table: Table, converter: Converter, first_skills: dict[str, tuple[Table, set[str]]]
    ) -> None:
        role = "tool" if self.kind == "tools" else "operator"
        own, crews, counts, calendars = map(table.take, (role, "crew", "count", "calendar"))
        skills = [table.take_column(column, "skill") for column in table.with_role("skill")]
        if not table.indices:
            return
        blank = [""] * len(table.indices)
        if own is None and crews is None and (crews := table.take("skill")) is None:
            # As when the routes' column was left out by a heading that this table shares.
            remark(f"{table.sheet.place(table.header_index)}: no column names the {self.kind}")
            return
        names, groups = (one.names("name") if one else blank for one in (own, crews))
        for row, (name, group) in enumerate(zip(names, groups, strict=True)):
            name, group = ("" if is_blank(text) else text for text in (name, group))
            if not (name or group):
                raise (own or crews or skills[0]).fault(row, "name", "give one, or delete the row")
            key = self._key(name or group)
            for crew in items_of(group) if name else ():
                self.crews[key][self._key(crew)] = None
            texts = [cell_text(one.cells[row]) for one in skills if not is_blank(one.cells[row])]
            known = {loosely(skill) for text in texts for skill in (text, *items_of(text))}
            for skill in known:
                self.skilled[skill][key] = None
            member = Member(row=(table, row))
            if calendars and not is_blank(calendars.cells[row]):
                member.calendar = calendars, row
            first = first_skills.setdefault(key, (table, known))
            if counts and not is_blank(counts.cells[row]):
                member.count = converter.numbers(counts.pick([row]), "count")[0]
                if first[1] != known and known and first[1]:
                    remark(
                        f"the rows of {self.names[key]} differ in skills, but each gets them all"
                    )
            elif first != (table, known) and self._has_already(key, member):
                continue  # a row for each skill
            self.members[key].append(member)

    def _has_already(self, key: str, member: Member) -> bool:
        calendars = [one.calendar for one in (member, *self.members[key])]
        own, *others = (one and loosely(cell_text(one[0].cells[one[1]])) for one in calendars)
        return own is None or own in others

    def _gather_crews(self) -> None:
        """Crews that share a person cannot be counted apart, so they are choices, as skills are."""
        shared = {crew for own in self.crews.values() if len(own) > 1 for crew in own}
        for person, own in self.crews.items():
            for crew in list(own):
                if crew in shared or crew == person:
                    self.skilled[crew][person] = None
                    del own[crew]
                else:
                    self.members[crew] += self.members[person]

    def teams(self, places: list[Place], amount: float | None) -> list[Team]:
        """The ways to meet these cells. The first is the most exact, and the others narrow it."""
        groups = self._groups(places[0]) if places else [self.everybody]
        for place in places[1:]:
            fitting = {key for group in self._groups(place, is_new=False) for key in group}
            for group in groups:
                group[:] = [k for k in group if fitting & {k, *self.crews.get(k, ())}] or group
        each = amount / len(groups) if amount else 1
        choices = [self._choices(group, each) for group in groups]
        teams: dict[Team, None] = {}
        for parts in itertools.islice(itertools.product(*choices), MOST_TEAMS + 1):
            total: dict[str, float] = defaultdict(int)
            for key, share in itertools.chain(*parts):
                total[key] += share
            if all(share <= self._size(key) for key, share in total.items()):
                teams[tuple(sorted(total.items()))] = None
        self.used |= dict.fromkeys(key for team in teams for key, _ in team)
        return list(teams)

    def _size(self, key: str) -> float:
        return sum(member.count for member in self.members[key])

    def _choices(self, keys: list[str], amount: float) -> list[Team]:
        if amount <= 1 or amount % 1 or len(keys) == 1:
            return [((key, amount),) for key in keys]
        heads = [key for key in keys for _ in range(int(min(self._size(key), amount)))]
        if len(heads) == len(keys) * amount:  # so any of them would do alone
            every = itertools.combinations_with_replacement(keys, int(amount))
            picks = dict.fromkeys(itertools.islice(every, MOST_TEAMS + 1))
        elif math.comb(len(heads), int(amount)) <= 1000 * MOST_TEAMS:
            picks = dict.fromkeys(itertools.combinations(heads, int(amount)))
        else:
            raise InputError(f"{listed([self.names[key] for key in keys])}: {TOO_MANY_TEAMS}")
        return [tuple(Counter(pick).items()) for pick in picks]

    def _groups(self, place: Place, is_new: bool = True) -> list[list[str]]:
        """For each that is needed at once, those to choose from."""
        (text,) = place.entries.pick([place.entry]).names("name")
        heading = place.entries.heading(place.entry)
        is_a_skill = heading.role == "skill"
        if whole := self._known(text, is_a_skill):
            return [whole]
        if _ANYBODY.fullmatch(text.lower()) and self.everybody:
            return [list(self.everybody)]
        is_one = heading.is_list is False
        parts = [text] if is_one or heading.is_list else _TOGETHER[self.kind].split(text[:2000])
        parts = [part.strip() for part in parts if part.strip()] or [text]
        if len(parts) > 1 and self.kind == "tools" and not re.search(_AND, text):
            remark("a step that lists several tools needs them all: write F1/F2 for a choice")
        groups = []
        for part in parts:
            is_whole = is_one or self._known(part, is_a_skill)
            keys = (
                key
                for name in ([part] if is_whole else items_of(part) or [part])
                for key in self._known(name, is_a_skill) or ([self._add(name)] if is_new else [])
            )
            groups.append(list(dict.fromkeys(keys)))
        return groups

    def _known(self, name: str, is_a_skill: bool) -> list[str]:
        key = loosely(name)
        skilled = list(self.skilled.get(key, ()))
        if key not in self.members or (is_a_skill and skilled):
            return skilled
        return [key]

    def _add(self, name: str) -> str:
        """One that its own table lacks. A list of all resources may have it among the machines."""
        key = self._key(name)
        self.members[key] = self._among_machines.get(key) or [Member()]
        if key not in self._among_machines:
            self._unlisted.append(name)
        return key

    @cached_property
    def _among_machines(self) -> dict[str, list[Member]]:
        members = defaultdict(list)
        for row in (row for table in self._machine_lists for row in rows_of(table)):
            members[loosely(row.name)].append(Member(row.copies, row.calendar))
        return members

    def find(self, name: str) -> list[Member]:
        """Those whom a row of hours is about."""
        key = loosely(name)
        if key in self.members:
            return self.members[key]
        return [member for person in self.skilled.get(key, ()) for member in self.members[person]]

    def needed(self) -> list[Member]:
        return list(dict.fromkeys(member for key in self.used for member in self.members[key]))

    def in_full(self, team: Team) -> dict[str, float]:
        """By name, with the crews of its people. It is asked once all teams are known."""
        amounts: dict[str, float] = defaultdict(int)
        for person, amount in team:
            for key in (person, *self.crews.get(person, ())):
                if key in self.used:
                    amounts[self.names[key]] += amount
        return amounts

    def crews_by_person(self) -> dict[str, str]:
        pairs = ((person, crew) for person in self.used for crew in self.crews.get(person, ()))
        return {self.names[person]: self.names[crew] for person, crew in pairs if crew in self.used}

    def hire(self, name: str, member: Member) -> bool:
        """Adds people to a crew, as for a day of overtime. False if there is no such crew."""
        if (key := loosely(name)) not in self.members:
            return False
        for crew in (key, *self.crews.get(key, ())):
            self.members[crew].append(member)
        return True

    def resources(self) -> dict[str, Resource]:
        found: dict[str, Resource] = {}
        for key in (key for key in self.names if key in self.used):
            members = [(one.count, one.hours) for one in self.members[key] if one.count]
            if self.kind == "people":
                found[self.names[key]] = members
            elif all(hours == Hours() for _, hours in members):
                found[self.names[key]] = self._size(key)
            else:
                remark(f"{self.names[key]} has hours, so a step that pauses lets go of it")
                found[self.names[key]] = members
        return found

    def report(self) -> None:
        noun = "tool" if self.kind == "tools" else "person"
        if self._unlisted:
            remark(
                f"{listed(self._unlisted)}: in no table of {self.kind}, so each is taken for one"
                f" {noun}"
            )
        for table in self.tables if not self.used else ():
            if table.indices:
                column = shown("Tool" if self.kind == "tools" else "Operator")
                remark(
                    f"no step needs any of the {self.kind} in {table.sheet.called or 'the file'},"
                    f" so they are ignored: name them in a column {column} of the routes"
                )


class Rosters:
    def __init__(self, found: Found, converter: Converter) -> None:
        self.people, self.tools = (Roster(kind, found, converter) for kind in ("people", "tools"))

    def name_apart(self) -> None:
        """A person and a tool may both be called 7."""
        for key in self.people.used.keys() & self.tools.used.keys():
            self.tools.names[key] += " (tool)"

    def find(self, name: str, role: str) -> list[Member]:
        first, second = (self.tools, self.people) if role == "tool" else (self.people, self.tools)
        return first.find(name) or second.find(name)

    def needed(self) -> list[Member]:
        return self.people.needed() + self.tools.needed()
