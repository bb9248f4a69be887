"""The forms that every layout is brought to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from jsspmo.formats.tables.heading import Heading
from jsspmo.formats.tables.labels import sort_key
from jsspmo.formats.tables.table import Entries, Table, is_blank


class GoneRow(NamedTuple):
    """A row of the durations' table that is left out, as "finished" or "cancelled"."""

    row: int
    status: str
    job: str
    position: int  # among its job's rows, from 1
    label: str
    machine: str
    # Where a report of progress left it out: the label that it had in the shop, and its end.
    name: str = ""
    end: float | None = None


class Report(NamedTuple):
    """What the floor says of one step. Whatever it does not say is None or empty."""

    where: str
    status: str = ""
    machine: str = ""
    operator: str = ""
    start: float | None = None
    end: float | None = None
    has_start: bool = False  # though its moment may be unknown
    has_end: bool = False
    is_not_over: bool = False  # which is all that is known of an order's current step
    # In pieces.
    quantity: float | None = None
    done: float | None = None
    left: float | None = None
    share: float | None = None  # of its run that is left
    time_left: float | None = None


@dataclass
class Operations:
    """`jobs`, `machines`, `durations` and `steps` have an entry for each way to do an operation.

    `tables` are all that were read, and `row_jobs` has the name on each row of those about jobs.
    """

    layout: str
    jobs: list[str]
    machines: list[str]
    durations: Entries
    steps: Entries | None
    row_jobs: dict[Table, list[str]]
    has_a_row_each: bool = False
    machine_cells: Entries | None = None  # where they are not beside the durations
    # These too have an entry for each, where they are known.
    is_alternative: list[bool] | None = None  # to the entry before
    is_running: list[bool] | None = None
    positions: list[int] | None = None  # in the job's rows, among them the finished ones
    listed: set[str] = field(default_factory=set)  # machines' cells that may surely be lists
    gone: dict[str, str] = field(default_factory=dict)  # jobs, as "finished" or "cancelled"
    gone_rows: list[GoneRow] = field(default_factory=list)
    reports: dict[int, Report] = field(default_factory=dict)  # by entry, of the open steps
    reports_apart: bool = False  # in a table other than the routes
    held: dict[str, None] = field(default_factory=dict)  # the jobs on hold
    begun: list[str] = field(default_factory=list)  # the orders whose own status says so
    further_machines: list[str] = field(default_factory=list)  # that only a report names
    # Where a row's name stands for several jobs: an order for its parts, a product for its orders.
    members: dict[Table, dict[str, list[str]]] = field(default_factory=dict)
    parts: dict[str, list[str]] = field(default_factory=dict)
    products: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    tables: list[Table] = field(init=False)

    def __post_init__(self) -> None:
        self.tables = list(self.row_jobs)

    def place_of(self, machine: str) -> str:
        if machine not in self.machines:
            return next(one.where for one in self.reports.values() if one.machine == machine)
        return (self.machine_cells or self.durations).place(self.machines.index(machine))

    def pick(self, entries: Sequence[int]) -> None:
        """Keeps `entries`, in that order and as often."""
        for name in ("jobs", "machines", "is_alternative", "is_running", "positions"):
            if (values := getattr(self, name)) is not None:
                setattr(self, name, [values[entry] for entry in entries])
        if reports := self.reports:
            self.reports = {new: reports[old] for new, old in enumerate(entries) if old in reports}
        self.durations = self.durations.pick(entries)
        self.machine_cells = self.machine_cells and self.machine_cells.pick(entries)
        self.steps = self.steps and self.steps.pick(entries)

    def jobs_named(self, table: Table, name: str) -> list[str]:
        return self.members.get(table, {}).get(name, [name])

    def beside(self, column: int, role: str) -> Entries:
        """For each entry, the cell of `column` in the row of its duration."""
        return self.durations.table.take_column(column, role).pick(self.durations.rows)

    def of_steps(self, role: str) -> list[Entries]:
        """Each column of `role` that holds anything for the steps, with a cell for each entry."""
        found = []
        for own in (self.durations, self.machine_cells):
            is_apart = own and own.table is not self.durations.table
            if own is None or not own.table.has(role) or not (own is self.durations or is_apart):
                continue
            if own.table.has("operation") if is_apart else self.rows_are_steps:
                for column in own.table.with_role(role):
                    if not all(map(is_blank, set(own.table.cells(column)))):
                        found.append(own.table.take_column(column, role).pick(own.rows))
        return found

    @cached_property
    def rows_are_steps(self) -> bool:
        """Whether the other cells in a duration's row speak of its step, not of its job."""
        if self.durations.table.has("task"):
            return True
        if self.has_a_row_each or (self.steps and self.steps.table is self.durations.table):
            return True
        rows = zip(self.durations.rows, self.jobs, strict=True)
        return len(set(rows)) == len(self.jobs) - sum(self.is_alternative or ())


class Routes(NamedTuple):
    """Each job's entries of `Operations` in the order of its steps, and the steps' labels."""

    entries: dict[str, list[int]]
    labels: list[list[str]] | None
    alternatives: dict[int, list[int]]  # the further entries of a step that has several
    is_ordered: bool  # by its labels, and not by its rows

    def in_order(self) -> list[int]:
        return [entry for route in self.entries.values() for entry in route]

    def ways_of(self, step: int) -> list[int]:
        """All the entries of the step that has this first one."""
        return [step, *self.alternatives.get(step, ())]

    def without(self, operations: Operations, steps: set[int]) -> "Routes":
        """It takes the entries of these steps out of `operations` too."""
        if not steps:
            return self
        dropped = {entry for step in steps for entry in self.ways_of(step)}
        kept = [entry for entry in range(len(operations.jobs)) if entry not in dropped]
        new = {old: number for number, old in enumerate(kept)}
        operations.pick(kept)
        routes = {job: [new[s] for s in own if s in new] for job, own in self.entries.items()}
        labels = (
            [label for step, label in zip(route, own, strict=True) if step in new]
            for route, own in zip(self.entries.values(), self.labels or (), strict=False)
        )
        return Routes(
            {job: route for job, route in routes.items() if route},
            list(filter(None, labels)) or None,
            {new[s]: [new[e] for e in own] for s, own in self.alternatives.items() if s in new},
            self.is_ordered,
        )

    def places_among(
        self, operations: Operations, route: list[int], rows: list[GoneRow]
    ) -> list[int]:
        """Where in their job the open steps stand, and then those that are gone."""
        if self.is_ordered and operations.steps:
            labels = [*operations.steps.pick(route).names("step"), *(one.label for one in rows)]
            keys = [key for key in map(sort_key, labels) if key is not None]
            if len(keys) == len(labels):
                return list(map(sorted(keys).index, keys))
        positions = operations.positions or range(len(operations.jobs))
        return [*(positions[entry] for entry in route), *(one.position for one in rows)]


def counts_pieces(table: Table, operations: Operations) -> bool:
    """Whether durations are for some pieces, and `table` says how many pieces there are."""
    return table.has("quantity") and for_some_pieces(operations.durations) is not None


def for_some_pieces(durations: Entries) -> Heading | None:
    """The first heading of `durations` that does not speak of the whole quantity."""
    headings = (durations.table.headings[column] for column in dict.fromkeys(durations.columns))
    return next((own for own in headings if own.pieces), None)
