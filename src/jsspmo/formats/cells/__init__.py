"""From a file's bytes to sheets of cells, and what a cell may say: a number, a date or a shift."""

from jsspmo.formats.cells.delimited import read_delimited
from jsspmo.formats.cells.encoding import decode
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.cells.workbooks import read_workbook
from jsspmo.formats.source import is_workbook


def read_sheets(
    data: bytes, encoding: str | None = None, most_rows: int | None = None
) -> list[Sheet]:
    """The sheets of a workbook, or the one sheet of a text file."""
    if is_workbook(data):
        return read_workbook(data, most_rows)
    return [read_delimited(decode(data, encoding)[0], most_rows)]
