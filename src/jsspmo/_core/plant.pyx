"""A plant's rules in the form that the searches read: see the model's PlantArrays."""

import numpy as np

cimport cython


@cython.final
cdef class Plant(Owner):
    def __cinit__(self, arrays, int64_t first_release):
        cdef const int64_t[::1] machine = arrays.machine, duration = arrays.duration
        cdef const int64_t[::1] row = arrays.row, column = arrays.column
        cdef const int64_t[::1] operation = arrays.operation, calendar = arrays.calendar
        cdef int at, which
        cdef Option idle
        self.calendars = Calendars(arrays.hours, first_release)
        self.options = machine.shape[0]
        self.option = <Option*>self.reserve(self.options, sizeof(Option))
        for at in range(self.options):
            which = calendar[machine[at]]
            self.option[at] = Option(
                duration[at], NULL, operation[at], machine[at], row[at], column[at]
            )
            if which >= 0:
                self.option[at].calendar = &self.calendars.each[which]
        self.machine = <Machine*>self.reserve(calendar.shape[0], sizeof(Machine))
        cdef const int64_t[:, ::1] states = np.column_stack(
            [
                arrays.first_row,
                arrays.free,
                arrays.prepared_free,
                arrays.prepared_column,
                arrays.load,
            ]
        )
        for at in range(calendar.shape[0]):
            idle.calendar = &self.calendars.each[calendar[at]] if calendar[at] >= 0 else NULL
            self.machine[at] = Machine(
                Cursor(states[at, 1], in_working_time(&idle, states[at, 1]), states[at, 0], -1),
                Cursor(states[at, 2], in_working_time(&idle, states[at, 2]), states[at, 0], -1),
                states[at, 3],
                states[at, 4],
            )
        self.first_option = <int*>self.copy_of(arrays.first_option, np.intc)
        self.setup = <int64_t*>self.copy_of(arrays.setup, np.int64)
        self.lag = <int64_t*>self.copy_of(arrays.lag, np.int64)

        first, parts = arrays.first_predecessor, arrays.predecessor
        self.first_predecessor = <int*>self.copy_of(first, np.intc)
        self.predecessor = <int*>self.copy_of(np.append(parts, 0), np.intc)
        jobs, order = np.arange(len(first)), np.argsort(parts, kind="stable")
        self.first_successor = <int*>self.copy_of(np.searchsorted(parts[order], jobs), np.intc)
        waiting = np.repeat(jobs[:len(first) - 1], np.diff(first))
        self.successor = <int*>self.copy_of(np.append(waiting[order], 0), np.intc)
