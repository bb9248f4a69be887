"""What the caller said about a file."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from jsspmo._numbers import shown
from jsspmo.errors import InputError

FORMATS = ("standard", "taillard", "fjsplib", "tardiness", "json", "table")
ROLES = (
    *("job", "operation", "machine", "duration", "release", "due", "weight"),
    *("setup", "quantity", "alternative", "calendar", "predecessor", "ignore"),
)
_ROLE_SPELLINGS = {"step": "operation", "due_date": "due", "release_date": "release"}
_FORMAT_SPELLINGS = {"csv": "table", "tsv": "table", "xlsx": "table", "orlib": "standard"}


@dataclass(frozen=True)
class Options:
    name: str | None
    format: str | None
    start: datetime | None
    time_unit: str | None
    columns: dict[str, str]
    day_first: bool | None
    decimal: str | None
    encoding: str | None

    def __post_init__(self) -> None:
        if not (self.day_first is None or isinstance(self.day_first, bool)):
            raise InputError(f"day_first is {shown(self.day_first)}: give True or False")
        if not (self.decimal is None or str(self.decimal) in (".", ",")):
            raise InputError(f"decimal is {shown(self.decimal)}: give '.' or ','")
        if not (self.encoding is None or isinstance(self.encoding, str)):
            raise InputError(f"encoding is {shown(self.encoding)}: give one such as cp1250")


def parse_format(format: object) -> str | None:
    if format is None:
        return None
    key = format.strip().lower() if isinstance(format, str) else ""
    key = _FORMAT_SPELLINGS.get(key, key)
    if key not in FORMATS:
        raise InputError(f"format is {shown(format)}: use one of {', '.join(FORMATS)}")
    return key


def parse_columns(columns: object) -> dict[str, str]:
    """Headers by role. "" says that no column plays the role."""
    if columns is None:
        return {}
    if not isinstance(columns, Mapping):
        raise InputError(f"columns is {shown(columns)}: give a mapping such as {{'job': 'Lot'}}")
    headers = {}
    for given, header in columns.items():
        role = given.strip().lower() if isinstance(given, str) else ""
        role = _ROLE_SPELLINGS.get(role, role)
        if role not in ROLES:
            raise InputError(f"columns has the role {shown(given)}: use {', '.join(ROLES)}")
        if not (header is None or isinstance(header, str)):
            raise InputError(f"columns gives {shown(header)} for {role}: give a header, or None")
        headers[role] = (header or "").strip()
    return headers
