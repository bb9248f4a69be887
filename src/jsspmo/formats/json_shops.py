"""JSON: job_shop_lib's matrices, ScheduleOpt's records, and jobs as lists of operations."""

import dataclasses
import json
import re
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import BLANKS, MAX_CELLS, Cell, Sheet
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options, choose_named
from jsspmo.formats.refusals import flexible, too_many
from jsspmo.formats.schema import COLUMNS, JOB_ROLES
from jsspmo.formats.tables import read_tables
from jsspmo.formats.tables.headings import heading
from jsspmo.model.arguments import MAX_OPERATIONS

Record = dict[str, Any]

_START = re.compile(r'(?:\s++|//[^\n]*+|/\*.*?\*/){0,99}+(?:\{|\[\s*+(?:[\[{"\]]|$))', re.DOTALL)
# Comments and trailing commas, as hand-edited files have them. Strings are matched to be kept.
_LENIENT = re.compile(
    r'("(?:[^"\\]++|\\.)*+"?)|//[^\n]*+|/\*.*?(?:\*/|\Z)|,(?=\s*+[\]}])', re.DOTALL
)
_DURATIONS = ("duration_matrix", "durations", "processing_times", "times")
_MACHINES = ("machines_matrix", "machine_matrix", "machines", "routes")
_LISTS = ("data", "operations", "jobs", "jobs_data", "orders", "tasks")
_STEPS = ("operations", "ops", "steps", "tasks", "route", "routing")


def is_json(text: str) -> bool:
    return bool(_START.match(text[:10_000]))


def read_json(text: str, options: Options) -> Draft:
    shops = _shops(_parse(text))
    names = [name for name, _ in shops]
    is_one = len(shops) == 1
    name, shop = shops[choose_named(names, options.name)]
    sheet = _as_sheet(_records(shop, options))
    draft = read_tables([sheet], dataclasses.replace(options, name=None))
    promised = shop.get("jobs")
    if isinstance(promised, int) and promised != len(draft.jobs):
        raise InputError(
            f'"jobs" promises {shown(promised)} jobs, but there are {len(draft.jobs)}: correct the'
            " count, or copy the file again if it is cut off"
        )
    draft.name = None if is_one and options.name else name
    draft.notes[0] = "JSON"
    return draft


def _parse(text: str) -> Any:
    if text.count(",") + text.count("[") + text.count("{") > 12 * MAX_OPERATIONS:
        raise too_many("values")
    try:
        try:
            return json.loads(text, object_pairs_hook=_object)
        except json.JSONDecodeError:
            tidied = _LENIENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
            return json.loads(tidied, object_pairs_hook=_object, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno} is not valid JSON ({error.msg}): correct it, or copy the file"
            " again if it is cut off"
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("the JSON is nested too deeply, or has too long a number") from None


def _object(pairs: list[tuple[str, Any]]) -> Record:
    record = dict(pairs)
    if len(record) < len(pairs):
        seen = set()
        for key, value in pairs:
            if key in seen and value != dict(reversed(pairs))[key]:
                raise InputError(f"the key {shown(key)} has two values: keep one")
            seen.add(key)
    return record


def _shops(document: Any) -> list[tuple[str | None, Record]]:
    """The file's instances, with their names."""
    if isinstance(document, dict) and "schedules" in document and "version" in document:
        raise InputError("this is a saved result: open it with load_result, and take its instance")
    if _is_shop(document):
        return [(_name(document), document)]
    if isinstance(document, dict):
        document = document.get("instances", document)
    if isinstance(document, dict):
        shops = [(key, shop) for key, shop in document.items() if _is_shop(shop)]
        if shops:
            return list(shops)
    elif isinstance(document, list) and document:
        # A list of jobs has operations in each entry, and a list of instances has jobs.
        if all(_is_shop(shop) and not _first(shop, _STEPS) for shop in document):
            return [(_name(shop), shop) for shop in document]
        return [(None, {"data": document})]
    raise InputError(
        'no shop was found: the JSON needs "duration_matrix" and "machines_matrix", or "data" with'
        " a job, a machine and a duration in each entry"
    )


def _is_shop(value: Any) -> bool:
    return isinstance(value, dict) and bool(_first(value, _DURATIONS + _LISTS))


def _first(record: Record, keys: tuple[str, ...]) -> list[Any] | None:
    return next((record[key] for key in keys if isinstance(record.get(key), list)), None)


def _name(shop: Record) -> str | None:
    names = (shop.get(key) for key in ("name", "instance"))
    return next((name.strip() for name in names if isinstance(name, str) and name.strip()), None)


