"""JSON: job_shop_lib's matrices, ScheduleOpt's records, and jobs as lists of operations."""

import dataclasses
import re
from collections.abc import Iterator
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo._support.text import BLANKS
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import MAX_CELLS, Cell, Sheet
from jsspmo.formats.draft import Draft
from jsspmo.formats.from_sheets import read_tables
from jsspmo.formats.guessing.headings import heading
from jsspmo.formats.guessing.titles import kind_of
from jsspmo.formats.json_chains import with_chains_as_jobs
from jsspmo.formats.json_text import Record, parse_json
from jsspmo.formats.options import Options, choose_named
from jsspmo.formats.refusals import too_many
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import JOB_ROLES
from jsspmo.formats.stored_shop import is_stored_shop, shop_from_dict
from jsspmo.model.arguments import MAX_OPERATIONS

_DURATIONS = ("duration_matrix", "durations", "processing_times", "times")
_MACHINES = ("machines_matrix", "machine_matrix", "machines", "routes")
_LISTS = ("data", "operations", "jobs", "jobs_data", "orders", "tasks")
_CHOICES = ("options", "modes", "choices", "alternatives")
_HARMLESS = ("metadata", "meta", "info", "bounds", "machine_names", "tags")
_STEPS = ("operations", "ops", "steps", "tasks", "route", "routing")


def read_json(text: str, options: Options) -> Draft:
    document = parse_json(text)
    if is_stored_shop(document):
        return Draft([], stored=shop_from_dict(document))
    shops = _shops(document)
    names = [name for name, _ in shops]
    is_one = len(shops) == 1
    name, shop = shops[choose_named(names, options.name)]
    shop = with_chains_as_jobs(shop)
    sheets = [_as_sheet(_records(shop)), *_other_sheets(shop, options)]
    draft = read_tables(sheets, dataclasses.replace(options, name=None))
    assert draft.options
    draft.options = dataclasses.replace(draft.options, name=options.name)
    promised = shop.get("jobs")
    if isinstance(promised, int) and promised != len(draft.jobs):
        raise InputError(
            f'"jobs" promises {shown(promised)} jobs, but there are {len(draft.jobs)}: correct the'
            " count, or copy the file again if it is cut off"
        )
    draft.name = None if is_one and options.name else name
    layout, draft.conventions[0] = draft.conventions[0], "JSON"
    draft.notes = ["JSON", *(note for note in draft.notes if note != layout)]
    return draft


def _shops(document: Any) -> list[tuple[str | None, Record]]:
    """The file's instances, with their names."""
    if isinstance(document, dict) and "schedules" in document and "version" in document:
        raise InputError("this is a saved result: open it with load_result, and take its instance")
    if _is_shop(document):
        return [(_name(document), document)]
    if isinstance(document, dict):
        document = document.get("instances", document)
    if isinstance(document, dict):
        shops = [
            (key, shop) for key, shop in document.items() if _is_shop(shop) and not _is_route(shop)
        ]
        if shops:
            return list(shops)
        named = document.get("jobs", document)
        if isinstance(named, dict) and named and all(map(_is_route, named.values())):
            jobs = [
                {**(job if isinstance(job, dict) else {"operations": job}), "job": name}
                for name, job in named.items()
            ]
            rest = {} if named is document else document
            return [(_name(rest), rest | {"jobs": jobs})]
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


def _is_route(value: Any) -> bool:
    """A job's list of steps, or an object that holds one. Steps do not name their jobs."""
    steps = _first(value, _STEPS) if isinstance(value, dict) else value
    if not (isinstance(steps, list) and steps and all(isinstance(s, list | dict) for s in steps)):
        return False
    keys = (
        [key for key in steps[0] if key not in ("name", "id")] if isinstance(steps[0], dict) else []
    )
    return not any(heading(key).role == "job" or key in _STEPS for key in keys)


def _first(record: Record, keys: tuple[str, ...]) -> list[Any] | None:
    return next((record[key] for key in keys if isinstance(record.get(key), list)), None)


def _name(shop: Record) -> str | None:
    names = (shop.get(key) for key in ("name", "instance"))
    return next((name.strip() for name in names if isinstance(name, str) and name.strip()), None)


