"""A shop as the result file holds it: the arguments of Instance, in the forms that JSON has."""

import json
import re
import warnings
from collections.abc import Mapping
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np

from jsspmo._support.numbers import shown, whole_number
from jsspmo.errors import InputError
from jsspmo.model.details import Details
from jsspmo.model.first_release import leaves_release_out, with_release_left_out
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    attach_details,
    details_of,
    has_made_up_due_dates,
    make_instance,
    routes_of,
)
from jsspmo.model.rules import RULES
from jsspmo.model.steps import Mode, Step, keywords_of
from jsspmo.model.time_units import may_change_clocks, parse_start

FORMAT_VERSION = 4  # of a result, and so of the shop that it holds
_SHOP_MARK = "jsspmo_shop"  # the key of that version in a shop that stands alone
_PLAIN_FIELDS = (
    *("name", "jobs", "due_dates", "release_dates", "weights", "due_factor"),
    *("job_names", "machine_names", "operation_names", "start", "time_unit"),
)
_OTHER_FIELDS = "time_zone", "due_after_release", "details"
_KINDS = {dict: "a dictionary", list: "a list", str: "text", bool: "true or false"}
# As zoneinfo and pytz print a zone, or at the end of the path that dateutil prints.
_ZONE_NAME = re.compile(r"(?:tzfile\('(?:.*zoneinfo/)?)?([A-Z][\w+-]*(?:/[\w+-]+)*)(?:'\))?")


def compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, default=_python_number)


def _python_number(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"it holds {shown(value)}")


def through_json(document: object) -> dict[str, Any]:
    """A copy with lists for its tuples, and text for its keys. See `require_finite`."""
    if not isinstance(document, Mapping):
        raise InputError(f"a dictionary is needed, as to_dict gives, not {shown(document)}")
    try:
        return dict(json.loads(json.dumps(document, default=_python_number)))
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the dictionary is not one that JSON can hold: {error}") from None


def require_finite(fields: dict[str, Any]) -> None:
    """Call it after the checks of single fields, whose messages name the place."""
    try:
        compact_json(fields)
    except ValueError as error:
        raise InputError(f"the dictionary is not one that JSON can hold: {error}") from None


def checked_version(version: object) -> int:
    if (number := whole_number("its version", version, 1)) > FORMAT_VERSION:
        raise InputError(f"it has format version {version}: upgrade jsspmo to open it")
    return number


def is_stored_shop(document: object) -> bool:
    return isinstance(document, Mapping) and _SHOP_MARK in document


def shop_to_dict(shop: Instance) -> dict[str, Any]:
    fields = through_json({_SHOP_MARK: FORMAT_VERSION, **shop_to_json(shop)})
    require_finite(fields)
    return fields


def shop_from_dict(document: object) -> Instance:
    fields = through_json(document)
    if not is_stored_shop(fields):
        raise InputError(f'the dictionary lacks "{_SHOP_MARK}": give one from a shop\'s to_dict')
    version = checked_version(fields.pop(_SHOP_MARK))
    known = {*_PLAIN_FIELDS, *(rule.name for rule in RULES), *_OTHER_FIELDS}
    for key in sorted(fields.keys() - known):
        raise InputError(f"the shop has the unknown key {shown(key)}: correct it, or leave it out")
    try:
        shop = shop_from_json(fields, version)
    except InputError as error:
        raise InputError(str(error).replace("whole result", "whole shop")) from None
    require_finite(fields)
    return shop


def shop_to_json(shop: Instance) -> dict[str, Any]:
    fields = {
        name: _routes(shop) if name == "jobs" else getattr(shop, name) for name in _PLAIN_FIELDS
    }
    fields["start"] = shop.start and shop.start.isoformat()
    fields["time_zone"] = _zone_name(shop.start)
    if has_made_up_due_dates(shop):
        fields["due_dates"] = None
    for rule in RULES:
        if rule.first_version and (rule.is_stored_always or getattr(shop, rule.attribute)):
            fields[rule.name] = rule.to_json(getattr(shop, rule.attribute))
    details = details_of(shop)._asdict()
    if not details["crews"]:
        del details["crews"]
    return fields | {"due_after_release": not leaves_release_out(shop), "details": details}


