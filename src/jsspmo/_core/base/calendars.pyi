from collections.abc import Sequence

from jsspmo._support.numbers import Integers

class Calendars:
    def __init__(
        self,
        hours: Sequence[tuple[int, Integers, Integers, Integers]],
        searched_since: int | None = None,
    ) -> None: ...
    def worked_by(self, which: Integers, moments: Integers) -> Integers: ...
    def moments_of(self, which: Integers, worked: Integers) -> Integers: ...
