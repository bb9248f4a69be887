"""What is wrong with a set of start times."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from jsspmo._support.numbers import format_number
from jsspmo.model.instance import describe_operation
from jsspmo.model.table import ScheduleTable


def find_faults(
    table: ScheduleTable,
    text: Callable[[float], str] = format_number,
    slack: float = 0.0,
) -> Iterator[str]:
    """A sentence for each early start, broken route and overlap that is larger than `slack`.

    A start that is not known is passed over. `text` spells a time.
    """
    starts, ends, name = table.start, table.end, partial(describe_operation, table.shop)
    ready = np.roll(ends, 1)
    ready[table.first_rows] = table.release
    for early in np.flatnonzero(starts + slack < ready).tolist():
        event = "the job's release" if table.step[early] == 0 else f"{name(early - 1)} ends"
        actual, allowed = text(starts[early]), text(ready[early])
        yield f"{name(early)} starts at {actual}, before {event} at {allowed}"

    order = table.rows_by_machine()
    order = order[~np.isnan(starts[order])]
    machines, begins, finishes = table.machine[order], starts[order], ends[order]
    # In start order, whatever overlaps a later operation also overlaps the very next one.
    clashes = (machines[1:] == machines[:-1]) & (begins[1:] + slack < finishes[:-1])
    for one in np.flatnonzero(clashes).tolist():
        for other in range(one + 1, len(order)):
            if machines[other] != machines[one] or begins[other] + slack >= finishes[one]:
                break
            both = " and ".join(
                f"{name(order[i])} ({text(begins[i])} to {text(finishes[i])})" for i in (one, other)
            )
            yield f"{both} overlap on machine {table.shop.machine_names[machines[one]]}"
