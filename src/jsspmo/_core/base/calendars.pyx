"""From clock time to a machine's working time and back.

Any time can be found by bisection. A search's times are looked up in an index instead.
"""

import numpy as np

cimport cython

cdef enum:
    MOST_SHIFTS = 1024  # spelt out for one calendar
    MOST_SHIFTS_IN_ALL = 500_000
    SLOTS_PER_SHIFT = 8


@cython.final
cdef class Calendars(Owner):
    """Each of `hours` is a period, and its open, closed and extra spans as sorted rows.

    No extra span overlaps a closed one.
    """

    def __cinit__(self, hours, searched_since=None):
        cdef Calendar* calendar
        cdef int which
        self.count = len(hours)
        self.each = <Calendar*>self.reserve(self.count, sizeof(Calendar))
        for which in range(self.count):
            period, spans, closed, extra = hours[which]
            calendar = &self.each[which]
            calendar.period, calendar.work_per_period = period, np.diff(spans).sum()
            calendar.times = calendar.works = calendar.first_time = calendar.first_work = 0
            calendar.breaks = self.gaps(np.concatenate([[0], spans.ravel(), [period]]))
            calendar.closures = self.gaps([open_by(calendar, end) for end in closed.flat])
            self.add_overtime(calendar, extra)
            if searched_since is not None:
                most = min(MOST_SHIFTS, MOST_SHIFTS_IN_ALL // self.count)
                self.spell_out(which, hours[which], searched_since, most)

    cdef Gaps gaps(self, spans) except *:
        begins, ends = np.append([0, 0], spans).astype(np.int64).reshape(-1, 2).T
        return Gaps(
            len(begins),
            <int64_t*>self.copy_of(begins, np.int64),
            <int64_t*>self.copy_of(np.append(0, np.cumsum(ends - begins)), np.int64),
        )

    cdef int add_overtime(self, Calendar* calendar, extra) except -1:
        cdef Overtime* each = <Overtime*>self.reserve(len(extra) + 1, sizeof(Overtime))
        cdef int64_t begin, end, before, after
        cdef int count = 1
        each[0] = Overtime(Shift(0, 0, 0, 0), 0)
        for begin, end in extra.tolist():
            before = regularly_worked_by(calendar, begin) + each[count - 1].gained
            after = before + end - begin
            each[count].shift = Shift(begin, end, before, after)
            each[count].gained = after - regularly_worked_by(calendar, end)
            count += 1
        calendar.overtime, calendar.overtimes = each, count
        return 0

    cdef int spell_out(self, int which, hours, int64_t since, int most) except -1:
        cdef Calendar* calendar = &self.each[which]
        period, spans, closed, extra = hours
        count = min(most // len(spans) + 1, 2**60 // period)
        periods = since // period + np.arange(count, dtype=np.int64)
        edges = (periods[:, None] * period + spans.ravel()).ravel()
        dated = np.concatenate([closed, extra])
        edges = np.concatenate([[since], edges, dated[dated < edges.max()]])
        edges = np.unique(edges[edges >= since])[:2 * most]
        worked = self.worked_by(np.full(len(edges), which), edges)
        first = np.flatnonzero(np.diff(worked))
        if not len(first):
            return 0
        ends, afters = edges[first + 1], worked[first + 1]
        rows = np.column_stack([edges[first], ends, worked[first], afters])
        calendar.shifts = <Shift*>self.copy_of(rows, np.int64)
        times, works = int(ends.max() - since), int(afters.max() - worked[0])
        calendar.time_bits = (times // (SLOTS_PER_SHIFT * len(first))).bit_length()
        calendar.work_bits = (works // (SLOTS_PER_SHIFT * len(first))).bit_length()
        slots = since + np.arange(0, times, 1LL << calendar.time_bits, dtype=np.int64)
        calendar.by_time = <int*>self.copy_of(np.searchsorted(ends, slots), np.intc)
        slots = worked[0] + 1 + np.arange(0, works, 1LL << calendar.work_bits, dtype=np.int64)
        calendar.by_work = <int*>self.copy_of(np.searchsorted(afters, slots), np.intc)
        calendar.first_time, calendar.first_work = since, worked[0]
        calendar.times, calendar.works = times, works
        return 0

    def worked_by(self, which, moments):
        """For each moment, the working time before it in that calendar."""
        return converted(self, which, moments, True)

    def moments_of(self, which, worked):
        """For each working time above 0, the first moment with so much before it."""
        return converted(self, which, worked, False)


cdef object converted(Calendars self, which, values, bint to_work):
    cdef const int64_t[::1] calendars = np.ascontiguousarray(which, dtype=np.int64)
    cdef int64_t[::1] found = np.array(values, dtype=np.int64)
    cdef Py_ssize_t at
    if calendars.shape[0] != found.shape[0]:
        raise ValueError("each time needs a calendar")
    for at in range(found.shape[0]):
        if not 0 <= calendars[at] < self.count or found[at] < (not to_work):
            raise ValueError("there is no such calendar or time")
        if to_work:
            found[at] = worked_by(&self.each[calendars[at]], found[at])
        else:
            found[at] = moment_of(&self.each[calendars[at]], found[at])
    return np.asarray(found)
