"""The routes that a shop is made from, as flat lists, and back again."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, as_float, plain_numbers, shown, times
from jsspmo.errors import InputError
from jsspmo.model.arguments import MAX_MODES, MAX_OPERATIONS, ReadOnly, as_list
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.rules import STEP_RULES
from jsspmo.model.steps import Mode, PlainStep, Step, defaults_of


class FlatRoutes(NamedTuple):
    """A mode is one way to do an operation. Where there is no choice, it has only one."""

    lengths: list[int]  # of each job
    choices: dict[int, int]  # for each operation with several modes: its first, and their number
    machines: list[Any]  # of each mode
    durations: list[Any]
    steps: dict[int, Step]  # those that were given as such, by their first mode

    def operations(self) -> Integers:
        """Of each mode."""
        is_first = np.ones(len(self.machines), dtype=bool)
        for first, count in self.choices.items():
            is_first[first + 1 : first + count] = False
        return np.cumsum(is_first, dtype=np.int64) - 1

    def rules(self, operation: Integers) -> dict[str, Any]:
        """What the steps and their modes say of each rule, by operation or by mode."""
        if not self.steps:
            return {}
        steps = self.steps.items()
        things: dict[type, tuple[list[int], list[Any]]] = {
            Step: (operation[list(self.steps)].tolist(), list(self.steps.values())),
            Mode: (
                [first + place for first, step in steps for place in range(len(step.modes))],
                [mode for _, step in steps for mode in step.modes],
            ),
        }
        found = {}
        for rule in STEP_RULES:
            usual, (places, own) = defaults_of(rule.of)[rule.keyword], things[rule.of]
            values = zip(places, (getattr(one, rule.keyword) for one in own), strict=True)
            if given := {
                at: value for at, value in values if value is not usual and value != usual
            }:
                found[rule.name] = given
        return found


def flat_routes(jobs: Any) -> FlatRoutes:
    lengths, choices, machines, durations, _ = routes = FlatRoutes([], {}, [], [], {})
    operations = 0
    for index, job in enumerate(as_list("jobs", jobs)):
        route = as_list(f"job {index}", job)
        if not route:
            raise InputError(f"job {index} is empty: give it an operation, or leave it out")
        lengths.append(len(route))
        for step in route:
            if type(step) is not tuple:
                if isinstance(step, Mapping):
                    if not step:
                        raise InputError(
                            f"job {index} has an empty choice of machines: give it one"
                        )
                    if len(step) > 1:
                        choices[len(machines)] = len(step)
                    for machine in sorted(step, key=as_float):  # so that equal shops are alike
                        machines.append(machine)
                        durations.append(step[machine])
                    continue
                if isinstance(step, (Step, Mode)):
                    _add_step(routes, step if isinstance(step, Step) else Step(step))
                    continue
                if isinstance(step, list) and step and isinstance(step[0], Mode):
                    raise InputError(f"job {index} has a list of modes: write Step([...]) for it")
            try:
                machine, duration = step
            except (TypeError, ValueError):
                message = f"job {index} has {shown(step)} where (machine, duration) belongs"
                raise InputError(message) from None
            machines.append(machine)
            durations.append(duration)
        if (operations := operations + len(route)) > MAX_OPERATIONS:
            raise InputError(f"the shop has over {MAX_OPERATIONS:,} operations, the limit")
        _check_modes(routes)
    if not lengths:
        raise InputError("the shop has no jobs: give at least one")
    return routes


def _add_step(routes: FlatRoutes, step: Step) -> None:
    first = len(routes.machines)
    routes.steps[first] = step
    if len(step.modes) > 1:
        routes.choices[first] = len(step.modes)
    for mode in step.modes:
        routes.machines.append(mode.machine)
        routes.durations.append(mode.duration)
    _check_modes(routes)


def _check_modes(routes: FlatRoutes) -> None:
    if len(routes.machines) > MAX_MODES:
        raise InputError(f"the shop has over {MAX_MODES:,} choices of machine, the limit")


def modes_of(shop: ShopArrays) -> tuple[Integers, Integers, Floats]:
    """The operation, the machine and the duration of each, in the shop's unit."""
    if plant := shop.plant:
        activities = plant.activities
        return activities.operation, plant.demands.machine, times(activities.duration, shop.tick)
    return np.arange(shop.operations, dtype=np.int64), shop.machine, times(shop.duration, shop.tick)


def pairs_of(shop: ShopArrays) -> list[tuple[int, float]]:
    """The machine and the duration of each mode."""
    _, machines, durations = modes_of(shop)
    return list(zip(machines.tolist(), plain_numbers(durations), strict=True))


def plain_step(pairs: tuple[tuple[int, float], ...]) -> PlainStep:
    """Of a step's modes: each machine with its shortest duration."""
    if len(pairs) == 1:
        return pairs[0]
    shortest: dict[int, float] = {}
    for machine, duration in sorted(pairs):
        shortest.setdefault(machine, duration)
    return ReadOnly(shortest.items()) if len(shortest) > 1 else next(iter(shortest.items()))


def steps_from(
    first_mode: Integers, pairs: list[tuple[int, float]], values: Mapping[str, Any]
) -> list[Step]:
    """Of each operation, from each mode's machine and duration, and the rules by their names."""

    def keywords(kind: type, place: int) -> dict[str, Any]:
        return {keyword: own[place] for keyword, own in given[kind] if place in own}

    given: dict[type, list[tuple[str, Any]]] = {Step: [], Mode: []}
    for rule in STEP_RULES:
        if rule.name in values:
            given[rule.of].append((rule.keyword, values[rule.name]))
    modes = [Mode(*pair, **keywords(Mode, place)) for place, pair in enumerate(pairs)]
    edges = first_mode.tolist()
    return [
        Step(modes[edges[place] : edges[place + 1]], **keywords(Step, place))
        for place in range(len(edges) - 1)
    ]
