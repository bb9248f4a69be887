"""What a reader guessed or left out. `load` warns of each, and the views repeat them."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar

from jsspmo._support.text import escaped

UNREAD = "ignored for the plan:"
_MOST, _MOST_OF_A_KIND = 100, 3
_remarks: ContextVar[dict[str, str] | None] = ContextVar("remarks", default=None)


def remark(text: str, kind: str = "") -> None:
    """One that many rows may earn has a `kind`, so that it does not crowd out the others."""
    if (told := _remarks.get()) is None or (text := escaped(text)) in told:
        return
    if kind and list(told.values()).count(kind) >= _MOST_OF_A_KIND:
        text = f"there are more {kind}"
    told[text if len(told) < _MOST else "there are more remarks than these"] = kind


@contextlib.contextmanager
def collecting() -> Iterator[dict[str, str]]:
    """The remarks made meanwhile on this thread, each once."""
    told: dict[str, str] = {}
    token = _remarks.set(told)
    try:
        yield told
    finally:
        _remarks.reset(token)
