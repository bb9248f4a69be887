"""What the finished rows leave behind: their waits, and the families on their machines."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.operations import GoneRow, Operations, Routes
from jsspmo.formats.reading.progress.reports import actual_times
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.waits import read_waits
from jsspmo.model.rules.finished import FinishedStep, begun_part_of


def read_finished_steps(
    operations: Operations,
    routes: Routes,
    machines: Machines,
    converter: Converter,
    families: Mapping[GoneRow, str],
    assemblies: Mapping[str, list[str]],
    branches: Branches,
) -> list[FinishedStep]:
    """Those that may matter. `assemblies` has the jobs that wait for each finished one."""
    ends = _ends(operations, converter)
    if not (gone := operations.gone_rows):
        return []
    followers = _followers(operations, routes, assemblies, branches)
    rows = [one.row for one in followers]
    waits = dict(zip(followers, read_waits(operations, rows, converter, of_past=True), strict=True))
    steps = []
    for one in gone:
        label = _label(one, operations, routes)
        end = ends.get(one.row) if one.end is None else one.end
        if one.status == "cancelled":
            steps.append(FinishedStep(one.job, label, is_cancelled=True))
        elif one in followers or one in families or end is not None:
            able = machines.find(one.machine) or ()
            steps.append(
                FinishedStep(
                    one.job,
                    label,
                    machine=able[0] if len(able) == 1 else None,
                    family=families.get(one) or None,
                    end=end,
                    lag=waits.get(one, 0.0),
                    followers=followers.get(one, ()),
                )
            )
    return steps


def left_by_paused_steps(
    operations: Operations,
    routes: Routes,
    machines: Machines,
    keywords: Mapping[str, Any],
    running: Collection[int],
) -> Iterator[FinishedStep]:
    """Each has left its family on the machine that it is reported to have been on."""
    if not (keywords.get("setups") and operations.reports and routes.labels):
        return
    for (job, route), labels, own in zip(
        routes.entries.items(), routes.labels, keywords["families"], strict=True
    ):
        for place, step in enumerate(route):
            report = operations.reports.get(step)
            if report and report.status in ("running", "paused") and step not in running:
                able = machines.find(report.machine or operations.machines[step]) or ()
                family = own[place] if isinstance(own, list) else own
                end = report.start if report.end is None else report.end
                if len(able) == 1 and end is not None:
                    yield FinishedStep(job, begun_part_of(labels[place]), able[0], family, end)


def _label(one: GoneRow, operations: Operations, routes: Routes) -> str:
    """The one that it had while it was open."""
    if one.name:
        return one.name
    if routes.is_ordered or (one.label and not operations.positions):
        return one.label
    return f"{one.position} {one.label}".strip()


def _ends(operations: Operations, converter: Converter) -> dict[int, float | None]:
    """By row."""
    table = operations.durations.table
    if not (operations.rows_are_steps and (operations.positions or operations.gone_rows)):
        return {}
    if table.is_by_product:
        return {}
    rows = [one.row for one in operations.gone_rows if one.status == "finished"]
    return actual_times(table, rows, "actual end", converter)


def _followers(
    operations: Operations, routes: Routes, assemblies: Mapping[str, list[str]], branches: Branches
) -> dict[GoneRow, tuple[int, ...]]:
    """For each finished row that an open step comes right after, the numbers of those steps."""
    numbers = {entry: number for number, entry in enumerate(routes.in_order())}
    by_job = defaultdict(list)
    for one in operations.gone_rows:
        if one.status == "finished" and (one.job in routes.entries or one.job in assemblies):
            by_job[one.job].append(one)
    followers = {
        one: tuple(numbers[routes.entries[one.job][place]] for place in places)
        for one, places in branches.followers.items()
    }
    for job, rows in by_job.items():
        if job in branches.after:
            continue
        route = routes.entries.get(job, [])
        places = routes.places_among(operations, route, rows)
        # From the first on, so that each gap between open steps is left with its last.
        last = {}
        for place, one in sorted(zip(places[len(route) :], rows, strict=True)):
            last[sum(own < place for own in places[: len(route)])] = one
        # A running step may have gone to the front.
        in_order = [entry for _, entry in sorted(zip(places, route, strict=False))]
        for gap, one in last.items():
            if gap < len(route):
                followers[one] = (numbers[in_order[gap]],)
            elif not route:
                followers[one] = tuple(numbers[routes.entries[to][0]] for to in assemblies[job])
    return followers
