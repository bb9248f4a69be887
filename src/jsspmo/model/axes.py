"""Arrays that say what they have an entry for, and whether they hold times.

A record is a dataclass of such arrays and of other records. Whatever is done to all of a record's
arrays is done here, so that a new one is sliced, rescaled and hashed without being listed anywhere.
"""

import dataclasses
import enum
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from jsspmo._support.numbers import Flags, Floats, times

_Record = TypeVar("_Record")


class Axis(enum.Enum):
    JOB = enum.auto()
    OPERATION = enum.auto()
    MODE = enum.auto()
    ARC = enum.auto()
    MACHINE = enum.auto()
    FINISHED_STEP = enum.auto()
    NEED = enum.auto()
    RESOURCE = enum.auto()


class Array(NamedTuple):
    """Annotates a field that has an entry for each of `axis`, or else is a table that stays whole.

    Times are in ticks. An entry that `refers_to` an axis is a place on it. `neutral` is the entry,
    or the whole table, of a shop that lacks the array's rule.
    """

    axis: Axis | None
    is_time: bool = False
    refers_to: Axis | None = None
    neutral: Any = 0


def neutral(kind: type[_Record], sizes: Mapping[Axis, int]) -> _Record:
    """A record in which no rule binds."""
    values: dict[str, Any] = {}
    for field in dataclasses.fields(cast(Any, kind)):
        declared = _declared(field)
        if field.default is None:
            continue  # a record that only some shops have
        if declared is None:
            values[field.name] = neutral(cast(type, field.type), sizes)
        elif declared.axis is None:
            values[field.name] = declared.neutral
        else:
            # A view of one number, since a classic shop of a million steps has these too.
            shape = sizes.get(declared.axis, 0)
            values[field.name] = np.broadcast_to(np.int64(declared.neutral), shape)
    return kind(**values)


def replaced(record: _Record, arrays: Mapping[str, Any]) -> _Record:
    """The record with other arrays under these names, wherever in it they are."""
    if unknown := arrays.keys() - {name for name, _, _ in _arrays_in(record)}:
        raise KeyError(f"no array is declared as {min(unknown)}")
    return _changed(record, lambda name, _, values: arrays.get(name, values))


def rescaled(record: _Record, factor: int) -> _Record:
    """The record in a tick that is `factor` times finer."""

    def finer(_: str, declared: Array, values: Any) -> Any:
        if not declared.is_time:
            return values
        if isinstance(values, tuple):
            return tuple(one.scaled(factor) for one in values)
        return values * factor

    return _changed(record, finer)


def sliced(record: _Record, kept: Mapping[Axis, Flags]) -> _Record:
    """The record with only the `kept` entries of some axes, and none that refers to a lost one."""
    is_kept = dict(kept)
    for _, declared, values in _arrays_in(record):
        if declared.axis and declared.refers_to and declared.refers_to in kept:
            stays = kept[declared.refers_to][values]
            is_kept[declared.axis] = stays & is_kept.get(declared.axis, True)
    new_places = {axis: np.cumsum(flags, dtype=np.int64) - 1 for axis, flags in is_kept.items()}

    def rest(_: str, declared: Array, values: Any) -> Any:
        if declared.axis in is_kept:
            values = values[is_kept[declared.axis]]
        if declared.refers_to in new_places:
            values = new_places[declared.refers_to][values]
        return values

    return _changed(record, rest)


def numbers_in(record: object, tick: Fraction) -> Iterator[Floats]:
    """All that tells the record from another, whatever its tick."""
    for _, declared, values in _arrays_in(record):
        if isinstance(values, tuple):
            parts = [part for one in values for part in one.numbers(tick)]
        else:
            parts = [times(values, tick if declared.is_time else Fraction(1))]
        yield np.array([len(parts), *map(np.size, parts)], dtype=np.float64)
        yield from parts


def _declared(field: dataclasses.Field[Any]) -> Array | None:
    return cast(Array | None, getattr(field.type, "__metadata__", [None])[0])


def _arrays_in(record: Any) -> Iterator[tuple[str, Array, Any]]:
    for field in dataclasses.fields(record):
        values = getattr(record, field.name)
        if dataclasses.is_dataclass(values):
            yield from _arrays_in(values)
        elif (declared := _declared(field)) and values is not None:
            yield field.name, declared, values


def _changed(record: _Record, change: Callable[[str, Array, Any], Any]) -> _Record:
    changes = {}
    for field in dataclasses.fields(cast(Any, record)):
        values = getattr(record, field.name)
        if dataclasses.is_dataclass(values):
            changes[field.name] = _changed(values, change)
        elif (declared := _declared(field)) and values is not None:
            changes[field.name] = change(field.name, declared, values)
    return cast(_Record, dataclasses.replace(cast(Any, record), **changes))
