from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Protocol

from jsspmo._support.numbers import Floats, Integers

class _Arrays(Protocol):
    @property
    def tick(self) -> Fraction: ...
    @property
    def first(self) -> Integers: ...
    @property
    def job(self) -> Integers: ...
    @property
    def machine(self) -> Integers: ...
    @property
    def duration(self) -> Integers: ...
    @property
    def release(self) -> Integers: ...
    @property
    def plant(self) -> object: ...

class _Terms(Protocol):
    @property
    def is_sum(self) -> bool: ...
    @property
    def slope(self) -> float: ...
    @property
    def weights(self) -> Floats: ...
    @property
    def dates(self) -> Floats: ...
    @property
    def unit(self) -> Fraction: ...
    @property
    def measure(self) -> int: ...
    @property
    def base(self) -> float: ...

class Shop:
    operations: int
    jobs: int
    machines: int
    objectives: int
    is_plant: bool
    is_floor: bool
    has_kept_order: bool
    rules: frozenset[str]
    def __init__(
        self,
        arrays: _Arrays,
        terms: Sequence[_Terms],
        rules: Iterable[str] = (),
        heeds_breaches: bool = True,
        kept: object = None,
    ) -> None: ...
