"""Which orders wait for which."""

from collections import defaultdict
from collections.abc import Collection

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.reading.rules.job_names import JobNames
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.table import Entries, filled_columns, mapping, says_nothing


def read_needs(
    operations: Operations, routes: Routes, branches: Branches, running: Collection[int]
) -> tuple[dict[int, list[int]], dict[str, list[str]]]:
    """Each job's predecessors, by number; and for each finished job, those that waited for it."""
    columns = [
        ("successor" if own == "successor" else "predecessor", entries)
        for table in operations.tables
        for own in ("predecessor", "after", "successor")
        for entries, _ in filled_columns(table, own)
    ]
    if not columns:
        return {}, {}
    reader, numbers = (
        _Reader(operations, routes, branches),
        {job: n for n, job in enumerate(routes.entries)},
    )
    needs: dict[int, list[int]] = defaultdict(list)
    assemblies: dict[str, list[str]] = defaultdict(list)
    for role, entries in columns:
        for pair in reader.pairs(role, entries):
            job, part = pair if role == "predecessor" else pair[::-1]
            if job not in numbers:
                continue
            if part not in numbers:
                assemblies[part].append(job)
            elif numbers[job] in running:
                remark(
                    f"{shown(job)} needs {shown(part)}, but is running already, so it does not wait"
                )
            else:
                needs[numbers[job]].append(numbers[part])
    return needs, assemblies


class _Reader:
    def __init__(self, operations: Operations, routes: Routes, branches: Branches) -> None:
        self.operations, self.routes, self.branches = operations, routes, branches
        self.names = JobNames(operations, routes)
        self.places = {  # of each entry in its job
            entry: place
            for route in routes.entries.values()
            for place, first in enumerate(route)
            for entry in (first, *routes.alternatives.get(first, ()))
        }

    def pairs(self, role: str, entries: Entries) -> list[tuple[str, str]]:
        """Each job with another that its cell names."""
        operations, table = self.operations, entries.table
        if table is operations.durations.table and operations.rows_are_steps:
            rows = [(row, operations.jobs[e], e) for e, row in enumerate(operations.durations.rows)]
        else:
            names = enumerate(operations.row_jobs.get(table, ()))
            rows = [
                (row, job, -1) for row, name in names for job in operations.jobs_named(table, name)
            ]
        filled = {cell for cell in set(entries.cells) if not says_nothing(cell)}
        rows = [
            own for own in rows if own[1] in self.routes.entries and entries.cells[own[0]] in filled
        ]
        is_of_orders = entries.heading().role != "after"
        table.used[entries.columns[0]] = "needs" if role == "predecessor" else "goes into"
        found: dict[tuple[str, str], int] = {}
        for row, job, entry in rows:
            for name in self.names.in_cell(cell_text(entries.cells[row])):
                if entry >= 0 and not is_of_orders and (job, name) in self.branches.own_names:
                    continue
                for other in self._others(name, job, entries, row, role):
                    place = self.places.get(entry, 0) if role == "predecessor" else 0
                    found[job, other] = min(found.get((job, other), place), place)
        is_open = self.routes.entries.__contains__
        for job, other in (pair for pair, place in found.items() if place and is_open(pair[1])):
            remark(
                f"a later step of {shown(job)} needs {shown(other)}, but only a whole job can"
                " wait, so its first step does"
            )
        return [*found, *self._of_finished(entries)] if role == "successor" else list(found)

    def _of_finished(self, entries: Entries) -> list[tuple[str, str]]:
        """Each finished job with another that its cell names. A slip there no longer matters."""
        operations = self.operations
        return [
            (job, other)
            for row, own in enumerate(operations.row_jobs.get(entries.table, ()))
            for job in operations.jobs_named(entries.table, own)
            if operations.gone.get(job) == "finished" and not says_nothing(entries.cells[row])
            for name in self.names.in_cell(cell_text(entries.cells[row]))
            for other in self.names.jobs_of(name)
        ]

    def _others(self, name: str, job: str, entries: Entries, row: int, role: str) -> list[str]:
        if not (others := self.names.jobs_of(name)) or others == [job]:
            remedy = f"{shown(name)} is no other order; correct it, or leave the column out with"
            raise entries.fault(row, role, f"{remedy} {mapping(role, '')}")
        for other in others:
            if self.operations.gone.get(other) == "cancelled" and role == "predecessor":
                remark(
                    f"{shown(job)} needs {shown(other)}, which is cancelled, so it does not wait"
                )
        return [other for other in others if other != job]
