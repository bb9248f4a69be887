"""What is wrong with a set of start times."""

from collections.abc import Iterator

import numpy as np

from jsspmo._numbers import DECIMALS, LARGEST_EXACT, Floats
from jsspmo._numbers import format_number as text
from jsspmo.instance import Instance


def ends_of(instance: Instance, starts: Floats) -> Floats:
    """Each operation's end, without the binary noise of adding decimals."""
    ends = starts + instance._durations
    return np.where(ends < LARGEST_EXACT / 10**DECIMALS, ends.round(DECIMALS), ends)


def find_faults(instance: Instance, starts: Floats) -> Iterator[str]:
    """A sentence for each early start, broken route and overlap. `starts` runs job after job."""
    ends, name = ends_of(instance, starts), instance._describe
    firsts = instance._first[:-1]
    ready = np.roll(ends, 1)
    ready[firsts] = instance.release_dates
    is_first = np.zeros(len(starts), dtype=bool)
    is_first[firsts] = True
    for early in np.flatnonzero(starts < ready).tolist():
        event = "the job's release" if is_first[early] else f"{name(early - 1)} ends"
        actual, allowed = text(starts[early]), text(ready[early])
        yield f"{name(early)} starts at {actual}, before {event} at {allowed}"

    order = np.lexsort((ends, starts, instance._machines))
    machines, begins, finishes = instance._machines[order], starts[order], ends[order]
    # In start order, whatever overlaps a later operation also overlaps the very next one.
    clashes = (machines[1:] == machines[:-1]) & (begins[1:] < finishes[:-1])
    for one in np.flatnonzero(clashes).tolist():
        for other in range(one + 1, len(order)):
            if machines[other] != machines[one] or begins[other] >= finishes[one]:
                break
            both = " and ".join(
                f"{name(order[i])} ({text(begins[i])} to {text(finishes[i])})" for i in (one, other)
            )
            yield f"{both} overlap on machine {instance.machine_names[machines[one]]}"
