"""The order of jobs and machines, and names that look like slips."""

import re
import unicodedata
from collections.abc import Iterable

from jsspmo._numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.layouts import flexible
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.steps import sort_key

_CHOICE = re.compile(r"\s*(?:[/|,;]|\s(?:or|oder|ou)\s)\s*", re.IGNORECASE)


def in_natural_order(machines: list[str]) -> list[str]:
    """M1, M2, M10 if the names are a series; otherwise as they come."""
    keys = list(map(sort_key, machines))
    if None in keys or len({key.stem for key in keys if key}) > 1:
        return machines
    return [machine for _, machine in sorted(zip(keys, machines, strict=True))]


def in_counted_order(jobs: list[str]) -> list[str]:
    """J1, J2, J3 if the names count the jobs; otherwise as they come."""
    stem = jobs[0].rstrip("0123456789")
    for first in (0, 1):
        counted = [f"{stem}{first + number}" for number in range(len(jobs))]
        if set(counted) == set(jobs):
            return counted
    return jobs


def lookalikes(names: Iterable[str]) -> tuple[str, str] | None:
    """Two different names that differ only in letter case, spaces or a final full stop."""
    first_spelling: dict[str, str] = {}
    for name in names:
        key = "".join(unicodedata.normalize("NFKC", name).casefold().split())
        if (other := first_spelling.setdefault(key.removesuffix(".0").rstrip("."), name)) != name:
            return other, name
    return None


def check_spelling(operations: Operations) -> None:
    """A machine spelt two ways would do two things at once."""
    if pair := lookalikes(dict.fromkeys(operations.machines)):
        first, second = map(operations.place_of, pair)
        raise InputError(
            f"{second}: the machine is {shown(pair[1])}, but {shown(pair[0])} in {first}: spell"
            " them alike, or give clearly different names to different machines"
        )


def check_single_machines(operations: Operations) -> None:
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
