"""Reading shops from files. Only `load` is public."""

import contextlib
import difflib
import gc
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, cast

from jsspmo._support.files import PathLike, as_path
from jsspmo._support.numbers import format_number, roundings_noted
from jsspmo._support.text import escaped, listed
from jsspmo.errors import InputError
from jsspmo.formats.benchmarks import bundle, read_benchmark
from jsspmo.formats.calendars import calendars_of
from jsspmo.formats.draft import Draft, TableReading
from jsspmo.formats.options import Options, parse_options
from jsspmo.formats.refusals import naming
from jsspmo.formats.remarks import collecting, remark
from jsspmo.formats.source import read_bytes
from jsspmo.formats.tables.map import Map
from jsspmo.model.instance import (
    Instance,
    attach_details,
    has_made_up_due_dates,
    make_instance,
    size_of,
)
from jsspmo.model.running_work import with_reports

if TYPE_CHECKING:
    from pandas import DataFrame

Sources: TypeAlias = "PathLike | Sequence[PathLike] | DataFrame | Mapping[str, DataFrame]"
# The options that hold for a plant from one week's file to the next.
LASTING_OPTIONS = ("start", "time_unit", "columns", "day_first", "decimal", "shifts", "due_time")
LASTING_MAP = "map_text"


class Reading(NamedTuple):
    """A shop, and how it was read: in one line, and table by table."""

    instance: Instance
    summary: str
    tables: list[TableReading]
    notes: list[str]


