"""`resources`: the tools and the crews that steps need beside their machines."""

import contextlib
import dataclasses
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from jsspmo._support.numbers import Integers, format_number, plain_number, shown
from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.model.amounts import in_whole_units
from jsspmo.model.arguments import ReadOnly, as_list, as_mapping
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.calendar import Calendar, calendar_from_json, delayed, times_in
from jsspmo.model.crew_hours import CrewHours, last_starts
from jsspmo.model.hours import ALWAYS, hours_of
from jsspmo.model.plant import Plant
from jsspmo.model.resource_use import Overuse, overuses, uses_in
from jsspmo.model.rules.needs import ModeNeeds
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable
from jsspmo.model.spans import MAX_SPANS, groups, runs
from jsspmo.model.staffing import Staffing, constant, staffing_of
from jsspmo.model.steps import Amounts

Crew = tuple[tuple[float, Calendar | None], ...]
Sizes = Mapping[str, float | Crew]

MAX_RESOURCES = 10_000


class Resources(Rule):
    name = "resources"
    after = ("calendars", "setup_parts", "releases", "finished")
    is_of_floor = True
    first_version = 4

    def read(self, given: Any, shop: Outline) -> Sizes:
        sizes = as_mapping("resources", given, '{"jig": 1, "setters": [(2, calendar)]}')
        if len(sizes) > MAX_RESOURCES:
            raise InputError(f"the shop has over {MAX_RESOURCES:,} resources, the limit")
        for name in sizes:
            if not isinstance(name, str):
                raise InputError(f"resources has the name {shown(name)}: give a text")
        return ReadOnly((str(name), _read_size(name, size)) for name, size in sizes.items())

    def times(self, value: Sizes) -> Iterator[float]:
        for calendar in _calendars_in(value):
            yield from times_in(calendar)

    def compile(self, value: Sizes, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        assert plant.floor
        setup = plant.floor.parts.setup_part
        parts = (
            _part(shop.values.get("setup_needs", {}), setup),
            _part(shop.values.get("needs", {}), plant.activities.duration - setup),
        )
        stock = _Stock(value, [kind for part in parts for kind in part.kinds], ticks)
        hours = CrewHours(plant.windows.hours, stock.staffing)
        setup_calendar, run_calendar = (stock.calendars(one, hours, shop, plant) for one in parts)
        last_start = last_starts(plant, hours, setup_calendar, run_calendar, shop.rule_out)
        rows = np.concatenate([stock.rows(parts[0], True), stock.rows(parts[1], False)])
        mode, resource, amount, is_setup = rows[np.argsort(rows[:, 0], kind="stable")].T.copy()
        return {
            "need_mode": mode,
            "need_resource": resource,
            "need_amount": amount,
            "need_is_setup": is_setup,
            "is_crew": np.array(stock.is_crew, dtype=np.int64),
            "amount_scale": np.array(stock.scales, dtype=np.int64),
            "staffing": tuple(stock.staffing),
            "hours": tuple(hours.hours),
            "setup_calendar": setup_calendar,
            "run_calendar": run_calendar,
            "last_start": last_start,
        }

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and len(plant.floor.needs.need_mode))

    def faults(self, timetable: Timetable) -> Iterator[str]:
        if timetable.floor:
            names = list(timetable.values[self.name])
            for one in overuses(timetable.shop, uses_in(timetable.floor), timetable.slack):
                steps = listed([timetable.name_of(row) for row in one.operations], 6)
                yield f"{overuse_in_words(one, names, timetable.text(one.begin))}, by {steps}"

    def delayed(self, value: Sizes, by: float) -> Sizes:
        later = {None: None} | {one: delayed(one, by) for one in _calendars_in(value)}
        return {
            name: tuple((n, later[own]) for n, own in size) if isinstance(size, tuple) else size
            for name, size in value.items()
        }

    def summary(self, value: Sizes, job_noun: str) -> str:
        kinds = Counter("crew" if isinstance(size, tuple) else "tool" for size in value.values())
        return " and ".join(counted(kinds[kind], kind) for kind in sorted(kinds))

    def to_json(self, value: Sizes) -> Any:
        return {
            name: [[count, own and dataclasses.asdict(own)] for count, own in size]
            if isinstance(size, tuple)
            else size
            for name, size in value.items()
        }

    def from_json(self, stored: Any) -> Any:
        return {
            name: [(count, None if own is None else calendar_from_json(own)) for count, own in size]
            if isinstance(size, list)
            else size
            for name, size in dict(stored).items()
        }


def overuse_in_words(overuse: Overuse, names: list[str], when: str) -> str:
    taken, size = format_number(overuse.taken), format_number(overuse.size)
    return f"{names[overuse.resource]} has {size} at {when}, but {taken} would be taken"


def _read_size(name: str, size: Any) -> float | Crew:
    if not np.iterable(size) or isinstance(size, str):
        return plain_number(f"the count of the resource {name}", size)
    members = []
    for member in as_list(f"the crew {name}", size):
        is_pair = isinstance(member, list | tuple) and len(member) == 2
        if not (is_pair and isinstance(member[1], Calendar | None)):
            raise InputError(f"the crew {name} has {shown(member)} where (count, calendar) belongs")
        members.append((plain_number(f"a count of the crew {name}", member[0]), member[1]))
    return tuple(members)


