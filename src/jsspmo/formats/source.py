"""A file's bytes, within the size limit, and what kind of file they are."""

from pathlib import Path
from typing import IO, Any

from jsspmo._support.files import PathOrFile, as_path, is_open_file, why_not
from jsspmo.errors import InputError
from jsspmo.formats.refusals import MAX_BYTES, too_large

_OTHER_KINDS = {
    b"%PDF": "a PDF: export the table as .xlsx or CSV instead",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"\xfd7zXZ": "compressed with xz: unpack it first",
    b"7z\xbc\xaf": "a 7z archive: unpack it first",
    b"\x89PNG": "a picture: export the table as .xlsx or CSV instead",
    b"\xff\xd8\xff": "a picture: export the table as .xlsx or CSV instead",
    b"{\\rtf": "rich text: save it as plain text",
}


def read_stream(stream: IO[Any], most: int) -> bytes | None:
    """What is left of it, or None if that is more than `most` bytes. Text is given as UTF-8."""
    data = bytearray()
    try:
        while chunk := stream.read(2**20):
            if not isinstance(chunk, str | bytes | bytearray | memoryview):
                getattr(chunk, "close", lambda: None)()  # or a coroutine would warn
                raise InputError("its read() gives no bytes or text: give an ordinary open file")
            data += chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
            if len(data) > most:
                return None
    except UnicodeError:
        raise InputError('it is open as text, but is none in that encoding: use "rb"') from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read: {why_not(error, 'reading')}") from None
    if not data and _stands_past_its_start(stream):
        raise InputError("the open file stands at its end: call its seek(0) first")
    return bytes(data)


def _stands_past_its_start(stream: IO[Any]) -> bool:
    try:
        return stream.tell() > 0
    except (AttributeError, OSError, ValueError):
        return False


def read_bytes(source: PathOrFile) -> bytes:
    data = read_stream(source, MAX_BYTES) if is_open_file(source) else _read_path(as_path(source))
    if data is None:
        raise too_large()
    for mark, kind in _OTHER_KINDS.items():
        if data.startswith(mark):
            raise InputError(f"the file is {kind}")
    return data


def _read_path(file: Path) -> bytes | None:
    try:
        if file.is_dir():
            raise InputError("this is a folder: give a file in it")
        if file.stat().st_size > MAX_BYTES:
            return None
        with file.open("rb") as stream:
            return read_stream(stream, MAX_BYTES)  # a pipe states no size
    except FileNotFoundError:
        raise InputError("there is no such file: check the path") from None
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        raise InputError(f"the file cannot be read: {reason}") from None


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(data: bytes) -> bool:
    """Or another kind of archive, which the reader of workbooks will name."""
    return is_zip(data) or data.startswith(b"\xd0\xcf\x11\xe0")
