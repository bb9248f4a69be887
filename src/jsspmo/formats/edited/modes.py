"""The columns by which an export names each step's people and tools, and so its mode."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

import numpy as np

from jsspmo._support.numbers import DECIMALS, format_number, shown
from jsspmo._support.text import BLANKS, distinct_lines
from jsspmo.formats.edited.names import loosely
from jsspmo.formats.export_headings import CREW, MODE, SETUP_CREW, TOOL
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of, describe_operation, details_of

_AMOUNT = re.compile(r"\([\d.]+\)\s*$")
_MOST_NAMED = 6


def mode_columns(shop: Instance) -> dict[str, list[str]]:
    """Under each heading that the shop has a use for, a cell for each mode: Anna + fitters (2)."""
    memo = arrays_of(shop).memo
    if "mode columns" not in memo:
        memo["mode columns"] = _mode_columns(shop)
    columns: dict[str, list[str]] = memo["mode columns"]
    return columns


def _mode_columns(shop: Instance) -> dict[str, list[str]]:
    plant = plant_of(arrays_of(shop))
    if not plant.floor:
        return {}
    needs, names = plant.floor.needs, distinct_lines(list(shop.resources))
    resource, operation = needs.need_resource, plant.activities.operation
    headings = np.where(needs.need_is_setup, SETUP_CREW, CREW)
    headings = np.where(needs.is_crew[resource], headings, TOOL)
    amounts = (needs.need_amount / needs.amount_scale[resource]).round(DECIMALS)
    taken: dict[str, dict[int, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for heading, mode, one, amount in zip(
        *(column.tolist() for column in (headings, needs.need_mode, resource, amounts)), strict=True
    ):
        own = taken[heading][mode]
        own[names[one]] = max(amount, own.get(names[one], 0))  # a tool may be in both parts
    crews = _crews_of(shop)
    columns = {
        heading: [
            _cell(heading, taken[heading].get(mode, {}), crews) for mode in range(len(operation))
        ]
        for heading in (SETUP_CREW, CREW, TOOL)
        if heading in taken
    }
    ways = zip(operation.tolist(), plant.demands.machine.tolist(), *columns.values(), strict=True)
    if len(set(ways)) < len(operation):
        numbers = np.arange(len(operation)) - plant.activities.first_mode[operation] + 1
        columns[MODE] = list(map(str, numbers.tolist()))
    return columns


def _crews_of(shop: Instance) -> dict[str, str]:
    lines = dict(zip(shop.resources, distinct_lines(list(shop.resources)), strict=True))
    crews = details_of(shop).crews.items()
    return {lines[one]: lines[crew] for one, crew in crews if one in lines and crew in lines}


def _cell(heading: str, amounts: dict[str, float], crews: Mapping[str, str]) -> str:
    """As the routes would have it, where a comma between people is a choice."""
    rest = dict(amounts)
    for name, amount in amounts.items():
        if (crew := crews.get(name)) in rest:  # a member is taken from the crew
            rest[crew] = round(rest[crew] - amount, DECIMALS)
    return (", " if heading == TOOL else " + ").join(
        name if amount == 1 else f"{name} ({format_number(amount)})"
        for name, amount in rest.items()
        if amount > 0
    )


class ModeFinder:
    """Which of a step's modes on one machine each row means."""

    def __init__(self, shop: Instance, cells: Mapping[str, list[str] | None]) -> None:
        """`cells` are the table's, under each of our headings."""
        self.shop, self.columns = shop, mode_columns(shop)
        self.cells = {heading: own for heading in self.columns if (own := cells[heading])}
        self._crews = {loosely(one): loosely(crew) for one, crew in _crews_of(shop).items()}
        self._names_in = cache(self._named)

    def _named(self, cell: str) -> frozenset[str]:
        """A person's crew goes without saying."""
        names = {loosely(_AMOUNT.sub("", name).strip()) for name in re.split("[,;+&]", cell)}
        return frozenset(names - {self._crews.get(name) for name in names})

    def mode(self, operation: int, modes: list[int], row: int) -> tuple[int, str]:
        """The mode, and what is wrong with the row. Names outrank the number, which goes stale."""
        given = {heading: cells[row] for heading, cells in self.cells.items()}
        number = given.pop(MODE, "")
        for heading, cell in given.items():
            own, names = self.columns[heading], self._names_in(cell)
            fitting = [mode for mode in modes if not cell or self._names_in(own[mode]) == names]
            if not fitting:
                able = list(dict.fromkeys(own[mode] or "none" for mode in modes))[:_MOST_NAMED]
                able = [repr(names) if "," in names else names for names in able]
                return modes[0], (
                    f"{self._step(operation, modes)} takes the {heading} {' or '.join(able)},"
                    f" not {shown(cell)}"
                )
            modes = fitting
        # What is left differs in amounts, in names that are much alike, or in an empty cell.
        for heading, cell in (*given.items(), *([(MODE, number)] if number else [])):
            own = self.columns[heading]
            for spelt in lambda text: text.strip(BLANKS), loosely:
                if fitting := [mode for mode in modes if spelt(own[mode]) == spelt(cell)]:
                    modes = fitting
                    break
        if len(modes) == 1:
            return modes[0], ""
        telling = (h for h, own in self.columns.items() if len({own[mode] for mode in modes}) > 1)
        return modes[0], (
            f"{self._step(operation, modes)} can be done in {len(modes)} ways: give its"
            f" {next(telling)}"
        )

    def _step(self, operation: int, modes: list[int]) -> str:
        machine = plant_of(arrays_of(self.shop)).demands.machine[modes[0]]
        name = self.shop.machine_names[machine]
        return f"{describe_operation(self.shop, operation)} on machine {name}"
