"""The model's Floor in the form that the board reads."""

import numpy as np

cimport cython

from jsspmo._core.base.plant import side_by_side

# In mean durations, for each broken limit: a plan that breaks few is nearer than one that spreads
# the same lateness over many.
cdef double BREACH_CHARGE = 4


@cython.final
cdef class Floor(Owner):
    def __cinit__(self, shop, Plant core not None):
        plant, limits = shop.plant, shop.plant.floor.limits
        self.read_modes(core, plant)
        self.read_operations(shop)
        self.read_staffing(plant.floor.needs)
        self.batch_capacity = <int64_t*>self.copy_of(plant.floor.loads.batch_capacity, np.int64)
        self.deadline = <int64_t*>self.copy_of(or_never(limits.deadline), np.int64)
        self.granule = limits.granule[0]
        self.breach_charge = BREACH_CHARGE * max(shop.duration.mean(), 1)

        is_held = limits.held_start >= 0
        is_pinned = (limits.pin >= 0) & ~is_held
        pinned_machines = plant.demands.machine[is_pinned[plant.activities.operation]]
        self.pins_on = <int*>self.copy_of(
            np.bincount(pinned_machines, minlength=plant.machines), np.intc
        )
        is_limited = (limits.max_wait >= 0) | (limits.latest_start >= 0) | (limits.may_pause == 0)
        is_first, is_final = np.ones((2, shop.operations), dtype=bool)
        is_within = shop.job[plant.arcs.before] == shop.job[plant.arcs.after]
        is_first[plant.arcs.after[is_within]] = is_final[plant.arcs.before[is_within]] = False
        self.pinned, self.held = self.selection(is_pinned), self.selection(is_held)
        self.limited = self.selection((is_limited | is_pinned) & ~is_held)
        self.firsts, self.finals = self.selection(is_first), self.selection(is_final | is_held)

    cdef Selection selection(self, flags) except *:
        operations = np.flatnonzero(flags)
        return Selection(<int*>self.copy_of(np.append(operations, 0), np.intc), len(operations))

    cdef int read_modes(self, Plant core, plant) except -1:
        parts, needs, loads = plant.floor.parts, plant.floor.needs, plant.floor.loads
        order = np.lexsort((needs.need_is_setup == 0, needs.need_mode))
        resources = needs.need_resource[order]
        cdef const int64_t[:, ::1] rows = side_by_side(
            needs.need_amount[order], resources, needs.is_crew[resources]
        )
        cdef Need* need = <Need*>self.reserve(len(order), sizeof(Need))
        cdef int at
        for at in range(len(order)):
            need[at] = Need(rows[at, 0], rows[at, 1], rows[at, 2])

        kinds = np.where(loads.batch_capacity, BATCH, SINGLE)
        kinds[loads.is_unlimited > 0] = UNLIMITED
        rows = side_by_side(
            parts.setup_part,
            parts.setup_calendar,
            parts.run_calendar,
            np.bincount(needs.need_mode[needs.need_is_setup > 0], minlength=core.modes),
            np.bincount(needs.need_mode, minlength=core.modes),
            kinds[plant.demands.machine],
            parts.is_usable,
            or_never(parts.last_start),
            or_never(parts.last_unbroken_start),
            parts.cost,
        )
        cdef const int64_t* row
        self.mode = <FloorMode*>self.reserve(core.modes, sizeof(FloorMode))
        for at in range(core.modes):
            row = &rows[at, 0]
            self.mode[at] = FloorMode(
                duration=core.mode[at].duration,
                setup_part=row[0],
                run=core.mode[at].duration - row[0],
                machine_hours=core.mode[at].calendar,
                setup_hours=core.calendar_at(row[1]),
                run_hours=core.calendar_at(row[2]),
                needs=need,
                setup_needs=row[3],
                all_needs=row[4],
                operation=core.mode[at].operation,
                machine=core.mode[at].machine,
                kind=row[5],
                row=core.mode[at].row,
                column=core.mode[at].column,
                is_usable=row[6],
                last_start=row[7],
                last_unbroken_start=row[8],
                cost=row[9],
            )
            need += row[4]
        return 0

    cdef int read_operations(self, shop) except -1:
        plant, limits, loads = shop.plant, shop.plant.floor.limits, shop.plant.floor.loads
        activities, count = plant.activities, shop.operations
        is_within = shop.job[plant.arcs.before] == shop.job[plant.arcs.after]
        before, after = plant.arcs.before[is_within], plant.arcs.after[is_within]
        hands_on = limits.transfer_numerator < limits.transfer_denominator
        is_held = (limits.held_start >= 0)[activities.operation]
        usable = np.flatnonzero((plant.floor.parts.is_usable > 0) | is_held)
        usable = usable[np.lexsort((activities.duration[usable], activities.operation[usable]))]
        cdef const int* modes = <int*>self.copy_of(usable, np.intc)
        cdef const int64_t[:, ::1] rows = side_by_side(
            plant.windows.release,
            plant.arcs.lag,
            or_never(limits.max_wait),
            or_never(limits.latest_start),
            limits.pin,
            limits.held_start,
            limits.held_end,
            loads.size,
            limits.transfer_numerator,
            limits.transfer_denominator,
            shop.job,
            loads.family,
            limits.may_pause,
            np.bincount(after[hands_on[before]], minlength=count),
            np.bincount(activities.operation[usable], minlength=count),
        )
        cdef const int64_t* row
        cdef int at
        self.operation = <Operation*>self.reserve(count, sizeof(Operation))
        for at in range(count):
            row = &rows[at, 0]
            if not row[14]:
                raise ValueError("an operation has no usable mode")
            self.operation[at] = Operation(
                release=row[0],
                lag=row[1],
                max_wait=row[2],
                latest_start=row[3],
                pin=row[4],
                held_start=row[5],
                held_end=row[6],
                size=row[7],
                numerator=row[8],
                denominator=row[9],
                job=row[10],
                family=row[11],
                tie_first=at,
                chain_end=at,
                may_pause=row[12],
                follows_transfer=row[13] > 0,
                modes=modes,
                mode_count=row[14],
            )
            modes += row[14]
        return self.read_ties(plant, before, after)

    cdef int read_ties(self, plant, before, after) except -1:
        """From the arcs within jobs."""
        cdef int earlier, later
        limits, count = plant.floor.limits, plant.operations
        ties = np.flatnonzero(limits.max_wait[after] >= 0)
        ties = ties[np.argsort(after[ties])]
        for earlier, later in zip(before[ties].tolist(), after[ties].tolist()):
            self.operation[later].tie_first = min(
                self.operation[later].tie_first, self.operation[earlier].tie_first
            )
        is_link = np.zeros(count + 1, dtype=bool)
        is_link[after[ties]] = before[ties] == after[ties] - 1
        is_link[:count] &= np.bincount(plant.arcs.after, minlength=count) == 1
        is_free = (limits.pin < 0) & (limits.held_start < 0)
        is_link[1:count] &= is_free[1:] & is_free[:count - 1]
        edges = np.flatnonzero(np.diff(is_link)).reshape(-1, 2)
        for earlier, later in edges.tolist():
            self.operation[earlier].chain_end = later
        return 0

    cdef int read_staffing(self, needs) except -1:
        cdef int at
        self.resources = len(needs.staffing)
        self.staffing = <Staffing*>self.reserve(self.resources, sizeof(Staffing))
        for at in range(self.resources):
            times, levels, repeats_from, period = needs.staffing[at]
            # A part works only while its crew is in, so one that comes whole is as if constant.
            if len(np.unique(levels[levels > 0])) <= 1:
                times, levels, period = [0], [levels.max()], 0
            self.staffing[at] = Staffing(
                <int64_t*>self.copy_of(times, np.int64),
                <int64_t*>self.copy_of(levels, np.int64),
                len(levels),
                repeats_from,
                period,
            )
        return 0


def or_never(times):
    return np.where(times < 0, NEVER, times)
