"""Output paths, checked before any work is done."""

import os
from collections.abc import Iterable
from typing import Annotated

import typer

from jsspmo._support.files import PathLike, as_path, check_writable
from jsspmo.errors import InputError
from jsspmo.formats.export_headings import is_export

FORCE_HELP = "Replace a file even if it may hold a shop of yours."
Force = Annotated[bool, typer.Option("--force", help=FORCE_HELP)]


def check_outputs(
    outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None], force: bool
) -> None:
    """Each output must be writable, and not an input, another output or the user's own shop."""
    taken = [(path, "an input") for path in inputs if path and os.path.isfile(as_path(path))]
    for output in filter(None, outputs):
        for other, role in taken:
            if _same_file(output, other):
                raise InputError(f"cannot write {output}: it is also {role}; give another name")
        check_writable(output)
        if not force and os.path.exists(as_path(output)) and _is_someones_shop(output):
            raise InputError(
                f"cannot write {output}: it may hold a shop, and jsspmo did not write it; give"
                " another name, or add --force to replace it"
            )
        taken.append((output, "another output"))


def _is_someones_shop(path: PathLike) -> bool:
    from jsspmo.formats.recognition import may_hold_a_shop  # it loads every reader

    return may_hold_a_shop(path, is_ours=is_export)


def _same_file(one: PathLike, other: PathLike) -> bool:
    first, second = (os.path.realpath(as_path(path)) for path in (one, other))
    try:
        return os.path.samefile(first, second)
    except OSError:
        return os.path.normcase(first) == os.path.normcase(second)
