"""The model's Plant in the form that the searches read."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.placing cimport Machine, cursor_at


@cython.final
cdef class Plant(Owner):
    def __cinit__(self, shop):
        self.calendars = Calendars(shop.plant.windows.hours, int(shop.release.min()))
        self.read_activities(shop.plant)
        self.read_arcs(shop.plant, shop.job)
        self.read_resources(shop.plant)

    cdef const Calendar* calendar_at(self, int place) noexcept:
        return &self.calendars.each[place] if place >= 0 else NULL

    cdef int check_modes(self, const int64_t* chosen, int operations) except -1:
        """One for each operation, of which -1 leaves the choice open."""
        cdef const int* first = self.first_mode
        cdef int at
        for at in range(operations):
            if chosen[at] >= 0 and not first[at] <= chosen[at] < first[at + 1]:
                raise ValueError("an operation was given another's mode")
        return 0

    cdef int read_activities(self, plant) except -1:
        activities, demands = plant.activities, plant.demands
        cdef const int64_t[:, ::1] rows = side_by_side(
            activities.duration,
            plant.arcs.lag[activities.operation],
            plant.windows.calendar[demands.machine],
            activities.operation,
            demands.machine,
            demands.row,
            demands.column,
        )
        cdef const int64_t* row
        cdef int at
        self.modes = rows.shape[0]
        self.mode = <Mode*>self.reserve(self.modes, sizeof(Mode))
        for at in range(self.modes):
            row = &rows[at, 0]
            self.mode[at] = Mode(
                duration=row[0],
                lag=row[1],
                calendar=self.calendar_at(row[2]),
                operation=row[3],
                machine=row[4],
                row=row[5],
                column=row[6],
            )
        self.first_mode = <int*>self.copy_of(activities.first_mode, np.intc)
        return 0

    cdef int read_arcs(self, plant, job) except -1:
        before, after, release = plant.arcs.before, plant.arcs.after, plant.windows.release
        inward, outward = (np.bincount(ends, minlength=len(job)) for ends in (after, before))
        is_link = (after == before + 1) & (job[after] == job[before])
        is_link &= (inward[after] == 1) & (outward[before] == 1)
        is_link &= release[after] <= release[before]
        is_chained = np.zeros(len(job), dtype=np.intc)
        is_chained[after[is_link]] = True
        self.arcs = Arcs(
            <int*>self.copy_of(np.append(0, np.cumsum(inward)), np.intc),
            <int*>self.copy_of(np.append(before[np.lexsort((before, after))], 0), np.intc),
            <int*>self.copy_of(np.append(0, np.cumsum(outward)), np.intc),
            <int*>self.copy_of(np.append(after[np.lexsort((after, before))], 0), np.intc),
            <int64_t*>self.copy_of(release, np.int64),
            <int*>self.copy_of(np.append(is_chained, False), np.intc),
            not is_link.all(),
        )
        return 0

    cdef int read_resources(self, plant) except -1:
        demands, windows = plant.demands, plant.windows
        cdef const int64_t[:, ::1] rows = side_by_side(
            windows.calendar,
            demands.first_row,
            windows.free,
            windows.prepared_free,
            windows.prepared_column,
            demands.load,
        )
        cdef Machine* machines = <Machine*>self.reserve(rows.shape[0], sizeof(Machine))
        cdef const Calendar* calendar
        cdef const int64_t* row
        cdef int at
        for at in range(rows.shape[0]):
            row = &rows[at, 0]
            calendar = self.calendar_at(row[0])
            machines[at] = Machine(
                idle=cursor_at(calendar, row[2], row[1], -1),
                prepared=cursor_at(calendar, row[3], row[1], -1),
                prepared_column=row[4],
                load=row[5],
            )
        self.resources = Resources(machines, <int64_t*>self.copy_of(demands.setup, np.int64))
        return 0


def side_by_side(*columns):
    return np.ascontiguousarray(np.column_stack(columns), dtype=np.int64)