def _other_sheets(shop: Record, options: Options) -> Iterator[Sheet]:
    """Lists of records beside the jobs are tables, titled by their keys."""
    read = (
        [_first(shop, _DURATIONS), _first(shop, _MACHINES)]
        if _first(shop, _DURATIONS)
        else [_first(shop, _LISTS)]
    )
    for key, value in shop.items():
        is_read = any(value is own for own in read) or _is_per_job(key, shop) or key in _HARMLESS
        if (
            is_read
            or not value
            or not isinstance(value, list | dict)
            or options.leaves_out(heading(key).role or "")
        ):
            continue
        if (
            isinstance(value, dict)
            and all(isinstance(own, dict) for own in value.values())
            and key in _MACHINES
        ):
            value = [{"name": name, **own} for name, own in value.items()]
        if isinstance(value, list) and all(isinstance(own, dict) for own in value):
            yield from _tables_in(key, value)
        elif kind_of(key) == "downtime" and all(isinstance(own, str) for own in value):
            yield _as_sheet([{"date": own} for own in value], key)
        elif key not in _MACHINES or not all(isinstance(own, str | int) for own in value):
            remark(f"the key {shown(key)} is ignored: it is no list of records")


def _tables_in(title: str, records: list[Record]) -> Iterator[Sheet]:
    """A machine's record may list its breaks, each as [from, to]."""
    spans: dict[str, list[Record]] = {}
    machines = records if title in _MACHINES else []
    for record in machines:
        name = next((record[key] for key in ("name", "machine", "id") if key in record), "")
        for key in [key for key in record if kind_of(key) == "downtime"]:
            own = record[key] if isinstance(record[key], list) else [None]
            pairs: list[Any] = [
                {"from": s[0], "to": s[1]} if isinstance(s, list) and len(s) == 2 else s
                for s in own
            ]
            if all(isinstance(pair, dict) for pair in pairs):
                spans.setdefault(key, []).extend({"machine": name, **pair} for pair in pairs)
                del record[key]
    for key, rows in ((title, records), *spans.items()):
        if any(rows):
            yield _as_sheet(rows, key)


def _records(shop: Record) -> list[Record]:
    """One flat record for each way to do an operation."""
    entries = _matrix_jobs(shop) if _first(shop, _DURATIONS) else _first(shop, _LISTS) or []
    if all(isinstance(entry, dict) and _first(entry, _STEPS) is None for entry in entries):
        return entries
    per_job = {
        key: _per_job(key, shop[key], len(entries)) for key in shop if _is_per_job(key, shop)
    }
    machine_names = _first(shop, ("machine_names",))
    records: list[Record] = []
    places: list[int] = []
    has_choices = False
    for number, entry in enumerate(entries):
        job = entry if isinstance(entry, dict) else {"operations": entry}
        steps = _first(job, _STEPS)
        if not steps:
            raise InputError(f"job {number} has no list of operations: add one, or remove the job")
        shared = {key: value for key, value in job.items() if value is not steps}
        shared |= {key: values[number] for key, values in per_job.items()}
        of_steps = {key: shared[key] for key in per_job if isinstance(shared[key], list)}
        if uneven := [key for key, own in of_steps.items() if len(own) != len(steps)]:
            raise InputError(f"{shown(uneven[0])} needs a date for each operation of job {number}")
        names = [key for key in shared if heading(key).sole_role == "job"]
        name = shared.pop(min(names, key=lambda key: heading(key).rank)) if names else number
        for place, step in enumerate(steps, 1):
            ways = _ways(step, number)
            has_choices |= len(ways) > 1
            for way in ways:
                record = {**shared, **way, "job": name}
                record |= {key: own[place - 1] for key, own in of_steps.items()}
                machine = record.get("machine")
                if machine_names and type(machine) is int and 0 <= machine < len(machine_names):
                    record["machine"] = machine_names[machine]
                records.append(record)
                places.append(place)
        if len(records) * (len(shared) + 1) > MAX_CELLS or len(records) > MAX_OPERATIONS:
            raise too_many()
    if has_choices:
        for record, place in zip(records, places, strict=True):
            record["sequence"] = place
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
    """job_shop_lib dates each operation. Releases that differ stay a list, with one for each."""
    if not isinstance(value, list) or not value:
        return None if value == [] else value
    own, *others = value if is_release else value[::-1]
    if all(other in (None, own, 0 if is_release else None) for other in others):
        return own
    if is_release:
        return value
    raise InputError(
        f"{shown(key)} has {shown(value)} for job {job}: only a whole job can be due; keep only"
        " the last"
    )


