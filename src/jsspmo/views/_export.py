"""Writing a schedule for a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from jsspmo._support.files import PathOrFile, as_path, is_open_file, name_of, takes_text, write_to
from jsspmo._support.numbers import shown
from jsspmo._support.text import guarded
from jsspmo.errors import InputError
from jsspmo.model.clock import as_text
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._columns import TABLES, columns_by
from jsspmo.views._nearest import NEAREST_COLUMN
from jsspmo.views._window import Moment, Window, window_of

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_SUFFIXES = (*_SEPARATORS, ".xlsx")


def export_schedule(
    schedule: Schedule,
    path: PathOrFile,
    by: str | None = None,
    *,
    since: Moment | None = None,
    until: Moment | None = None,
    format: Literal["csv", "tsv", "xlsx"] | None = None,
) -> None:
    """Writes a schedule for a spreadsheet.

    Args:
        schedule: It is the one to write.
        path: A file of this name is made or replaced. It ends in .csv, .tsv or .xlsx. An open
            file will do too.
        by: The table has a row for each "operation", each turn of a "machine" or a "person",
            each "job", each cause of a job's "delay", or each "change" of a replanned schedule. By
            default a text file gets the first, and a workbook all that it has a use for.
        since: Work that is done by this time or date is left out. With `until`, it is by default
            the moment that the schedule was planned from.
        until: Work that starts from then on is left out. It is a time, a date, a length after
            `since` such as "8h", a time of day such as "14:00", "today" or "shift".
        format: It is "csv", "tsv" or "xlsx", and by default what the name ends in. An open file
            with no such name gets CSV if it takes text, and otherwise a workbook.

    Raises:
        InputError: An argument is wrong, or the file cannot be written.
    """
    require_schedule(schedule)
    write_export(schedule, path, by, (), window_of(table_of(schedule), since, until), format)


def write_export(
    schedule: Schedule,
    path: PathOrFile,
    by: str | None = None,
    given_up: Sequence[str] = (),
    window: Window | None = None,
    format: str | None = None,
) -> None:
    """A workbook names the rules that were given up, and a text file says that there are some."""
    check_export(None, by)
    suffix = _suffix_for(path, format)
    if suffix == ".xlsx":
        from jsspmo.views._workbook import workbook_bytes

        write_to(path, workbook_bytes(schedule, by, given_up, window))
        return
    text = delimited(schedule, by, given_up, window, _SEPARATORS[suffix])
    # Excel reads UTF-8 only after a byte-order mark, which other programs may trip on.
    is_decoded = is_open_file(path, "write") and takes_text(path)
    write_to(path, text if text.isascii() or is_decoded else "\ufeff" + text)


def _suffix_for(path: PathOrFile, format: object) -> str:
    if format is not None:
        if not isinstance(format, str) or f".{format}" not in _SUFFIXES:
            raise InputError(f"format is {shown(format)}: choose from csv, tsv, xlsx")
        return f".{format}"
    if not is_open_file(path, "write"):
        check_export(as_path(path))
    elif Path(name_of(path)).suffix.lower() not in _SUFFIXES:
        return ".csv" if takes_text(path) else ".xlsx"
    return Path(name_of(path)).suffix.lower()


def require_schedule(schedule: object) -> None:
    if not isinstance(schedule, Schedule):
        raise InputError(
            f"a Schedule is needed, not a {type(schedule).__name__}: try result.compromise()"
        )


def check_export(path: Path | None, by: str | None = None) -> None:
    if path is not None and path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"cannot export to {path}: end the name with .xlsx, .csv or .tsv")
    if by is not None and by not in tuple(TABLES):
        raise InputError(f"by is {shown(by)}: choose from {', '.join(TABLES)}")


def delimited(
    schedule: Schedule,
    by: str | None,
    given_up: Sequence[str] = (),
    window: Window | None = None,
    separator: str = ",",
) -> str:
    table, text = columns_by(by or "operation", table_of(schedule), window), io.StringIO()
    if given_up:
        heading, cell = NEAREST_COLUMN
        table[heading] = [cell for _ in table["job"]]
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(map(guarded, table))
    writer.writerows(
        [guarded(cell) if isinstance(cell, str) else as_text(cell) for cell in row]
        for row in zip(*table.values(), strict=True)
    )
    return text.getvalue()
