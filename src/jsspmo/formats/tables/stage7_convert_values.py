"""Turning the cells into numbers in one unit of time, and the operations into a shop."""

from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.schema import COLUMNS, JOB_ROLES
from jsspmo.formats.tables.converter import Converter
from jsspmo.formats.tables.job_values import find_cells, per_job
from jsspmo.formats.tables.labels import in_natural_order
from jsspmo.formats.tables.operations import Operations, Routes, counts_pieces
from jsspmo.formats.tables.table import MAPPED, is_blank, mapping
from jsspmo.model.time_units import SECONDS_PER_UNIT


def convert_values(operations: Operations, ordered: Routes, options: Options) -> Draft:
    routes, notes = ordered.entries, list(ordered.notes)
    is_per_piece = any(counts_pieces(table, operations) for table in operations.row_jobs)
    cells = find_cells(operations.row_jobs, JOB_ROLES + ("quantity",) * is_per_piece)
    converter = Converter(options, operations.durations, (found.entries for found in cells))
    durations = converter.durations(operations.durations)
    if quantities := per_job("quantity", routes, cells, converter):
        pieces = dict(zip(routes, quantities, strict=True))
        durations = [t * pieces[job] for t, job in zip(durations, operations.jobs, strict=True)]
        notes.append("durations multiplied by the quantity")
    elif any(table.has("quantity") for table in operations.tables):
        notes.append("durations are for the whole quantity (if per piece, map the quantity column)")
    if setups := _setups(operations, converter):
        durations = [time + setup for time, setup in zip(durations, setups, strict=True)]
        notes.append("setup times added to the durations")
    converter.work = sum(durations)
    job_values = {
        column.keyword: per_job(role, routes, cells, converter)
        for role, column in COLUMNS.items()
        if column.keyword
    }
    machines = in_natural_order(list(dict.fromkeys(operations.machines)))
    index = {machine: number for number, machine in enumerate(machines)}
    pairs = list(zip(map(index.__getitem__, operations.machines), durations, strict=True))
    return Draft(
        [[pairs[entry] for entry in route] for route in routes.values()],
        job_names=list(routes),
        machine_names=machines,
        operation_names=ordered.labels,
        job_values=job_values,
        time_unit=converter.unit if converter.unit in SECONDS_PER_UNIT else None,
        notes=[
            *notes,
            *([f"times in {converter.unit}"] if converter.unit else []),
            *converter.notes,
        ],
    )


def _setups(operations: Operations, converter: Converter) -> list[float] | None:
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
            times = dict(zip(rows, converter.durations(setups.pick(rows), "setup"), strict=True))
            return [times.get(row, 0.0) for row in range(len(setups.cells))]
    return None
