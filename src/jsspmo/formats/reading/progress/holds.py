"""Leaving out the orders that are on hold, and the assemblies that cannot start without them."""

from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.formats.reading.job_values import filled_for_jobs
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.branches import read_branches
from jsspmo.formats.reading.rules.needs import read_needs
from jsspmo.formats.remarks import collecting, remark
from jsspmo.formats.tables.statuses import HOLD, says_hold


def without_holds(operations: Operations, routes: Routes) -> Routes:
    for table in operations.row_jobs:
        if column := table.take("hold"):
            jobs, entries = filled_for_jobs(operations, column)
            marked = zip(jobs, entries.cells, strict=True)
            operations.held |= {job: None for job, cell in marked if says_hold(cell)}
    if not (held := [job for job in routes.entries if job in operations.held]):
        return routes
    waiting = _waiting_for(held, operations, routes)
    if len(held) + len(waiting) == len(routes.entries):
        raise InputError("every order is on hold, or waits for one, so there is nothing to plan")
    further = f". So is what cannot start without it: {listed(waiting)}" if waiting else ""
    remark(f"on hold, and so left out of the plan: {listed(held)}{further}")
    operations.notes.append(f"left out {counted(len(held) + len(waiting), 'order')} for a hold")
    operations.gone |= dict.fromkeys(held + waiting, HOLD)
    return routes.without(operations, {s for job in held + waiting for s in routes.entries[job]})


def _waiting_for(held: list[str], operations: Operations, routes: Routes) -> list[str]:
    jobs, flags = list(routes.entries), operations.is_running
    running = [
        number
        for number, route in enumerate(routes.entries.values())
        if flags and any(flags[entry] for step in route for entry in routes.ways_of(step))
    ]
    with collecting():  # These remarks are made later, of the orders that are left.
        needs, _ = read_needs(operations, routes, read_branches(operations, routes), running)
    assemblies: dict[str, list[str]] = {}
    for job, parts in needs.items():
        for part in parts:
            assemblies.setdefault(jobs[part], []).append(jobs[job])
    stopped, queue = set(held), list(held)
    for part_name in queue:
        new = [job for job in dict.fromkeys(assemblies.get(part_name, ())) if job not in stopped]
        stopped.update(new)
        queue += new
    return queue[len(held) :]
