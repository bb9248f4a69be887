"""What a shop's file said beyond its rules. The views show it, and no search reads it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from jsspmo.model.arguments import ReadOnly


class Details(NamedTuple):
    """Users' pickles hold these fields in order, so a new one goes last, with a default."""

    # The planner's own columns, with a cell for each operation.
    columns: Mapping[str, Sequence[str | float]] = ReadOnly()
    work_centres: Sequence[str] = ()  # of each machine, if any has one
    remarks: Sequence[str] = ()  # what the reader guessed or left out
    has_status: bool = False  # so a step that the shop lacks is finished or cancelled
    options: Mapping[str, Any] | None = None  # that it was read with, for next time
    crews: Mapping[str, str] = ReadOnly()  # of each person who is a named member of one
