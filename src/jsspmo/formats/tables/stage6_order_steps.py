"""Putting each job's operations in order."""

import itertools
import re
import warnings
from collections import Counter
from collections.abc import Sequence

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.tables.labels import Key, in_counted_order, sort_key
from jsspmo.formats.tables.operations import Operations, Routes
from jsspmo.formats.tables.table import Entries, filled_columns, mapping, says_nothing

_SERIES = (
    "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
    " ".join("abcdefghijklmnopqrstuvwxyz"),
)


def order_steps(operations: Operations) -> Routes:
    jobs = list(dict.fromkeys(operations.jobs))
    is_counted = operations.steps is not None
    routes: dict[str, list[int]] = {
        job: [] for job in (in_counted_order(jobs) if is_counted else jobs)
    }
    for entry, job in enumerate(operations.jobs):
        routes[job].append(entry)
    labels, is_ordered, notes = None, False, []
    if operations.steps:
        labels, is_ordered = _put_in_order(routes, operations.steps, operations.machines)
    if operations.has_a_row_each and not is_ordered:
        notes.append("steps in the order of the rows")
        are_jobs_mixed = _runs(operations.jobs) > len(routes)
        if are_jobs_mixed and _runs(operations.machines) == len(set(operations.machines)):
            doubt = "the rows are sorted by machine and give the order of the steps"
            warnings.warn(f"{doubt}: number the steps if that is not their order", stacklevel=2)
    _check_predecessors(operations, routes, labels)
    return Routes(routes, labels, notes)


def _runs(values: list[str]) -> int:
    return sum(1 for _ in itertools.groupby(values))


def _keys(labels: set[str]) -> dict[str, Key | None]:
    lower = {label.lower() for label in labels}
    for series in map(str.split, _SERIES):
        if lower == set(series[: len(lower)]):
            return {label: Key("", ((series.index(label.lower()), ""),)) for label in labels}
    if all(re.fullmatch(r"\d{1,9}\.\d{1,9}", label) for label in labels) and any(
        label.endswith(".10") and label[:-2] + "9" in labels for label in labels
    ):
        # An outline: 1.10 follows 1.9.
        return {label: sort_key(label.replace(".", "-")) for label in labels}
    return {label: sort_key(label) for label in labels}


def _put_in_order(
    routes: dict[str, list[int]], steps: Entries, machines: Sequence[str]
) -> tuple[list[list[str]], bool]:
    """Sorts each job's entries by their labels. Returns the labels, and whether they gave an order.

    Labels that only describe, such as Cut and Drill, leave the rows' order.
    """
    labels = steps.names("step")
    keys = _keys(set(labels))
    stems = {label: key and key.stem for label, key in keys.items()}
    odd = []
    for route in routes.values():
        own = {stems[labels[entry]] for entry in route}
        if None in own or len(own) > 1:
            odd.append(route)
    if not odd:
        places = list(map(keys.__getitem__, labels))
        for job, route in routes.items():
            route.sort(key=places.__getitem__)  # type: ignore[arg-type]
            for one, other in itertools.pairwise(route):
                if places[one] == places[other]:
                    raise _repeated(job, steps, one, other, machines)
        return [[labels[entry] for entry in route] for route in routes.values()], True
    _check_descriptive(steps, [stems[label] for label in labels], odd)
    for job, route in routes.items():
        for one, other in itertools.pairwise(route):
            if labels[one] and labels[one] == labels[other]:
                raise _repeated(job, steps, one, other, machines)
    return [_distinct([labels[entry] for entry in route]) for route in routes.values()], False


def _check_descriptive(steps: Entries, stems: list[str | None], odd: list[list[int]]) -> None:
    """Among numbered steps, one without its number is a slip, not a description."""
    numbered = Counter(stem for stem in stems if stem is not None)
    filled = sum(cell != "" for cell in steps.cells)
    for usual, count in numbered.most_common(1):
        if count >= filled / 2:
            entry = next(entry for entry in odd[0] if stems[entry] != usual)
            like = steps.cells[stems.index(usual)]
            raise steps.fault(entry, "step", f"number it like the others, such as {shown(like)}")


def _distinct(labels: list[str]) -> list[str]:
    if all(labels) and len(set(labels)) == len(labels):
        return labels
    return [f"{position} {label}".strip() for position, label in enumerate(labels, 1)]


def _repeated(
    job: str, steps: Entries, one: int, other: int, machines: Sequence[str]
) -> InputError:
    (label,) = steps.pick([other]).names("step")
    twice = (
        f"{steps.place(other)}: job {shown(job)} has step {shown(label)} twice, repeated from"
        f" {steps.place(one)}"
    )
    if machines[one] == machines[other]:
        return InputError(f"{twice}: delete one row, or give it its own step number")
    return InputError(
        f"{twice}, on {shown(machines[one])} and {shown(machines[other])}: give each its own step"
        " number, or keep one, as alternative machines (a flexible job shop) are not read from"
        " tables yet"
    )


def _check_predecessors(
    operations: Operations, routes: dict[str, list[int]], labels: list[list[str]] | None
) -> None:
    """A column of predecessors may only repeat what the routes say."""
    rows, table = operations.durations.rows, operations.durations.table
    for entries, _ in filled_columns(table, "predecessor"):
        row_labels = table.cells(0)
        for job, (name, route) in enumerate(routes.items()):
            # The ways to name the step before, of which the first step has none.
            allowed: set[str] = set()
            for position, entry in enumerate(route):
                cell = entries.cells[rows[entry]]
                if cell_text(cell) not in allowed and not says_nothing(cell):
                    raise entries.fault(
                        rows[entry],
                        "predecessor",
                        "an operation can only wait for the step before it in its job; leave the"
                        f" column out with {mapping('predecessor', '')}",
                    )
                label = labels[job][position] if labels else str(position + 1)
                allowed = {label, f"{name}-{label}", operations.machines[entry]}
                allowed.add(cell_text(row_labels[rows[entry]]))
