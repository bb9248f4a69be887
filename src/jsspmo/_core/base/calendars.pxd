cimport cython
from libc.stdint cimport int64_t, uint64_t

from jsspmo._core.support.memory cimport Owner


cdef struct Gaps:
    # Stretches that are cut out of a line, after an empty one at 0.
    int count
    const int64_t* begin
    const int64_t* lost  # before each, and before the end


cdef struct Shift:
    int64_t begin, end
    int64_t before, after  # the working time by then


cdef struct Opening:
    int64_t begin, end


cdef struct Overtime:
    Shift shift
    int64_t gained  # over the regular hours, by its end


cdef struct Calendar:
    int64_t period, work_per_period
    Gaps breaks  # of one period
    Gaps closures  # in the time that the breaks leave
    # A stretch of it spelt out, with an index by clock time and one by working time.
    const Shift* shifts
    const int* by_time
    const int* by_work
    int64_t first_time, first_work
    uint64_t times, works
    int time_bits, work_bits
    # The extra spans, after an empty one at 0.
    const Overtime* overtime
    int overtimes


@cython.final
cdef class Calendars(Owner):
    cdef Calendar* each
    cdef int count

    cdef Gaps gaps(self, spans) except *
    cdef int add_overtime(self, Calendar* calendar, extra) except -1
    cdef int spell_out(self, int which, hours, int64_t since, int most) except -1


cdef inline int64_t without(const Gaps* gaps, int64_t place) noexcept nogil:
    """The length up to `place` that is in no gap."""
    cdef int low = 0, span = gaps.count, half
    while span > 1:
        half = span >> 1
        low += half * (gaps.begin[low + half] <= place)
        span -= half
    return max(place - gaps.lost[low + 1], gaps.begin[low] - gaps.lost[low])


cdef inline int64_t across(const Gaps* gaps, int64_t length) noexcept nogil:
    """The first place with so much before it that is in no gap."""
    cdef int low = 0, span = gaps.count, half
    while span > 1:
        half = span >> 1
        low += half * (gaps.begin[low + half] - gaps.lost[low + half] < length)
        span -= half
    return length + gaps.lost[low + 1]


cdef inline int64_t open_by(const Calendar* calendar, int64_t moment) noexcept nogil:
    return moment // calendar.period * calendar.work_per_period + without(
        &calendar.breaks, moment % calendar.period
    )


cdef inline int64_t regularly_worked_by(const Calendar* calendar, int64_t moment) noexcept nogil:
    return without(&calendar.closures, open_by(calendar, moment))


cdef inline int64_t bisect_worked_by(const Calendar* calendar, int64_t moment) noexcept nogil:
    cdef const Overtime* last = calendar.overtime
    cdef int span = calendar.overtimes, half
    while span > 1:
        half = span >> 1
        last += half * (last[half].shift.begin <= moment)
        span -= half
    if moment < last.shift.end:
        return last.shift.before + moment - last.shift.begin
    return regularly_worked_by(calendar, moment) + last.gained


cdef inline int64_t bisect_moment_of(const Calendar* calendar, int64_t worked) noexcept nogil:
    cdef const Overtime* last = calendar.overtime
    cdef int span = calendar.overtimes, half
    while span > 1:
        half = span >> 1
        last += half * (last[half].shift.before < worked)
        span -= half
    if worked <= last.shift.after:
        return last.shift.end - (last.shift.after - worked)
    worked = across(&calendar.closures, worked - last.gained)
    cdef int64_t periods = (worked - 1) // calendar.work_per_period
    worked -= periods * calendar.work_per_period
    return periods * calendar.period + across(&calendar.breaks, worked)


cdef inline int64_t worked_by(const Calendar* calendar, int64_t moment) noexcept nogil:
    """The working time before `moment`."""
    cdef uint64_t offset = <uint64_t>(moment - calendar.first_time)
    if offset >= calendar.times:
        return bisect_worked_by(calendar, moment)
    cdef const Shift* shift = &calendar.shifts[calendar.by_time[offset >> calendar.time_bits]]
    while moment > shift.end:
        shift += 1
    return shift.before + max(moment - shift.begin, 0)


cdef inline int64_t moment_of(const Calendar* calendar, int64_t worked) noexcept nogil:
    """The first moment with so much working time before it, which must be more than none."""
    return open_from(calendar, worked).begin


cdef inline Opening open_from(const Calendar* calendar, int64_t worked) noexcept nogil:
    """That moment, and one until which it stays open."""
    cdef uint64_t offset = <uint64_t>(worked - 1 - calendar.first_work)
    cdef int64_t moment
    if offset >= calendar.works:
        moment = bisect_moment_of(calendar, worked)
        return Opening(moment, moment)
    cdef const Shift* shift = &calendar.shifts[calendar.by_work[offset >> calendar.work_bits]]
    while worked > shift.after:
        shift += 1
    return Opening(shift.end - (shift.after - worked), shift.end)
