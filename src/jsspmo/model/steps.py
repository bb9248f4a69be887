"""A step of a route, and the ways to do it."""

import functools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from jsspmo._support.numbers import DECIMALS, as_float, plain_number, shown, whole_number
from jsspmo.errors import InputError
from jsspmo.model.arguments import MAX_OPERATIONS, ReadOnly, as_list, as_mapping

PlainStep = tuple[int, float] | Mapping[int, float]
Amounts = Mapping[str, float]

NO_NEEDS: Amounts = ReadOnly()


@dataclass(frozen=True, init=False, repr=False)
class Mode:
    """A mode is one way to do a step. It cannot be changed, and every argument is an attribute.

    Args:
        machine: The step runs on the machine of this number.
        duration: It works for so long, with its setup part and without its pauses.
        needs: The run takes so much of each of these resources, as in `{"operators": 0.5}`.
        setup: So much of the duration is the setup part, which comes first. The rest is the run.
        setup_needs: The setup part takes so much of each of these resources.
        cost: The objective `total_cost` adds it up over the chosen modes.

    Raises:
        InputError: An argument is malformed or negative, or the setup is longer than the duration.
    """

    machine: int
    duration: float
    needs: Amounts = NO_NEEDS
    setup: float = 0
    setup_needs: Amounts = NO_NEEDS
    cost: float = 0

    def __init__(
        self,
        machine: int,
        duration: float,
        needs: Amounts | None = None,
        setup: float = 0,
        setup_needs: Amounts | None = None,
        cost: float = 0,
    ) -> None:
        if type(machine) is not int or not 0 <= machine < MAX_OPERATIONS:
            machine = whole_number("a mode's machine", machine, 0, MAX_OPERATIONS - 1)
        duration = plain_number("a mode's duration", duration)
        setup = plain_number("a mode's setup", setup)
        if setup > duration and round(setup, DECIMALS) > round(duration, DECIMALS):
            raise InputError(
                f"a mode's setup is {setup}, but its duration only {duration}: the duration"
                " includes the setup"
            )
        put = object.__setattr__
        put(self, "machine", machine)
        put(self, "duration", duration)
        put(self, "needs", _amounts("needs", needs))
        put(self, "setup", setup)
        put(self, "setup_needs", _amounts("setup_needs", setup_needs))
        put(self, "cost", plain_number("a mode's cost", cost))

    def __repr__(self) -> str:
        return _spelt(self, self.machine, self.duration)


@dataclass(frozen=True, init=False, repr=False)
class Step:
    """A step stands in a route wherever `(machine, duration)` does, and has rules of its own.

    It cannot be changed, and every argument is an attribute. `modes` is always a tuple of `Mode`.

    Args:
        modes: It is a pair `(machine, duration)`, a choice `{machine: duration}`, a `Mode`, or a
            list of modes. Two modes may share a machine.
        after: It waits for these earlier steps of its job, numbered from 0. By default it waits for
            the one before it.
        release: It starts no earlier than this. The job's other steps need not wait.
        start: It is pinned to this start.
        max_wait: It starts at most so long, by the clock, after the end of each step of its job
            that it waits for.
        may_pause: If this is False, it works from its start to its end without a pause.
        transfer: The steps that wait for it may start when this share of its run is done. The last
            such share of their own run begins no earlier than its end. Its lag is added to both.
        size: It takes so much of a batch machine's capacity.

    Raises:
        InputError: An argument is malformed or out of range, or `start` is before `release`.
    """

    modes: tuple[Mode, ...]
    after: tuple[int, ...] | None = None
    release: float = 0
    start: float | None = None
    max_wait: float | None = None
    may_pause: bool = True
    transfer: float = 1
    size: float = 1

    def __init__(
        self,
        modes: PlainStep | Mode | Iterable[Mode | tuple[int, float]],
        *,
        after: Iterable[int] | None = None,
        release: float | None = 0,
        start: float | None = None,
        max_wait: float | None = None,
        may_pause: bool = True,
        transfer: float = 1,
        size: float = 1,
    ) -> None:
        release = 0 if release is None else plain_number("a step's release", release)
        if start is not None and (start := plain_number("a step's start", start)) < release:
            raise InputError(
                f"a step is pinned to {start}, before its release at {release}: move one of them"
            )
        if max_wait is not None:
            max_wait = plain_number("a step's max_wait", max_wait)
        if getattr(may_pause, "ndim", 0) or may_pause not in (True, False):
            raise InputError(f"a step's may_pause is {shown(may_pause)}: give True or False")
        if not 10**-DECIMALS <= as_float(transfer) <= 1:
            raise InputError(
                f"a step's transfer is {shown(transfer)}: give a share of its run from 0.000001"
                " to 1, such as 0.25"
            )
        put = object.__setattr__
        put(self, "modes", _modes(modes))
        put(self, "after", None if after is None else _earlier_steps(after))
        put(self, "release", release)
        put(self, "start", start)
        put(self, "max_wait", max_wait)
        put(self, "may_pause", bool(may_pause))
        put(self, "transfer", plain_number("a step's transfer", transfer))
        put(self, "size", plain_number("a step's size", size))

    def __repr__(self) -> str:
        return _spelt(self, self.modes[0] if len(self.modes) == 1 else list(self.modes))