def _calendars_in(sizes: Sizes) -> set[Calendar]:
    crews = (size for size in sizes.values() if isinstance(size, tuple))
    return {calendar for crew in crews for _, calendar in crew if calendar}


class _Part(NamedTuple):
    """The modes whose setup part, or whose run, has a length and needs. Few needs differ."""

    modes: Integers
    kind: Integers  # of each, as a place in `kinds`
    kinds: list[Amounts]


def _part(needs: ModeNeeds, lengths: Integers) -> _Part:
    kinds: dict[Amounts, int] = {}
    objects = {id(amounts): amounts for amounts in needs.values()}
    kind_of = {key: kinds.setdefault(amounts, len(kinds)) for key, amounts in objects.items()}
    modes = np.array(list(needs), dtype=np.int64)
    kind = np.array([kind_of[id(amounts)] for amounts in needs.values()], dtype=np.int64)
    has_length = lengths[modes] > 0
    return _Part(modes[has_length], kind[has_length], list(kinds))


class _Stock:
    """The resources by number, each in a unit that divides its counts and all that is needed."""

    def __init__(self, sizes: Sizes, needs: Iterable[Amounts], ticks: InTicks) -> None:
        needed = defaultdict(set)
        for amounts in needs:
            for name, amount in amounts.items():
                needed[name].add(amount)
        hours = {None: ALWAYS} | {one: hours_of(one, ticks) for one in _calendars_in(sizes)}
        self._numbers = {name: number for number, name in enumerate(sizes)}
        self._units: dict[str, dict[float, int]] = {}
        self.is_crew = [isinstance(size, tuple) for size in sizes.values()]
        self.scales: list[int] = []
        self.staffing: list[Staffing] = []
        rows = 0
        for name, size in sizes.items():
            members = size if isinstance(size, tuple) else ((size, None),)
            numbers = sorted(needed[name] | {count for count, _ in members})
            units, scale = in_whole_units(numbers, f"an amount of {name}")
            counts: Counter[Calendar | None] = Counter()
            for count, calendar in members:
                counts[calendar] += units[count]
            with _naming(f"the crew {name}"):
                own = [(count, hours[calendar]) for calendar, count in counts.items()]
                staffing = staffing_of(own) if any(counts) else constant(counts[None])
            if (rows := rows + len(staffing.times)) > MAX_SPANS:
                raise InputError(
                    f"the crews change their size over {MAX_SPANS:,} times before their last dated"
                    " exception, the limit: leave out dates that lie far ahead"
                )
            self._units[name] = units
            self.scales.append(scale)
            self.staffing.append(staffing)

    def taken(self, amounts: Amounts) -> list[tuple[int, int]]:
        """Each resource of which some is needed, and how many of its unit."""
        pairs = ((self._numbers[name], self._units[name][n]) for name, n in amounts.items())
        return sorted(pair for pair in pairs if pair[1])

    def rows(self, part: _Part, is_setup: bool) -> Integers:
        """Of mode, resource, amount and `is_setup`."""
        taken = [self.taken(amounts) for amounts in part.kinds]
        counts = np.array([len(own) for own in taken], dtype=np.int64)
        pairs = np.array([pair for own in taken for pair in own], dtype=np.int64).reshape(-1, 2)
        owners, places = runs((np.cumsum(counts) - counts)[part.kind], counts[part.kind])
        flags = np.full(len(owners), is_setup, dtype=np.int64)
        return np.column_stack([part.modes[owners], pairs[places], flags])

    def calendars(self, part: _Part, hours: CrewHours, shop: Outline, plant: Plant) -> Integers:
        """The hours in which each mode does this part. One that never can is ruled out."""
        calendar, names = plant.windows.calendar[plant.demands.machine], list(self._numbers)
        for (kind, of_machine), rows in groups(part.kind, calendar[part.modes]):
            modes, taken = part.modes[rows], self.taken(part.kinds[kind])
            if short := [own for own, amount in taken if self.staffing[own].levels.max() < amount]:
                name, most = names[short[0]], self.staffing[short[0]].levels.max()
                shop.rule_out(
                    modes,
                    f"it needs {format_number(part.kinds[kind][name])} of {name}, which never has"
                    f" more than {format_number(most / self.scales[short[0]])}",
                )
            elif crews := tuple(pair for pair in taken if self.is_crew[pair[0]]):
                called = listed([names[own] for own, _ in crews])
                with _naming(f"{shop.name_of_mode(int(modes[0]))} with {called}"):
                    place = hours.place_of(of_machine, crews)
                if place is None:
                    shop.rule_out(modes, f"it never has enough of {called} while it is open")
                else:
                    calendar[modes] = place
        return calendar


@contextlib.contextmanager
def _naming(subject: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"for {subject}, {error}") from None
