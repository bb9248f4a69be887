"""Two plans side by side, also of different shops. All times are told in the second's terms."""

import dataclasses
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from jsspmo._support.numbers import Floats, readable
from jsspmo._support.text import listed
from jsspmo.model.clock import Clock
from jsspmo.model.matching import Match
from jsspmo.model.objectives import Objective, is_time
from jsspmo.model.schedule import Schedule, table_of, trusted_schedule
from jsspmo.views._columns import has_setups
from jsspmo.views._gains import NOISE, gains_of
from jsspmo.views._spoken import day_and_hour, job_noun, span
from jsspmo.views._words import caption, has_costs, has_weights


class Difference:
    """`table` is the second plan, as if it had replaced the first."""

    def __init__(self, first: Schedule, second: Schedule) -> None:
        self.first, self.shop, self.clock = first, second.instance, Clock(second.instance)
        self.before = table_of(first)
        self.match = Match(self.shop, self.before)
        self.table = dataclasses.replace(table_of(second), former=self.match.former_plan())
        self.second = trusted_schedule(self.table)
        dues = zip(first.instance.job_names, self.match.moments(self.before.due), strict=True)
        due_of = dict(dues)
        self.former_due = np.array([due_of.get(job, np.inf) for job in self.shop.job_names])
        # Durations that were rounded in one unit add up to a little more or less than in another.
        self._noise = NOISE if self.match.unit == 1 else 0.5 / self.clock.unit_seconds
        self.gains = gains_of(self.table, self.former_due, self._noise)

    def remarks(self) -> list[str]:
        """On what had to be assumed to compare their times."""
        shops, found = (self.first.instance, self.shop), []
        if sum(shop.time_unit is None for shop in shops) == 1:
            found.append("only one plan has a unit of time, so the other is taken to have the same")
        if sum(shop.start is None for shop in shops) == 1:
            found.append("only one plan has dates, so both are taken to begin together")
        return found

    def lone_jobs(self) -> list[str]:
        """A line for each plan that has jobs of its own."""
        first, second = self.first.instance.job_names, self.shop.job_names
        lone = {"A": (first, set(second)), "B": (second, set(first))}
        return [
            f"Only in {plan}: {listed(jobs, 30)}"
            for plan, (own, others) in lone.items()
            if (jobs := [job for job in own if job not in others])
        ]

    def figures(self) -> list[list[str]]:
        """Rows of a title, the first plan's figure, the second's, and the change."""
        old, new, match = self.before, self.table, self.match
        noun, shops = job_noun(self.shop), (old.shop, new.shop)
        old_late, new_late = match.lengths(old.lateness.clip(min=0)), new.lateness.clip(min=0)
        ends = match.moments(old.completion).max(), new.completion.max()
        rows = [
            _row(f"{noun.capitalize()}s", len(old.due), len(new.due)),
            self._row_of_times("All done", *ends, partial(day_and_hour, self.clock)),
            _row(f"Late {noun}s", old.late_jobs, new.late_jobs),
            self._row_of_times("Late in all", old_late.sum(), new_late.sum()),
            self._row_of_times("Late at most", old_late.max(), new_late.max()),
        ]
        is_shown: dict[Objective, bool] = {
            "total_tardiness": any(map(has_weights, shops)),
            "total_flow_time": True,
            "total_setup_time": any(map(has_setups, shops)),
            "total_cost": any(map(has_costs, shops)),
        }
        for name in filter(is_shown.get, is_shown):
            title = caption(max(shops, key=has_weights), name).title
            was, value = self.first.value(name), self.second.value(name)
            if is_time(name):
                rows.append(self._row_of_times(title, was * match.unit, value))
            else:
                rows.append(_row(title, was, value))
        return rows

    def _row_of_times(
        self, title: str, was: float, time: float, text: Callable[[float], str] | None = None
    ) -> list[str]:
        text = text or self._length
        is_same = math.isclose(was, time, rel_tol=1e-7, abs_tol=self._noise)
        return [title, text(was), text(time), signed(0 if is_same else time - was, self.clock)]

    def changed_jobs(self) -> dict[str, list[str]]:
        """The columns of a table, with the greatest change first."""
        jobs, table, clock = self.gains.changed_jobs(), self.table, self.clock
        assert table.former is not None
        return {
            job_noun(self.shop): [self.shop.job_names[job] for job in jobs],
            "ends in A": self._moments(table.former.completion[jobs]),
            "ends in B": self._moments(table.completion[jobs]),
            "change": [signed(shift, clock) for shift in self.gains.shift[jobs]],
            "late in A": self._lateness(self.gains.was_late[jobs]),
            "late in B": self._lateness(table.lateness[jobs]),
        }

    def moved_steps(self) -> dict[str, list[str]]:
        """The columns of a table, in the order of the second plan's starts."""
        table, former, steps = self.table, self.table.former, self.table.step_names()
        assert former is not None
        rows = np.flatnonzero(table.is_moved)
        rows = rows[np.argsort(table.start[rows], kind="stable")]
        return {
            job_noun(self.shop): [self.shop.job_names[job] for job in table.job[rows]],
            "step": [steps[row] for row in rows],
            "machine in A": [former.machine_names[one] for one in former.machine[rows]],
            "starts in A": self._moments(former.start[rows]),
            "machine in B": [former.machine_names[one] for one in table.machine[rows]],
            "starts in B": self._moments(table.start[rows]),
        }

    def _moments(self, moments: Floats) -> list[str]:
        return [day_and_hour(self.clock, moment) for moment in moments]

    def _lateness(self, lengths: Floats) -> list[str]:
        return list(map(self._length, lengths))

    def _length(self, length: float) -> str:
        return span(self.clock, length) if length > 0 else "-"


def _row(title: str, was: float, value: float) -> list[str]:
    return [title, readable(was), readable(value), signed(value - was)]


def signed(change: float, clock: Clock | None = None) -> str:
    """With a clock, it is a length of time."""
    size = span(clock, abs(change)) if clock else readable(abs(change))
    return f"+{size}" if change > 0 else f"-{size}" if change < 0 else "same"
