"""How the nearest plans of a search that found none are marked as such."""

from collections.abc import Sequence

from jsspmo._support.text import counted, one_line
from jsspmo.formats.export_headings import NEAREST
from jsspmo.model.result import Result

GIVEN_UP = "given_up"  # among a result's options: a sentence for each rule that its shop lacks
NEAREST_PLAN = "Nearest plan, breaks rules"
NEAREST_COLUMN = NEAREST, "breaks rules"  # its heading, and each of its cells
_MOST_NAMED = 20


def given_up_in(result: Result) -> list[str]:
    stored = result.options.get(GIVEN_UP)
    return [one_line(str(text)) for text in stored] if isinstance(stored, list | tuple) else []


def nearest_lines(given_up: Sequence[str]) -> list[str]:
    """A heading and a line for each rule; none for an ordinary result."""
    if not given_up:
        return []
    lines = [f"{text[:1].upper()}{text[1:]}." for text in given_up[:_MOST_NAMED]]
    if len(given_up) > _MOST_NAMED:
        lines.append(f"And {len(given_up) - _MOST_NAMED:,} more.")
    return [
        "No plan was found that keeps every rule. The plans here give up"
        f" {counted(len(given_up), 'rule')}. In the nearest:",
        *lines,
    ]