@functools.cache
def defaults_of(kind: type) -> dict[str, Any]:
    """The keywords of Step or of Mode that state a rule, with the values that state none."""
    return {one.name: getattr(kind, one.name) for one in fields(kind) if hasattr(kind, one.name)}


def keywords_of(thing: Step | Mode) -> dict[str, Any]:
    """Those of its keywords that state a rule."""
    given = (
        (name, getattr(thing, name), usual)
        for name, usual in defaults_of(Step if isinstance(thing, Step) else Mode).items()
    )
    return {name: value for name, value, usual in given if value != usual}


def _spelt(thing: Step | Mode, *first: object) -> str:
    rest = (f"{name}={value!r}" for name, value in keywords_of(thing).items())
    return f"{type(thing).__name__}({', '.join([*map(repr, first), *rest])})"


def _modes(given: Any) -> tuple[Mode, ...]:
    if isinstance(given, Mode):
        return (given,)
    if isinstance(given, Mapping):
        entries: list[Any] = [(machine, given[machine]) for machine in sorted(given, key=as_float)]
    else:
        entries = as_list("a step's modes", given)
        if entries and not isinstance(entries[0], Mode | Iterable):
            entries = [given if isinstance(given, list | tuple) else entries]
    if not entries:
        raise InputError("a step has no mode: give it a machine and a duration")
    return tuple(one if isinstance(one, Mode) else _from_pair(one) for one in entries)


def _from_pair(pair: Any) -> Mode:
    try:
        machine, duration = pair
    except (TypeError, ValueError):
        message = f"a step has {shown(pair)} where a Mode or (machine, duration) belongs"
        raise InputError(message) from None
    return Mode(machine, duration)


def _earlier_steps(after: Any) -> tuple[int, ...]:
    given = as_list("a step's after", after)
    return tuple(sorted({whole_number("an entry of a step's after", one, 0) for one in given}))


def _amounts(what: str, given: Any) -> Amounts:
    if given is None or given is NO_NEEDS:
        return NO_NEEDS
    if type(given) is not dict:
        given = as_mapping(f"a mode's {what}", given, '{"operators": 1}')
    pairs = []
    for name, amount in given.items():
        if not isinstance(name, str):
            raise InputError(f"a mode's {what} names {shown(name)}: give a resource's name as text")
        if type(amount) not in (int, float) or not 0 <= amount < math.inf:
            amount = plain_number(f"a mode's need of {name}", amount)
        pairs.append((name, amount))
    return _shared(tuple(pairs)) if pairs else NO_NEEDS


@functools.lru_cache(maxsize=4096)
def _shared(pairs: tuple[tuple[str, float], ...]) -> Amounts:
    """A large shop has few different needs, so its modes share them."""
    return ReadOnly((str(name), plain_number(f"a mode's need of {name}", n)) for name, n in pairs)
