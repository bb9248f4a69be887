"""The same shop with one thing changed, as replanning and the nearest plans need it."""

from collections.abc import Collection, Mapping

import numpy as np

from jsspmo._support.numbers import Floats
from jsspmo.model.instance import Instance, arrays_of, recompiled, rules_of
from jsspmo.model.routes import modes_of
from jsspmo.model.rules import RULES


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
        if rule.name in places
    }
    return recompiled(instance, modes_of(arrays_of(instance)), **changed)


def with_granule(instance: Instance, granule: float) -> Instance:
    return recompiled(instance, modes_of(arrays_of(instance)), _granule=granule)
