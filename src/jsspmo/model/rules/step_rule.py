"""A rule that is written in the routes, as a keyword of Step or of Mode."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from jsspmo._support.numbers import DECIMALS, Integers, as_exact, plain_numbers
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable
from jsspmo.model.steps import Step

Numbers = Mapping[int, float]


class StepRule(Rule):
    """Its value has an entry for each operation, or each mode, that departs from the default.

    Steps and modes have checked themselves, and a result file stores them whole.
    """

    keyword: ClassVar[str]
    of: ClassVar[type] = Step
    is_public = False
    is_of_floor = True
    first_version = None

    def read(self, given: Any, shop: Outline) -> Any:
        return ReadOnly(given.items())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return (breach.sentence for breach in self.breaches(timetable))

    def without(self, value: Mapping[int, Any], places: Collection[int]) -> Any:
        return ReadOnly((place, own) for place, own in value.items() if place not in places)


def read_exactly(given: Numbers, label: Callable[[int], str]) -> Numbers:
    """To six decimals. `label` names the value of an operation or a mode."""
    places = list(given)
    exact = as_exact(list(given.values()), lambda at: label(places[at]))
    return ReadOnly(zip(places, plain_numbers(exact.floats()), strict=True))


def places_of(value: Mapping[int, Any]) -> Integers:
    return np.array(list(value), dtype=np.int64)


def filled(array: Integers, value: Numbers, ticks: InTicks) -> Integers:
    """A copy of the array, with these times in it."""
    array = array.copy()
    array[places_of(value)] = ticks(list(value.values()))
    return array


def later(value: Numbers, by: float) -> Numbers:
    return {place: round(moment + by, DECIMALS) for place, moment in value.items()}
