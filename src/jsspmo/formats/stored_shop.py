"""A shop as the result file holds it: the arguments of Instance, in the forms that JSON has."""

import dataclasses
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.model.calendar import Calendar
from jsspmo.model.details import Details
from jsspmo.model.first_release import leaves_release_out, with_release_left_out
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    attach_details,
    details_of,
    has_made_up_due_dates,
)

_PLAIN_FIELDS = (
    *("name", "jobs", "due_dates", "release_dates", "weights", "due_factor"),
    *("job_names", "machine_names", "operation_names", "start", "time_unit"),
)


def shop_to_json(shop: Instance) -> dict[str, Any]:
    fields = {name: getattr(shop, name) for name in (*_PLAIN_FIELDS, "families", "lags", "running")}
    fields["start"] = shop.start and shop.start.isoformat()
    if has_made_up_due_dates(shop):
        fields["due_dates"] = None
    return fields | {
        "due_after_release": not leaves_release_out(shop),
        "setups": [
            {"machines": machines, "times": [[*pair, time] for pair, time in table.items()]}
            for table, machines in _shared(shop.setups, id)
        ],
        "calendars": [
            {"machines": machines, **dataclasses.asdict(calendar)}
            for calendar, machines in _shared(shop.calendars, lambda calendar: calendar)
        ],
        "predecessors": shop.predecessors,
        "details": details_of(shop)._asdict(),
    }


def _shared(
    by_machine: Mapping[int, Any], key: Callable[[Any], object]
) -> list[tuple[Any, list[int]]]:
    groups: dict[object, tuple[Any, list[int]]] = {}
    for machine, value in by_machine.items():
        groups.setdefault(key(value), (value, []))[1].append(machine)
    return list(groups.values())


def shop_from_json(fields: dict[str, Any], version: int) -> Instance:
    arguments = {name: field_of(fields, name, object) for name in _PLAIN_FIELDS}
    if version == 1:
        return with_release_left_out(Instance(**arguments))
    try:
        arguments |= _rules(fields)
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"its shop's rules are damaged: {shown(str(error))}") from None
    shop = Instance(**arguments)
    attach_details(shop, _details(field_of(fields, "details", dict), shop))
    return shop if field_of(fields, "due_after_release", bool) else with_release_left_out(shop)


def _rules(fields: dict[str, Any]) -> dict[str, Any]:
    def numbered(value: Any) -> Any:
        return {int(key): value[key] for key in value} if isinstance(value, dict) else value

    setups: dict[int, Any] = {}
    calendars: dict[int, Calendar] = {}
    for entry in field_of(fields, "setups", list):
        table = {(before, after): time for before, after, time in field_of(entry, "times", list)}
        setups |= dict.fromkeys(field_of(entry, "machines", list), table)
    for entry in field_of(fields, "calendars", list):
        calendar = Calendar(
            *(field_of(entry, name, object) for name in ("open", "period", "closed"))
        )
        calendars |= dict.fromkeys(field_of(entry, "machines", list), calendar)
    return {
        "jobs": [list(map(numbered, job)) for job in field_of(fields, "jobs", list)],
        "families": field_of(fields, "families", object),
        "lags": field_of(fields, "lags", object),
        "running": field_of(fields, "running", list),
        "setups": setups,
        "calendars": calendars,
        "predecessors": numbered(field_of(fields, "predecessors", dict)),
    }


def _details(fields: dict[str, Any], shop: Instance) -> Details:
    kinds = dict, list, list, bool, object
    details = Details(*map(partial(field_of, fields), Details._fields, kinds))
    steps = arrays_of(shop).operations
    columns = details.columns.values()
    if not (
        all(isinstance(cells, list) and len(cells) == steps for cells in columns)
        and all(_is_cell(cell) for cells in columns for cell in cells)
        and all(isinstance(text, str) for text in (*details.work_centres, *details.remarks))
        and len(details.work_centres) in (0, len(shop.machine_names))
        and isinstance(details.options, dict | None)
    ):
        raise InputError('its shop has damaged "details"')
    return details


def _is_cell(cell: object) -> bool:
    return isinstance(cell, str) or (isinstance(cell, int | float) and abs(cell) < 1e300)


def field_of(document: object, name: str, kind: type) -> Any:
    if not isinstance(document, dict) or name not in document:
        raise InputError(f'it is not a whole result: "{name}" is missing')
    if not isinstance(document[name], kind):
        raise InputError(f'"{name}" is {shown(document[name])}, not a {kind.__name__}')
    return document[name]
