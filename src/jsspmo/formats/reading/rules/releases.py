"""Which releases are a job's, and which are those of single steps."""

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.sheet import Cell
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.job_values import JobCells, date_and_time
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.table import Entries, is_blank, mapping


def set_steps_releases_apart(
    operations: Operations, routes: Routes, branches: Branches, found: list[JobCells]
) -> Entries | None:
    """Leaves only the jobs' own in `found`. Returns the others, with a cell for each entry."""
    table, rows = operations.durations.table, operations.durations.rows
    sources = [own for own in found if own.role == "release"]
    beside = next((own for own in sources if own.entries.table is table), None)
    if beside is None or not operations.rows_are_steps:
        return None
    whole = date_and_time(table, "release") or table.need("release")
    elsewhere = {job for own in sources if own is not beside for job in own.jobs}
    step_rows, of_jobs = set(rows), dict[str, Cell]()
    kept = []
    for entry, (job, cell) in enumerate(zip(beside.jobs, beside.entries.cells, strict=True)):
        route = routes.entries.get(job, ())
        firsts = [
            e
            for place, e in enumerate(route[: None if job in branches.after else 1])
            if not branches.waited_for(job, place)
        ]
        cells = {whole.cells[rows[first]] for first in firsts}
        # A job may have a row of its own above its steps, or a finished one.
        is_above = beside.entries.rows[entry] not in step_rows and all(map(is_blank, cells))
        if (is_above or cells == {cell}) and job not in of_jobs and job not in elsewhere:
            of_jobs[job] = cell
            kept.append(entry)
    if len(kept) == len(beside.jobs):
        return None
    jobs = [beside.jobs[entry] for entry in kept]
    found[found.index(beside)] = JobCells("release", jobs, beside.entries.pick(kept))
    own = whole.pick(rows)
    pairs = zip(operations.jobs, own.cells, strict=True)
    return own._replace(cells=["" if cell == of_jobs.get(job) else cell for job, cell in pairs])


def read_steps_releases(
    operations: Operations,
    routes: Routes,
    apart: Entries | None,
    of_jobs: list[float] | None,
    converter: Converter,
) -> dict[int, float]:
    """By entry, those that are later than their jobs'."""
    found: dict[int, float] = {}
    columns = [*filter(None, [apart]), *operations.of_steps("material")]
    job_releases = dict(zip(routes.entries, of_jobs or (), strict=False)) if columns else {}
    for entries in columns:
        for entry, moment in converter.filled(converter.moments, entries, "release").items():
            if moment > max(job_releases.get(operations.jobs[entry], 0), found.get(entry, 0)):
                found[entry] = moment
                if entries is apart:
                    text = entries.heading().text
                    remark(
                        f"{shown(text)} on a step now holds back that step alone, and in earlier"
                        " releases its whole job: for that, give it on the job's first step, or"
                        f" leave it out with {mapping('ignore', text)}"
                    )
    return found
