"""Spans of time for many owners at once, such as every machine's, without a loop over them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.model.spans import runs


class Spans(NamedTuple):
    owner: Integers
    begin: Floats
    end: Floats

    def where(self, wanted: Flags | Integers) -> "Spans":
        return Spans(*(column[wanted] for column in self))  # type: ignore[arg-type]


NO_SPANS = Spans(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(0))


def joined(*several: Spans) -> Spans:
    return Spans(*map(np.concatenate, zip(NO_SPANS, *several, strict=True)))


def merged(spans: Spans) -> Spans:
    """The same moments, in spans that are sorted by owner and time, and apart."""
    spans = spans.where(spans.end > spans.begin)
    # Begins and ends may be sorted each on their own: the union stays the same.
    begins = spans.begin[np.lexsort((spans.begin, spans.owner))]
    ends = spans.end[np.lexsort((spans.end, spans.owner))]
    owner, is_first = np.sort(spans.owner), np.ones(len(begins), dtype=bool)
    is_first[1:] = (owner[1:] != owner[:-1]) | (begins[1:] > ends[:-1])
    return Spans(owner[is_first], begins[is_first], ends[np.roll(is_first, -1)])


def cut(spans: Spans, by: Spans) -> tuple[Spans, Flags]:
    """Cuts each span at the edges of its owner's spans in `by`, which must be merged.

    Returns the pieces in order, each owned by its span's index, and whether each lies in `by`.
    """
    moments = np.column_stack([by.begin, by.end]).ravel()
    edges = _keyed(np.repeat(by.owner, 2), moments)
    first = np.searchsorted(edges, _keyed(spans.owner, spans.begin), "right")
    last = np.maximum(np.searchsorted(edges, _keyed(spans.owner, spans.end)), first)
    index, edge = runs(first, last + 1 - first)
    moments = np.append(moments, 0)
    begin = np.where(edge == first[index], spans.begin[index], moments[edge - 1])
    end = np.where(edge == last[index], spans.end[index], moments[edge])
    return Spans(index, begin, end), edge % 2 == 1


def _keyed(owners: Integers, moments: Floats) -> NDArray[np.complex128]:
    """NumPy orders complex numbers by the real part first, and so loses no digit of the times."""
    keys = owners.astype(np.complex128)
    keys.imag = moments
    return keys
