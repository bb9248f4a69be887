"""Adding waits, assemblies, setups, shifts and downtime to the shop."""

import operator

from jsspmo._support.text import counted
from jsspmo.formats.draft import Draft
from jsspmo.formats.tables.converter import Converter
from jsspmo.formats.tables.operations import Operations, Routes
from jsspmo.formats.tables.rules.downtime import read_downtime
from jsspmo.formats.tables.rules.headers import Rules
from jsspmo.formats.tables.rules.machines import Machines
from jsspmo.formats.tables.rules.needs import read_needs
from jsspmo.formats.tables.rules.setups import read_setups
from jsspmo.formats.tables.rules.shifts import read_shifts
from jsspmo.formats.tables.table import filled_columns


def add_rules(
    draft: Draft,
    operations: Operations,
    routes: Routes,
    machines: Machines,
    rules: Rules,
    converter: Converter,
) -> None:
    assert draft.options
    running = draft.keywords.get("running", ())
    draft.keywords["lags"] = _lags(operations, routes, converter)
    draft.keywords["predecessors"] = read_needs(operations, routes, running) or None
    draft.keywords |= read_setups(rules, operations, routes, machines, converter)
    draft.shifts = read_shifts(rules, machines, draft.options)
    draft.downtime = read_downtime(rules["downtime"], machines, converter)
    if routes.alternatives or any(len(own) > 1 for own in machines.choices.values()):
        choices = sum(isinstance(step, dict) for job in draft.jobs for step in job)
        operations.notes.append(f"{counted(choices, 'step')} with a choice of machines")
    operations.notes += [f"times in {converter.unit}"] * bool(converter.unit) + [*converter.notes]


def _lags(operations: Operations, routes: Routes, converter: Converter) -> list[list[float]] | None:
    """A wait and a move after one step add up."""
    table, total = operations.durations.table, None
    if not table.has("lag") or not operations.rows_are_steps:
        return None
    columns = [c for c in table.with_role("lag") if c not in table.used]
    table.used |= dict.fromkeys(columns, "wait after")
    for entries, _ in filled_columns(table, "lag"):
        if entries.columns[0] in columns:
            times = converter.lengths(entries.pick(operations.durations.rows), "wait")
            total = list(map(operator.add, total, times)) if total else times
    if not total or not any(total):
        return None
    for first, others in routes.alternatives.items():
        total[first] = max(total[entry] for entry in (first, *others))
    return [[total[entry] for entry in route] for route in routes.entries.values()]
