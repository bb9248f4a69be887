"""Users' names and counts, made fit for a message, a label or a cell."""

import re

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Where lists are written with semicolons, Excel starts a new cell at each one.
_BEFORE_A_FORMULA = re.compile(r"""(?:^|;)(?=[\s"]*[-=+@'])""")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: list[str], most: int = 12) -> str:
    """The first few of a user's names, for a message."""
    shown = [name if len(name) <= 40 else name[:37] + "..." for name in names[:most]]
    return ", ".join(shown) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def one_line(name: str) -> str:
    """A name without the characters that a cell, a label or a terminal cannot hold."""
    return _UNPRINTABLE.sub(" ", name)


def escaped(text: str) -> str:
    """`text` with line breaks and control characters written out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def guarded(name: str) -> str:
    """With an apostrophe before whatever a spreadsheet might take for a formula."""
    return _BEFORE_A_FORMULA.sub(r"\g<0>'", name)
