"""A colour for each job. It follows from the name alone, so it is the same in every plan."""

import re
import zlib
from collections.abc import Iterable

from jsspmo.views._style import JOB_COLOURS

_LAST_NUMBER = re.compile(r"([0-9]{1,9})[^0-9]*$")


def job_colours(names: Iterable[str]) -> list[str]:
    return [JOB_COLOURS[_number_of(name) % len(JOB_COLOURS)] for name in names]


def _number_of(name: str) -> int:
    """Orders that are numbered in a row take the colours in turn, which spreads them best."""
    found = _LAST_NUMBER.search(name)
    rest = name[: found.start(1)] + name[found.end(1) :] if found else name
    return zlib.crc32(rest.encode(errors="replace")) + (int(found[1]) if found else 0)
