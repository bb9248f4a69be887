"""A schedule as a table: all that the views, exports and checks know of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from jsspmo._support.numbers import DECIMALS, LARGEST_EXACT, Floats, Integers, times
from jsspmo.model.instance import Instance, arrays_of


@dataclass(frozen=True, eq=False)
class ScheduleTable:
    """A row for each operation, job after job, with times in the shop's unit.

    It may be infeasible, and a start that is not known is NaN. Columns are made when first read,
    since a front has many schedules and most uses need only their jobs' completions.
    """

    shop: Instance
    start: Floats

    def __len__(self) -> int:
        return len(self.start)

    @property
    def job(self) -> Integers:
        return arrays_of(self.shop).job

    @cached_property
    def step(self) -> Integers:
        """The operation's place in its job, from 0."""
        return np.arange(len(self)) - self.first_rows[self.job]

    @property
    def machine(self) -> Integers:
        return arrays_of(self.shop).machine

    @cached_property
    def duration(self) -> Floats:
        return self._durations(slice(None))

    @cached_property
    def end(self) -> Floats:
        return _ends(self.start, self.duration)

    def step_names(self) -> list[str]:
        """Each operation's own label, or its place in its job from 1."""
        if self.shop.operation_names:
            return [name for job in self.shop.operation_names for name in job]
        return list(map(str, (self.step + 1).tolist()))

    def rows_by_machine(self) -> Integers:
        """Machine after machine, in the order of work. By end too, for steps of length zero."""
        return np.lexsort((self.end, self.start, self.machine))

    # What follows has an entry for each job.

    @property
    def first_rows(self) -> Integers:
        return arrays_of(self.shop).first[:-1]

    @property
    def last_rows(self) -> Integers:
        return arrays_of(self.shop).last

    @property
    def job_start(self) -> Floats:
        return self.start[self.first_rows]

    @cached_property
    def completion(self) -> Floats:
        return _ends(self.start[self.last_rows], self._durations(self.last_rows))

    @cached_property
    def release(self) -> Floats:
        return np.array(self.shop.release_dates, dtype=float)

    @cached_property
    def due(self) -> Floats:
        return np.array(self.shop.due_dates, dtype=float)

    @cached_property
    def lateness(self) -> Floats:
        """Negative for a job that ends early."""
        return (self.completion - self.due).round(DECIMALS)

    @property
    def flow_time(self) -> Floats:
        return (self.completion - self.release).round(DECIMALS)

    @property
    def late_jobs(self) -> int:
        return int((self.lateness > 0).sum())

    def _durations(self, rows: Integers | slice) -> Floats:
        arrays = arrays_of(self.shop)
        return times(arrays.duration[rows], arrays.tick)


def _ends(starts: Floats, durations: Floats) -> Floats:
    """Without the binary noise of adding decimals."""
    ends = starts + durations
    return np.where(ends < LARGEST_EXACT / 10**DECIMALS, ends.round(DECIMALS), ends)
