"""What a file reports of its steps, beyond what the shop itself can hold. Replanning reads it."""

from collections.abc import Mapping
from typing import NamedTuple

from jsspmo._support.numbers import DECIMALS
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.calendar import Span
from jsspmo.model.steps import Mode


class Way(NamedTuple):
    """One mode of a step."""

    afresh: Mode
    going_on: Mode  # where the machine is set up for it


class UnderWay(NamedTuple):
    """A running step. The shop has just one of its ways, with the time that is left at time 0."""

    job: int
    ways: tuple[Way, ...]
    possible: tuple[int, ...]  # the ways that fit the report, with the shop's first
    says_what_is_left: bool
    since: float | None  # its actual start


class Progress(NamedTuple):
    """Users' pickles hold these fields in order, so a new one goes last, with a default."""

    has_reports: bool = False
    is_apart: bool = False  # from the routes, whose durations are therefore those of whole steps
    finished_jobs: frozenset[str] = frozenset()  # those with any finished step
    under_way: tuple[UnderWay, ...] = ()
    # Operations that are said not to have started; and those that have, but hold no machine.
    open: tuple[int, ...] = ()
    paused: tuple[int, ...] = ()
    current: tuple[int, ...] = ()  # of their orders, and so not over
    latest: float = 0  # of the actual starts and ends
    past_downtime: Mapping[int, tuple[Span, ...]] = ReadOnly()  # by machine, before time 0
    # By operation and machine, the part of a duration that is setup, where a step has a choice.
    setups: Mapping[tuple[int, int], float] = ReadOnly()
    # Only in the shop that a work list was read with: the ends there that this shop would not give,
    # and the jobs of its steps that the shop has lost.
    listed_ends: Mapping[int, float] = ReadOnly()
    listed_jobs: frozenset[str] = frozenset()
    # Jobs that the shop lacks: with no step left, and on hold or waiting for one that is.
    completed_jobs: frozenset[str] = frozenset()
    held_jobs: frozenset[str] = frozenset()

    def delayed(self, by: float) -> "Progress":
        """In a shop that starts so much earlier."""

        def later(moment: float) -> float:
            return round(moment + by, DECIMALS)

        return self._replace(
            under_way=tuple(
                one if one.since is None else one._replace(since=later(one.since))
                for one in self.under_way
            ),
            latest=later(self.latest),
            past_downtime={
                machine: tuple((later(begin), later(end)) for begin, end in spans)
                for machine, spans in self.past_downtime.items()
            },
        )
