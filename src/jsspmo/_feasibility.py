"""What is wrong with a set of start times."""

from collections.abc import Callable, Iterator

import numpy as np

from jsspmo._numbers import DECIMALS, LARGEST_EXACT, Floats, format_number
from jsspmo.instance import Instance


def ends_of(starts: Floats, durations: Floats) -> Floats:
    """Without the binary noise of adding decimals."""
    ends = starts + durations
    return np.where(ends < LARGEST_EXACT / 10**DECIMALS, ends.round(DECIMALS), ends)


def find_faults(
    instance: Instance,
    starts: Floats,
    text: Callable[[float], str] = format_number,
    slack: float = 0.0,
) -> Iterator[str]:
    """A sentence for each early start, broken route and overlap that is larger than `slack`.

    `starts` runs job after job, and a NaN in it is passed over. `text` spells a time.
    """
    ends, name = ends_of(starts, instance._durations), instance._describe
    firsts = instance._first[:-1]
    ready = np.roll(ends, 1)
    ready[firsts] = instance.release_dates
    is_first = np.zeros(len(starts), dtype=bool)
    is_first[firsts] = True
    for early in np.flatnonzero(starts + slack < ready).tolist():
        event = "the job's release" if is_first[early] else f"{name(early - 1)} ends"
        actual, allowed = text(starts[early]), text(ready[early])
        yield f"{name(early)} starts at {actual}, before {event} at {allowed}"

    order = np.lexsort((ends, starts, instance._machines))
    order = order[~np.isnan(starts[order])]
    machines, begins, finishes = instance._machines[order], starts[order], ends[order]
    # In start order, whatever overlaps a later operation also overlaps the very next one.
    clashes = (machines[1:] == machines[:-1]) & (begins[1:] + slack < finishes[:-1])
    for one in np.flatnonzero(clashes).tolist():
        for other in range(one + 1, len(order)):
            if machines[other] != machines[one] or begins[other] + slack >= finishes[one]:
                break
            both = " and ".join(
                f"{name(order[i])} ({text(begins[i])} to {text(finishes[i])})" for i in (one, other)
            )
            yield f"{both} overlap on machine {instance.machine_names[machines[one]]}"
