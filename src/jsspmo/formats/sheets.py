"""Any table file as sheets of rows of cells."""

from jsspmo._files import PathLike
from jsspmo.formats.delimited import read_delimited
from jsspmo.formats.encoding import decode
from jsspmo.formats.sheet import Sheet
from jsspmo.formats.source import is_zip, naming, read_bytes


def read_sheets(path: PathLike, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, or the one sheet of a text file."""
    with naming(path):
        data = read_bytes(path)
        if is_zip(data):
            from jsspmo.formats.workbook import read_workbook

            return read_workbook(data)
        return [read_delimited(decode(data, encoding)[0])]