def shop_from_json(fields: dict[str, Any], version: int) -> Instance:
    arguments = {name: field_of(fields, name, object) for name in _PLAIN_FIELDS}
    if version == 1:
        return with_release_left_out(Instance(**arguments))
    try:
        arguments["jobs"] = [list(map(_step, job)) for job in field_of(fields, "jobs", list)]
        for rule in RULES:
            is_stored = rule.is_stored_always or rule.name in fields
            if is_stored and rule.first_version and rule.first_version <= version:
                arguments[rule.name] = rule.from_json(field_of(fields, rule.name, object))
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f'it is not a whole result: "{error.args[0]}" is missing') from None
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"its shop's rules are damaged: {shown(str(error))}") from None
    if version >= 3 and (zone := field_of(fields, "time_zone", object)) is not None:
        arguments["start"] = _in_zone(parse_start(arguments["start"]), zone)
    shop = make_instance(**arguments)
    attach_details(shop, _details(field_of(fields, "details", dict), shop))
    return shop if field_of(fields, "due_after_release", bool) else with_release_left_out(shop)


def _routes(shop: Instance) -> Any:
    routes = routes_of(shop)
    if not isinstance(routes[0][0], Step):
        return routes
    return [list(map(_step_to_json, job)) for job in routes]


def _step_to_json(step: Any) -> dict[str, Any]:
    modes = [
        {"machine": mode.machine, "duration": mode.duration, **keywords_of(mode)}
        for mode in step.modes
    ]
    return {"modes": modes, **keywords_of(step)}


def _step(stored: Any) -> Any:
    if not isinstance(stored, dict):
        return stored
    if "modes" in stored:
        keywords = {name: value for name, value in stored.items() if name != "modes"}
        return Step([Mode(**mode) for mode in stored["modes"]], **keywords)
    return {int(key): stored[key] for key in stored}  # JSON has the machines of a choice as text


def _zone_name(start: datetime | None) -> str | None:
    """Of a zone whose clocks may change. The date itself holds a fixed offset."""
    if not (start and may_change_clocks(start)):
        return None
    found = _ZONE_NAME.fullmatch(str(start.tzinfo))
    return found[1] if found else None


def _in_zone(start: datetime | None, name: object) -> datetime:
    import zoneinfo  # slow to import, and seldom needed

    if start is None or start.tzinfo is None or not isinstance(name, str):
        raise InputError('its shop has a damaged "time_zone"')
    try:
        zone = zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        warnings.warn(
            f"the time zone {shown(name)} is unknown here, so the plant's clock keeps the offset"
            " of its start: `pip install tzdata` may help",
            stacklevel=1,
        )
        return start
    # The wall clock stands, and the offset only tells a repeated hour from its twin.
    late = start.replace(tzinfo=zone, fold=1)
    early = late.replace(fold=0)
    return late if early.utcoffset() != late.utcoffset() == start.utcoffset() else early


def _details(fields: dict[str, Any], shop: Instance) -> Details:
    kinds = dict, list, list, bool, object, dict
    given = {"crews": {}, **fields}
    details = Details(*map(partial(field_of, given), Details._fields, kinds))
    steps = arrays_of(shop).operations
    columns = details.columns.values()
    if not (
        all(isinstance(cells, list) and len(cells) == steps for cells in columns)
        and all(_is_cell(cell) for cells in columns for cell in cells)
        and all(isinstance(text, str) for text in (*details.work_centres, *details.remarks))
        and all(isinstance(crew, str) for crew in details.crews.values())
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
        raise InputError(f'"{name}" is {shown(document[name])}, not {_KINDS[kind]}')
    return document[name]
