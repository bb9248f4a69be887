"""A shop in several files, or in a folder of them. A file's name serves as a sheet's title."""

import dataclasses
import os
import re
from collections.abc import Sequence
from pathlib import Path

from jsspmo._support.files import PathLike, PathOrFile, as_path, is_open_file, name_of
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.delimited import read_delimited
from jsspmo.formats.cells.sheet import MAX_CELLS, Sheet
from jsspmo.formats.cells.workbooks import read_workbook
from jsspmo.formats.detection import in_columns, text_of
from jsspmo.formats.draft import Draft
from jsspmo.formats.export_headings import is_export
from jsspmo.formats.from_sheets import read_tables
from jsspmo.formats.json_text import is_json
from jsspmo.formats.options import Options
from jsspmo.formats.refusals import MAX_BYTES, naming, too_large, too_many
from jsspmo.formats.remarks import remark
from jsspmo.formats.result_file import is_saved_result
from jsspmo.formats.source import is_workbook, read_bytes

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_OUTPUTS = (".html", ".htm", ".png", ".svg", ".pdf", ".md")
_UNTITLED = re.compile(r"(?:sheet|tabelle|feuil|hoja|foglio|list|blad|arkusz|data) ?\d*", re.I)
_MOST_FILES = 200


def files_of(sources: Sequence[PathLike]) -> list[Path]:
    """With each folder's tables in its place, and each file once."""
    files: dict[str, Path] = {}
    for path in map(as_path, sources):
        for file in _tables_in(path) if os.path.isdir(path) else [path]:
            files.setdefault(os.path.realpath(file), file)
    if not files:
        raise InputError("the folder has no tables, such as .csv or .xlsx files")
    if len(files) > _MOST_FILES:
        raise InputError(f"there are {len(files):,} files, and the limit is {_MOST_FILES}")
    return list(files.values())


def _tables_in(folder: Path) -> list[Path]:
    try:
        # Spreadsheet programs keep a file such as ~$plan.xlsx beside an open one.
        paths = [p for p in folder.iterdir() if not p.name.startswith((".", "~$"))]
    except OSError as error:
        raise InputError(f"the folder cannot be read: {error.strerror}") from None
    paths.sort(key=str)  # Windows sorts paths without their case, which would reorder the jobs
    tables = [path for path in paths if path.suffix.lower() in _TABLES and path.is_file()]
    others = [p for p in paths if p not in tables and p.suffix.lower() not in _OUTPUTS]
    if others := [path for path in others if not is_saved_result(path)]:
        remark(f"in the folder, {listed([path.name for path in others])}: not a table, so ignored")
    return tables


def read_files(sources: Sequence[PathOrFile], options: Options) -> Draft:
    if options.format not in (None, "table"):
        raise InputError(f"format is {options.format}, but only tables can be in several files")
    sheets: list[Sheet] = []
    paths = [as_path(source) for source in sources if not is_open_file(source)]
    files: list[PathOrFile] = [*(files_of(paths) if paths else ()), *filter(is_open_file, sources)]
    size, exports = 0, []
    for number, file in enumerate(files, 1):
        path = Path(name_of(file) or f"sheet {number}")
        with naming(path.name):
            data = read_bytes(file)
            if (size := size + len(data)) > MAX_BYTES:
                raise too_large()
            own = _sheets_of(data, path, options)
        if not (is_open_file(file) or path in paths) and own and is_export(own):
            exports.append(path.name)
        else:
            sheets += own
        if sum(sum(map(len, sheet.rows)) for sheet in sheets) > MAX_CELLS:
            raise too_many("cells")
    draft = read_tables(sheets, options)
    if exports:
        draft.notes.append(f"passed over the exported {listed(exports)}")
    return draft


def _sheets_of(data: bytes, path: Path, options: Options) -> list[Sheet]:
    if not data.strip():
        remark(f"{path.name} is empty, so it is ignored")
        return []
    if is_workbook(data):
        sheets = [in_columns(sheet) for sheet in read_workbook(data) if sheet.rows]
    elif is_json(text := text_of(data, options, path.name)):
        raise InputError("JSON holds a whole shop: give it alone")
    else:
        sheets = [read_delimited(text)]
    return [
        dataclasses.replace(sheet, name=path.stem, label=path.name)
        if len(sheets) == 1 and _UNTITLED.fullmatch(sheet.name or "sheet")
        else dataclasses.replace(sheet, label=f"{path.name}, sheet {sheet.name}")
        for sheet in sheets
    ]
