"""Reading shops from files. Only `load` is public."""

import contextlib
import dataclasses
import gc
import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, cast

from jsspmo._support.files import PathLike, PathOrFile, as_path, is_open_file, name_of
from jsspmo._support.numbers import format_number, roundings_noted
from jsspmo._support.text import escaped, listed
from jsspmo.errors import InputError
from jsspmo.formats.benchmarks import bundle, read_benchmark
from jsspmo.formats.benchmarks.search_path import find_on_path, not_found
from jsspmo.formats.calendars import calendars_of
from jsspmo.formats.draft import Draft, TableReading
from jsspmo.formats.options import Options, parse_options
from jsspmo.formats.refusals import naming
from jsspmo.formats.remarks import collecting, remark
from jsspmo.formats.source import read_bytes
from jsspmo.formats.stored_shop import is_stored_shop, shop_from_dict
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

Sources: TypeAlias = "PathOrFile | Sequence[PathOrFile] | DataFrame | Mapping[str, Any]"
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
        source: It is a path or an open file, a list of those, a folder, a pandas table, a
            dictionary of tables that stands for a workbook, or what `Instance.to_dict` gave. A name
            is that of a bundled instance, or of a file in one of the folders of `JSSPMO_PATH`.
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
        if draft.stored:
            return _as_stored(draft.stored, [*given, *["map"] * bool(known)], due_factor)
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


def _as_stored(shop: Instance, given: list[str], due_factor: float) -> Reading:
    unused = [key for key in given if key not in ("format", "encoding")]
    if unused := unused + ["due_factor"] * (due_factor not in (1.5, shop.due_factor)):
        raise InputError(f"a stored shop is read as it is: leave {unused[0]}= out")
    summary = f"Read {shop.name or 'a stored shop'}: {size_of(shop, ', ')}"
    return Reading(shop, escaped(summary), [], [])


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


def is_source(source: object) -> bool:
    """Of one shop, as a solver takes it."""
    is_file = isinstance(source, str | os.PathLike) or is_open_file(source)
    return is_file or is_stored_shop(source) or holds_frames(source)


def _of_frames(source: Sources) -> _Origin:
    from jsspmo.formats.cells.frames import sheets_of
    from jsspmo.formats.detection import read_book

    title = "in the data, with its header as row 1"
    return _Origin(title, "table", lambda options: read_book(sheets_of(source), options))


def _of_files(source: Sources) -> _Origin:
    if is_stored_shop(source):
        return _Origin("the dictionary", "", lambda _: Draft([], stored=shop_from_dict(source)))
    if isinstance(source, Mapping):
        raise InputError(
            "a dictionary must hold pandas tables, or be from a shop's to_dict: try"
            " pandas.DataFrame(columns)"
        )
    sources = list(source) if isinstance(source, list | tuple) else [cast(PathOrFile, source)]
    names = [(name_of(one) or "open file") if is_open_file(one) else one for one in sources]
    if not (paths := list(map(as_path, names))):
        raise InputError("the list of files is empty: give at least one")
    title = name_of(names[0]) if len(sources) == 1 else listed([path.name for path in paths], 6)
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


def _draft(sources: list[PathOrFile], options: Options) -> Draft:
    source = sources[0]
    is_bundled = isinstance(source, str) and bundle.bundled_name(source)
    is_folder = not is_open_file(source) and os.path.isdir(as_path(source))
    if len(sources) > 1 or (is_folder and not is_bundled):
        from jsspmo.formats.several_files import read_files

        return read_files(sources, options)
    # A file wins over a bundled instance of the same name.
    if isinstance(source, str) and not os.path.isfile(path := as_path(source)):
        if name := bundle.bundled_name(source):
            draft = read_benchmark(bundle.read_text(name), None, "standard")
            draft.name, draft.notes = name, []
            return draft
        if not path.suffix and path.name == source and not os.path.exists(path):
            if not (found := find_on_path(source)):
                raise not_found(source)
            source = found
    elif is_open_file(source) and isinstance(source, io.TextIOBase):  # it is decoded already
        options = dataclasses.replace(options, encoding=None)
    from jsspmo.formats.detection import read_any  # Bundled names need none of its readers.

    return read_any(read_bytes(source), options)


def _made_up(instance: Instance) -> str:
    after = " after its release" if any(instance.release_dates) else ""
    return f"made up as {format_number(instance.due_factor)} x each job's work{after}"


def _summary(instance: Instance, draft: Draft) -> str:
    due_dates = _made_up(instance) if has_made_up_due_dates(instance) else "from the file"
    size = f"Read {instance.name}: {size_of(instance, ', ')}"
    return escaped("; ".join([size, *draft.notes, f"due dates {due_dates}"]))
