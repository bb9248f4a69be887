"""Printing. Text is never read as markup, so users' names show as they were typed."""

import contextlib
import re
import sys
from collections.abc import Collection, Mapping, Sequence

from jsspmo.errors import InputError

ROWS_ON_A_TERMINAL = 20
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def emit(text: str) -> None:
    """Text for standard output, as it is."""
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:  # its reader has seen enough
        raise
    except OSError as error:
        raise InputError(f"cannot print the answer: {error.strerror or error}") from error


def say(line: str = "") -> None:
    """A line of the answer, on standard output."""
    emit(_printable(line) + "\n")


def note(line: str) -> None:
    """A line about the work, on standard error, where it stays out of a pipe."""
    with contextlib.suppress(OSError):  # no remark is worth stopping the work for
        print(_printable(line), file=sys.stderr, flush=True)


def warn(line: str) -> None:
    note(f"jsspmo: warning: {line}")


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


def say_columns(columns: Mapping[str, Sequence[str]], left: Collection[int] = (0,)) -> None:
    """A table under its headings, if it has rows. A terminal gets only the first."""
    rows = list(zip(*columns.values(), strict=True))
    shown = rows[:ROWS_ON_A_TERMINAL] if sys.stdout.isatty() else rows
    if rows:
        say_table([list(columns), *shown], left)
    if len(shown) < len(rows):
        say(f"{len(shown)} of {len(rows):,} rows. A pipe or a file gets them all.")


def _printable(text: str) -> str:
    """A line break or an escape sequence in a name must not reach the terminal."""
    return _CONTROLS.sub(" ", text)