def _ways(step: Any, job: int, depth: int = 0) -> list[Record]:
    """A step's machines, each with its duration."""
    if isinstance(step, dict):
        # Here a name or an id is the operation's, and the list gives the order.
        own = {key: value for key, value in step.items() if key not in ("name", "id")}
        if (
            own
            and not any(heading(key).sole_role for key in own)
            and all(type(v) in (int, float) for v in own.values())
        ):
            return [{"machine": machine, "duration": time} for machine, time in own.items()]
        if depth < 2:
            for key, value in own.items():
                if _holds_choices(key, value):
                    rest = {other: own[other] for other in own if other != key}
                    return [rest | way for way in _ways(value, job, depth + 1)]
        return [own]
    if (
        isinstance(step, list)
        and step
        and depth < 2
        and all(isinstance(one, list | dict) for one in step)
    ):
        return [way for one in step for way in _ways(one, job, 2)]
    if not isinstance(step, list | tuple) or len(step) != 2:
        raise InputError(f"job {job} has {shown(step)} where [machine, duration] belongs")
    machine, duration = step
    if isinstance(machine, list) and len(machine) > 1:
        is_paired = isinstance(duration, list) and len(duration) == len(machine)
        pairs = zip(machine, duration if is_paired else [duration] * len(machine), strict=True)
        return [{"machine": one, "duration": time} for one, time in pairs]
    number = parse_number(machine) if isinstance(machine, str) and "." in machine else None
    return [{"machine": machine if number is None else number, "duration": duration}]


def _holds_choices(key: str, value: Any) -> bool:
    """By its key, or under any key as records with a machine and a duration."""
    inner = [value] if isinstance(value, dict) else value if isinstance(value, list) else []
    if not value or not any(isinstance(one, list | dict) for one in inner):
        return False
    roles = {heading(own).sole_role for own in inner[0]} if isinstance(inner[0], dict) else set()
    is_named = key in _CHOICES or heading(key).role in ("machine", "alternative")
    return is_named or roles >= {"machine", "duration"}


def _as_sheet(records: list[Record], title: str | None = None) -> Sheet:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > MAX_CELLS or len(records) > MAX_OPERATIONS:
        raise too_many()
    if not keys:
        raise InputError("the JSON has no operations: export it again")
    header: list[Cell] = [key.removesuffix("_matrix").removesuffix("_names") for key in keys]
    rows = [header, *([_cell(record.get(key)) for key in keys] for record in records)]
    noun, label = ("entry", f"the key {shown(title)}") if title else ("operation", None)
    return Sheet(title, rows, list(range(len(rows))), row_noun=noun, label=label)


def _cell(value: Any) -> Cell:
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, str):
        return value.strip(BLANKS).encode(errors="replace").decode()
    if type(value) in (int, float) and abs(value) < 1e300:
        return value  # type: ignore[no-any-return]
    if isinstance(value, list) and value:
        return (
            " | ".join(one if isinstance(one, str) else shown(one) for one in value[:200])
            .encode(errors="replace")
            .decode()
        )
    return "" if value is None or value == [] else shown(value)


def speaks_of_a_shop(text: str) -> bool:
    """Whether JSON, even cut off or faulty, has a shop's keys, or pairs that may be routes."""
    keys = set(re.findall(r'"([^"\n]{1,80})"\s*:', text))
    has_role = any(heading(key).sole_role in ("machine", "duration") for key in keys)
    return has_role or not keys.isdisjoint(_DURATIONS + _LISTS) or bool(re.search(r"\[\s*\[", text))
