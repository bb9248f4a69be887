"""Putting each job's operations in order."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import PEOPLE_ROLES
from jsspmo.formats.tables.labels import Key, in_counted_order, sort_key
from jsspmo.formats.tables.table import Entries

_SERIES = (
    "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
    " ".join("abcdefghijklmnopqrstuvwxyz"),
)


def order_steps(operations: Operations, machines: Machines) -> Routes:
    jobs = list(dict.fromkeys(operations.jobs))
    is_counted = operations.steps is not None
    routes: dict[str, list[int]] = {
        job: [] for job in (in_counted_order(jobs) if is_counted else jobs)
    }
    for entry, job in enumerate(operations.jobs):
        routes[job].append(entry)
    choices = _Choices(operations, machines)
    if any(flags := operations.is_alternative or []):
        for route in routes.values():
            choices.join(route, lambda _, entry: flags[entry])
    labels, is_ordered = None, False
    if operations.steps:
        labels, is_ordered = _put_in_order(routes, operations.steps, choices)
    if (positions := operations.positions) and not is_ordered:
        # A step keeps its label when those before it are finished, so that it is known again.
        texts = operations.steps.names("step") if operations.steps else [""] * len(positions)
        labels = [[f"{positions[e]} {texts[e]}".strip() for e in own] for own in routes.values()]
    if operations.has_a_row_each and not is_ordered:
        operations.notes.append("steps in the order of the rows")
        are_jobs_mixed = _runs(operations.jobs) > len(routes)
        if are_jobs_mixed and _runs(operations.machines) == len(set(operations.machines)):
            doubt = "the rows are sorted by machine and give the order of the steps"
            remark(f"{doubt}: number the steps if that is not their order")
    return Routes(routes, labels, choices.further, is_ordered)


class _Choices:
    """Gathers the entries that are ways to do one step."""

    def __init__(self, operations: Operations, machines: Machines) -> None:
        self._operations, self._machines = operations, machines
        self.further: dict[int, list[int]] = {}

    @cached_property
    def _staff(self) -> list[Sequence[Cell]]:
        """Two rows for one machine are a choice too if they differ in these."""
        roles = (*PEOPLE_ROLES, "crew size", "setter", "tool")
        return [own.cells for role in roles for own in self._operations.of_steps(role)]

    def join(self, route: list[int], is_same_step: Callable[[int, int], bool]) -> None:
        """Leaves only the first entry of each step in `route`."""
        firsts = route[:1]
        for entry in route[1:]:
            if not is_same_step(firsts[-1], entry):
                firsts.append(entry)
                continue
            self._check_differs(firsts[-1], entry)
            self.further.setdefault(firsts[-1], []).extend([entry, *self.further.pop(entry, ())])
        route[:] = firsts

    def _check_differs(self, first: int, entry: int) -> None:
        operations, rows = self._operations, self._operations.durations.rows
        own = self._machines.choices[operations.machines[entry]]
        for other in (first, *self.further.get(first, ())):
            is_alike = own == self._machines.choices[operations.machines[other]]
            is_a_copy = operations.durations.cells[other] == operations.durations.cells[entry]
            if is_a_copy and operations.durations.table.same_step == "once":
                continue
            is_alike = is_alike and all(own[other] == own[entry] for own in self._staff)
            if is_alike and operations.steps and rows[other] != rows[entry]:
                steps = operations.steps
                raise InputError(
                    f"{steps.place(entry)}: job {shown(operations.jobs[entry])} has step"
                    f" {shown(cell_text(steps.cells[entry]))} twice, repeated from"
                    f" {steps.place(other)}: delete one row, or give it its own step number"
                )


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
    routes: dict[str, list[int]], steps: Entries, choices: _Choices
) -> tuple[list[list[str]], bool]:
    """Sorts each job's entries by their labels. Returns the labels, and whether they gave an order.

    Labels that only describe, such as Cut and Drill, leave the rows' order.
    """
    labels, may_join = steps.names("step"), steps.table.same_step != "in turn"
    keys = _keys(set(labels))
    stems = {label: key and key.stem for label, key in keys.items()}
    odd = []
    for route in routes.values():
        own = {stems[labels[entry]] for entry in route}
        if None in own or len(own) > 1:
            odd.append(route)
    if not odd:
        places = list(map(keys.__getitem__, labels))
        for route in routes.values():
            route.sort(key=places.__getitem__)  # type: ignore[arg-type]
            if may_join and len(set(map(places.__getitem__, route))) < len(route):
                choices.join(route, lambda one, other: places[one] == places[other])
        return [_numbered_apart([labels[e] for e in route]) for route in routes.values()], True
    _check_descriptive(steps, [stems[label] for label in labels], odd)
    for route in routes.values():
        choices.join(route, lambda one, other: may_join and "" != labels[one] == labels[other])
    return [_distinct([labels[entry] for entry in route]) for route in routes.values()], False


def _check_descriptive(steps: Entries, stems: list[str | None], odd: list[list[int]]) -> None:
    """Among numbered steps, one without its number is a slip, not a description."""
    numbered = Counter(stem for stem in stems if stem is not None)
    filled = sum(cell != "" for cell in steps.cells)
    usual = max(numbered, key=numbered.__getitem__, default=None)
    if usual is not None and numbered[usual] >= filled / 2:
        entry = next(entry for entry in odd[0] if stems[entry] != usual)
        like = steps.cells[stems.index(usual)]
        raise steps.fault(entry, "step", f"number it like the others, such as {shown(like)}")


def _numbered_apart(labels: list[str]) -> list[str]:
    if len(set(labels)) == len(labels):
        return labels
    seen = Counter[str]()
    for place, label in enumerate(labels):
        seen[label] += 1
        labels[place] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return labels


def _distinct(labels: list[str]) -> list[str]:
    if all(labels) and len(set(labels)) == len(labels):
        return labels
    return [f"{position} {label}".strip() for position, label in enumerate(labels, 1)]
