"""JSON as people edit it by hand."""

import json
import re
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.refusals import too_many
from jsspmo.model.arguments import MAX_OPERATIONS

Record = dict[str, Any]

_START = re.compile(r'(?:\s++|//[^\n]*+|/\*.*?\*/){0,99}+(?:\{|\[\s*+(?:[\[{"\]]|$))', re.DOTALL)
# Comments and trailing commas, as hand-edited files have them. Strings are matched to be kept.
_LENIENT = re.compile(
    r'("(?:[^"\\]++|\\.)*+"?)|//[^\n]*+|/\*.*?(?:\*/|\Z)|,(?=\s*+[\]}])', re.DOTALL
)


def is_json(text: str) -> bool:
    return bool(_START.match(text[:10_000]))


def parse_json(text: str) -> Any:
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