def load(
    source: Sources,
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
    shifts: str | None = None,
    due_time: str | time | None = None,
    map: PathLike | None = None,
) -> Instance:
    """Reads a shop. Whatever is guessed or left out, and could change a plan, gives a warning.

    Args:
        source: It is the name of a bundled instance, a file, a list of files, a folder, a pandas
            table, or a dictionary of tables that stands for a workbook.
        name: It picks one instance or sheet from a file of many.
        format: It settles the layout of a benchmark file where that is in doubt.
        due_factor: If the file has no due dates, a job is due at its release plus so many times its
            work.
        start: It is the date of time 0. A table with dates or shifts needs it.
        time_unit: It is "s", "min", "h" or "d", and by default the durations' own unit.
        columns: It maps roles to a table's headers, as in `{"job": "Lot", "weight": None}`, where
            None leaves the role out.
        day_first: It says whether 02/03/2027 is in March, where the file does not show that.
        decimal: It is "." or ",", where the file does not show which marks the decimals.
        encoding: It names the code page of a text file, where that cannot be told.
        shifts: They are those of each machine that has none, as in "Mon-Fri 06:00-22:00".
        due_time: It is the hour of the due dates that have none, as in "17:00".
        map: This TOML file says what the tables and columns are, so that none is guessed.
            `jsspmo inspect --write-map` writes one. The other arguments override its options.

    Raises:
        InputError: The source cannot be read, or is ambiguous. The message says where and why.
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
        shifts=shifts,
        due_time=due_time,
        map=map,
    ).instance


def read(source: Sources, due_factor: float = 1.5, **keywords: Any) -> Reading:
    """`load`, with what the command line prints."""
    known, kept_text = keywords.pop("map", None), keywords.pop(LASTING_MAP, None)
    if not isinstance(known, Map):
        known = map_of(known, kept_text)
    given = {key: value for key, value in keywords.items() if value is not None}
    options = parse_options(**(known.options if known else {}) | given, map=known)
    title, name, read_draft = _of_frames(source) if holds_frames(source) else _of_files(source)
    with naming(title), _without_garbage_collection(), collecting() as remarks:
        draft = read_draft(options)
        with roundings_noted() as rounded:
            instance = _instance(draft, draft.options or options, due_factor, name)
        if rounded:
            remark(rounded[0] + (", as are other values" if len(rounded) > 1 else ""))
    lasting = {
        key: _as_json(keywords[key]) for key in LASTING_OPTIONS if keywords.get(key) is not None
    }
    if known:
        lasting[LASTING_MAP] = known.text
    attach_details(instance, draft.details._replace(remarks=tuple(remarks), options=lasting))
    if draft.tables and has_made_up_due_dates(instance) and not options.leaves_out("due"):
        # The views say this in their own words.
        remarks[f"no due dates were found, so they are {_made_up(instance)}"] = ""
    for text in remarks:
        warnings.warn(text, stacklevel=3)
    return Reading(instance, _summary(instance, draft), draft.tables, draft.conventions)


def map_of(path: PathLike | None, text: str | None = None) -> Map | None:
    """From its file, or else as a result remembers it."""
    if path is None and text is None:
        return None
    from jsspmo.formats.cells.encoding import decode
    from jsspmo.formats.maps.parsing import parse_map

    with naming("the kept plan's map" if path is None else f"the map {path}"):
        if path is not None:
            text = decode(read_bytes(as_path(path)), None)[0]
        return parse_map(str(text))


class _Origin(NamedTuple):
    title: PathLike  # in errors
    name: str  # of a shop that has none
    read: Callable[[Options], Draft]


def holds_frames(source: object) -> bool:
    """Whoever has a pandas table has imported pandas, so nobody else need."""
    parts = source.values() if isinstance(source, Mapping) else [source]
    kind = getattr(sys.modules.get("pandas"), "DataFrame", ())
    return any(isinstance(one, kind) for one in (source if isinstance(source, list) else parts))


def _of_frames(source: Sources) -> _Origin:
    from jsspmo.formats.cells.frames import sheets_of
    from jsspmo.formats.detection import read_book

    title = "in the data, with its header as row 1"
    return _Origin(title, "table", lambda options: read_book(sheets_of(source), options))


def _of_files(source: Sources) -> _Origin:
    if isinstance(source, Mapping):
        raise InputError("a dictionary must hold pandas tables: try pandas.DataFrame(columns)")
    sources = list(source) if isinstance(source, list | tuple) else [cast(PathLike, source)]
    if not (paths := list(map(as_path, sources))):
        raise InputError("the list of files is empty: give at least one")
    title = sources[0] if len(sources) == 1 else listed([path.name for path in paths], 6)
    return _Origin(title, _name_of(paths), lambda options: _draft(sources, options))


def _instance(draft: Draft, options: Options, due_factor: float, name: str) -> Instance:
    unit = options.time_unit or draft.time_unit
    start = options.start or (options.default_start if unit else None)
    instance = make_instance(
        draft.jobs,
        **draft.keywords,
        due_factor=due_factor,
        name=draft.name or options.name or name,
        job_names=draft.job_names,
        machine_names=draft.machine_names,
        operation_names=draft.operation_names,
        start=start,
        time_unit=unit,
        **calendars_of(draft, options.shifts, start, unit),
    )
    instance, overdue = with_reports(instance, draft.progress)
    if overdue:
        remark(overdue)
    return instance


def _name_of(paths: list[Path]) -> str:
    if len(paths) > 1:
        return Path(os.path.abspath(paths[0])).parent.name or paths[0].stem
    return Path(os.path.abspath(paths[0])).name if os.path.isdir(paths[0]) else paths[0].stem


def _as_json(option: object) -> object:
    if isinstance(option, Mapping):
        return dict(option)
    return option if isinstance(option, bool) else str(option)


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


def _draft(sources: list[PathLike], options: Options) -> Draft:
    source, path = sources[0], as_path(sources[0])
    is_bundled = isinstance(source, str) and bundle.bundled_name(source)
    if len(sources) > 1 or (os.path.isdir(path) and not is_bundled):
        from jsspmo.formats.several_files import read_files

        return read_files(sources, options)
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


def _made_up(instance: Instance) -> str:
    after = " after its release" if any(instance.release_dates) else ""
    return f"made up as {format_number(instance.due_factor)} x each job's work{after}"


def _summary(instance: Instance, draft: Draft) -> str:
    due_dates = _made_up(instance) if has_made_up_due_dates(instance) else "from the file"
    size = f"Read {instance.name}: {size_of(instance, ', ')}"
    return escaped("; ".join([size, *draft.notes, f"due dates {due_dates}"]))
