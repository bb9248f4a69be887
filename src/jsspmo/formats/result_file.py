"""The JSON form of a result. Every version ever written must stay readable: see docs/files.md."""

import json
from typing import Any

import numpy as np

from jsspmo._support.files import PathLike, as_path, write_atomically
from jsspmo._support.numbers import as_floats, plain_numbers, shown, whole_number
from jsspmo._version import VERSION
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance, has_made_up_due_dates, split_by_job
from jsspmo.model.result import RUN_FIELDS, Result
from jsspmo.model.schedule import Schedule, table_of

FORMAT_VERSION = 1
MAX_FILE_BYTES = 256 * 2**20

_SHOP_FIELDS = (
    *("name", "jobs", "due_dates", "release_dates", "weights", "due_factor"),
    *("job_names", "machine_names", "operation_names", "start", "time_unit"),
)


def to_json(result: Result) -> str:
    shop = result.instance
    fields = {name: getattr(shop, name) for name in _SHOP_FIELDS}
    fields["start"] = shop.start and shop.start.isoformat()
    if has_made_up_due_dates(shop):
        fields["due_dates"] = None
    document = {
        "version": FORMAT_VERSION,
        "written_by": f"jsspmo {VERSION}",
        **{name: getattr(result, name) for name in RUN_FIELDS},
        "objectives": result.objectives,
        "front": [plain_numbers(point) for point in result.front],
        "instance": fields,
    }
    try:
        entries = [f'"{name}": {_compact(value)}' for name, value in document.items()]
    except (TypeError, ValueError) as error:
        raise InputError(f"the result cannot be written as JSON: {error}") from None
    # One at a time, and not through Schedule.starts, which would keep them all as Python numbers.
    schedules = (
        _compact({"starts": split_by_job(shop, plain_numbers(table_of(one).start))})
        for one in result.schedules
    )
    entries.append('"schedules": [\n' + ",\n".join(schedules) + "\n]")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, default=_python_number)


def _python_number(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"it holds {shown(value)}")


def save_result(result: Result, path: PathLike) -> None:
    text = to_json(result)
    if len(text) > MAX_FILE_BYTES:
        raise InputError(f"cannot write {path}: it would pass 256 MB; save fewer schedules")
    write_atomically(path, text)


def load_result(path: PathLike) -> Result:
    """Open a file written by `Result.save`, and check each of its schedules."""
    file = as_path(path)
    try:
        if file.stat().st_size > MAX_FILE_BYTES:
            raise InputError("it is larger than the limit of 256 MB")
        with file.open("rb") as stream:
            return from_json(stream.read(MAX_FILE_BYTES))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def from_json(text: str | bytes) -> Result:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is cut off, or not a saved result: {error}") from None
    if not isinstance(document, dict) or "version" not in document:
        raise InputError(
            'it is not a saved result, as it has no "version"; `solve --out` saves one'
        )
    if whole_number("its version", document["version"], 1) > FORMAT_VERSION:
        raise InputError(f"it has format version {document['version']}: upgrade jsspmo to open it")
    fields = _field(document, "instance", dict)
    shop = Instance(**{name: _field(fields, name, object) for name in _SHOP_FIELDS})
    rows = _field(document, "schedules", list)
    seed = _field(document, "seed", object)
    result = Result(
        [Schedule(shop, _field(row, "starts", list)) for row in rows],
        _field(document, "objectives", list),
        algorithm=_field(document, "algorithm", str),
        seed=None if seed is None else whole_number("its seed", seed, 0),
        evaluations=whole_number("its evaluations", _field(document, "evaluations", int), 0),
        seconds=float(as_floats([_field(document, "seconds", object)], lambda _: "seconds")[0]),
        stop_reason=_field(document, "stop_reason", str),
        options=_field(document, "options", dict),
    )
    if len(result) != len(rows) or not _agrees(_field(document, "front", list), result):
        raise InputError("its front is not that of its schedules: was the file edited?")
    return result


def _agrees(front: list[Any], result: Result) -> bool:
    try:
        stored = np.array(front, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return False
    return stored.shape == result.front.shape and np.allclose(stored, result.front, rtol=1e-12)


def _field(document: object, name: str, kind: type) -> Any:
    if not isinstance(document, dict) or name not in document:
        raise InputError(f'it is not a whole result: "{name}" is missing')
    if not isinstance(document[name], kind):
        raise InputError(f'"{name}" is {shown(document[name])}, not a {kind.__name__}')
    return document[name]
