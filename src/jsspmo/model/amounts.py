"""Amounts, sizes and shares as fractions, so that six sixths fit in one."""

import functools
import math
from collections.abc import Collection
from fractions import Fraction

from jsspmo._support.numbers import DECIMALS, as_exact, shown
from jsspmo.errors import InputError

_MOST_UNITS = 10**12  # so that the sum over a million steps fits 64 bits


@functools.lru_cache(maxsize=4096)
def as_fraction(value: float) -> Fraction:
    """A number that uses all six decimals, such as 0.166667, stands for a simple one nearby."""
    if round(value, DECIMALS - 1) != value == round(value, DECIMALS):
        simple = Fraction(value).limit_denominator(1000)
        if abs(simple - value) <= 0.5 * 10**-DECIMALS:
            return simple
    return Fraction(value).limit_denominator(10**DECIMALS)


def in_whole_units(values: Collection[float], what: str) -> tuple[dict[float, int], int]:
    """Each value as a whole number of one unit, and how many of those make 1."""
    scale, fractions = 1, {}
    for value in values:
        fractions[value] = fraction = as_fraction(value)
        scale = math.lcm(scale, fraction.denominator)
        if scale > 10 ** (DECIMALS + 2) or (value and not fraction):
            exact = as_exact(list(values), lambda _: what)
            counts, scale = dict(zip(values, exact.counts.tolist(), strict=True)), exact.scale
            break
    else:
        counts = {value: int(fraction * scale) for value, fraction in fractions.items()}
    if max(counts.values(), default=0) > _MOST_UNITS:
        raise InputError(
            f"{what} is {shown(max(values))}, too large to hold exactly beside the others: use"
            " fewer decimals or a larger unit"
        )
    return counts, scale
