"""Checks on users' numbers, and their exact form as whole multiples of a decimal unit."""

import contextlib
import math
import numbers
import reprlib
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jsspmo.errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

DECIMALS = 6
LARGEST_EXACT = 2**53
_roundings: ContextVar[list[str] | None] = ContextVar("roundings", default=None)


class Exact(NamedTuple):
    """The numbers `counts / scale`, where `scale` is a power of ten."""

    counts: Integers
    scale: int

    def floats(self) -> Floats:
        return self.counts / self.scale


class Ticks(NamedTuple):
    """A unit of time that is `divisor / scale` of the shop's, where `scale` is a power of ten."""

    scale: int
    divisor: int

    @property
    def tick(self) -> Fraction:
        return Fraction(self.divisor, self.scale)

    def of(self, times: Any) -> Integers:
        counts = _counts(np.asarray(times, dtype=np.float64), self.scale)
        return counts.astype(np.int64) // self.divisor

    def of_exact(self, times: Exact) -> Integers:
        return times.counts * (self.scale // times.scale) // self.divisor


def shown(value: object) -> str:
    """A user's value, short enough for an error message."""
    if isinstance(value, int) and value.bit_length() > 1024:
        return "a number of over 300 digits"
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def as_float(value: object) -> float:
    """NaN for anything that is not a number, so that one finiteness test refuses both."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        return math.nan
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.nan


def as_floats(values: Sequence[Any], label: Callable[[int], str], signed: bool = False) -> Floats:
    """Finite numbers, not negative unless `signed`. `label(i)` names value i in an error."""
    try:
        plain = set(map(type, values)) <= {int, float}
        array = np.array(values if plain else [as_float(v) for v in values], dtype=np.float64)
    except OverflowError:
        array = np.array([as_float(value) for value in values], dtype=np.float64)
    for wrong, remedy in (
        (~np.isfinite(array), "give a finite number"),
        ((array < 0) & (not signed), "it cannot be negative"),
        (np.abs(array) >= LARGEST_EXACT, "that is too large to hold exactly; use a larger unit"),
    ):
        if wrong.any():
            index = int(wrong.argmax())
            raise InputError(f"{label(index)} is {shown(values[index])}: {remedy}")
    return array


def as_exact(values: Sequence[Any], label: Callable[[int], str], signed: bool = False) -> Exact:
    """`as_floats` with the fewest decimals that hold them; more than six round, with a warning."""
    array = as_floats(values, label, signed)
    for decimals in range(DECIMALS + 1):
        scale = 10**decimals
        counts = _counts(array, scale)
        # The slack forgives binary noise, as in 0.1 + 0.2.
        inexact = np.abs(counts / scale - array) > np.minimum(1e-14 * np.abs(array), 1e-7)
        if not inexact.any():
            break
    else:
        index = int(inexact.argmax())
        rounded = f"{label(index)} is {shown(values[index])}: rounded to {DECIMALS} decimals"
        if (noted := _roundings.get()) is None:
            warnings.warn(rounded, stacklevel=4)
        else:
            noted.append(rounded)
    if np.abs(counts).max(initial=0) >= LARGEST_EXACT:
        index = int(np.abs(counts).argmax())
        raise InputError(
            f"{label(index)} is {shown(values[index])}: too large to hold exactly beside values"
            f" with {decimals} decimals; use fewer decimals"
        )
    return Exact(counts.astype(np.int64), scale)


@contextlib.contextmanager
def roundings_noted() -> Iterator[list[str]]:
    """Lists what `as_exact` would warn of meanwhile on this thread."""
    noted: list[str] = []
    token = _roundings.set(noted)
    try:
        yield noted
    finally:
        _roundings.reset(token)


def _counts(array: Floats, scale: int) -> Floats:
    """The whole part goes apart, since rounding a large product could miss by one."""
    whole = np.trunc(array)
    counts: Floats = whole * scale + np.rint((array - whole) * scale)
    return counts


def plain_numbers(array: Floats) -> list[float]:
    """Python numbers, with whole ones as int so that they print and save without a point."""
    if (array == np.rint(array)).all() and np.abs(array).max(initial=0) < 2**63:
        return list(array.astype(np.int64).tolist())
    return [int(value) if value.is_integer() else value for value in array.tolist()]


def plain_number(name: str, value: object) -> float:
    """One number of 0 or more, checked as by `as_floats`, and as `plain_numbers` gives it."""
    if type(value) is int and 0 <= value < LARGEST_EXACT:
        return value
    number = value if type(value) is float else as_float(value)
    if not 0 <= number < LARGEST_EXACT:
        as_floats([value], lambda _: name)
    return int(number) if number.is_integer() else number


def format_number(value: float) -> str:
    """Up to six decimals, with no trailing zeros and no exponent."""
    return np.format_float_positional(value + 0.0, precision=DECIMALS, trim="-")


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    """An option that counts something. A whole float such as 1e6 is accepted."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        count = int(value)
    else:
        count = int(as_float(value)) if as_float(value).is_integer() else least - 1
    if count < least or (most is not None and count > most):
        span = f"of {least} or more" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} is {shown(value)}: give a whole number {span}")
    return count


def positive_number(name: str, value: object) -> float:
    if not 0 < as_float(value) < math.inf:
        raise InputError(f"{name} is {shown(value)}: give a finite number above 0")
    return as_float(value)


def times(counts: Any, unit: Fraction) -> Floats:
    """`counts` of `unit` as floats. Dividing last gives 0.3 for three tenths."""
    return np.asarray(counts, dtype=np.float64) * float(unit.numerator) / float(unit.denominator)


def readable(value: float) -> str:
    return f"{value + 0.0:,.6f}".rstrip("0").rstrip(".")
