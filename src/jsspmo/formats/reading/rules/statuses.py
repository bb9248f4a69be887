"""Which rows are finished, cancelled or running."""

from collections import Counter
from collections.abc import Sequence

from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import GoneRow, Operations
from jsspmo.formats.tables.statuses import GONE, status_of
from jsspmo.formats.tables.table import Entries, Table, filled_in, mapping


def read_statuses(table: Table, rows: Sequence[int]) -> dict[int, str]:
    """Of each of `rows`; empty if the table has none."""
    if not table.has("status"):
        return {}
    entries = table.take_column(table.with_role("status")[0], "status")
    meanings = {cell: status_of(cell) for cell in set(entries.cells)}
    for row in rows:
        if meanings[entries.cells[row]] is None:
            raise entries.fault(
                row,
                "status",
                "write open, running, paused, on hold, finished or cancelled, give its meaning"
                f" under words in a map, or leave the column out with {mapping('status', '')}",
            )
    return {row: str(meanings[entries.cells[row]]) for row in rows}


def has_statuses_of_steps(table: Table) -> bool:
    """Where a step has a row but several durations, a status may be the step's or its order's."""
    if not table.has("status", "job", "operation"):
        return False
    jobs, statuses = (table.cells(table.with_role(role)[0]) for role in ("job", "status"))
    pairs = {(job, own) for job, own in zip(filled_in(jobs), statuses, strict=True) if own != ""}
    return len(pairs) > len(dict(pairs))


def note_statuses(
    operations: Operations,
    statuses: dict[int, str],
    jobs: dict[int, str],
    steps: Entries | None,
    machines: Entries,
) -> None:
    """The arguments are of every row, also of those that `operations` leaves out."""
    if not operations.jobs:
        raise nothing_left()
    live, seen, positions = set(operations.jobs), Counter[str](), {}
    for row, job in jobs.items():
        seen[job] += 1
        positions[row] = seen[job]
        if statuses[row] in GONE:
            label = cell_text(steps.cells[row]) if steps else ""
            machine = cell_text(machines.cells[row])
            operations.gone_rows.append(GoneRow(row, statuses[row], job, seen[job], label, machine))
        if job not in live and operations.gone.get(job) != "finished":
            operations.gone[job] = statuses[row]
    rows = operations.durations.rows
    operations.is_running = [statuses[row] == "running" for row in rows]
    operations.positions = [positions[row] for row in rows]
    if len(rows) < len(jobs):
        operations.notes.append(
            f"left out {counted(len(jobs) - len(rows), 'finished or cancelled step')}"
        )


def nothing_left() -> InputError:
    return InputError("every row is finished or cancelled, so there is nothing to plan")
