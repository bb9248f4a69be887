"""The rows of a workbook's tables, written as XML: openpyxl takes ten times as long per cell."""

import io
import zipfile
from collections.abc import Callable, Container, Iterator, Mapping
from datetime import datetime
from functools import cache
from typing import NamedTuple
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from jsspmo.formats.cells.xlsx_text import to_xlsx
from jsspmo.views._columns import Cell, Columns

StyleId = Callable[[str, Cell], int]  # of a cell under a heading

_END_OF_ROWS = b"</sheetData>"


class Rows(NamedTuple):
    table: Columns
    hidden: Container[int]  # by their numbers on the sheet


def with_rows(workbook: bytes, tables: Mapping[str, Rows], style_id: StyleId) -> bytes:
    """`workbook` with each table under the header row of the sheet at its path."""
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for path in source.namelist():
            before, end, after = source.read(path).partition(_END_OF_ROWS)
            with target.open(path, "w") as part:
                part.write(before)
                if path in tables:
                    part.writelines(_rows(*tables[path], style_id))
                part.write(end + after)
    return content.getvalue()


def _rows(table: Columns, hidden: Container[int], style_id: StyleId) -> Iterator[bytes]:
    letters = [get_column_letter(number) for number in range(1, len(table) + 1)]
    rest_of = cache(lambda title, value: f's="{style_id(title, value)}"{_content(value)}</c>')
    for number, row in enumerate(zip(*table.values(), strict=True), 2):
        cells = zip(letters, map(rest_of, table, row), strict=True)
        inside = "".join([f'<c r="{letter}{number}" {rest}' for letter, rest in cells])
        state = ' hidden="1"' if number in hidden else ""
        yield f'<row r="{number}"{state}>{inside}</row>'.encode()


def _content(value: Cell) -> str:
    if value == "":
        return ">"
    if isinstance(value, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(to_xlsx(value))}</t></is>'
    return f"><v>{to_excel(value) if isinstance(value, datetime) else value}</v>"
