"""Excel workbooks. openpyxl reads their list of sheets and their styles."""

import io
import warnings
import zipfile
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.xml.constants import ARC_STYLE, SHARED_STRINGS
from openpyxl.xml.functions import fromstring

from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.cells.xlsx_cells import SheetReader, read_shared_texts
from jsspmo.formats.cells.xlsx_text import from_xlsx
from jsspmo.formats.refusals import MAX_BYTES, SAVE_AS, too_large


def read_workbook(data: bytes, most_rows: int | None = None) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
        return _sheets(ExcelReader(io.BytesIO(data), read_only=True, keep_links=False), most_rows)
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


def _sheets(parts: Any, most_rows: int | None) -> list[Sheet]:
    with parts.archive as archive:
        with warnings.catch_warnings():
            # openpyxl warns of the styles and extensions that it drops.
            warnings.filterwarnings("ignore", module="openpyxl")
            parts.read_manifest()
            parts.read_workbook()
            formats = _number_formats(archive)
            listed = list(parts.parser.find_sheets())
        texts = []
        if (part := parts.package.find(SHARED_STRINGS)) is not None:
            with archive.open(part.PartName[1:]) as xml:
                texts = read_shared_texts(xml)
        reader = SheetReader(texts, formats, parts.wb.epoch)
        sheets, paths = [], set(archive.namelist())
        for sheet, link in listed:
            # A part that is listed twice is read once, so the limit on size holds.
            if link.target in paths:
                paths.remove(link.target)
                with archive.open(link.target) as xml:
                    hidden = sheet.state not in (None, "visible")
                    sheets.append(reader.read(xml, from_xlsx(sheet.name), hidden, most_rows))
    return sheets


def _number_formats(archive: zipfile.ZipFile) -> list[str]:
    """Of each cell style."""
    if ARC_STYLE not in archive.namelist():
        return []
    styles = Stylesheet.from_tree(fromstring(archive.read(ARC_STYLE)))
    formats = BUILTIN_FORMATS | dict(enumerate(styles.number_formats, BUILTIN_FORMATS_MAX_SIZE))
    return [formats.get(style.numFmtId, "General") for style in styles.cell_styles]
