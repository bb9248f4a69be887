"""A kept plan's steps that cannot have started when it says have not started."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from jsspmo._support.numbers import Flags, times
from jsspmo.model.arrays import floor_of, plant_of
from jsspmo.model.feasibility import earliest_starts
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.instance import arrays_of, finished_work_of, rules_of
from jsspmo.model.matching import Match, step_keys
from jsspmo.model.resource_use import overuses
from jsspmo.model.table import ScheduleTable
from jsspmo.model.variants import without_limits
from jsspmo.model.working_time import opening

_NOISE = 1e-7
_A_MOMENT = 1e-3  # more than rounding may move a time


def without_impossible_starts(kept: ScheduleTable, slack: float = 0) -> ScheduleTable:
    """Running steps are facts, so whatever clashes with them gives way. The earliest goes first."""
    # A longest wait that has been broken is given up, and stops no step from having started.
    waits = rules_of(kept.shop).get("max_waits")
    shop = without_limits(kept.shop, {"max_waits": waits}) if waits else kept.shop
    is_running = np.zeros(len(kept), dtype=bool)
    is_running[kept.running_rows] = True
    table = dataclasses.replace(kept, shop=shop)
    is_dropped = np.zeros(len(kept), dtype=bool)
    while True:
        table = _without(table, is_dropped, is_running)
        is_dropped = _too_soon(table, slack) & ~is_running
        is_dropped |= _first_on_each_machine(table, _clashing(table, is_running, slack))
        if not is_dropped.any():
            return dataclasses.replace(kept, start=table.start)


def in_the_way(kept: ScheduleTable, since: Mapping[int, float], match: Match) -> Flags:
    """The steps whose machine or job is reported to have been at other work then."""
    shop, is_blocked = kept.shop, np.zeros(len(kept), dtype=bool)
    spans = [
        (int(kept.machine[row]), since.get(row, kept.now or 0), np.inf)
        for row in kept.running_rows.tolist()
    ]
    if ended := [step for step in finished_work_of(match.shop).steps if (step.end or 0) > 0]:
        old_rows = {key: row for row, key in enumerate(step_keys(match.old.shop))}
        transfers = rules_of(match.old.shop).get("transfers", {})
        old_machines = match.machines[match.old.machine]
        for step in ended:
            was, end = old_rows.get((step.job, step.step), -1), step.end or 0
            planned_on = int(old_machines[was]) if was >= 0 else -1
            machine = planned_on if step.machine is None else step.machine
            begin = match.start[was] if was >= 0 and machine == planned_on else end
            if was not in transfers:
                followers = list(step.followers)
                is_blocked[followers] |= kept.start[followers] < end - _A_MOMENT
            if not step.is_begun_part:
                begin = min(begin, end - 2 * _A_MOMENT)
            spans.append((machine, begin, end))
    rows = np.flatnonzero(~np.isnan(kept.start))
    machines, starts, ends = kept.machine[rows], kept.start[rows], kept.end[rows]
    for machine, begin, end in spans:
        if machine not in shop.unlimited and machine not in shop.batches:
            overlaps = (starts < end - _A_MOMENT) & (ends > begin + _A_MOMENT)
            is_blocked[rows[(machines == machine) & overlaps]] = True
    is_blocked[kept.running_rows] = False
    return is_blocked


def _without(table: ScheduleTable, is_dropped: Flags, is_running: Flags) -> ScheduleTable:
    """And without all that waits for a step which has no start."""
    arcs, is_open = plant_of(arrays_of(table.shop)).arcs, np.isnan(table.start) | is_dropped
    while (is_stranded := is_open[arcs.before] & ~(is_open | is_running)[arcs.after]).any():
        is_open[arcs.after[is_stranded]] = True
    return dataclasses.replace(table, start=np.where(is_open, np.nan, table.start))


def _too_soon(table: ScheduleTable, slack: float) -> Flags:
    """For their jobs or their hours, whatever other steps do."""
    shop, start = arrays_of(table.shop), table.start + slack + _NOISE
    is_too_soon: Flags = start < table.arrival
    if not (timed := table.floor):
        opens = opening(shop, table.machine, table.start)
        return is_too_soon | ((start < opens) & (table.duration > 0))
    parts = floor_of(shop).parts
    last = parts.last_start[timed.mode]
    is_too_soon |= start < timed.opening(table.start)
    is_too_soon |= (last >= 0) & (table.start > times(last, shop.tick) + slack)
    return is_too_soon | (_lacks_its_crews(timed) & ~np.isnan(start))


def _lacks_its_crews(timed: FloorTimes) -> Flags:
    floor = floor_of(timed.shop)
    needs = floor.needs
    has_crews = np.isin(timed.mode, needs.need_mode[needs.is_crew[needs.need_resource] > 0])
    is_barred: Flags = (floor.parts.is_usable[timed.mode] == 0) & has_crews
    return is_barred


def _clashing(table: ScheduleTable, is_running: Flags, slack: float) -> Flags:
    """With other steps, for a machine, a load, pieces or a resource."""
    is_late: Flags = earliest_starts(table) > table.start + slack + _NOISE
    before = table.machine_predecessor[is_running]
    is_overrun = table.end[before] > table.start[is_running] + slack + _NOISE
    is_overrun |= table.end[before] > (table.now or 0) + _NOISE
    is_late[before[is_overrun & (before >= 0)]] = True
    if timed := table.floor:
        for overuse in overuses(timed.shop, table.uses, slack):
            is_late[[row for row in overuse.operations if not is_running[row]][-1:]] = True
        is_late |= _in_impossible_loads(timed)
    return is_late & ~is_running & ~np.isnan(table.start)


def _in_impossible_loads(timed: FloorTimes) -> Flags:
    loads, is_loaded = floor_of(timed.shop).loads, timed.load >= 0
    filled = np.bincount(timed.leader, np.where(is_loaded, loads.size, 0), len(is_loaded))
    is_wrong = filled > loads.batch_capacity[timed.machine]
    is_wrong[timed.leader[is_loaded & (loads.family != loads.family[timed.leader])]] = True
    is_impossible: Flags = is_loaded & is_wrong[timed.leader]
    return is_impossible


def _first_on_each_machine(table: ScheduleTable, is_among: Flags) -> Flags:
    """Without it, the later ones may fit."""
    rows = np.flatnonzero(is_among)
    rows = rows[np.lexsort((table.start[rows], table.machine[rows]))]
    is_first = np.zeros(len(table), dtype=bool)
    is_first[rows[np.diff(table.machine[rows], prepend=-1) != 0]] = True
    return is_first
