"""Printing. Text is never read as markup, so users' names show as they were typed."""

import re
import sys
from collections.abc import Collection, Sequence

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(line: str = "") -> None:
    """A line of the answer, on standard output."""
    print(_printable(line), flush=True)


def note(line: str) -> None:
    """A line about the work, on standard error, where it stays out of a pipe."""
    print(_printable(line), file=sys.stderr, flush=True)


def say_table(rows: Sequence[Sequence[str]], left: Collection[int] = ()) -> None:
    """Aligned columns, to the right unless listed in `left`. No cell is ever cut or wrapped."""
    from rich.cells import cell_len

    cells = [list(map(_printable, row)) for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        padded = (
            cell + gap if column in left else gap + cell
            for column, (cell, gap) in enumerate(zip(row, gaps, strict=True))
        )
        say("  ".join(padded).rstrip())


def _printable(text: str) -> str:
    """A line break or an escape sequence in a name must not reach the terminal."""
    return _CONTROLS.sub(" ", text)
