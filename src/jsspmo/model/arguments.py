"""Checks on the lists and names that a shop is made from."""

import itertools
from collections import Counter
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Set, ValuesView
from typing import Any, TypeVar

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError

MAX_OPERATIONS = 1_000_000
MAX_MODES = 5_000_000

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class ReadOnly(Mapping[_Key, _Value]):
    """A mapping that cannot be changed, and that pickles."""

    def __init__(self, items: Iterable[tuple[_Key, _Value]] = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: _Key) -> _Value:
        return self._items[key]

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    # Mapping has these four too, but they are slow.

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def items(self) -> ItemsView[_Key, _Value]:
        return self._items.items()

    def values(self) -> ValuesView[_Value]:
        return self._items.values()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ReadOnly):
            return self._items == other._items
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


def as_list(what: str, values: Any) -> list[Any]:
    if not isinstance(values, list | tuple) and (
        isinstance(values, str | bytes | Mapping | Set)
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) == 0
    ):
        raise InputError(f"{what} must be a list, not {shown(values)}")
    # One more than the limit is enough to refuse, even an endless iterator.
    return list(itertools.islice(values, MAX_OPERATIONS + 1))


def as_mapping(what: str, values: Any, example: str) -> Mapping[Any, Any]:
    if not isinstance(values, Mapping):
        raise InputError(f"{what} is {shown(values)}: give a mapping such as {example}")
    return values


def distinct_names(what: str, names: Iterable[str] | None, default_count: int) -> tuple[str, ...]:
    if names is None:
        return tuple(map(str, range(default_count)))
    given = tuple(map(str, as_list(what, names)))
    if len(set(given)) < len(given):
        repeated = Counter(given).most_common(1)[0][0]
        raise InputError(f"{what} has {shown(repeated)} twice: names must differ")
    return given


def step_names(
    names: Iterable[Iterable[str]] | None, lengths: list[int]
) -> tuple[tuple[str, ...], ...] | None:
    if names is None:
        return None
    rows = as_list("operation_names", names)
    given = tuple(distinct_names("a job's operation_names", row, 0) for row in rows)
    if list(map(len, given)) != lengths:
        raise InputError("operation_names must have one name for each step of each job")
    return given
