"""Reading shops from files."""

from pathlib import Path

from jsspmo._files import PathLike
from jsspmo.formats import bundle
from jsspmo.instance import Instance


def load(source: PathLike, due_factor: float = 1.5) -> Instance:
    """Read a bundled instance by name, or a file in the standard layout."""
    name = bundle.bundled_name(source) if isinstance(source, str) else None
    text = bundle.read_text(name) if name else Path(source).read_text()
    rows = [list(map(int, line.split())) for line in text.splitlines()[1:]]
    jobs = [list(zip(row[::2], row[1::2], strict=True)) for row in rows]
    return Instance(jobs, due_factor=due_factor, name=name or Path(source).stem)
