"""What a reader found in a file, before it becomes an Instance."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass
class Draft:
    """The fields are Instance's. `notes` say how the file was read, for the summary."""

    jobs: Sequence[Sequence[tuple[int, float]]]
    name: str | None = None
    job_names: Sequence[str] | None = None
    machine_names: Sequence[str] | None = None
    operation_names: Sequence[Sequence[str]] | None = None
    due_dates: Sequence[float] | None = None
    release_dates: Sequence[float] | None = None
    weights: Sequence[float] | None = None
    time_unit: str | None = None
    notes: list[str] = field(default_factory=list)
