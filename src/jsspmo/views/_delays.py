"""Why a job is late: its time from release to completion, divided among the causes.

Only the steps on the path that set its completion count. Each moment has one cause, the first of:

1. It is before the `now` of a replanned schedule.
2. A step is worked on, or a lag runs, or the job waits for a part or for material.
3. The step's machine is closed.
4. The step is pinned to a later start.
5. Its machine has other work, or changes its family.
6. A tool that it needs is taken, or one of its crews is taken or not in.
7. Whichever of 5 and 6 comes next, since the gap before that was too short.
8. What else holds it back: a load, a later step's longest wait, or that it may not pause.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, Floats, Integers, times
from jsspmo._support.text import distinct_lines
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of, rules_of
from jsspmo.model.rules.predecessors import arcs_between_jobs
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import finished, worked
from jsspmo.views._machine_kinds import are_batched, are_unlimited
from jsspmo.views._resources import Levels, Shortage, Shortages, are_crews, levels_of, resources_of
from jsspmo.views._spans import Spans, cut, joined, merged

# A cause is one of these, or else a machine, a resource or a part, numbered on in that order.
_FIXED = (
    *("before now", "work", "closed hours", "lags"),
    *("material", "a pin", "a load", "a longest wait", "hours without a pause", "slack"),
)
PAST, WORK, CLOSED, LAG, MATERIAL, PIN, LOAD, LONGEST_WAIT, NO_PAUSE, SLACK = range(len(_FIXED))
FIRST_WAIT, FIRST_MACHINE = MATERIAL, len(_FIXED)
UNKNOWN = -1
_ROWS_AT_ONCE = 4096  # since a long wait is cut into many pieces


class Delays(NamedTuple):
    """A row for each job and each cause that it has, sorted by both."""

    job: Integers
    cause: Integers
    time: Floats
    # Of that time, what comes of waits that began before the due date. Only they made it late.
    decisive: Floats

    def main_rows(self) -> Integers:
        """The row of each job's longest decisive wait, for the jobs that have one."""
        rows = np.flatnonzero((self.cause >= FIRST_WAIT) & (self.decisive > 0))
        rows = rows[np.lexsort((-self.decisive[rows], self.job[rows]))]
        return rows[np.diff(self.job[rows], prepend=-1) > 0]


def causes_of(shop: Instance) -> list[tuple[str, str]]:
    """For each cause, its kind and the name of what is waited for, if that has one."""
    kinds = ["crew" if is_crew else "tool" for is_crew in are_crews(shop)]
    return [
        *((kind, "") for kind in _FIXED),
        *(("machine", name) for name in distinct_lines(shop.machine_names)),
        *zip(kinds, resources_of(shop), strict=True),
        *(("part", name) for name in distinct_lines(shop.job_names) if shop.predecessors),
    ]


def delays_of(
    table: ScheduleTable, jobs: Flags | None = None, levels: Levels | None = None
) -> Delays:
    """Of every job, or of those that `jobs` marks."""
    rows, until = _paths(table, np.ones(len(table.due), dtype=bool) if jobs is None else jobs)
    ledger = _Ledger(table, levels or levels_of(table))
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        some = slice(first, first + _ROWS_AT_ONCE)
        ledger.add_steps(rows[some], until[some])
    return ledger.totals()


def _paths(table: ScheduleTable, jobs: Flags) -> tuple[Integers, Floats]:
    """The steps that set these jobs' completions, and when the next such step takes over."""
    arcs, job = plant_of(arrays_of(table.shop)).arcs, table.job
    is_own = job[arcs.before] == job[arcs.after]
    before, after = arcs.before[is_own], arcs.after[is_own]
    # With a transfer, the next step starts before the last is ready.
    handover = np.minimum(table.ready[before], table.start[after])
    if not table.floor:
        until = table.ready.copy()
        until[before] = handover
        return np.flatnonzero(jobs[job]), until[jobs[job]]
    order = np.lexsort((-table.ready[before], handover, after))
    latest = order[np.diff(after[order], append=-1) != 0]
    arc_into = np.full(len(table), -1)
    arc_into[after[latest]] = latest
    rows = np.lexsort((table.ready, job))[table.last_rows][jobs]
    found = [(rows, table.ready[rows])]
    while len(taken := arc_into[rows][arc_into[rows] >= 0]):
        rows = before[taken]
        found.append((rows, handover[taken]))
    all_rows, until = map(np.concatenate, zip(*found, strict=True))
    return all_rows, until


