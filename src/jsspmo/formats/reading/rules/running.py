"""Which machine each running step is on."""

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.table import mapping


def pin_running_steps(
    operations: Operations, routes: Routes, machines: Machines, shared: set[int]
) -> dict[int, int]:
    """The machine of each running entry. Each becomes the only entry of its step.

    Several may be on each of the `shared` machines.
    """
    if not any(flags := operations.is_running or []):
        return {}
    entries = []
    for job, route in routes.entries.items():
        ways = [
            [e for e in (first, *routes.alternatives.get(first, ())) if flags[e]] for first in route
        ]
        if len(route) > 1 and all(ways):
            remark(
                f"every step of {shown(job)} is running, which is read as the order's status: all"
                " are planned as open"
            )
        elif ways[0]:
            routes.alternatives.pop(route[0], None)
            route[0] = ways[0][0]
            entries.append(route[0])
            if any(ways[1:]):
                remark(
                    f"{shown(job)} has several running steps, but only one can be under way: the"
                    " later ones are planned as open"
                )
        elif any(ways):
            entry = next(own[0] for own in ways if own)
            raise _refusal(operations, entry, "an earlier step of its job is not finished")
    pinned: dict[int, int] = {}
    holders: dict[int, int] = {}
    for entry in sorted(entries, key=lambda e: len(machines.choices[operations.machines[e]])):
        able = machines.choices[operations.machines[entry]]
        free = [machine for machine in able if machine not in holders or machine in shared]
        if not free:
            other = operations.durations.place(holders[able[0]])
            raise _refusal(operations, entry, f"so is that in {other}, on the same machine")
        pinned[entry], holders[free[0]] = free[0], entry
        if len(free) > 1:
            names = [machines.names[machine] for machine in free]
            remark(
                f"{operations.durations.place(entry)}: the step is running on one of"
                f" {listed(names)}, and {names[0]} is assumed: name its machine"
            )
    return pinned


def _refusal(operations: Operations, entry: int, why: str) -> InputError:
    return InputError(
        f"{operations.durations.place(entry)}: the step is running, but {why}: correct a status, or"
        f" leave the column out with {mapping('status', '')}"
    )
