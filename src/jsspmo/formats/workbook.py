"""Excel workbooks, through openpyxl."""

import bisect
import io
import re
import unicodedata
import warnings
import zipfile
from datetime import date, datetime, time, timedelta
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from jsspmo.errors import InputError
from jsspmo.formats.sheet import BLANKS, MAX_CELLS, MAX_ROWS, UNCALCULATED, Cell, Sheet
from jsspmo.formats.source import MAX_BYTES, SAVE_AS, too_large, too_many

_LAST_ROW = 2**20
# What openpyxl's streaming reader leaves out is found in the sheet's XML.
_MERGE = re.compile(rb"mergeCell ref=[\"']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})")
_BARE_FORMULA = re.compile(
    rb'c r="([A-Z]{1,3}\d{1,7})"(?![^<>]{0,99}t="str")[^<>]{0,99}>\s{0,99}<(?:\w{1,9}:)?f\b'
    rb"[^<>]*+(?:(?<=/)>|>[^<]*+</(?:\w{1,9}:)?f>)\s{0,99}(?:<v ?/>|<v></v>)?\s{0,99}</"
)
_HIDDEN_ROW = re.compile(rb'<row [^<>]{0,200}hidden="(?:1|true)"')
_FILLED_ROW_END = re.compile(rb"</(?:v|is)></c>(?:<c [^<>]{0,99}/>)*+</row>")
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # openpyxl warns of the styles and extensions that it drops.
            warnings.filterwarnings("ignore", module="openpyxl")
            _check_archive(archive)
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            return _sheets(book, archive)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged file fails in zipfile, zlib, expat or openpyxl alike.
        raise InputError(f"the workbook is damaged or cut off: open it and {SAVE_AS}") from error


def _check_archive(archive: zipfile.ZipFile) -> None:
    # zipfile never unpacks more than a member's stated size.
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise too_large()
    names = archive.namelist()
    for kind, found in (
        ("an OpenDocument (.ods) file", "content.xml" in names),
        ("a binary (.xlsb) workbook", "xl/workbook.bin" in names),
        ("a Numbers file", any(name.endswith(".iwa") for name in names)),
        ("a Word document", "word/document.xml" in names),
    ):
        if found:
            raise InputError(f"the file is {kind}: {SAVE_AS}")
    if "[Content_Types].xml" not in names:
        raise InputError("the file is a zip archive, not a workbook: unpack it first")
    for name in names:
        with archive.open(name) as member:
            # Entities could grow the XML past the size limit; no spreadsheet program writes them.
            if name.endswith((".xml", ".rels")) and b"<!DOCTYPE" in member.read(4096):
                raise InputError(f"the workbook declares XML entities: open it and {SAVE_AS}")


def _sheets(book: Any, archive: zipfile.ZipFile) -> list[Sheet]:
    sheets, room = [], MAX_CELLS
    for worksheet in book.worksheets:
        xml = archive.read(worksheet._worksheet_path)
        if xml.count(b"</row>") > MAX_ROWS and len(_FILLED_ROW_END.findall(xml)) > MAX_ROWS:
            raise too_many("rows")
        merges = [range_boundaries(found.decode()) for found in _MERGE.findall(xml)]
        formulas = _BARE_FORMULA.findall(xml) if re.search(rb"[<:]f[ >]", xml) else []
        hidden_rows = len(_HIDDEN_ROW.findall(xml))
        del xml
        rows, room = _rows(worksheet, room)
        for reference in formulas:
            number, column = coordinate_to_tuple(reference.decode())
            room -= _put(rows.setdefault(number, []), column, UNCALCULATED)
            if room < 0:
                raise too_many("cells")
        numbers = sorted(rows)
        room = _fill_merges(rows, numbers, merges, room)
        hidden = worksheet.sheet_state != "visible"
        cells = [rows[number] for number in numbers]
        sheets.append(Sheet(worksheet.title, cells, numbers, None, hidden, hidden_rows))
    return sheets


def _rows(worksheet: Any, room: int) -> tuple[dict[int, list[Cell]], int]:
    """The filled rows by number, and how many more cells may be read."""
    worksheet.reset_dimensions()  # Exports often state a wrong size.
    rows = {}
    for number, cells in enumerate(worksheet.iter_rows(), 1):
        room -= len(cells) + 1
        if room < 0 or number > _LAST_ROW:
            raise too_many("cells")
        row = ["" if cell.value is None else _cell(cell) for cell in cells]
        while row and row[-1] == "":
            row.pop()
        if row:
            rows[number] = row
    return rows, room


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, str):
        if "_x00" in value:
            value = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value).replace("\0", "")
        return unicodedata.normalize("NFC", value.strip(BLANKS))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        # The format 000 shows 7 as 007, and the name is what the user sees.
        shape = cell.number_format if cell.has_style else ""
        return str(value).zfill(len(shape)) if re.fullmatch("00+", shape) else value
    if isinstance(value, time):
        return _whole_seconds(datetime.combine(date.min, value) - datetime.min)
    if isinstance(value, timedelta):
        return _whole_seconds(value)
    if isinstance(value, datetime):
        if value.year == 1900 and not re.search("[dy]", cell.number_format, re.IGNORECASE):
            # 26 hours in the format h:mm come back as a day in January 1900.
            return _whole_seconds(value - datetime(1899, 12, 31 if value.month < 3 else 30))
        return datetime.min + _whole_seconds(value.replace(tzinfo=None) - datetime.min)
    if isinstance(value, date):
        return datetime.combine(value, time())
    return float(value)


def _whole_seconds(span: timedelta) -> timedelta:
    """Drops the noise of storing times as fractions of a day."""
    noise = min(span.microseconds, 10**6 - span.microseconds) <= 5000
    return timedelta(span.days, span.seconds + round(span.microseconds / 1e6)) if noise else span


def _put(row: list[Cell], column: int, cell: Cell) -> int:
    """Sets a cell, with columns counted from 1. Returns how many cells the row gained."""
    gained = max(0, column - len(row))
    row.extend([""] * gained)
    row[column - 1] = cell
    return gained


def _fill_merges(
    rows: dict[int, list[Cell]], numbers: list[int], merges: list[Any], room: int
) -> int:
    """A cell merged downwards holds for each row that it spans."""
    for left, top, _, bottom in merges:
        first = rows.get(top, [])
        if left <= len(first):
            below = numbers[bisect.bisect(numbers, top) : bisect.bisect(numbers, bottom)]
            for number in below:
                room -= 1 + _put(rows[number], left, first[left - 1])
                if room < 0:
                    raise too_many("cells")
    return room
