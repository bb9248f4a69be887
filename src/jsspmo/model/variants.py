"""The same shop with one thing changed, as replanning and the nearest plans need it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from jsspmo._support.numbers import Floats
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of, details_of, recompiled, rules_of
from jsspmo.model.routes import modes_of
from jsspmo.model.rules import RULES, STEP_RULES
from jsspmo.model.steps import Mode, keywords_of

_MODE_RULES = [rule for rule in STEP_RULES if rule.of is Mode]


def with_durations(instance: Instance, durations: Floats) -> Instance:
    """With another duration for each mode. Made-up due dates become given ones."""
    operation, machine, before = modes_of(arrays_of(instance))
    if np.array_equal(durations, before):
        return instance
    return recompiled(instance, (operation, machine, durations), _due_dates_made_up=False)


def with_setup_parts(instance: Instance, parts: Mapping[int, float]) -> Instance:
    """With another setup part for some modes."""
    changed = {**rules_of(instance)["setup_parts"], **parts}
    return recompiled(instance, modes_of(arrays_of(instance)), _setup_parts=changed)


def without_limits(instance: Instance, places: Mapping[str, Collection[int]]) -> Instance:
    """Without the limits that some jobs or operations have under the rules of these names."""
    changed = {
        rule.attribute: rule.without(getattr(instance, rule.attribute), places[rule.name])
        for rule in RULES
        if rule.name in places and getattr(instance, rule.attribute, None)
    }
    return recompiled(instance, modes_of(arrays_of(instance)), **changed)


def with_granule(instance: Instance, granule: float) -> Instance:
    return recompiled(instance, modes_of(arrays_of(instance)), _granule=granule)


def with_rules(instance: Instance, **values: Any) -> Instance:
    """With other values for the rules of these names, in the form that each has once read."""
    changed = {rule.attribute: values[rule.name] for rule in RULES if rule.name in values}
    return recompiled(instance, modes_of(arrays_of(instance)), **changed)


def with_machines(instance: Instance, names: Sequence[str]) -> Instance:
    """With further machines, which no step has yet."""
    if not names:
        return instance
    details = details_of(instance)
    if centres := details.work_centres:
        details = details._replace(work_centres=[*centres, *[""] * len(names)])
    machines = (*instance.machine_names, *names)
    modes = modes_of(arrays_of(instance))
    return recompiled(instance, modes, machine_names=machines, _details=details)


def modes_at(instance: Instance, operations: Sequence[int]) -> dict[int, list[Mode]]:
    """As in `instance.steps`, without making all of those."""
    if not operations:
        return {}
    shop, values = arrays_of(instance), rules_of(instance)
    first, (_, machines, durations) = plant_of(shop).activities.first_mode, modes_of(shop)

    def mode_of(mode: int) -> Mode:
        given = (rule for rule in _MODE_RULES if mode in values.get(rule.name, ()))
        keywords = {rule.keyword: values[rule.name][mode] for rule in given}
        return Mode(int(machines[mode]), float(durations[mode]), **keywords)

    return {row: list(map(mode_of, range(first[row], first[row + 1]))) for row in operations}


def with_modes(instance: Instance, modes: Mapping[int, Sequence[Mode]]) -> Instance:
    """With these in place of some operations' own. Made-up due dates become given ones."""
    if not modes:
        return instance
    operation, machine, duration = modes_of(arrays_of(instance))
    stays = np.flatnonzero(~np.isin(operation, list(modes)))
    new = [(row, mode) for row in modes for mode in sorted(modes[row], key=lambda m: m.machine)]
    operation = np.append(operation[stays], [row for row, _ in new])
    machine = np.append(machine[stays], [mode.machine for _, mode in new])
    duration = np.append(duration[stays], [mode.duration for _, mode in new])
    order = np.argsort(operation, kind="stable")
    places = np.argsort(order).tolist()
    renumbered, values = dict(zip(stays.tolist(), places, strict=False)), rules_of(instance)
    changed = {}
    for rule in _MODE_RULES:
        own = {renumbered[m]: v for m, v in values.get(rule.name, {}).items() if m in renumbered}
        for place, (_, mode) in zip(places[len(stays) :], new, strict=True):
            if rule.keyword in keywords_of(mode):
                own[place] = getattr(mode, rule.keyword)
        changed[rule.attribute] = ReadOnly(sorted(own.items()))
    arrays = operation[order], machine[order], duration[order]
    return recompiled(instance, arrays, _due_dates_made_up=False, **changed)
