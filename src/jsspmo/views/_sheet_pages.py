"""How a sheet of an exported workbook is printed: on A4, and one page wide."""

import itertools
from collections.abc import Sequence
from typing import Any

from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break

# In points.
HEADER_HEIGHT = 38
_DIGIT = 5.5
_SHORT_SIDE, _LONG_SIDE = 595, 842
_SIDE_MARGINS, _TOP_AND_BOTTOM = 58, 108

_LEAST_UPRIGHT_SCALE = 0.8
_MOST_PAGE_BREAKS = 1023  # what Excel takes from a file, though its specification says 1,026


def set_up_pages(sheet: Any, digits: float, row_height: float) -> int:
    """For a table that is so many digits wide. Returns how many rows are sure to fit a page."""
    width = digits * _DIGIT
    is_upright = width * _LEAST_UPRIGHT_SCALE <= _SHORT_SIDE - _SIDE_MARGINS
    across, down = (_SHORT_SIDE, _LONG_SIDE) if is_upright else (_LONG_SIDE, _SHORT_SIDE)
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
    sheet.page_setup.orientation = "portrait" if is_upright else "landscape"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_margins = PageMargins(
        left=0.4, right=0.4, top=0.8, bottom=0.7, header=0.4, footer=0.4
    )
    sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = row_height, True
    scale = min(1, (across - _SIDE_MARGINS) / width)
    # Programs differ a little in their fonts, and so in their scale.
    return int((0.92 * (down - _TOP_AND_BOTTOM) / scale - HEADER_HEIGHT) / row_height)


def break_pages(sheet: Any, owners: Sequence[object], shared_rows: int) -> None:
    """Between the lists of two owners, unless both fit a page of `shared_rows`."""
    last_row, filled, breaks = 1, 0, []
    for _, rows in itertools.groupby(owners):
        count = len(list(rows))
        if filled and filled + count > shared_rows:
            breaks.append(last_row)
            filled = 0
        last_row, filled = last_row + count, filled + count
    for row in breaks[:_MOST_PAGE_BREAKS]:
        sheet.row_breaks.append(Break(id=row))
