"""How far each order is: from a table of progress, from columns of the routes, or of the orders."""

from collections import defaultdict

from jsspmo._support.text import counted, listed
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.operations import GoneRow, Operations, Report, Routes
from jsspmo.formats.reading.progress.finding import StepFinder
from jsspmo.formats.reading.progress.reports import ReportReader, added_up
from jsspmo.formats.reading.progress.sources import Reports, of_orders, of_routes, of_table
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.statuses import nothing_left
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.statuses import GONE
from jsspmo.formats.tables.table import Found

_BEGUN = ("running", "paused", "finished")


def read_progress(
    operations: Operations, routes: Routes, machines: Machines, found: Found, converter: Converter
) -> Routes:
    """Returns the routes that are left, and notes the reports of their steps in `operations`."""
    finder = StepFinder(operations, routes, machines)
    reader = ReportReader(operations, converter)
    reports = of_routes(operations, routes, reader)
    implied = of_orders(operations, routes, finder)
    apart: dict[int, list[Report]] = defaultdict(list)
    for table in found.of_kind("progress"):
        for step, report in of_table(table, operations, routes, finder, reader):
            apart[step].append(report)
    reports |= {step: added_up(own) for step, own in apart.items()}
    reports = implied | {step: reader.settled(own, step) for step, own in reports.items()}
    reports |= {step: own for step, own in implied.items() if not reports[step].status}
    if operations.reports_apart:
        _imply_earlier_steps(operations, routes, reports)
    _remark_on_other_machines(operations, routes, finder, reports)
    if not (reports or operations.reports_apart):
        if operations.begun and operations.is_running is None:
            remark(
                f"the status of {listed(operations.begun)} is running, but no step's status says"
                " how far: all their steps are planned as open"
            )
        return routes
    routes = _with_labels(operations, routes)
    _note_reports(operations, routes, reports)
    gone = {step for step, report in reports.items() if report.status in GONE}
    if gone:
        operations.notes.append(
            f"{counted(len(gone), 'step')} finished or cancelled by the progress"
        )
    routes = routes.without(operations, gone)
    if not routes.entries:
        raise nothing_left()
    return routes


def _imply_earlier_steps(operations: Operations, routes: Routes, reports: Reports) -> None:
    """A floor often reports only the last step that an order has reached."""
    if any(map(operations.of_steps, ("after", "after step"))):
        return
    jobs = []
    for job, route in routes.entries.items():
        begun = [
            p for p, step in enumerate(route) if step in reports and reports[step].status in _BEGUN
        ]
        if skipped := [step for step in route[: max(begun, default=0)] if step not in reports]:
            reports |= dict.fromkeys(skipped, Report("", "finished"))
            jobs.append(job)
    if jobs:
        remark(
            f"the progress of {listed(jobs)} lacks steps before one that has begun, so they are"
            " taken to be finished: list them as open if they are not"
        )


def _remark_on_other_machines(
    operations: Operations, routes: Routes, finder: StepFinder, reports: Reports
) -> None:
    for step, report in reports.items():
        if (
            report.status in _BEGUN
            and report.machine
            and not finder.may_be_on(step, report.machine)
        ):
            remark(
                f"{report.where}: the route of {operations.jobs[step]} does not list"
                f" {report.machine} for this step, but the report is taken as it is",
                "reports of a machine that the route does not list",
            )
    jobs = [
        job
        for job, route in routes.entries.items()
        if (done := [step in reports and reports[step].status == "finished" for step in route])
        and any(
            done[place] and _is_open(reports.get(route[place - 1]))
            for place in range(1, len(route))
        )
    ]
    if jobs and not any(map(operations.of_steps, ("after", "after step"))):
        remark(
            f"a step of {listed(jobs)} was finished out of order: earlier ones are still planned"
        )


def _is_open(report: Report | None) -> bool:
    return report is None or report.status not in GONE


def _with_labels(operations: Operations, routes: Routes) -> Routes:
    """A step keeps its label when those before it are finished, so that it is known again."""
    if operations.positions is None:
        operations.positions = [0] * len(operations.jobs)
        for route in routes.entries.values():
            for position, step in enumerate(route, 1):
                for entry in routes.ways_of(step):
                    operations.positions[entry] = position
    if routes.labels:
        return routes
    positions = operations.positions
    return routes._replace(
        labels=[[str(positions[step]) for step in route] for route in routes.entries.values()]
    )


def _note_reports(operations: Operations, routes: Routes, reports: Reports) -> None:
    assert routes.labels and operations.positions
    flags = operations.is_running = operations.is_running or [False] * len(operations.jobs)
    for (job, route), labels in zip(routes.entries.items(), routes.labels, strict=True):
        for step, name in zip(route, labels, strict=True):
            if (report := reports.get(step)) is None:
                continue
            ways = routes.ways_of(step)
            if report.status in GONE:
                operations.gone_rows.append(_gone(operations, ways, name, report))
                continue
            operations.reports |= dict.fromkeys(ways, report)
            # Where a step has a row for each machine, the one that is running says which.
            if report.status != "running" or report.machine or not any(flags[e] for e in ways):
                for entry in ways:
                    flags[entry] = report.status == "running"
        statuses = {reports[step].status if step in reports else "" for step in route}
        if statuses <= set(GONE):
            operations.gone[job] = "finished" if "finished" in statuses else "cancelled"


def _gone(operations: Operations, ways: list[int], name: str, report: Report) -> GoneRow:
    assert operations.positions
    step = ways[0]
    label = operations.steps.pick([step]).names("step")[0] if operations.steps else ""
    machine = report.machine or (operations.machines[step] if len(ways) == 1 else "")
    place = operations.jobs[step], operations.positions[step], label
    return GoneRow(
        operations.durations.rows[step], report.status, *place, machine, name, report.end
    )
