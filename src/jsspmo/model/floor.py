"""What a floor has beyond a plant, in ticks: people, tools, loads, and limits on time.

Only a shop that uses one of these rules has the record, and only `_core/floor/` searches it.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo.model.axes import Array, Axis
from jsspmo.model.staffing import Staffing as Staffing

NO_TIME = -1  # any negative time is none, since a finer tick multiplies it
_ONE = np.ones(1, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Parts:
    """A mode's duration is its setup part and then its run. Each works in hours of its own."""

    setup_part: Annotated[Integers, Array(Axis.MODE, is_time=True)]
    # Places in `Windows.hours` of the hours when the machine is open and the part's crews are in.
    setup_calendar: Annotated[Integers, Array(Axis.MODE, neutral=-1)]
    run_calendar: Annotated[Integers, Array(Axis.MODE, neutral=-1)]
    # Whether it fits even an empty shop. Each operation has a usable mode with no `last_start`.
    is_usable: Annotated[Integers, Array(Axis.MODE, neutral=1)]
    # Where its crews are in on single dates only, its calendars mean nothing for a later start.
    last_start: Annotated[Integers, Array(Axis.MODE, is_time=True, neutral=NO_TIME)]
    # Where it may not pause and only overtime is long enough, no later start is without a pause.
    last_unbroken_start: Annotated[Integers, Array(Axis.MODE, is_time=True, neutral=NO_TIME)]
    cost: Annotated[Integers, Array(Axis.MODE)]  # in the unit of the objective's Terms
    cost_scale: Annotated[Integers, Array(None, neutral=_ONE)]  # so many of that unit make 1


@dataclass(frozen=True, eq=False)
class Needs:
    """What the parts take of crews and tools, sorted by mode. Amounts and levels share a unit."""

    need_mode: Annotated[Integers, Array(Axis.NEED, refers_to=Axis.MODE)]
    need_resource: Annotated[Integers, Array(Axis.NEED, refers_to=Axis.RESOURCE)]
    need_amount: Annotated[Integers, Array(Axis.NEED)]
    need_is_setup: Annotated[Integers, Array(Axis.NEED)]
    is_crew: Annotated[Integers, Array(Axis.RESOURCE)]
    amount_scale: Annotated[Integers, Array(Axis.RESOURCE)]  # so many of its own unit make 1
    staffing: Annotated[tuple[Staffing, ...], Array(None, is_time=True, neutral=())]  # of each


@dataclass(frozen=True, eq=False)
class Loads:
    """Machines that take several operations at once. Sizes and capacities share a unit."""

    batch_capacity: Annotated[Integers, Array(Axis.MACHINE)]  # 0 if it makes no loads
    is_unlimited: Annotated[Integers, Array(Axis.MACHINE)]
    size: Annotated[Integers, Array(Axis.OPERATION)]
    size_scale: Annotated[Integers, Array(None, neutral=_ONE)]  # so many of that unit make 1
    family: Annotated[Integers, Array(Axis.OPERATION)]  # equal for those that may share a load


@dataclass(frozen=True, eq=False)
class Limits:
    """When an operation must be done. Waits and transfers concern the arcs within a job only."""

    max_wait: Annotated[Integers, Array(Axis.OPERATION, is_time=True, neutral=NO_TIME)]
    # What is left of its longest wait after a finished step that is no longer in the shop.
    latest_start: Annotated[Integers, Array(Axis.OPERATION, is_time=True, neutral=NO_TIME)]
    may_pause: Annotated[Integers, Array(Axis.OPERATION, neutral=1)]
    pin: Annotated[Integers, Array(Axis.OPERATION, is_time=True, neutral=NO_TIME)]
    deadline: Annotated[Integers, Array(Axis.JOB, is_time=True, neutral=NO_TIME)]
    # The share of its run that it hands on at a time. Shares are rounded up to whole granules.
    transfer_numerator: Annotated[Integers, Array(Axis.OPERATION, neutral=1)]
    transfer_denominator: Annotated[Integers, Array(Axis.OPERATION, neutral=1)]
    granule: Annotated[Integers, Array(None, is_time=True, neutral=_ONE)]
    # An operation that has started stays in a floor, with its one mode, since it still takes its
    # resources and ties its successors. Its machine, setup, load and cost are accounted for apart.
    held_start: Annotated[Integers, Array(Axis.OPERATION, is_time=True, neutral=NO_TIME)]
    held_end: Annotated[Integers, Array(Axis.OPERATION, is_time=True, neutral=NO_TIME)]


@dataclass(frozen=True, eq=False)
class Floor:
    parts: Parts
    needs: Needs
    loads: Loads
    limits: Limits
