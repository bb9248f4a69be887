"""What the finished rows leave behind: their waits, and the families on their machines."""

from collections import defaultdict
from collections.abc import Mapping

from jsspmo.formats.reading.converter import Converter, is_a_whole_day
from jsspmo.formats.reading.job_values import date_and_time
from jsspmo.formats.reading.operations import GoneRow, Operations, Routes
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.waits import read_waits
from jsspmo.formats.remarks import remark
from jsspmo.model.rules.finished import FinishedStep
from jsspmo.model.time_units import SECONDS_PER_UNIT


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
        if one.status == "cancelled":
            steps.append(FinishedStep(one.job, label, is_cancelled=True))
        elif one in followers or one in families or one.row in ends:
            able = machines.find(one.machine) or ()
            steps.append(
                FinishedStep(
                    one.job,
                    label,
                    machine=able[0] if len(able) == 1 else None,
                    family=families.get(one) or None,
                    end=ends.get(one.row),
                    lag=waits.get(one, 0.0),
                    followers=followers.get(one, ()),
                )
            )
    return steps


def _label(one: GoneRow, operations: Operations, routes: Routes) -> str:
    """The one that it had while it was open."""
    if routes.is_ordered or (one.label and not operations.positions):
        return one.label
    return f"{one.position} {one.label}".strip()


def _ends(operations: Operations, converter: Converter) -> dict[int, float]:
    """By row."""
    table = operations.durations.table
    if not (operations.rows_are_steps and (operations.positions or operations.gone_rows)):
        return {}
    entries = date_and_time(table, "actual end") or table.take("actual end")
    if entries is None:
        return {}
    rows = [one.row for one in operations.gone_rows if one.status == "finished"]
    ends = converter.of_the_past(converter.moments, entries.pick(rows), "actual end")
    for row in ends:
        if is_a_whole_day(entries.cells[row]) and converter.unit in SECONDS_PER_UNIT:
            remark("an actual end with no time of day means the end of that day")
            ends[row] += SECONDS_PER_UNIT["d"] / SECONDS_PER_UNIT[converter.unit]
    return ends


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
        for gap, one in last.items():
            if gap < len(route):
                followers[one] = (numbers[route[gap]],)
            elif not route:
                followers[one] = tuple(numbers[routes.entries[to][0]] for to in assemblies[job])
    return followers
