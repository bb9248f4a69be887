"""Start times that have been read, and may be wrong."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers
from jsspmo.formats.edited.names import Names
from jsspmo.model.clock import Clock
from jsspmo.model.feasibility import find_faults, settled
from jsspmo.model.instance import (
    Instance,
    describe_operation,
    finished_work_of,
    split_by_job,
    with_finished_work,
    with_progress,
)
from jsspmo.model.pinning import with_marks, with_pins
from jsspmo.model.progress import Progress
from jsspmo.model.schedule import Schedule, trusted_schedule
from jsspmo.model.table import ScheduleTable


class LostRow(NamedTuple):
    """Of a step that the shop does not have, as the table spells it."""

    job: str
    step: str
    machine: str
    end: float


@dataclass
class EditedSchedule:
    shop: Instance
    label: str  # where in its file it stands, if the file can hold several
    starts: Floats  # job after job; NaN for an operation that the file lacks
    wrong_rows: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    modes: Integers | None = None  # where the shop has choices
    slack: float = 0.0  # how finely the file can state a time
    lost_rows: list[LostRow] = field(default_factory=list)
    wrong_modes: list[str] = field(default_factory=list)  # rows whose people or tools fit no mode
    unread: list[str] = field(default_factory=list)  # the file's lists of people
    # By operation.
    places: dict[int, str] = field(default_factory=dict)  # its row in the table
    misplaced: dict[int, str] = field(default_factory=dict)  # its fault: not one of its machines
    marked: list[int] = field(default_factory=list)  # to be pinned
    edited: set[int] = field(default_factory=set)  # where the table shows that it was moved
    stale_ends: dict[int, float] = field(default_factory=dict)  # that the shop would not give

    def __post_init__(self) -> None:
        self.table = ScheduleTable(self.shop, self.starts.round(DECIMALS), self.modes)

    def faults(self) -> Iterator[str]:
        yield from self.wrong_rows
        yield from self.wrong_modes
        for operation in np.flatnonzero(np.isnan(self.table.start)).tolist():
            yield f"{describe_operation(self.shop, operation)} is missing"
        yield from find_faults(self.table, Clock(self.shop).text, self.slack)

    def differs_from(self, other: "EditedSchedule") -> set[int]:
        """The operations with another start or mode, or that only one of the two has."""
        own, others = (np.nan_to_num(plan.table.start, nan=np.inf) for plan in (self, other))
        differs = (own != others) | (self.table.modes != other.table.modes)
        return set(np.flatnonzero(differs).tolist())

    def exact_schedule(self) -> Schedule:
        """Dates hold whole seconds, so a step may start a moment too soon. It then waits."""
        table = settled(self.table) if self.slack else self.table
        starts, modes = (
            split_by_job(self.shop, own.tolist()) for own in (table.start, table.mode_in_step)
        )
        return Schedule(with_pins(table, self.marked), starts, modes=modes)

    def schedule(self) -> Schedule:
        """Only for a plan without faults."""
        return trusted_schedule(self.table)

    def to_replan_from(self) -> Schedule:
        """Its shop knows where and when the table has the finished steps, and which are pinned."""
        finished, rows = finished_work_of(self.shop), self.lost_rows
        jobs = list(dict.fromkeys(step.job for step in finished.steps))
        job_names, machine_names = Names(jobs), Names(self.shop.machine_names)
        by_job = defaultdict(list)
        for row in rows:
            if (job := job_names.find(row.job, is_guarded=True)) is not None:
                by_job[jobs[job]].append(row)
        steps = []
        for step in finished.steps:
            label = Names([step.step])
            for row in by_job[step.job]:
                if step.end is None and label.find(row.step, is_guarded=True) is not None:
                    machine = machine_names.find(row.machine, is_guarded=True)
                    step = step._replace(machine=machine, end=round(row.end, DECIMALS))
            steps.append(step)
        shop = with_marks(self.table, self.marked)
        shop = with_finished_work(shop, finished._replace(steps=tuple(steps)))
        jobs_listed = frozenset(row.job for row in rows)
        shop = with_progress(shop, Progress(listed_ends=self.stale_ends, listed_jobs=jobs_listed))
        starts = self.table.start.copy()
        starts[list(self.misplaced)] = np.nan
        return trusted_schedule(replace(self.table, shop=shop, start=starts))
