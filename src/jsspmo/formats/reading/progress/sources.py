"""The reports that each kind of table holds, by step."""

from collections import defaultdict
from collections.abc import Iterator

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.job_values import filled_for_jobs
from jsspmo.formats.reading.layouts.operation_rows import job_names
from jsspmo.formats.reading.operations import Operations, Report, Routes
from jsspmo.formats.reading.progress.finding import StepFinder
from jsspmo.formats.reading.progress.reports import ReportReader, in_turn
from jsspmo.formats.reading.rules.job_names import step_key
from jsspmo.formats.reading.rules.statuses import has_statuses_of_steps
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import PROGRESS_ROLES
from jsspmo.formats.tables.statuses import GONE, HOLD, says_hold, status_of
from jsspmo.formats.tables.table import Table, is_blank, says_nothing

Reports = dict[int, Report]


def of_routes(operations: Operations, routes: Routes, reader: ReportReader) -> Reports:
    table, rows = operations.durations.table, operations.durations.rows
    if operations.machine_cells and not operations.rows_are_steps:
        table, rows = operations.machine_cells.table, operations.machine_cells.rows
    has_statuses = operations.is_running is not None or has_statuses_of_steps(table)
    is_of_steps = operations.rows_are_steps or table.has("operation")
    if table.is_by_product or table.has("task") or not is_of_steps:
        return {}
    if not (has_statuses or any(map(table.has, PROGRESS_ROLES))):
        return {}
    by_row = reader.read(table, sorted(set(rows)), has_statuses)
    if machines := table.take("actual machine"):
        operations.gone_rows = [
            one._replace(machine=cell_text(machines.cells[one.row]) or one.machine)
            for one in operations.gone_rows
        ]
    reports = {}
    for step in routes.in_order():
        own = [by_row[rows[entry]] for entry in routes.ways_of(step) if rows[entry] in by_row]
        if own:
            reports[step] = next((one for one in own if one.status not in ("", "open")), own[0])
    for step, report in reports.items():
        if report.status == HOLD:
            operations.held[operations.jobs[step]] = None
    return reports


def of_orders(operations: Operations, routes: Routes, finder: StepFinder) -> Reports:
    """The steps before an order's current one are finished."""
    reports: Reports = {}
    known: dict[str, int] = {}
    for table in operations.row_jobs:
        if (column := table.take("current step")) is None:
            continue
        jobs, entries = filled_for_jobs(operations, column)
        for entry, job in enumerate(jobs):
            route, text = routes.entries.get(job, []), cell_text(entries.cells[entry])
            steps, status = finder.steps(job, text), status_of(text)
            if not steps and status != "finished":
                is_past = finder.gone_row(job, text) is not None
                if route and not (is_past or says_nothing(text) or status == "open"):
                    raise entries.fault(
                        entry, "current step", f"{shown(job)} has no such step; correct or clear it"
                    )
                continue
            if len(steps) > 1:
                remark(
                    f"{shown(job)} comes to {shown(text)} several times, and the first is taken",
                    "current steps that an order comes to several times",
                )
            place = route.index(steps[0]) if steps else len(route)
            if known.setdefault(job, place) != place:
                raise entries.fault(entry, "current step", f"{shown(job)} has another; keep one")
            operations.reports_apart = True
            reports |= dict.fromkeys(route[:place], Report(entries.place(entry), "finished"))
            # Its current step may be waiting or running, but no later one has begun.
            reports |= dict.fromkeys(route[place + 1 :], Report(entries.place(entry), "open"))
            reports |= dict.fromkeys(steps[:1], Report(entries.place(entry), is_not_over=True))
    return reports


def of_table(
    table: Table, operations: Operations, routes: Routes, finder: StepFinder, reader: ReportReader
) -> Iterator[tuple[int, Report]]:
    """A row that names no step and no machine speaks for its whole order."""
    if not table.indices:
        return
    operations.reports_apart = True
    orders, blank = job_names(table), [""] * len(table.indices)
    products, labels = (
        own.names(role) if (own := table.take(role)) else blank for role in ("product", "operation")
    )
    holds, strays, visited = table.take("hold"), [], set[int]()
    reports = reader.read(table, range(len(orders)), table.has("status"))
    histories: dict[tuple[tuple[str, ...], str], list[Report]] = defaultdict(list)
    for row, (order, product, label) in enumerate(zip(orders, products, labels, strict=True)):
        report, jobs = reports.get(row, Report(table.place(row))), finder.jobs(order, product)
        if holds and says_hold(holds.cells[row]):
            operations.held |= dict.fromkeys(jobs)
        if row in reports:
            subject = report.machine if is_blank(label) else step_key(label)
            histories[tuple(jobs), subject].append(report)
        if not is_blank(label):
            steps = [step for job in jobs for step in finder.steps(job, label)]
        elif report.machine:
            steps = [step for job in jobs for step in finder.steps_on(job, report.machine)]
        elif jobs and report.status in (*GONE, "open"):
            yield from ((step, report) for job in jobs for step in routes.entries.get(job, ()))
            continue
        else:
            steps = []
        if len({operations.jobs[step] for step in steps}) > 1:
            raise table.need("job").fault(row, "job", "it has several parts; add a column Product")
        if steps and row in reports:
            # Of several visits to one machine, each row is the next.
            step = next((step for step in steps if step not in visited), steps[-1])
            visited.add(step)
            yield step, report
        elif steps:
            continue
        elif gone := [at for job in jobs if (at := finder.gone_row(job, label)) is not None]:
            one = operations.gone_rows[gone[0]]
            operations.gone_rows[gone[0]] = one._replace(
                machine=report.machine or one.machine, end=report.end
            )
        elif (
            report.status != HOLD
            and row in reports
            and not (jobs and set(jobs) <= operations.gone.keys())
        ):
            what = f" step {label}" if label else f" on {report.machine}" if report.machine else ""
            strays.append((row, f"{order}{what}" if jobs else order))
    for (own_jobs, _), history in histories.items():
        # A later status lifts a hold, but a mere booking does not.
        if [one.status for one in in_turn(history) if one.status][-1:] == [HOLD]:
            operations.held |= dict.fromkeys(own_jobs)
    if strays:
        names = listed(list(dict.fromkeys(name for _, name in strays)))
        remark(
            f"{table.place(strays[0][0])}: the progress of {names} fits no step of the routes, so"
            " it is ignored"
        )
