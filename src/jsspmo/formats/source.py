"""A file's bytes, within the size limit, and what kind of file they are."""

from jsspmo._support.files import PathLike, as_path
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


def is_workbook(data: bytes) -> bool:
    """Or another kind of archive, which the reader of workbooks will name."""
    return is_zip(data) or data.startswith(b"\xd0\xcf\x11\xe0")
