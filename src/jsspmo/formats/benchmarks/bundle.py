"""The bundled benchmark instances."""

import csv
import re
from functools import cache
from importlib import resources
from typing import NamedTuple

_FOLDER = "jsspmo._instances"


class Entry(NamedTuple):
    name: str
    jobs: int
    machines: int
    makespan_lower_bound: int
    makespan_best_known: int
    in_paper: bool
    authors: str


@cache
def catalogue() -> dict[str, Entry]:
    _, *rows = csv.reader(read_text("catalogue", ".csv").splitlines())
    return {
        name: Entry(name, int(jobs), int(machines), int(bound), int(best), paper == "1", authors)
        for name, jobs, machines, bound, best, paper, authors in rows
    }


def bundled_name(name: str) -> str | None:
    """The catalogue's spelling of `name`, which may differ in case and leading zeros."""
    parts = re.fullmatch(r"([a-z]+)0*([0-9]{1,2})", name.strip().lower())
    spellings = (parts[1] + parts[2], parts[1] + parts[2].zfill(2)) if parts else ()
    return next((spelling for spelling in spellings if spelling in catalogue()), None)


def read_text(name: str, suffix: str = ".txt") -> str:
    return (resources.files(_FOLDER) / (name + suffix)).read_text(encoding="utf-8")
