"""Seeded shops, by the generator of Taillard (1993), Benchmarks for basic scheduling problems."""

import hashlib
from typing import Any

from jsspmo._support.numbers import shown, whole_number
from jsspmo.errors import InputError
from jsspmo.model.arguments import MAX_MODES, MAX_OPERATIONS
from jsspmo.model.instance import Instance
from jsspmo.model.steps import PlainStep

_MODULUS, _MULTIPLIER = 2**31 - 1, 16807


class _Lehmer:
    def __init__(self, seed: int) -> None:
        self._state = seed

    def between(self, least: int, most: int) -> int:
        self._state = self._state * _MULTIPLIER % _MODULUS
        return least + self._state * (most - least + 1) // _MODULUS


def random_shop(
    jobs: int,
    machines: int,
    seed: int | tuple[int, int],
    *,
    durations: tuple[int, int] = (1, 99),
    choices: int = 1,
    due_factor: float = 1.5,
) -> Instance:
    """Returns a shop by Taillard's generator: each job visits each machine, in a random order.

    Args:
        jobs: It has so many jobs.
        machines: It has so many machines, and each job as many steps.
        seed: One seed gives one shop, in every release. Taillard's pair of a time seed and a
            machine seed gives his instance.
        durations: They are drawn evenly from the whole numbers from the first to the second.
        choices: Each step gets further machines with durations of their own, up to so many in all.
        due_factor: A job is due at so many times its work.

    Raises:
        InputError: An argument is wrong, or the shop would be too large.
    """
    jobs, machines = whole_number("jobs", jobs, 1), whole_number("machines", machines, 1)
    choices = whole_number("choices", choices, 1, machines)
    if jobs * machines > min(MAX_OPERATIONS, MAX_MODES // choices):
        raise InputError(
            f"that shop is too large: the limits are {MAX_OPERATIONS:,} steps and {MAX_MODES:,}"
            " modes"
        )
    shortest, longest = _pair("durations", durations, 0, 10**9)
    if shortest > longest:
        raise InputError(f"durations is {shown(durations)}: give the shortest first")
    seeds = _seeds(seed)
    timing, routing = map(_Lehmer, seeds)
    times = [[timing.between(shortest, longest) for _ in range(machines)] for _ in range(jobs)]
    routes = [list(zip(_shuffled(machines, routing), row, strict=True)) for row in times]

    def with_choices(machine: int, duration: int) -> PlainStep:
        step, count = {machine: duration}, routing.between(1, choices)
        while len(step) < count:
            step.setdefault(routing.between(0, machines - 1), timing.between(shortest, longest))
        return dict(sorted(step.items())) if count > 1 else (machine, duration)

    steps = [[with_choices(*step) for step in route] for route in routes]
    label = "-".join(map(str, seeds if isinstance(seed, tuple | list) else [int(seed)]))
    return Instance(steps, due_factor=due_factor, name=f"random-{jobs}x{machines}-{label}")


def _shuffled(count: int, random: _Lehmer) -> list[int]:
    order = list(range(count))
    for place in range(count):
        other = random.between(place, count - 1)
        order[place], order[other] = order[other], order[place]
    return order


def _seeds(seed: Any) -> tuple[int, int]:
    if isinstance(seed, tuple | list):
        return _pair("seed", seed, 1, _MODULUS - 1)
    # The generator's streams from neighbouring seeds are alike.
    digest = hashlib.sha256(str(whole_number("seed", seed, 0, 2**128)).encode()).digest()
    first, second = (int.from_bytes(digest[at : at + 8]) % (_MODULUS - 1) + 1 for at in (0, 8))
    return first, second


def _pair(name: str, given: Any, least: int, most: int) -> tuple[int, int]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(f"{name} is {shown(given)}: give a pair of whole numbers")
    first, second = (whole_number(f"a number of {name}", one, least, most) for one in given)
    return first, second
