"""Cells that hold a machine with its duration, as in Saw (3), or a choice of them."""

import re
from functools import lru_cache

from jsspmo.formats.cells.numerals import is_amount
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.tables.table import Entries

_AMOUNT = r"-?\d[\d.,:]{0,20}(?: ?[a-z]{1,7})?"
_MACHINE_AND_TIME = (
    re.compile(rf"[(\[]?(?P<machine>[^,;]+?) ?[,;] ?(?P<time>{_AMOUNT})[)\]]?"),
    re.compile(rf"(?P<machine>.+?) ?[(\[](?P<time>{_AMOUNT})[)\]]"),
    re.compile(rf"(?P<time>{_AMOUNT}) ?[(\[](?P<machine>.+)[)\]]"),
    re.compile(rf"(?P<machine>.+?)(?: ?[:=/] ?| - | )(?P<time>{_AMOUNT})"),
)
_BETWEEN_OPTIONS = re.compile(r" ?(?:\|| or |(?<=[)\]]) ?[/,;]|(?<=\d) ?[/,;](?= ?[^\W\d])) ?")
_MARKED = re.compile(r"[:=(\[] ?\d")


def _pair(text: str) -> tuple[str, str] | None:
    found = next(filter(None, (form.fullmatch(text) for form in _MACHINE_AND_TIME)), None)
    return (found["machine"].strip(), found["time"]) if found else None


@lru_cache(maxsize=4096, typed=True)
def _options(cell: Cell) -> list[tuple[str, str]]:
    text = "" if is_amount(cell) else cell_text(cell)[:2000]
    parts = _BETWEEN_OPTIONS.split(text.strip("{}"))
    if len(parts) < 2 or not all(map(_MARKED.search, parts)):
        parts = [text]
    pairs = [_pair(part[:200]) for part in parts]
    return [pair for pair in pairs if pair] if all(pairs) else []


def is_joined_choice(cell: str) -> bool:
    """Surely so: Mill 2 could be a mere name."""
    return bool(_MARKED.search(cell) and _options(cell))


def split_joined(entries: Entries) -> tuple[list[int], list[str], Entries, list[bool]]:
    """For each option: its entry, machine and duration, and whether it is not its entry's first."""
    options = {cell: _options(cell) for cell in dict.fromkeys(entries.cells)}
    for cell in (cell for cell, found in options.items() if not found):
        raise entries.fault(
            entries.cells.index(cell),
            "step",
            "give its machine and its duration, as in Saw (3); or head the columns with the"
            " machines' names; or keep routes and times on two sheets with those names",
        )
    origins = [entry for entry, cell in enumerate(entries.cells) for _ in options[cell]]
    pairs = [pair for cell in entries.cells for pair in options[cell]]
    durations = entries.pick(origins)._replace(cells=[time for _, time in pairs])
    return origins, [machine for machine, _ in pairs], durations, repeats(origins)


def repeats(origins: list[int]) -> list[bool]:
    return [origin == before for before, origin in zip([-1, *origins], origins, strict=False)]
