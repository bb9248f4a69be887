"""The forms that every layout is brought to."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from jsspmo.formats.tables.table import MAPPED, Entries, Table


class Layout(NamedTuple):
    """Tables that could be the shop, and how to read them. Less `doubt` is surer."""

    doubt: int
    tables: tuple[Table, ...]
    read: Callable[[], "Operations"]


@dataclass
class Operations:
    """`jobs`, `machines`, `durations` and `steps` have an entry for each operation.

    `tables` are all that were read, and `row_jobs` has the job of each row of those about jobs.
    """

    layout: str
    jobs: list[str]
    machines: list[str]
    durations: Entries
    steps: Entries | None
    row_jobs: dict[Table, list[str]]
    has_a_row_each: bool = False
    machine_cells: Entries | None = None  # where they are not beside the durations
    tables: list[Table] = field(init=False)

    def __post_init__(self) -> None:
        self.tables = list(self.row_jobs)

    def place_of(self, machine: str) -> str:
        return (self.machine_cells or self.durations).place(self.machines.index(machine))


class Routes(NamedTuple):
    """Each job's entries of `Operations` in the order of its steps, and the steps' labels."""

    entries: dict[str, list[int]]
    labels: list[list[str]] | None
    notes: list[str]


def counts_pieces(table: Table, operations: Operations) -> bool:
    """Whether durations are for one piece, and `table` says how many pieces there are."""
    ranks = [table.headings[column].rank for column in table.with_role("quantity")]
    return MAPPED in ranks or (bool(ranks) and operations.durations.heading().per_piece)
