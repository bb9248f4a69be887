"""The order of labels such as Op2 and Op10, and names that look like slips."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from jsspmo.formats.cells.numerals import parse_number

_LABEL = re.compile(r"(\D{0,60}?)[\W_]{0,3}(\d{1,15})(.{0,200})", re.DOTALL)


class Key(NamedTuple):
    """Labels with one `stem` sort by `place`: Op2 comes before Op10."""

    stem: str
    place: tuple[tuple[float, str], ...]


def sort_key(label: str) -> Key | None:
    if (number := parse_number(label)) is not None:
        return Key("", ((number, ""),))
    if parts := _LABEL.fullmatch(label.casefold()):
        runs = re.findall(r"(\d{1,15})(\D*)", parts[2] + parts[3])
        return Key(parts[1], tuple((float(digits), text.strip()) for digits, text in runs))
    return None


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


def loosely(name: str) -> str:
    """Equal for names that differ only in letter case, width, spaces or a final full stop."""
    key = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    return key.removesuffix(".0").rstrip(".")


def lookalikes(names: Iterable[str]) -> tuple[str, str] | None:
    first_spelling: dict[str, str] = {}
    for name in names:
        if (other := first_spelling.setdefault(loosely(name), name)) != name:
            return other, name
    return None
