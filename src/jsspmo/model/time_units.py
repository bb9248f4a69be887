"""The `start` and `time_unit` that tie a shop's times to dates."""

from datetime import date, datetime, time

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError

SECONDS_PER_UNIT = {"s": 1, "min": 60, "h": 3600, "d": 86400}
_SPELLINGS = {
    "s": ("s", "sec", "secs", "second", "seconds"),
    "min": ("m", "min", "mins", "minute", "minutes"),
    "h": ("h", "hr", "hrs", "hour", "hours"),
    "d": ("d", "day", "days"),
}


def parse_time_unit(time_unit: object) -> str | None:
    """The unit's key in SECONDS_PER_UNIT."""
    if time_unit is None:
        return None
    for unit, spellings in _SPELLINGS.items():
        if isinstance(time_unit, str) and time_unit.strip().lower() in spellings:
            return unit
    raise InputError(f"time_unit is {shown(time_unit)}: use one of {', '.join(_SPELLINGS)}")


def parse_start(start: object) -> datetime | None:
    if start is None or isinstance(start, datetime):
        return start
    if isinstance(start, date):
        return datetime.combine(start, time())
    try:
        return datetime.fromisoformat(str(start).strip())
    except ValueError:
        raise InputError(f"start is {shown(start)}: write it like 2027-01-18T06:00") from None
