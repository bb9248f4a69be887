"""The rows of a workbook's tables, written as XML: openpyxl takes ten times as long per cell."""

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from functools import cache
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from jsspmo.formats.cells.xlsx_text import to_xlsx
from jsspmo.views._columns import Cell, Columns

_END_OF_ROWS = b"</sheetData>"


def with_rows(
    workbook: bytes, tables: Mapping[str, Columns], style_id: Callable[[Cell], int]
) -> bytes:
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
                    part.writelines(_rows(tables[path], style_id))
                part.write(end + after)
    return content.getvalue()


def _rows(table: Columns, style_id: Callable[[Cell], int]) -> Iterator[bytes]:
    letters = [get_column_letter(number) for number in range(1, len(table) + 1)]
    rest_of = cache(lambda value: f's="{style_id(value)}"{_content(value)}</c>')
    for number, row in enumerate(zip(*table.values(), strict=True), 2):
        cells = zip(letters, map(rest_of, row), strict=True)
        inside = "".join([f'<c r="{letter}{number}" {rest}' for letter, rest in cells])
        yield f'<row r="{number}">{inside}</row>'.encode()


def _content(value: Cell) -> str:
    if value == "":
        return ">"
    if isinstance(value, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(to_xlsx(value))}</t></is>'
    return f"><v>{to_excel(value) if isinstance(value, datetime) else value}</v>"
