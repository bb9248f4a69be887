"""Which machine each running step is on."""

from collections import defaultdict
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.reading.operations import Operations, Report, Routes
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.reading.rules.families import read_families
from jsspmo.formats.reading.rules.machine_traits import Traits
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.labels import loosely


class RunningStep(NamedTuple):
    machine: int
    possible: list[int]  # the machines that fit the report
    entries: list[int]  # of all its ways, from its first on


def unknown_machines(operations: Operations, machines: Machines) -> list[str]:
    """Those that a step is reported to be running on, and that no route has."""
    reported = (one.machine for one in operations.reports.values() if one.status == "running")
    return [name for name in dict.fromkeys(reported) if name and not machines.find(name)]


def pin_running_steps(
    operations: Operations,
    routes: Routes,
    branches: Branches,
    machines: Machines,
    traits: Traits,
    quantities: dict[str, float],
) -> dict[int, RunningStep]:
    """By entry. Each becomes the only entry of its step, which is the first of its job."""
    if not any(flags := operations.is_running or []):
        return {}
    candidates = {}
    for job, route in routes.entries.items():
        steps = [step for step in route if any(flags[entry] for entry in routes.ways_of(step))]
        if len(steps) == len(route) > 1 and not any(map(_has_figures, _reports(operations, steps))):
            remark(
                f"every step of {shown(job)} is running, which is read as the order's status: all"
                " are planned as open"
            )
            for entry in (entry for step in steps for entry in routes.ways_of(step)):
                operations.reports.pop(entry, None)
        elif steps:
            candidates[steps[0]] = _entries_by_machine(operations, routes, machines, steps[0])
            if steps[1:]:
                remark(
                    f"{shown(job)} has several running steps, but only one can be under way: what"
                    " is left of the later ones is planned as open"
                )

    def sureness(step: int) -> tuple[int, float]:
        """Of two on one machine, the one that began later is there now."""
        start = operations.reports[step].start
        return len(candidates[step]), float("inf") if start is None else -start

    pinned: dict[int, RunningStep] = {}
    holders: dict[int, list[int]] = defaultdict(list)
    families = {}
    if traits.load_sizes:
        families = dict(zip(routes.in_order(), read_families(operations, routes)[0], strict=True))

    def has_room(machine: int, step: int) -> bool:
        if not holders[machine] or machine in traits.unlimited:
            return True
        load = [*holders[machine], step]
        size = sum(quantities.get(operations.jobs[one], 1) for one in load)
        is_alike = len({loosely(families.get(one, "")) for one in load}) == 1
        return is_alike and size <= traits.load_sizes.get(machine, -1)

    numbers = {job: number for number, job in enumerate(routes.entries)}
    for step in sorted(candidates, key=sureness):
        able, where = candidates[step], operations.reports[step].where
        free = [machine for machine in able if has_room(machine, step)]
        if not free:
            other = operations.reports[holders[next(iter(able))][0]].where
            remark(
                f"{where}: the step is running, but so is that in {other}, on the same machine:"
                " what is left of it is planned as open"
            )
            continue
        if len(free) > 1:
            names = [machines.names[machine] for machine in free]
            remark(
                f"{where}: the step is running on one of {listed(names)}, and {names[0]} is"
                " assumed, unless a kept plan knows better: name its machine"
            )
        entry, job = able[free[0]], operations.jobs[step]
        holders[free[0]].append(step)
        pinned[entry] = RunningStep(free[0], list(able), routes.ways_of(step))
        if place := routes.entries[job].index(step):
            remark(f"{where}: the step is running out of order, so the earlier ones follow it")
            _put_first(routes, branches, job, numbers[job], place)
        routes.alternatives.pop(step, None)
        routes.entries[job][0] = entry
    return pinned


def _reports(operations: Operations, steps: list[int]) -> list[Report]:
    return [operations.reports[step] for step in steps]


def _has_figures(report: Report) -> bool:
    return report.has_start or (report.share or 1) < 1


def _entries_by_machine(
    operations: Operations, routes: Routes, machines: Machines, step: int
) -> dict[int, int]:
    """On a machine that its route does not list, it takes as long as on the first."""
    assert operations.is_running
    entries = [entry for entry in routes.ways_of(step) if operations.is_running[entry]]
    choices = {entry: machines.choices[operations.machines[entry]] for entry in entries}
    found: dict[int, int] = {}
    # A machine that is named by itself has its own time, before its work centre's.
    for entry in sorted(entries, key=lambda entry: len(choices[entry])):
        found |= {machine: entry for machine in choices[entry] if machine not in found}
    if not (name := operations.reports[step].machine):
        return found
    named = machines.find(name) or machines.choices[name]
    return {m: found[m] for m in named if m in found} or dict.fromkeys(named, entries[0])


def _put_first(routes: Routes, branches: Branches, job: str, number: int, place: int) -> None:
    """Whatever waited for it now waits for what it skipped, too."""
    route = routes.entries[job]
    route.insert(0, route.pop(place))
    if routes.labels:
        routes.labels[number].insert(0, routes.labels[number].pop(place))
    if job not in branches.after:
        return

    def moved(old: int) -> int:
        return 0 if old == place else old + (old < place)

    skipped = branches.after[job].pop(place)
    waits = ({*own, *skipped} if place in own else own for own in branches.after[job])
    branches.after[job] = [[], *(sorted(map(moved, own)) for own in waits)]
    for one, places in branches.followers.items():
        if one.job == job:
            places[:] = map(moved, places)