def _records(shop: Record, options: Options) -> list[Record]:
    """One flat record for each operation."""
    for key, value in shop.items():
        role = heading(key).sole_role
        if role and (lacking := COLUMNS[role].unmodelled) and value and role not in options.columns:
            raise InputError(f"{lacking} are not read from JSON yet: remove {shown(key)}")
    entries = _matrix_jobs(shop) if _first(shop, _DURATIONS) else _first(shop, _LISTS) or []
    if all(isinstance(entry, dict) and _first(entry, _STEPS) is None for entry in entries):
        return entries
    per_job = {
        key: _per_job(key, shop[key], len(entries)) for key in shop if _is_per_job(key, shop)
    }
    machine_names = _first(shop, ("machine_names",))
    records = []
    for number, entry in enumerate(entries):
        job = entry if isinstance(entry, dict) else {"operations": entry}
        steps = _first(job, _STEPS)
        if not steps:
            raise InputError(f"job {number} has no list of operations: add one, or remove the job")
        shared = {key: value for key, value in job.items() if value is not steps}
        shared |= {key: values[number] for key, values in per_job.items()}
        names = [key for key in shared if heading(key).sole_role == "job"]
        name = shared.pop(min(names, key=lambda key: heading(key).rank)) if names else number
        for step in steps:
            record = {**shared, **_operation(step, number), "job": name}
            machine = record.get("machine")
            if machine_names and type(machine) is int and 0 <= machine < len(machine_names):
                record["machine"] = machine_names[machine]
            records.append(record)
        if len(records) * (len(shared) + 1) > MAX_CELLS or len(records) > MAX_OPERATIONS:
            raise too_many()
    return records


def _matrix_jobs(shop: Record) -> list[Any]:
    durations, machines = _first(shop, _DURATIONS) or [], _first(shop, _MACHINES)
    if machines is None or len(machines) != len(durations):
        raise InputError(
            f'there are durations for {len(durations)} jobs, but "machines_matrix" has'
            f" {len(machines or [])} rows: give each job a row in both"
        )
    for job, rows in enumerate(zip(machines, durations, strict=True)):
        if not all(isinstance(row, list) for row in rows) or len(rows[0]) != len(rows[1]):
            raise InputError(f"job {job} needs a list of machines and as long a list of durations")
    return [list(zip(*rows, strict=True)) for rows in zip(machines, durations, strict=True)]


def _is_per_job(key: str, shop: Record) -> bool:
    role = heading(key.removesuffix("_matrix")).sole_role
    is_given = isinstance(shop[key], list) and bool(shop[key])
    return is_given and (role in JOB_ROLES or key == "job_names")


def _per_job(key: str, values: list[Any], jobs: int) -> list[Any]:
    if len(values) != jobs:
        raise InputError(f"{shown(key)} has {len(values)} entries for {jobs} jobs: give one each")
    is_release = heading(key.removesuffix("_matrix")).sole_role == "release"
    return [_of_job(key, job, value, is_release) for job, value in enumerate(values)]


def _of_job(key: str, job: int, value: Any, is_release: bool) -> Any:
    """job_shop_lib dates each operation: the first has the release, and the last the due date."""
    if not isinstance(value, list) or not value:
        return value
    own, *others = value if is_release else value[::-1]
    if any(other not in (None, own, 0 if is_release else None) for other in others):
        raise InputError(
            f"{shown(key)} has {shown(value)} for job {job}: dates of single operations are not"
            f" modelled yet; keep only the {'first' if is_release else 'last'}"
        )
    return own


def _operation(step: Any, job: int) -> Record:
    if isinstance(step, list) and len(step) == 1:
        step = step[0]
    if isinstance(step, dict):
        # Here a name or an id is the operation's, and the list gives the order.
        return {key: value for key, value in step.items() if key not in ("name", "id")}
    if isinstance(step, list) and step and all(isinstance(one, list | dict) for one in step):
        raise flexible(f"job {job} has an operation with a choice of {len(step)} machines")
    if not isinstance(step, list | tuple) or len(step) != 2:
        raise InputError(f"job {job} has {shown(step)} where [machine, duration] belongs")
    machine, duration = step
    if isinstance(machine, list) and len(machine) > 1:
        raise flexible(f"job {job} has an operation with the machines {shown(machine)}")
    number = parse_number(machine) if isinstance(machine, str) and "." in machine else None
    return {"machine": machine if number is None else number, "duration": duration}


def _as_sheet(records: list[Record]) -> Sheet:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > MAX_CELLS or len(records) > MAX_OPERATIONS:
        raise too_many()
    if not keys:
        raise InputError("the JSON has no operations: export it again")
    header: list[Cell] = [key.removesuffix("_matrix").removesuffix("_names") for key in keys]
    rows = [header, *([_cell(record.get(key)) for key in keys] for record in records)]
    return Sheet(None, rows, list(range(len(rows))), row_noun="operation")


def _cell(value: Any) -> Cell:
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, str):
        return value.strip(BLANKS).encode(errors="replace").decode()
    if type(value) in (int, float) and abs(value) < 1e300:
        return value  # type: ignore[no-any-return]
    if isinstance(value, list) and value:
        return " | ".join(map(shown, value[:5]))
    return "" if value is None or value == [] else shown(value)


def speaks_of_a_shop(text: str) -> bool:
    """Whether JSON, even cut off or faulty, has a shop's keys, or pairs that may be routes."""
    keys = set(re.findall(r'"([^"\n]{1,80})"\s*:', text))
    has_role = any(heading(key).sole_role in ("machine", "duration") for key in keys)
    return has_role or not keys.isdisjoint(_DURATIONS + _LISTS) or bool(re.search(r"\[\s*\[", text))
