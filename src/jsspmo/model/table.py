"""A schedule as a table: all that the views, exports and checks know of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, Floats, Integers, times
from jsspmo._support.text import distinct_lines
from jsspmo.model.arrays import is_floor, plant_of
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.former_plan import FormerPlan
from jsspmo.model.instance import Instance, arrays_of, rules_of
from jsspmo.model.resource_use import NO_USES, Uses, sizes_within, uses_in
from jsspmo.model.working_time import added, begun, finished


@dataclass(frozen=True, eq=False)
class ScheduleTable:
    """A row for each operation, job after job, with times in the shop's unit.

    It may be infeasible, and a start that is not known is NaN. Columns are made when first read,
    since a front has many schedules and most uses need only their jobs' completions.
    """

    shop: Instance
    start: Floats
    mode: Integers | None = None  # where there are choices
    now: float | None = None  # of a replanned schedule
    former: FormerPlan | None = None  # the plan that it replaces

    def __len__(self) -> int:
        return len(self.start)

    @property
    def job(self) -> Integers:
        return arrays_of(self.shop).job

    @cached_property
    def step(self) -> Integers:
        """The operation's place in its job, from 0."""
        return np.arange(len(self)) - self.first_rows[self.job]

    @cached_property
    def machine(self) -> Integers:
        return plant_of(arrays_of(self.shop)).demands.machine[self._modes(slice(None))]

    @cached_property
    def duration(self) -> Floats:
        """Of work, without pauses."""
        return self._durations(slice(None))

    @cached_property
    def floor(self) -> FloorTimes | None:
        """The columns that only a floor has."""
        shop = arrays_of(self.shop)
        return FloorTimes(shop, self.modes, self.start) if is_floor(shop) else None

    @cached_property
    def setup_part_end(self) -> Floats:
        """When its run takes over from its mode's setup part. Without one, it is the start."""
        if self.floor:
            return self.floor.setup_part_end
        given = rules_of(self.shop).get("setup_parts", {})
        work = np.array([given.get(mode, 0) for mode in self.modes.tolist()], dtype=float)
        return finished(arrays_of(self.shop), self.machine, self.start, work)

    @cached_property
    def end(self) -> Floats:
        if self.floor:
            return self.floor.end
        return finished(arrays_of(self.shop), self.machine, self.start, self.duration)

    @property
    def load(self) -> Integers:
        """Loads are numbered from 0, by machine and then by start. It is -1 for a step in none."""
        return self.floor.load if self.floor else np.full(len(self), -1, dtype=np.int64)

    @cached_property
    def uses(self) -> Uses:
        """Of crews and tools. `resource_size` says how much there is of each."""
        return uses_in(self.floor) if self.floor else NO_USES

    @cached_property
    def setup(self) -> Floats:
        """The working time that its machine needs before it. A load's is in its first row alone."""
        shop = arrays_of(self.shop)
        demands = plant_of(shop).demands
        columns = demands.column[self._modes(slice(None))]
        setup = times(demands.setup[self._machine_state[1] + columns], shop.tick)
        setup[self.running_rows] = 0
        return (
            np.where(self.floor.leader == np.arange(len(self)), setup, 0) if self.floor else setup
        )

    @cached_property
    def setup_start(self) -> Floats:
        """The latest moment at which its setup can begin."""
        return begun(arrays_of(self.shop), self.machine, self.start, self.setup)

    @property
    def running_rows(self) -> Integers:
        return self.first_rows[list(self.shop.running)]

    @property
    def has_started(self) -> Flags:
        started = self.start < (self.now or 0)
        started[self.running_rows] = True
        return started

    @cached_property
    def is_moved(self) -> Flags:
        """The steps that count as moved from the former plan. With none, no step has moved."""
        if self.former is None:
            return np.zeros(len(self), dtype=bool)
        return self.former.moved(self.machine, self.start, self.has_started)

    @cached_property
    def ready(self) -> Floats:
        """When its job may go on: the end, and the lag after it."""
        shop = arrays_of(self.shop)
        return added(self.end, times(shop.plant.arcs.lag, shop.tick)) if shop.plant else self.end

    @cached_property
    def arrival(self) -> Floats:
        """When its release and all that it waits for let it start."""
        shop = arrays_of(self.shop)
        plant = plant_of(shop)
        arrival = times(plant.windows.release, shop.tick)
        ready = self.floor.handover if self.floor else self.ready[plant.arcs.before]
        with np.errstate(invalid="ignore"):  # an unknown end makes it unknown
            np.maximum.at(arrival, plant.arcs.after, ready)
        return arrival

    @property
    def machine_free(self) -> Floats:
        """When the step before it on its machine ends, or 0."""
        return self._machine_state[0]

    @cached_property
    def _machine_state(self) -> tuple[Floats, Integers]:
        """The end and the row of setups of the step before each: a finished one, if it is later."""
        shop, before = arrays_of(self.shop), self.machine_predecessor
        demands = plant_of(shop).demands
        free = np.where(before < 0, 0, self.end[before])
        rows = demands.row[self._modes(slice(None))][before]
        rows = np.where(before < 0, demands.first_row[self.machine], rows)
        for machine in np.unique(demands.finished_machine):
            own = np.flatnonzero((self.machine == machine) & ~np.isnan(self.start))
            steps = np.flatnonzero(demands.finished_machine == machine)
            ends = times(demands.finished_end[steps], shop.tick)
            last = np.searchsorted(ends, self.start[own], "right") - 1
            is_later = (last >= 0) & ((before[own] < 0) | (ends[last] > free[own]))
            own, last = own[is_later], last[is_later]
            free[own], rows[own] = ends[last], demands.finished_row[steps[last]]
        return free, rows

    @cached_property
    def machine_predecessor(self) -> Integers:
        """The row before it on its machine, or -1. A load counts by its first row."""
        order = self.turns()
        before, follows = np.full(len(self), -1), np.diff(self.machine[order]) == 0
        before[order[1:][follows]] = order[:-1][follows]
        return before[self.floor.leader] if self.floor else before

    @property
    def modes(self) -> Integers:
        """Also where there is no choice."""
        return np.arange(len(self), dtype=np.int64) if self.mode is None else self.mode

    @property
    def mode_in_step(self) -> Integers:
        """The mode's place among those of its step, from 0."""
        return self.modes - plant_of(arrays_of(self.shop)).activities.first_mode[:-1]

    def step_names(self) -> list[str]:
        """Each operation's own label as a cell can hold it, or its place in its job from 1."""
        if self.shop.operation_names:
            lines = {names: distinct_lines(names) for names in set(self.shop.operation_names)}
            return [line for names in self.shop.operation_names for line in lines[names]]
        return list(map(str, (self.step + 1).tolist()))

    def rows_by_machine(self) -> Integers:
        """Machine after machine, in the order of work. By end too, for steps of length zero."""
        return np.lexsort((self.end, self.start, self.machine))

    def turns(self) -> Integers:
        """As `rows_by_machine`, but with one row for each load and none of an unlimited machine."""
        return self.floor.queue if self.floor else self.rows_by_machine()

    # What follows has an entry for each job.

    @property
    def first_rows(self) -> Integers:
        return arrays_of(self.shop).first[:-1]

    @property
    def last_rows(self) -> Integers:
        return arrays_of(self.shop).last

    @property
    def job_start(self) -> Floats:
        if self.floor:
            return np.fmin.reduceat(self.start, self.first_rows)
        return self.start[self.first_rows]

    @cached_property
    def completion(self) -> Floats:
        shop, rows = arrays_of(self.shop), self.last_rows
        if not shop.plant:
            return added(self.start[rows], times(shop.duration[rows], shop.tick))
        if self.floor:
            with np.errstate(invalid="ignore"):
                return np.maximum.reduceat(self.ready, self.first_rows)
        machines = shop.plant.demands.machine[self._modes(rows)]
        ends = finished(shop, machines, self.start[rows], self._durations(rows))
        return added(ends, times(shop.plant.arcs.lag[rows], shop.tick))

    @cached_property
    def release(self) -> Floats:
        return np.array(self.shop.release_dates, dtype=float)

    @cached_property
    def due(self) -> Floats:
        """Infinite for a job that has none."""
        return np.array([np.inf if date is None else date for date in self.shop.due_dates], float)

    @cached_property
    def lateness(self) -> Floats:
        """Negative for a job that ends early."""
        return (self.completion - self.due).round(DECIMALS)

    @property
    def flow_time(self) -> Floats:
        return (self.completion - self.release).round(DECIMALS)

    @property
    def late_jobs(self) -> int:
        return int((self.lateness > 0).sum())

    def _modes(self, rows: Integers | slice) -> Integers | slice:
        return rows if self.mode is None else self.mode[rows]

    def _durations(self, rows: Integers | slice) -> Floats:
        shop = arrays_of(self.shop)
        return times(plant_of(shop).activities.duration[self._modes(rows)], shop.tick)


def resource_size(
    shop: Instance, resource: int, since: float, until: float
) -> tuple[Floats, Floats]:
    """Moments from `since` on and before `until`, and how much there is of it from each on.

    Resources are numbered as in `shop.resources`.
    """
    arrays = arrays_of(shop)
    if not is_floor(arrays):  # then nothing needs it, and only the shop's attribute has it
        size = list(shop.resources.values())[resource]
        probe = Instance([[(0, 1)]], resources={"it": size}, unlimited=[0])
        arrays, resource = arrays_of(probe), 0
    moments, sizes = sizes_within(arrays, resource, np.array([[since, until]], dtype=float))
    is_change = np.append(True, np.diff(sizes) != 0)
    return np.append(since, moments[1:])[is_change], sizes[is_change]
