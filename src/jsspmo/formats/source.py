"""A file's bytes, within the size limit, and what kind of file they are."""

import contextlib
from collections.abc import Iterator

from jsspmo._files import PathLike, as_path
from jsspmo.errors import InputError
from jsspmo.instance import MAX_OPERATIONS

MAX_BYTES = 256 * 2**20
SAVE_AS = "save it as .xlsx or CSV"

_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password: save it as .xlsx without"
    " a password, or as CSV",
    b"%PDF": "a PDF: export the table as .xlsx or CSV instead",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"\xfd7zXZ": "compressed with xz: unpack it first",
    b"7z\xbc\xaf": "a 7z archive: unpack it first",
    b"\x89PNG": "a picture: export the table as .xlsx or CSV instead",
    b"\xff\xd8\xff": "a picture: export the table as .xlsx or CSV instead",
    b"{\\rtf": "rich text: save it as plain text",
}


def read_bytes(path: PathLike) -> bytes:
    file = as_path(path)
    try:
        if file.is_dir():
            raise InputError("this is a folder: give a file in it")
        if file.stat().st_size > MAX_BYTES:
            raise too_large()
        data = bytearray()
        with file.open("rb") as stream:
            # A pipe states no size.
            while chunk := stream.read(2**20):
                data += chunk
                if len(data) > MAX_BYTES:
                    raise too_large()
    except FileNotFoundError:
        raise InputError("there is no such file: check the path") from None
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        raise InputError(f"the file cannot be read: {reason}") from None
    for mark, kind in _OTHER_KINDS.items():
        if data.startswith(mark):
            raise InputError(f"the file is {kind}")
    return bytes(data)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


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
        raise InputError(one_line(f"{path}: {error}")) from None


def one_line(text: str) -> str:
    """`text` with line breaks and control characters written out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def listed(names: list[str], most: int = 12) -> str:
    """The first few of a user's names, for a message."""
    shown = [name if len(name) <= 40 else name[:37] + "..." for name in names[:most]]
    return ", ".join(shown) + (f" and {len(names) - most:,} more" if len(names) > most else "")
