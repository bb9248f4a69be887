"""The columns that no rule reads, which are carried to the work list."""

from collections.abc import Sequence

from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import UNCALCULATED, Cell, cell_text
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.tables.table import Table

_MOST_CARRIED = 12


def carried_columns(operations: Operations, routes: Routes) -> dict[str, Sequence[str | float]]:
    """With a cell for each step. The product and the quantity come first."""
    found: dict[str, tuple[Table, int]] = {}
    for table in dict.fromkeys([*operations.row_jobs, operations.durations.table]):
        for column, own in enumerate(table.headings):
            is_spare = own.role != "ignore" and table.used.get(column) in (None, "family", "cost")
            if own.role in ("product", "part"):
                found.setdefault("product", (table, column))
            elif own.role == "quantity" and table in operations.row_jobs:
                found.setdefault("quantity", (table, column))
            elif is_spare and own.text and not own.is_made:
                found.setdefault(own.text, (table, column))
    titles = sorted(found, key=lambda title: {"product": 0, "quantity": 1}.get(title, 2))
    titles = [title for title in titles if any(found[title][0].cells(found[title][1]))]
    del titles[_MOST_CARRIED:]
    order = routes.in_order() if titles else []
    for table, column in map(found.__getitem__, titles):
        table.carried.add(column)
    return {
        title: _for_steps(operations, order, *found[title], title == "quantity") for title in titles
    }


def _for_steps(
    operations: Operations, order: list[int], table: Table, column: int, is_number: bool
) -> list[str | float]:
    cells = table.cells(column)
    shown_as = {cell: _shown(cell, is_number) for cell in set(cells)}
    of_jobs: dict[str, Cell] = {}
    differing = set()
    for name, cell in dict.fromkeys(zip(operations.row_jobs.get(table, ()), cells, strict=False)):
        if cell != "":
            for job in operations.jobs_named(table, name):
                if of_jobs.setdefault(job, cell) != cell:
                    differing.add(job)
    jobs = map(operations.jobs.__getitem__, order)
    if table is not operations.durations.table:
        return [shown_as[of_jobs[job]] if job in of_jobs else "" for job in jobs]
    own = [cells[operations.durations.rows[entry]] for entry in order]
    # What stands on a job's first row alone, where no job has two values, is the job's.
    if not differing and of_jobs and "" in own and cells[0] != "":
        own = [of_jobs.get(job, "") for job in jobs]
    return [shown_as.get(cell, "") for cell in own]


def _shown(cell: Cell, is_number: bool) -> str | float:
    number = parse_number(cell, None) if is_number or not isinstance(cell, str) else None
    if number is not None:
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return "" if cell == UNCALCULATED else cell_text(cell)
