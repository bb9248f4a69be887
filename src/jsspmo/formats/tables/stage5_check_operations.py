"""Refusing operations that need what the model lacks, or whose machines are in doubt."""

import re

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.options import Options
from jsspmo.formats.refusals import flexible
from jsspmo.formats.schema import COLUMNS, noun_of
from jsspmo.formats.tables.labels import lookalikes, sort_key
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.table import MAPPED, Table, filled_columns, mapping

_CHOICE = re.compile(r"\s*(?:[/|,;]|\s(?:or|oder|ou)\s)\s*", re.IGNORECASE)


def check_operations(operations: Operations, options: Options) -> None:
    for table in operations.tables:
        _check_columns(table)
    if "alternative" not in options.columns:
        _check_single_machines(operations)
    _check_spelling(operations)


def _check_columns(table: Table) -> None:
    for role, column in COLUMNS.items():
        for entries, row in filled_columns(table, role) if column.refusal else ():
            heading = entries.heading()
            if role == "setup" and heading.rank == MAPPED:
                continue  # It will be added to the durations.
            ways = {"mapped": mapping(role, heading.text), "left_out": mapping(role, "")}
            raise entries.fault(row, noun_of(role), column.refusal.format(**ways))


def _check_single_machines(operations: Operations) -> None:
    """Saw/Mill is a choice if it names other machines, and M1/M2 is; Wash/Dry may be one."""
    known = dict.fromkeys(operations.machines)
    for name in known:
        parts = _CHOICE.split(name[:200].strip("[]{}"))
        if len(parts) < 2 or not all(parts):
            continue
        stems = {key and key.stem for key in map(sort_key, parts)}
        are_alike = None not in stems and len(stems) == 1
        named = sum(part in known for part in parts)
        is_worded = re.search(r"\||\sor\s", name, re.IGNORECASE)
        if are_alike or is_worded or named >= (len(parts) if "," in name else 1):
            place = operations.place_of(name)
            raise flexible(f"{place} gives a choice of machines, {shown(name)}")


def _check_spelling(operations: Operations) -> None:
    """A machine spelt two ways would do two things at once."""
    if pair := lookalikes(dict.fromkeys(operations.machines)):
        first, second = map(operations.place_of, pair)
        raise InputError(
            f"{second}: the machine is {shown(pair[1])}, but {shown(pair[0])} in {first}: spell"
            " them alike, or give clearly different names to different machines"
        )
