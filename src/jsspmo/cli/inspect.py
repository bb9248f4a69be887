"""`jsspmo inspect`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from jsspmo._support.files import write_atomically
from jsspmo._support.flags import with_flags
from jsspmo._support.text import counted
from jsspmo.cli._console import note, say, say_table
from jsspmo.cli._options import Reading, ShopFiles, with_groups
from jsspmo.cli._outputs import check_outputs
from jsspmo.errors import InputError
from jsspmo.formats.draft import TableReading
from jsspmo.formats.maps.parsing import OPTIONS
from jsspmo.formats.maps.writing import map_text
from jsspmo.formats.remarks import UNREAD
from jsspmo.formats.tables.table import Found
from jsspmo.model.instance import details_of, size_of
from jsspmo.views import _inspection
from jsspmo.views._words import remarks_on


@with_groups
def inspect(
    files: ShopFiles,
    reading: Reading,
    write_map: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write what was understood as a map, to edit and keep."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a map that is there.")] = False,
) -> None:
    """Show what is understood of a shop's files, before any search."""
    if write_map:
        _check_map_file(write_map, files, reading, force)
    found: list[Found] = []
    try:
        with warnings.catch_warnings(record=True) as caught:  # They have a section of their own.
            shop, summary, tables, notes = reading.read(files, {"on_found": found.append})
    except InputError as refusal:
        if write_map and found:
            _write_map(write_map, found[0], reading, [], with_flags(str(refusal)))
        raise
    if write_map:
        doubts = [text for text in details_of(shop).remarks if not text.startswith(UNREAD)]
        _write_map(write_map, found[0] if tables else Found([]), reading, doubts)
    say(f"{shop.name or 'The shop'}: {size_of(shop, ', ')}" if tables else summary)
    for table in tables:
        _say_reading(table)
    told = {*details_of(shop).remarks}
    others = (str(one.message) for one in caught if "no due dates were" not in str(one.message))
    for title, lines in (
        ("Read as", [with_flags(line) for line in notes] + _inspection.rule_summaries(shop)),
        ("Guessed or left out", remarks_on(shop) + [text for text in others if text not in told]),
    ):
        if lines:
            say()
            say(title)
            for line in lines:
                say(f"  {line}")
    for loads in filter(
        None, (_inspection.machines_of(shop), _inspection.crews_and_tools_of(shop))
    ):
        say()
        say_table(
            loads, left=[c for c, title in enumerate(loads[0]) if title in _inspection.WORDED]
        )
    say()
    title, rows = _inspection.hopeless_jobs(shop)
    say(title)
    say_table([["", *row] for row in rows], left=[1, 2, 3])


def _check_map_file(path: Path, files: list[str], reading: Reading, force: bool) -> None:
    if reading.map:
        raise InputError("--write-map writes what is guessed: leave out --map")
    if path.suffix.lower() != ".toml":
        raise InputError(f"a map is TOML: end the name {path} in .toml")
    if path.exists() and not force:
        raise InputError(
            f"{path} is there already, and may have been edited: add --force to replace it"
        )
    check_outputs([path], files, force)


def _write_map(
    path: Path, found: Found, reading: Reading, doubts: list[str], refusal: str = ""
) -> None:
    options = {key: value for key in OPTIONS if (value := getattr(reading, key)) is not None}
    write_atomically(path, map_text(found, options, list(map(with_flags, doubts)), refusal))
    note(f"Wrote {path}: settle what it marks, and give it with --map")


def _say_reading(table: TableReading) -> None:
    say()
    place = (
        table.place[:1].upper() + table.place[1:]
        if table.place.startswith(("sheet", "row", "the"))
        else table.place
    )
    say(f"{place}: {table.kind or 'ignored'}, {counted(table.rows, 'row')}")
    say_table([["", heading, use or "ignored"] for heading, use in table.columns], left=[1, 2])
