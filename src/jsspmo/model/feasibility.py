"""What is wrong with a set of start times."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from jsspmo._support.numbers import Floats, format_number
from jsspmo.model.instance import arrays_of, describe_operation
from jsspmo.model.plant import plant_of
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import finished, opening


def find_faults(
    table: ScheduleTable, text: Callable[[float], str] = format_number, slack: float = 0.0
) -> Iterator[str]:
    """A sentence for each breach of a rule that is larger than `slack`.

    A start that is not known is passed over. `text` spells a time.
    """
    check = _Check(table, text, slack)
    yield from check.routes()
    yield from check.overlaps()
    if arrays_of(table.shop).plant:
        yield from check.predecessors()
        yield from check.calendars()
        yield from check.setups()
        yield from check.running()


def earliest_starts(table: ScheduleTable) -> Floats:
    """The first moments, from the table's starts on, that the steps before them allow."""
    shop, before = arrays_of(table.shop), table.machine_predecessor
    plant, ready = plant_of(shop), np.roll(table.ready, 1)
    ready[table.first_rows] = table.release
    rows = np.repeat(table.first_rows, np.diff(plant.first_predecessor))
    np.maximum.at(ready, rows, table.completion[plant.predecessor])
    free = finished(shop, table.machine, np.where(before < 0, 0, table.end[before]), table.setup)
    earliest = np.max([table.start, ready, free], axis=0)
    return np.where(table.duration > 0, opening(shop, table.machine, earliest), earliest)


class _Check:
    def __init__(self, table: ScheduleTable, text: Callable[[float], str], slack: float) -> None:
        self.table, self.text, self.slack = table, text, slack
        self.shop, self.name = arrays_of(table.shop), partial(describe_operation, table.shop)

    def machine(self, row: int) -> str:
        return f"machine {self.table.shop.machine_names[self.table.machine[row]]}"

    def starting(self, row: int) -> str:
        return f"{self.name(row)} starts at {self.text(self.table.start[row])}" + (
            f" on {self.machine(row)}" if self.shop.plant else ""
        )

    def routes(self) -> Iterator[str]:
        table = self.table
        ready = np.roll(table.ready, 1)
        ready[table.first_rows] = table.release
        for row in np.flatnonzero(table.start + self.slack < ready).tolist():
            if table.step[row] == 0:
                event = "the job's release"
            else:
                has_lag = table.ready[row - 1] > table.end[row - 1]
                event = f"{'the lag after ' * bool(has_lag)}{self.name(row - 1)} ends"
            yield f"{self.starting(row)}, before {event} at {self.text(ready[row])}"

    def overlaps(self) -> Iterator[str]:
        table, slack = self.table, self.slack
        order = table.rows_by_machine()
        order = order[~np.isnan(table.start[order])]
        machines, begins, ends = table.machine[order], table.start[order], table.end[order]
        # In start order, whatever overlaps a later operation also overlaps the very next one.
        clashes = (machines[1:] == machines[:-1]) & (begins[1:] + slack < ends[:-1])
        for one in np.flatnonzero(clashes).tolist():
            for other in range(one + 1, len(order)):
                if machines[other] != machines[one] or begins[other] + slack >= ends[one]:
                    break
                both = " and ".join(
                    f"{self.name(order[i])} ({self.text(begins[i])} to {self.text(ends[i])})"
                    for i in (one, other)
                )
                yield f"{both} overlap on {self.machine(order[one])}"

    def predecessors(self) -> Iterator[str]:
        table, plant = self.table, plant_of(self.shop)
        rows = np.repeat(table.first_rows, np.diff(plant.first_predecessor))
        done = table.completion[plant.predecessor]
        for pair in np.flatnonzero(table.start[rows] + self.slack < done).tolist():
            part = table.shop.job_names[plant.predecessor[pair]]
            yield (
                f"{self.starting(rows[pair])}, before its predecessor, job {part}, is complete at"
                f" {self.text(done[pair])}"
            )

    def calendars(self) -> Iterator[str]:
        table = self.table
        opens = opening(self.shop, table.machine, table.start)
        for row in np.flatnonzero(
            (table.start + self.slack < opens) & (table.duration > 0)
        ).tolist():
            yield f"{self.starting(row)}, whose calendar is closed until {self.text(opens[row])}"

    def setups(self) -> Iterator[str]:
        table, before = self.table, self.table.machine_predecessor
        free = np.where(before < 0, 0, table.end[before])
        ready, start = (
            finished(self.shop, table.machine, free, table.setup),
            table.start + self.slack,
        )
        for row in np.flatnonzero((free <= start) & (start < ready)).tolist():
            after = f" after {self.name(before[row])}" if before[row] >= 0 else ""
            yield f"{self.starting(row)}, before its setup{after} ends at {self.text(ready[row])}"

    def running(self) -> Iterator[str]:
        table = self.table
        for row in table.running_rows.tolist():
            before = table.machine_predecessor[row]
            if before >= 0 and table.start[before] + self.slack < table.start[row]:
                yield f"{self.starting(before)}, before {self.name(row)}, which is running"
