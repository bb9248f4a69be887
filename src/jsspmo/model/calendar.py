"""When a machine or a person works."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from jsspmo._support.numbers import DECIMALS, as_exact, plain_numbers, shown
from jsspmo.errors import InputError
from jsspmo.model.arguments import as_list

Span = tuple[float, float]


@dataclass(frozen=True, init=False, repr=False)
class Calendar:
    """A calendar says when a machine or a person works. It holds the spans sorted and merged.

    Args:
        open: These spans `(begin, end)` repeat every `period` from time 0. One may run past the
            period's end into its beginning, as a night shift does.
        period: It is the length after which the open spans repeat, such as 24 or 168 hours.
        closed: There is no work in these spans, which do not repeat.
        extra: There is work in these spans too, such as overtime. They do not repeat, and `closed`
            wins over them. A crew's member may have only these, and no `open` spans.

    Raises:
        InputError: A span is malformed or does not fit the period, or the calendar never opens.
    """

    open: tuple[Span, ...]
    period: float
    closed: tuple[Span, ...]
    extra: tuple[Span, ...] = ()

    def __init__(
        self,
        open: Iterable[Span],
        period: float,
        closed: Iterable[Span] = (),
        extra: Iterable[Span] = (),
    ) -> None:
        (length,) = plain_numbers(as_exact([period], lambda _: "a calendar's period").floats())
        if not length:
            raise InputError("a calendar's period is 0: give the length after which it repeats")
        hours: list[Span] = []
        for begin, end in _spans("open", open, signed=False):
            if begin >= length or round(end - begin, DECIMALS) > length:
                raise InputError(
                    f"a calendar is open from {begin} to {end}, which does not fit its period of"
                    f" {length}: give the spans of one period"
                )
            hours += [(begin, min(end, length)), (0, round(end - length, DECIMALS))]
        merged, overtime = _merged(hours), _from_time_0("extra", extra)
        if not (merged or overtime):
            raise InputError("a calendar never opens: give it an open span such as (6, 22)")
        closures = _from_time_0("closed", closed)
        vars(self).update(open=merged, period=length, closed=closures, extra=overtime)

    def __repr__(self) -> str:
        extra = f", extra={self.extra}" if self.extra else ""
        return f"Calendar(open={self.open}, period={self.period}, closed={self.closed}{extra})"


def times_in(calendar: Calendar) -> Iterator[float]:
    yield calendar.period
    for span in calendar.open + calendar.closed + calendar.extra:
        yield from span


def delayed(calendar: Calendar, by: float) -> Calendar:
    """The same calendar in a shop that starts so much earlier."""
    spans = []
    for begin, end in calendar.open:
        opens = round(round(begin + by, DECIMALS) % calendar.period, DECIMALS) % calendar.period
        spans.append((opens, round(opens + end - begin, DECIMALS)))
    closed, extra = (
        [(round(begin + by, DECIMALS), round(end + by, DECIMALS)) for begin, end in dated]
        for dated in (calendar.closed, calendar.extra)
    )
    return Calendar(spans, calendar.period, closed, extra)


def calendar_from_json(stored: Any) -> Calendar:
    return Calendar(stored["open"], stored["period"], stored["closed"], stored.get("extra", ()))


def _from_time_0(kind: str, spans: Iterable[Span]) -> tuple[Span, ...]:
    return _merged((max(begin, 0), end) for begin, end in _spans(kind, spans, signed=True))


def _spans(kind: str, spans: Iterable[Span], signed: bool) -> list[Span]:
    pairs = []
    for span in as_list(f"a calendar's {kind} spans", spans):
        try:
            begin, end = span
        except (TypeError, ValueError):
            message = f"a calendar has {shown(span)} among its {kind} spans: give (begin, end)"
            raise InputError(message) from None
        pairs += [begin, end]
    exact = as_exact(pairs, lambda i: f"a bound of a calendar's {kind} span {i // 2 + 1}", signed)
    numbers = plain_numbers(exact.floats())
    found = list(zip(numbers[::2], numbers[1::2], strict=True))
    for begin, end in found:
        if end < begin:
            raise InputError(
                f"a calendar is {kind} from {begin} to {end}: a span cannot end before it begins;"
                " write a night shift as (22, 30)"
            )
    return found


def _merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for begin, end in sorted(span for span in spans if span[0] < span[1]):
        if merged and begin <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((begin, end))
    return tuple(merged)
