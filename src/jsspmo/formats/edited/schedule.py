"""Start times that have been read, and may be wrong."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers
from jsspmo.model.clock import Clock
from jsspmo.model.feasibility import earliest_starts, find_faults
from jsspmo.model.instance import Instance, describe_operation, split_by_job
from jsspmo.model.schedule import Schedule, trusted_schedule
from jsspmo.model.table import ScheduleTable


@dataclass
class EditedSchedule:
    shop: Instance
    label: str  # where in its file it stands, if the file can hold several
    starts: Floats  # job after job; NaN for an operation that the file lacks
    wrong_rows: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    options: Integers | None = None  # where the shop has choices
    slack: float = 0.0  # how finely the file can state a time

    def __post_init__(self) -> None:
        self.table = ScheduleTable(self.shop, self.starts.round(DECIMALS), self.options)

    def faults(self) -> Iterator[str]:
        yield from self.wrong_rows
        for operation in np.flatnonzero(np.isnan(self.table.start)).tolist():
            yield f"{describe_operation(self.shop, operation)} is missing"
        yield from find_faults(self.table, Clock(self.shop).text, self.slack)

    def starts_like(self, other: "EditedSchedule") -> bool:
        is_alike = np.array_equal(self.table.start, other.table.start, equal_nan=True)
        return is_alike and np.array_equal(self.table.machine, other.table.machine)

    def exact_schedule(self) -> Schedule:
        """Dates hold whole seconds, so a step may start a moment too soon. It then waits."""
        table = self.table
        for _ in range(len(table) if self.slack else 0):
            if ((earliest := earliest_starts(table).round(DECIMALS)) <= table.start).all():
                break
            table = dataclasses.replace(table, start=np.maximum(table.start, earliest))
        starts, machines = (
            split_by_job(self.shop, own.tolist()) for own in (table.start, table.machine)
        )
        return Schedule(self.shop, starts, machines)

    def schedule(self) -> Schedule:
        """Only for a plan without faults, or to replan from."""
        return trusted_schedule(self.table)
