"""The refusals that every reader shares."""

import contextlib
from collections.abc import Iterator

from jsspmo._support.files import PathLike
from jsspmo._support.text import escaped
from jsspmo.errors import InputError
from jsspmo.model.arguments import MAX_OPERATIONS

MAX_BYTES = 256 * 2**20
SAVE_AS = "save it as .xlsx or CSV"


def too_large() -> InputError:
    limit = MAX_BYTES // 2**20
    return InputError(f"the file is over {limit} MB once unpacked, the limit: split it up")


def too_many(what: str = "operations") -> InputError:
    return InputError(
        f"the file has too many {what}: the limit is {MAX_OPERATIONS:,} operations; split it up"
    )


@contextlib.contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Puts the file's name before each InputError, and keeps the message on one line."""
    try:
        yield
    except InputError as error:
        raise InputError(escaped(f"{path}: {error}")) from None
