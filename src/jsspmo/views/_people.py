"""Who is at which step, and when."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers
from jsspmo.model.table import ScheduleTable
from jsspmo.views._resources import are_crews

PARTS = ("run", "setup", "setup and run")


class Turns(NamedTuple):
    """Crew after crew, in the order of work. A turn lasts through its pauses."""

    crew: Integers
    row: Integers
    part: Integers  # a place in PARTS
    start: Floats
    end: Floats
    amount: Floats


def turns_of(table: ScheduleTable) -> Turns:
    """Setup and run are one turn if they take as many of the crew."""
    uses = table.uses
    own = np.flatnonzero(are_crews(table.shop)[uses.resource])
    keys = np.array([uses.resource, uses.operation, uses.amount])[:, own]
    _, first, turn = np.unique(keys, axis=1, return_index=True, return_inverse=True)
    first, turn = own[first], turn.ravel()  # the uses of a resource are sorted by their begins
    last = first.copy()
    np.maximum.at(last, turn, own)
    part = np.where(uses.is_setup[first] == uses.is_setup[last], uses.is_setup[first], 2)
    crew, start, end = uses.resource[first], uses.begin[first], uses.end[last]
    columns = crew, uses.operation[first], part, start, end, uses.amount[first].round(DECIMALS)
    order = np.lexsort((end, start, crew))
    return Turns(*(column[order] for column in columns))  # type: ignore[arg-type]
