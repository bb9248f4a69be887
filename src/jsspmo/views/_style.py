"""Colours for the pictures and the report, and picture formats. Nothing here needs Matplotlib."""

import itertools
from collections.abc import Iterator

from jsspmo._support.files import PathLike, as_path
from jsspmo._support.numbers import shown
from jsspmo.errors import InputError

INK, MUTED, GRID, LATE, ACCENT = "#1f2937", "#5b6675", "#e2e6eb", "#d11f2f", "#1f62b8"
WAITING, CLOSED, SETUP = "#b4bcc7", "#e4e7ec", "#4b5563"
MOVED, NEW = "#8a1fb0", "#13794a"
FREE, TAKEN, ALL_TAKEN = "#dce8f7", "#7ea6d9", "#1f4f94"  # of a crew or a tool
LOAD_COLOURS = ("#fffdf5", "#fdf0cf", "#fbd99a", "#f3a65a", "#b9531b")

# Light enough for dark labels, and never red, which means late. Their number is a prime, so that
# orders numbered in tens or twos still take them all.
JOB_COLOURS = (
    *("#8fb8e6", "#f6c177", "#93d1a6", "#c3a9e6", "#f1e07e", "#7fd0d6", "#cdb69c", "#b9d977"),
    *("#e9b8dc", "#aeb8c6", "#a9d8f5", "#d9b44a", "#63b99c", "#9d9be8", "#e3a869", "#9fb87a"),
    *("#d6c9f7", "#5fb0d9", "#fbe3b0", "#7cc46f", "#d791c4", "#bdeee2", "#c2c257", "#f7cdb8"),
    *("#7f9fdb", "#d9efb0", "#b99a6b", "#6fdcb4", "#f8d7ee", "#f2cf3f", "#86aeb0"),
)


def series_styles() -> Iterator[tuple[str, str]]:
    """A colour and a marker for each algorithm of a comparison."""
    colours = ACCENT, "#e08a00", "#1a9468", "#c4508f", "#56b4e9", "#6b4fbb", "#444444"
    return zip(itertools.cycle(colours), itertools.cycle("os^DvP"))


def picture_format(path: PathLike) -> str:
    suffix = as_path(path).suffix.lower()
    if suffix not in (".png", ".svg", ".pdf"):
        raise InputError(f"cannot draw to {path}: end the name with .png, .svg or .pdf")
    return suffix[1:]


def check_gantt_rows(by: object) -> None:
    if by not in (None, "machine", "job"):
        raise InputError(f"by is {shown(by)}: choose from machine, job")
