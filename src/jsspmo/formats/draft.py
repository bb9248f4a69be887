"""What a reader found in a file, before it becomes an Instance."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from jsspmo.model.instance import Step


@dataclass
class Draft:
    """The fields are Instance's. `notes` say how the file was read, for the summary."""

    jobs: Sequence[Sequence[Step]]
    name: str | None = None
    job_names: Sequence[str] | None = None
    machine_names: Sequence[str] | None = None
    operation_names: Sequence[Sequence[str]] | None = None
    job_values: dict[str, Any] = field(default_factory=dict)  # such as due_dates, by keyword
    time_unit: str | None = None
    notes: list[str] = field(default_factory=list)
