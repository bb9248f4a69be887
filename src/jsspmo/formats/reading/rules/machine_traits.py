"""What the list of machines says of their loads, their speed and their people."""

from collections import defaultdict
from dataclasses import dataclass, field

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.rosters import without_nobody
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import PEOPLE_ROLES
from jsspmo.formats.tables.answers import says_unlimited
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import Place, Table, is_blank

_NAMES = (*PEOPLE_ROLES, "setter")
_ROLES = (*_NAMES, "crew size", "load size", "finite", "unlimited", "efficiency")
# A plain efficiency up to the first is a factor, and one from the second on a percentage.
_LARGEST_FACTOR, _LEAST_PERCENTAGE = 3, 10


@dataclass
class Traits:
    """Each is by machine."""

    load_sizes: dict[int, float] = field(default_factory=dict)
    unlimited: set[int] = field(default_factory=set)
    efficiencies: dict[int, float] = field(default_factory=dict)
    # By role. They are for the steps that name none.
    people: dict[str, dict[int, Place]] = field(default_factory=dict)

    @property
    def shared(self) -> set[int]:
        """Those that take several steps at once."""
        return self.unlimited | self.load_sizes.keys()


def read_traits(tables: list[Table], machines: Machines, converter: Converter) -> Traits:
    places: dict[str, dict[int, Place]] = defaultdict(dict)
    traits = Traits()
    for table in tables:
        columns = {role: entries for role in _ROLES if (entries := table.take(role))}
        counts = table.take("count")
        if not (columns or (counts and any(map(says_unlimited, set(counts.cells))))):
            continue
        owners = machines.of_rows(table, lambda *_: None)
        for row, numbers in enumerate(owners):
            if counts and says_unlimited(counts.cells[row]):
                traits.unlimited.update(numbers or ())
        for role, entries in columns.items():
            entries = without_nobody(entries) if role in _NAMES else entries
            for row, numbers in enumerate(owners):
                if is_blank(entries.cells[row]):
                    continue
                if numbers is None:
                    remark(f"{table.place(row)} names no one machine, so its {role} is ignored")
                for machine in numbers or ():
                    _put(places[role], machine, Place(entries, row), role)
    for role, is_unlimited in (("finite", False), ("unlimited", True)):
        for machine, place in places[role].items():
            if place.answer(role) == is_unlimited:
                traits.unlimited.add(machine)
    for machine, place in places["load size"].items():
        if says_unlimited(place.cell):
            traits.unlimited.add(machine)
        elif (size := converter.share(place, "load size")) > 1:
            if machine in traits.unlimited:
                raise place.fault("load size", "the machine is unlimited too; clear one of the two")
            traits.load_sizes[machine] = size
    for machine, place in places["efficiency"].items():
        if (factor := _efficiency(place, converter)) != 1:
            traits.efficiencies[machine] = factor
    traits.people = {role: places[role] for role in (*_NAMES, "crew size") if places[role]}
    return traits


def _put(places: dict[int, Place], machine: int, place: Place, role: str) -> None:
    first = places.setdefault(machine, place)
    one, other = cell_text(first.cell), cell_text(place.cell)
    if loosely(one) == loosely(other):
        return
    if role not in _NAMES:
        raise place.fault(role, f"{first.where} gives the machine {shown(one)}; keep one")
    # A row for each who can work it.
    places[machine] = Place(first.alone()._replace(cells=[f"{one} | {other}"]), 0)


def _efficiency(place: Place, converter: Converter) -> float:
    number, is_percentage = converter.percentage(place, "efficiency")
    if number > _LARGEST_FACTOR and (number >= _LEAST_PERCENTAGE or "%" in place.heading.text):
        is_percentage = True
    if not number or (number > _LARGEST_FACTOR and not is_percentage):
        raise place.fault("efficiency", "give a percentage above 0, such as 80%")
    return number / 100 if is_percentage else number
