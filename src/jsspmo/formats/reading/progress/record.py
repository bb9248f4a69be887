"""What replanning needs to know of the reports, in the shop's own numbers."""

from collections.abc import Mapping

from jsspmo.formats.hours import Hours
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.values import Times
from jsspmo.formats.tables.statuses import HOLD
from jsspmo.model.progress import Progress, UnderWay
from jsspmo.model.rules.finished import FinishedWork


def record_of(
    operations: Operations,
    routes: Routes,
    machines: Machines,
    times: Times,
    under_way: list[UnderWay],
    finished: FinishedWork,
    hours: Mapping[int, Hours],
) -> Progress:
    steps = routes.in_order()
    reports = {
        row: operations.reports[step]
        for row, step in enumerate(steps)
        if step in operations.reports and step not in times.running
    }
    moments = [one.start for one in operations.reports.values()]
    moments += [step.end for step in finished.steps]
    has_downtime = any(own.closed for own in hours.values())
    return Progress(
        has_reports=bool(operations.reports or operations.gone_rows),
        is_apart=operations.reports_apart,
        finished_jobs=frozenset(
            one.job for one in operations.gone_rows if one.status == "finished"
        ),
        under_way=tuple(under_way),
        open=tuple(row for row, one in reports.items() if one.status == "open"),
        paused=tuple(row for row, one in reports.items() if one.status in ("running", "paused")),
        current=tuple(row for row, one in reports.items() if one.is_not_over),
        latest=max(filter(None, moments), default=0),
        past_downtime={m: tuple(own.past) for m, own in hours.items() if own.past},
        setups=_setups(operations, routes, machines, times) if has_downtime else {},
        completed_jobs=frozenset(job for job, why in operations.gone.items() if why == "finished"),
        held_jobs=frozenset(job for job, why in operations.gone.items() if why == HOLD),
    )


def _setups(
    operations: Operations, routes: Routes, machines: Machines, times: Times
) -> dict[tuple[int, int], float]:
    setups: dict[tuple[int, int], float] = {}
    for row, step in enumerate(routes.in_order() if times.fixed or times.of_machines else ()):
        ways = [
            (entry, machine)
            for entry in routes.ways_of(step)
            for machine in machines.choices[operations.machines[entry]]
        ]
        if len(ways) > 1:
            setups |= {(row, m): times.parts(step, entry, m)[0] for entry, m in ways}
    return setups