class _Pieces(NamedTuple):
    """Spans, each owned by a step's row and in order within it, with their causes."""

    spans: Spans
    cause: Integers

    def blamed(self, keys: Integers, by: Spans, causes: Integers) -> "_Pieces":
        """What has no cause yet, and lies in `by` under its row's key, gets its row's cause."""
        rows = self.spans.owner
        owners = np.where(self.cause == UNKNOWN, keys[rows], -1)
        pieces, is_in = cut(self.spans._replace(owner=owners), by)
        rows, known = rows[pieces.owner], self.cause[pieces.owner]
        return _Pieces(pieces._replace(owner=rows), np.where(is_in, causes[rows], known))


class _Ledger:
    """Collects the lengths of time, each with its job and its cause."""

    def __init__(self, table: ScheduleTable, levels: Levels) -> None:
        self.table, self.shop, self.now = table, arrays_of(table.shop), table.now or 0
        self.floor = plant_of(self.shop).floor
        self.first_resource = FIRST_MACHINE + len(table.shop.machine_names)
        self.first_part = self.first_resource + len(resources_of(table.shop))
        self.entries: list[tuple[Integers, Integers, Floats, Floats]] = []
        self.shortages = Shortages(table, levels) if resources_of(table.shop) else None
        # A change of family counts as done as soon as it can be.
        self.free = np.maximum(table.machine_free, np.minimum(self.now, table.setup_start))
        self.set_up = finished(self.shop, table.machine, self.free, table.setup)
        self.last_resort = self._last_resorts()
        self.release_cause = _release_causes(table.shop)

        # When each step's job lets it start, and when the job's last part was complete.
        arcs = plant_of(self.shop).arcs
        is_own = table.job[arcs.before] == table.job[arcs.after]
        self.reached = table.release[table.job]
        np.maximum.at(self.reached, arcs.after[is_own], table.ready[arcs.before[is_own]])
        self.reached = np.minimum(self.reached, table.start)
        parts, assemblies = (table.job[rows] for rows in arcs_between_jobs(self.shop))
        order = np.lexsort((table.completion[parts], assemblies))
        latest = order[np.diff(assemblies[order], append=-1) != 0]
        self.last_part = np.full(len(table.due), -1)
        self.last_part[assemblies[latest]] = parts[latest]

    def _last_resorts(self) -> Integers:
        """For each step, why it waits while its machine and all that it needs are free."""
        if not self.floor:
            return np.full(len(self.table), SLACK)
        limits, arcs = self.floor.limits, plant_of(self.shop).arcs
        is_tied = np.zeros(len(self.table), dtype=bool)
        is_tied[arcs.before[limits.max_wait[arcs.after] >= 0]] = True
        reasons = {
            LOAD: are_batched(self.table.shop)[self.table.machine],
            LONGEST_WAIT: is_tied,
            NO_PAUSE: limits.may_pause == 0,
        }
        causes = np.select(list(reasons.values()), list(reasons), SLACK)
        # A setup is put off so that its run finds what it needs.
        for key, spans, resource in self.shortages.of_run_after_setup() if self.shortages else ():
            setups, is_in = cut(Spans(key, self.table.start, self.table.setup_part_end), spans)
            rows = setups.owner[is_in]
            causes[rows] = self.first_resource + resource[rows]
        return causes

    @cached_property
    def _busy(self) -> Spans:
        """When each machine has work or changes its family. An unlimited one never is."""
        table = self.table
        changes = Spans(table.machine, self.free, self.set_up)
        spans = merged(joined(changes, Spans(table.machine, table.start, table.end)))
        return spans.where(~are_unlimited(table.shop)[spans.owner])

    def add_steps(self, rows: Integers, until: Floats) -> None:
        table = self.table
        reached, start, part = (
            self.reached[rows],
            table.start[rows],
            self.last_part[table.job[rows]],
        )
        has_parts = np.where(part >= 0, table.completion[part], 0).clip(reached, start)
        release = times(plant_of(self.shop).windows.release[rows], self.shop.tick)
        arrival, end = release.clip(has_parts, start), np.minimum(table.end[rows], until)
        self._add(rows, PAST, np.minimum(until, self.now) - np.minimum(reached, self.now))
        self._add_span(rows, self.first_part + part, reached, has_parts)
        self._add_span(rows, self.release_cause[rows], has_parts, arrival)
        self._add_wait(rows, arrival, start)
        self._add_work(rows, start, end)
        self._add_span(rows, LAG, end, until)

    def _add_wait(self, rows: Integers, arrival: Floats, start: Floats) -> None:
        table, since = self.table, np.zeros(len(self.table))
        since[rows] = arrival = np.maximum(arrival, self.now)
        start, machine_cause = np.maximum(start, self.now), FIRST_MACHINE + table.machine
        # Only a step with needs has to look into the gaps between its machine's other work.
        is_plain = ~self.shortages.has_needs[rows] if self.shortages else np.ones(len(rows), bool)
        queued = np.where(is_plain, self.set_up[rows].clip(arrival, start), arrival)
        is_pinned = self.floor.limits.pin[rows] >= 0 if self.floor else np.zeros_like(is_plain)
        known = np.where(is_pinned, PIN, machine_cause[rows])
        pieces = _in_turn(
            rows, [arrival, np.where(is_pinned, start, queued), start], known, UNKNOWN
        )
        if self.shortages:
            pieces = pieces.blamed(table.machine, self._busy, machine_cause)
            pieces = self._blamed(pieces, self.shortages.of_first_part())
            pieces = self._blamed(pieces, self.shortages.of_run_after_setup())
        owners, cause, length = self._less_closed_hours(pieces)
        # A gap is put down to what ends it.
        is_last = np.diff(owners, append=-1) != 0
        cause = np.where(is_last & (cause == UNKNOWN), self.last_resort[owners], cause)
        with_cause = np.flatnonzero(cause != UNKNOWN)
        cause = cause[with_cause[np.searchsorted(with_cause, np.arange(len(cause)))]]
        self._add(owners, cause, length, since[owners])

    def _add_work(self, rows: Integers, start: Floats, end: Floats) -> None:
        start, end = np.maximum(start, self.now), np.maximum(end, self.now)
        middle = self.table.setup_part_end[rows].clip(start, end) if self.shortages else start
        for is_setup, bounds in (True, [start, middle]), (False, [middle, end]):
            pieces = _in_turn(rows, bounds, UNKNOWN)
            if self.shortages:
                pieces = self._blamed(pieces, self.shortages.absences(is_setup))
            owners, cause, length = self._less_closed_hours(pieces)
            since = np.maximum(self.table.start[owners], self.now)
            self._add(owners, np.where(cause == UNKNOWN, WORK, cause), length, since)

    def _blamed(self, pieces: _Pieces, shortages: Iterable[Shortage]) -> _Pieces:
        for key, spans, resource in shortages:
            pieces = pieces.blamed(key, spans, self.first_resource + resource)
        return pieces

    def _less_closed_hours(self, pieces: _Pieces) -> tuple[Integers, Integers, Floats]:
        """Enters those, and returns the row, the cause and the open time of what is left."""
        rows, begin, end = pieces.spans
        machines = self.table.machine[rows]
        length = worked(self.shop, machines, end) - worked(self.shop, machines, begin)
        self._add(rows, CLOSED, end - begin - length)
        is_left = length.round(DECIMALS) > 0
        return rows[is_left], pieces.cause[is_left], length[is_left]

    def _add_span(self, rows: Integers, cause: Integers | int, begin: Floats, end: Floats) -> None:
        begin = np.maximum(begin, self.now)
        self._add(rows, cause, np.maximum(end, self.now) - begin, begin)

    def _add(
        self, rows: Integers, cause: Integers | int, length: Floats, since: Floats | float = np.inf
    ) -> None:
        jobs, length = self.table.job[rows], length.round(DECIMALS)
        decisive = np.where(since < self.table.due[jobs], length, 0)
        causes, kept = np.broadcast_to(cause, len(rows)), length > 0
        self.entries.append((jobs[kept], causes[kept], length[kept], decisive[kept]))

    def totals(self) -> Delays:
        if not self.entries:
            return Delays(self.table.job[:0], self.table.job[:0], np.zeros(0), np.zeros(0))
        jobs, causes, *lengths = map(np.concatenate, zip(*self.entries, strict=True))
        count = self.first_part + len(self.table.due)
        pairs, place = np.unique(jobs * count + causes, return_inverse=True)
        time, decisive = (np.bincount(place, own).astype(float).round(DECIMALS) for own in lengths)
        return Delays(pairs // count, pairs % count, time, decisive)


def _release_causes(shop: Instance) -> Integers:
    """For each step: its own release is its material's, unless a finished step's lag set it."""
    has_own = np.isin(
        np.arange(arrays_of(shop).operations), list(rules_of(shop).get("releases", ()))
    )
    return np.where(has_own, MATERIAL, LAG)


def _in_turn(rows: Integers, bounds: list[Floats], *causes: Integers | int) -> _Pieces:
    """For each row, the spans from each of `bounds` to the next."""
    edges = np.column_stack(bounds)
    spans = Spans(np.repeat(rows, len(causes)), edges[:, :-1].ravel(), edges[:, 1:].ravel())
    cause = np.column_stack([np.broadcast_to(one, len(rows)) for one in causes]).ravel()
    has_length = spans.end > spans.begin
    return _Pieces(spans.where(has_length), cause[has_length])
