"""Reading shops from files. Only `load` is public."""

import contextlib
import difflib
import gc
import os
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from jsspmo._support.files import PathLike, as_path
from jsspmo._support.numbers import format_number
from jsspmo._support.text import escaped
from jsspmo.errors import InputError
from jsspmo.formats.benchmarks import bundle, read_benchmark
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options, parse_options
from jsspmo.formats.refusals import naming
from jsspmo.formats.source import read_bytes
from jsspmo.model.instance import Instance, has_made_up_due_dates, size_of


class Reading(NamedTuple):
    """A shop, and one line that says what was read and how."""

    instance: Instance
    summary: str


def load(
    source: PathLike,
    name: str | None = None,
    format: str | None = None,
    due_factor: float = 1.5,
    start: str | date | None = None,
    time_unit: str | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read a bundled instance by its name, or a shop from a file in any known layout.

    `name` picks one instance or sheet from a file of many, and `format` settles a doubtful layout.
    If the file has no due dates, a job is due at `due_factor` times its work. `start` is the date
    of time 0 and `time_unit` the length of one unit; a table with dates needs both.

    `columns` maps roles to a table's headers, as in `{"job": "Lot", "weight": None}`, where None
    leaves the role out. `day_first`, `decimal` and `encoding` settle 02/03/2027, 1.234 and the code
    page where the file does not.
    """
    return read(
        source,
        due_factor,
        name=name,
        format=format,
        start=start,
        time_unit=time_unit,
        columns=columns,
        day_first=day_first,
        decimal=decimal,
        encoding=encoding,
    ).instance


def read(source: PathLike, due_factor: float = 1.5, **keywords: Any) -> Reading:
    """`load`, with the summary that the command line prints."""
    options = parse_options(**keywords)
    path = as_path(source)
    with naming(source), _without_garbage_collection():
        draft = _draft(source, options)
        instance = Instance(
            draft.jobs,
            **draft.job_values,
            due_factor=due_factor,
            name=draft.name or options.name or path.stem,
            job_names=draft.job_names,
            machine_names=draft.machine_names,
            operation_names=draft.operation_names,
            start=options.start,
            time_unit=options.time_unit or draft.time_unit,
        )
    return Reading(instance, _summary(instance, draft))


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """The collector would search a large file's rows for cycles again and again, and find none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _draft(source: PathLike, options: Options) -> Draft:
    path = as_path(source)
    # A file wins over a bundled instance of the same name.
    if isinstance(source, str) and not os.path.isfile(path):
        if name := bundle.bundled_name(source):
            draft = read_benchmark(bundle.read_text(name), None, "standard")
            draft.name, draft.notes = name, []
            return draft
        if not path.suffix and path.name == source and not os.path.exists(path):
            close = difflib.get_close_matches(source[:20].lower(), bundle.catalogue(), n=1)
            remedy = f"did you mean {close[0]}?" if close else "`jsspmo instances` lists them"
            raise InputError(f"there is no such file or bundled instance: {remedy}")
    from jsspmo.formats.detection import read_any  # Bundled names need none of its readers.

    return read_any(read_bytes(path), options)


def _summary(instance: Instance, draft: Draft) -> str:
    due_dates = "due dates from the file"
    if has_made_up_due_dates(instance):
        due_dates = f"due dates made up as {format_number(instance.due_factor)} x each job's work"
        due_dates += " after its release" * any(instance.release_dates)
    size = f"Read {instance.name}: {size_of(instance, ', ')}"
    return escaped("; ".join([size, *draft.notes, due_dates]))
