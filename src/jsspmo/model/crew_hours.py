"""The hours in which a machine is open and the crews that a part needs are in."""

from collections.abc import Callable, Sequence

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo.errors import InputError
from jsspmo.model.floor import NO_TIME
from jsspmo.model.hours import ALWAYS, Hours, WorkingTicks, shared_hours
from jsspmo.model.plant import Plant
from jsspmo.model.spans import check_count, difference, span
from jsspmo.model.staffing import Staffing

MAX_CALENDARS = 20_000

Crews = tuple[tuple[int, int], ...]  # each resource, and how many of its unit are needed


class CrewHours:
    """Appends calendars to the machines' `hours`, equal ones once.

    The core needs open time that repeats. So a calendar that is open on single dates only is open
    for ever after the last of them, and `ends` has that moment by its place.
    """

    def __init__(self, hours: Sequence[Hours], staffing: Sequence[Staffing]) -> None:
        self.hours, self._staffing = list(hours), staffing
        self.ends: dict[int, int] = {}
        self._places = {one.key: place for place, one in enumerate(hours)}
        # People often have equal hours, so those of a set of crews are numbered by what they are.
        self._kinds: dict[tuple[object, ...], tuple[int, Hours]] = {}
        self._of_crews: dict[Crews, tuple[int, Hours]] = {}
        self._known: dict[tuple[int, int], int | None] = {}
        self._spans = 0

    def place_of(self, of_machine: int, crews: Crews) -> int | None:
        """It is -1 if the part can always work, and None if it never can."""
        kind, hours = self._hours_of(crews)
        if (of_machine, kind) not in self._known:
            if len(self._known) >= MAX_CALENDARS:
                raise InputError(
                    f"the machines' and the crews' calendars would combine in over"
                    f" {MAX_CALENDARS:,} ways, the limit: let more of them share a calendar"
                )
            machine = self.hours[of_machine] if of_machine >= 0 else ALWAYS
            self._known[of_machine, kind] = self._added(shared_hours(machine, hours))
        return self._known[of_machine, kind]

    def _hours_of(self, crews: Crews) -> tuple[int, Hours]:
        if crews not in self._of_crews:
            resource, amount = crews[0]
            if len(crews) == 1:
                hours = self._staffing[resource].hours_with(amount)
            else:
                hours = shared_hours(self._hours_of(crews[:1])[1], self._hours_of(crews[1:])[1])
            self._of_crews[crews] = self._kinds.setdefault(hours.key, (len(self._kinds), hours))
        return self._of_crews[crews]

    def _added(self, hours: Hours) -> int | None:
        if hours.is_always_open:
            return -1
        if not (len(hours.open) or len(hours.extra)):
            return None
        if (key := hours.key) not in self._places:
            self._spans += sum(map(len, hours[1:]))
            check_count(self._spans)
            self._places[key] = len(self.hours)
            if not len(hours.open):
                self.ends[len(self.hours)] = end = int(hours.extra[-1, 1])
                hours = Hours(end, span(0, end), difference(span(0, end), hours.extra))
            self.hours.append(hours)
        return self._places[key]


def last_starts(
    plant: Plant,
    hours: CrewHours,
    setup_calendar: Integers,
    run_calendar: Integers,
    rule_out: Callable[[Integers, str], None],
) -> Integers:
    """For each mode, the last start with which its parts end within their crews' single dates."""
    assert plant.floor
    last_start = plant.floor.parts.last_start.copy()
    if not hours.ends:
        return last_start
    ends = np.full(len(hours.hours) + 1, NO_TIME, dtype=np.int64)
    ends[list(hours.ends)] = list(hours.ends.values())
    modes = np.flatnonzero((ends[setup_calendar] >= 0) | (ends[run_calendar] >= 0))
    working, setup = WorkingTicks(hours.hours), plant.floor.parts.setup_part[modes]
    setup_end, run_end = ends[setup_calendar[modes]], ends[run_calendar[modes]]
    run = plant.activities.duration[modes] - setup
    middle = np.where(run_end < 0, setup_end, working.begun(run_calendar[modes], run_end, run))
    middle = np.where(setup_end < 0, middle, np.minimum(middle, setup_end))
    last = working.begun(setup_calendar[modes], middle, setup)
    is_too_late = last < plant.windows.release[plant.activities.operation[modes]]
    rule_out(modes[is_too_late], "its crews are in on single dates only, which do not suffice")
    last_start[modes] = last.clip(min=0)
    return last_start
