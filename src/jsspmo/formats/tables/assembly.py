"""From the operations of any layout to a shop."""

import itertools
import warnings

from jsspmo._calendar import SECONDS_PER_UNIT
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.tables import job_data, names, unmodelled
from jsspmo.formats.tables.measures import Measures
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.steps import put_in_order
from jsspmo.formats.tables.table import MAPPED, Table, is_blank, mapping

JOB_ROLES = ("release", "due", "weight")


def assemble(operations: Operations, options: Options) -> Draft:
    routes, labels, notes = _routes(operations)
    unmodelled.check_predecessors(operations, routes, labels)
    is_per_piece = any(counts_pieces(table, operations) for table in operations.row_jobs)
    cells = job_data.find_cells(operations.row_jobs, JOB_ROLES + ("quantity",) * is_per_piece)
    measures = Measures(options, operations.durations, (found.entries for found in cells))
    durations = measures.durations(operations.durations)
    if quantities := job_data.per_job("quantity", routes, cells, measures):
        pieces = dict(zip(routes, quantities, strict=True))
        durations = [t * pieces[job] for t, job in zip(durations, operations.jobs, strict=True)]
        notes.append("durations multiplied by the quantity")
    elif any(table.has("quantity") for table in operations.tables):
        notes.append("durations are for the whole quantity (if per piece, map the quantity column)")
    if setups := _setups(operations, measures):
        durations = [time + setup for time, setup in zip(durations, setups, strict=True)]
        notes.append("setup times added to the durations")
    measures.work = sum(durations)
    releases, due, weights = (job_data.per_job(role, routes, cells, measures) for role in JOB_ROLES)
    machines = names.in_natural_order(list(dict.fromkeys(operations.machines)))
    index = {machine: number for number, machine in enumerate(machines)}
    pairs = list(zip(map(index.__getitem__, operations.machines), durations, strict=True))
    return Draft(
        [[pairs[entry] for entry in route] for route in routes.values()],
        job_names=list(routes),
        machine_names=machines,
        operation_names=labels,
        due_dates=due,
        release_dates=releases,
        weights=weights,
        time_unit=measures.unit if measures.unit in SECONDS_PER_UNIT else None,
        notes=[*notes, *([f"times in {measures.unit}"] if measures.unit else []), *measures.notes],
    )


def counts_pieces(table: Table, operations: Operations) -> bool:
    """Whether durations are for one piece, and `table` says how many pieces there are."""
    ranks = [table.headings[column].rank for column in table.with_role("quantity")]
    return MAPPED in ranks or (bool(ranks) and operations.durations.heading().per_piece)


def _routes(
    operations: Operations,
) -> tuple[dict[str, list[int]], list[list[str]] | None, list[str]]:
    """Each job's entries in order, their labels, and notes for the summary."""
    jobs = list(dict.fromkeys(operations.jobs))
    is_counted = operations.steps is not None
    routes: dict[str, list[int]] = {
        job: [] for job in (names.in_counted_order(jobs) if is_counted else jobs)
    }
    for entry, job in enumerate(operations.jobs):
        routes[job].append(entry)
    labels, is_ordered = None, False
    if operations.steps:
        labels, is_ordered = put_in_order(routes, operations.steps, operations.machines)
    if is_ordered or not operations.has_a_row_each:
        return routes, labels, []
    are_jobs_mixed = _runs(operations.jobs) > len(routes)
    if are_jobs_mixed and _runs(operations.machines) == len(set(operations.machines)):
        doubt = "the rows are sorted by machine and give the order of the steps: number the steps"
        warnings.warn(f"{doubt} if that is not their order", stacklevel=2)
    return routes, labels, ["steps in the order of the rows"]


def _runs(values: list[str]) -> int:
    return sum(1 for _ in itertools.groupby(values))


def _setups(operations: Operations, measures: Measures) -> list[float] | None:
    """The setup of each operation, if the user mapped a column to be added."""
    durations = operations.durations
    for table in operations.tables:
        for column in table.with_role("setup"):
            if table.headings[column].rank != MAPPED:
                continue
            if table is not durations.table or not table.has("duration"):
                raise table.fault(
                    "a setup can only be added to the one duration in its row: add it yourself, or"
                    f" leave it out with {mapping('setup', '')}"
                )
            setups = table.take_column(column, "setup").pick(durations.rows)
            rows = [row for row, cell in enumerate(setups.cells) if not is_blank(cell)]
            times = dict(zip(rows, measures.durations(setups.pick(rows), "setup"), strict=True))
            return [times.get(row, 0.0) for row in range(len(setups.cells))]
    return None
