"""Output paths, checked before any work is done."""

import os
from collections.abc import Iterable

from jsspmo._support.files import PathLike, as_path, check_writable
from jsspmo.errors import InputError


def check_outputs(outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None]) -> None:
    """Each output must be writable, and neither an input nor another output."""
    taken = [(path, "an input") for path in inputs if path and os.path.isfile(as_path(path))]
    for output in filter(None, outputs):
        for other, role in taken:
            if _same_file(output, other):
                raise InputError(f"cannot write {output}: it is also {role}; give another name")
        check_writable(output)
        taken.append((output, "another output"))


def _same_file(one: PathLike, other: PathLike) -> bool:
    first, second = (os.path.realpath(as_path(path)) for path in (one, other))
    try:
        return os.path.samefile(first, second)
    except OSError:
        return os.path.normcase(first) == os.path.normcase(second)
