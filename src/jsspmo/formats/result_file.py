"""The JSON form of a result. Every version ever written must stay readable: see docs/files.md."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np

from jsspmo._support.files import PathLike, PathOrFile, as_path, is_open_file, name_of, write_to
from jsspmo._support.numbers import (
    LARGEST_EXACT,
    as_float,
    as_floats,
    plain_numbers,
    whole_number,
)
from jsspmo._version import VERSION
from jsspmo.errors import InputError
from jsspmo.formats.source import is_workbook, read_stream
from jsspmo.formats.stored_plan import former_from_json, former_to_json
from jsspmo.formats.stored_shop import (
    FORMAT_VERSION,
    checked_version,
    compact_json,
    field_of,
    require_finite,
    shop_from_json,
    shop_to_json,
    through_json,
)
from jsspmo.model.instance import split_by_job
from jsspmo.model.result import RUN_FIELDS, Result
from jsspmo.model.schedule import Schedule, replanned_at, table_of

MAX_FILE_BYTES = 256 * 2**20

_MAKE_ONE = "make one with `jsspmo solve SHOP --out result.json`, and give that file"


def to_json(result: Result) -> str:
    return "".join(_pieces(result))


def _pieces(result: Result) -> Iterator[str]:
    shop = result.instance
    document = {
        "version": FORMAT_VERSION,
        "written_by": f"jsspmo {VERSION}",
        **{name: getattr(result, name) for name in RUN_FIELDS},
        "objectives": result.objectives,
        "front": [plain_numbers(point) for point in result.front],
        "instance": shop_to_json(shop),
    }
    tables = map(table_of, result.schedules)
    kept_plans = list(dict.fromkeys((one.now, one.former) for one in tables if one.former))
    if kept_plans:
        document["kept_plans"] = [former_to_json(shop, *kept) for kept in kept_plans]
    try:
        entries = [f'"{name}": {compact_json(value)}' for name, value in document.items()]
    except (TypeError, ValueError) as error:
        raise InputError(f"the result cannot be written as JSON: {error}") from None
    yield "{\n" + ",\n".join(entries) + ',\n"schedules": ['
    # One at a time, and not through Schedule.starts, which would keep them all as Python numbers.
    for row, table in enumerate(map(table_of, result.schedules)):
        entry: dict[str, object] = {"starts": split_by_job(shop, plain_numbers(table.start))}
        if table.mode is not None:
            entry["machines"] = split_by_job(shop, table.machine.tolist())
            if table.floor:
                entry["modes"] = split_by_job(shop, table.mode_in_step.tolist())
        if table.former:
            entry["kept_plan"] = kept_plans.index((table.now, table.former))
        yield (",\n" if row else "\n") + compact_json(entry)
    yield "\n]\n}\n"


def result_to_dict(result: Result) -> dict[str, Any]:
    return dict(json.loads(to_json(result)))


def result_from_dict(document: object) -> Result:
    fields = through_json(document)
    if "version" not in fields or not _is_meant(fields):
        raise InputError("the dictionary holds no result: give one from a result's to_dict")
    result = _from_document(fields)
    require_finite(fields)
    return result


def save_result(result: Result, path: PathOrFile) -> None:
    def within_the_limit() -> Iterator[str]:
        size = 0
        for piece in _pieces(result):
            if (size := size + len(piece)) > MAX_FILE_BYTES:
                raise InputError(
                    f"cannot write {name_of(path) or 'the file'}: it would pass 256 MB; save fewer"
                    " schedules"
                )
            yield piece

    write_to(path, within_the_limit())


def is_saved_result(path: PathLike) -> bool:
    """By its first lines, so also if it is damaged further on."""
    try:
        if not as_path(path).is_file():  # a pipe can be read only once
            return False
        with as_path(path).open("rb") as file:
            return b'"written_by"' in file.read(200)
    except (OSError, ValueError):
        return False


def load_result(path: PathOrFile) -> Result:
    """Opens a saved result of any release, and checks each of its schedules.

    Args:
        path: It names a file that `Result.save` wrote, or is such a file, open.

    Raises:
        InputError: The file cannot be read, is damaged, or is from a later version.
    """
    file = path if is_open_file(path) else as_path(path)
    try:
        if (text := _content_of(file)) is None:
            raise InputError("it is larger than the limit of 256 MB")
        return _from_json(text)
    except OSError as error:
        is_none = isinstance(error, FileNotFoundError) or os.path.isdir(name_of(file))
        remedy = f"; a saved result is needed: {_MAKE_ONE}" if is_none else ""
        raise InputError(f"cannot read {path}: {error.strerror or error}{remedy}") from None
    except InputError as error:
        raise InputError(f"{name_of(path) or 'the open file'}: {error}") from None


def _content_of(file: Path | IO[Any]) -> bytes | None:
    if not isinstance(file, Path):
        return read_stream(file, MAX_FILE_BYTES)
    if file.stat().st_size > MAX_FILE_BYTES:
        return None
    with file.open("rb") as stream:
        return stream.read(MAX_FILE_BYTES)


def _from_json(text: bytes) -> Result:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise _not_a_result(text, error) from None
    if not isinstance(document, dict) or "version" not in document or not _is_meant(document):
        raise _not_a_result(text)
    return _from_document(document)


def _from_document(document: dict[str, Any]) -> Result:
    version = checked_version(document["version"])
    shop = shop_from_json(field_of(document, "instance", dict), version)
    rows = field_of(document, "schedules", list)
    seed = field_of(document, "seed", object)
    options = field_of(document, "options", dict)
    schedules = [
        Schedule(shop, field_of(row, "starts", list), row.get("machines"), row.get("modes"))
        for row in rows
    ]
    if version > 1 and (now := as_float(options.get("now"))) >= 0 and now < LARGEST_EXACT:
        schedules = [replanned_at(schedule, now) for schedule in schedules]
    if "kept_plans" in document:
        kept_plans = [former_from_json(shop, one) for one in field_of(document, "kept_plans", list)]
        for at, row in enumerate(rows):
            if "kept_plan" in row:
                place = whole_number("a kept_plan", row["kept_plan"], 0, len(kept_plans) - 1)
                schedules[at] = replanned_at(schedules[at], *kept_plans[place])
    result = Result(
        schedules,
        field_of(document, "objectives", list),
        algorithm=field_of(document, "algorithm", str),
        seed=None if seed is None else whole_number("its seed", seed, 0),
        evaluations=whole_number("its evaluations", field_of(document, "evaluations", object), 0),
        seconds=float(as_floats([field_of(document, "seconds", object)], lambda _: "seconds")[0]),
        stop_reason=field_of(document, "stop_reason", str),
        options=options,
    )
    if len(result) != len(rows) or not _agrees(field_of(document, "front", list), result):
        raise InputError("its front is not that of its schedules: was the file edited?")
    return result


def _is_meant(document: dict[str, Any]) -> bool:
    """Other files have versions too, such as an experiment's manifest."""
    return not document.keys().isdisjoint(("written_by", "schedules", "front"))


def _not_a_result(content: bytes, error: Exception | None = None) -> InputError:
    if error and content.lstrip().startswith(b"{"):
        where = f" (line {error.lineno})" if isinstance(error, json.JSONDecodeError) else ""
        return InputError(f"it is cut off or damaged{where}, or not a saved result: {_MAKE_ONE}")
    kind = "a workbook, " if is_workbook(content) else "" if content.strip() else "empty, "
    return InputError(f"it is {kind}not a saved result: {_MAKE_ONE}")


def _agrees(front: list[Any], result: Result) -> bool:
    try:
        stored = np.array(front, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return False
    return stored.shape == result.front.shape and np.allclose(stored, result.front, rtol=1e-12)
