"""From a shop's routes and rules to its arrays."""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from jsspmo._support.numbers import DECIMALS, LARGEST_EXACT, Exact, Ticks, as_exact, whole_number
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.axes import replaced
from jsspmo.model.horizon import check_horizon
from jsspmo.model.plant import Plant, bare_plant, with_bare_floor
from jsspmo.model.rules import FLOOR_RULES, RULES, binding_in
from jsspmo.model.rules.rule import Outline, Rule

_MOST_REASONS = 3


def read_rules(shop: Outline, keywords: dict[str, Any]) -> None:
    """Checks each rule that is among `keywords`, and puts it into `shop.values`."""
    if unknown := keywords.keys() - {rule.name for rule in RULES}:
        raise TypeError(f"no module of jsspmo.model.rules was found for {min(unknown)}")
    for rule in RULES:
        if keywords.get(rule.name) is not None:
            shop.values[rule.name] = rule.read(keywords[rule.name], shop)


def settle_granule(shop: Outline, durations: Exact, least_decimals: int) -> None:
    """The last decimal of the shop's times. Finished steps only report theirs."""
    least = 10 ** whole_number("decimals", least_decimals, 0, DECIMALS)
    if shop.values.get("transfers") and not shop.values.get("granule"):
        given = [(rule, value) for rule, value in _given(shop) if rule.name != "finished"]
        numbers = {time for rule, value in given for time in rule.times(value)}
        others = as_exact([*numbers, *shop.releases], str)
        shop.values["granule"] = 1 / max(least, durations.scale, others.scale)


def compile_shop(
    shop: Outline, durations: Exact, complete: Callable[..., ShopArrays]
) -> ShopArrays:
    """`durations` are those of the modes. `complete` adds the due dates and weights."""
    given, releases = _given(shop), as_exact(shop.releases, str)
    ticks = _ticks_for(durations, releases, shop)
    routes, duration, release = shop.routes, ticks.of_exact(durations), ticks.of_exact(releases)
    machine, plant = routes.machine, None
    if given or len(duration) > routes.first[-1]:
        plant = bare_plant(routes, duration, release, len(shop.machine_names))
        if any(rule.is_of_floor for rule, _ in given) or plant.has_modes_on_one_machine:
            plant = with_bare_floor(plant, len(release))
        for rule, value in given:
            plant = replaced(plant, rule.compile(value, shop, plant, ticks.of))
        plant = _with_usable_modes(plant, shop)
        quickest = plant.activities.quickest_modes()
        machine, duration = machine[quickest], duration[quickest]
    arrays = complete(
        tick=ticks.tick, machine=machine, duration=duration, release=release, plant=plant
    )
    if not plant:
        return arrays
    binding = binding_in(arrays)
    if plant.floor and not binding & FLOOR_RULES:
        plant = dataclasses.replace(plant, floor=None)
    check_horizon(plant, ticks.tick)
    return dataclasses.replace(arrays, plant=plant if binding else None)


def refuse_contradictions(shop: Outline, arrays: ShopArrays) -> None:
    for rule, value in _given(shop):
        for message in rule.contradictions(value, shop, arrays):
            raise InputError(message)


def _given(shop: Outline) -> list[tuple[Rule, Any]]:
    return [(rule, shop.values[rule.name]) for rule in RULES if shop.values.get(rule.name)]


def _with_usable_modes(plant: Plant, shop: Outline) -> Plant:
    """Refuses a step that is left with no mode that it could have at any later time too."""
    if not plant.floor:
        return plant
    first_mode, is_usable = plant.activities.first_mode, plant.floor.parts.is_usable.copy()
    is_usable[list(shop.ruled_out)] = False
    is_lasting = (is_usable > 0) & (plant.floor.parts.last_start < 0)
    has_one = np.logical_or.reduceat(is_lasting, first_mode[:-1])
    if not has_one.all():
        operation = int(has_one.argmin())
        dated = "its crews are in on single dates only, and need some hours that repeat"
        reasons = dict.fromkeys(
            f"on machine {shop.machine_names[plant.demands.machine[mode]]}"
            f" {shop.ruled_out.get(mode, dated)}"
            for mode in range(first_mode[operation], first_mode[operation + 1])
        )
        named = [*reasons][:_MOST_REASONS] + (["and so on"] if len(reasons) > _MOST_REASONS else [])
        raise InputError(
            f"{shop.name_of(operation)} cannot be planned even in an empty shop: {'; '.join(named)}"
        )
    return replaced(plant, {"is_usable": is_usable})


def _ticks_for(durations: Exact, releases: Exact, shop: Outline) -> Ticks:
    """The longest unit that divides every time."""
    found: set[float] = set()
    for rule, value in _given(shop):
        found.update(rule.times(value), rule.derived_times(value, shop))
    numbers = sorted(found)
    others = as_exact(numbers, lambda _: "a setup, a lag or a calendar's time")
    scale = max(durations.scale, releases.scale, others.scale)
    latest = max(releases.floats().max(), others.floats().max(initial=0))
    if (durations.floats().sum() + latest) * scale >= LARGEST_EXACT:
        raise InputError(
            f"the durations and the last release date add up to over {LARGEST_EXACT // scale:,}"
            ", too much to hold exactly: use fewer decimals or a larger unit"
        )
    counts = [one.counts * (scale // one.scale) for one in (durations, releases, others)]
    return Ticks(scale, math.gcd(*map(np.gcd.reduce, counts)) or scale)
