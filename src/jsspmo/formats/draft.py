"""What a reader found in a file, before it becomes an Instance."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from jsspmo.formats.hours import Hours, Resource
from jsspmo.formats.options import Options
from jsspmo.model.details import Details
from jsspmo.model.instance import Instance
from jsspmo.model.progress import Progress
from jsspmo.model.steps import PlainStep, Step


class TableReading(NamedTuple):
    place: str
    kind: str  # empty if it is ignored
    rows: int
    columns: list[tuple[str, str]]  # each heading, and what was made of it


@dataclass
class Draft:
    """`notes` say how the file was read, for the summary, and `tables` do so at length."""

    jobs: Sequence[Sequence[PlainStep | Step]]
    name: str | None = None
    job_names: Sequence[str] | None = None
    machine_names: Sequence[str] | None = None
    operation_names: Sequence[Sequence[str]] | None = None
    keywords: dict[str, Any] = field(default_factory=dict)  # more of Instance's, such as due_dates
    time_unit: str | None = None
    # By machine. With the start and the unit, they become calendars.
    hours: dict[int, Hours] = field(default_factory=dict)
    resources: dict[str, Resource] = field(default_factory=dict)
    options: Options | None = None  # with the settings that the file holds
    details: Details = field(default_factory=Details)
    progress: Progress = field(default_factory=Progress)
    stored: Instance | None = None  # the whole shop, if the file is one that `to_dict` gave
    notes: list[str] = field(default_factory=list)
    tables: list[TableReading] = field(default_factory=list)
    conventions: list[str] = field(default_factory=list)  # the notes that `tables` do not repeat
