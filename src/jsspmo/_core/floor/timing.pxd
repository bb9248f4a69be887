"""The times of a mode's two parts in their hours, whatever else is planned."""

from libc.stdint cimport int64_t, uint64_t

from jsspmo._core.base.calendars cimport Calendar, Shift, moment_of, worked_by
from jsspmo._core.floor.floor cimport FloorMode, Operation


cdef struct Times:
    int64_t start, middle, end  # the setup part ends in the middle


cdef inline int64_t worked(const Calendar* hours, int64_t moment) noexcept nogil:
    return worked_by(hours, moment) if hours else moment


cdef inline int64_t reached(const Calendar* hours, int64_t work) noexcept nogil:
    """The first moment with so much working time before it."""
    if work <= 0:
        return 0
    return moment_of(hours, work) if hours else work


cdef inline int64_t after_work(const Calendar* hours, int64_t begin, int64_t work) noexcept nogil:
    if hours and work:
        return moment_of(hours, worked_by(hours, begin) + work)
    return begin + work


cdef inline int64_t opening(const Calendar* hours, int64_t moment) noexcept nogil:
    return after_work(hours, moment, 1) - 1


cdef inline int64_t span_end(const Calendar* hours, int64_t begin, int64_t limit) noexcept nogil:
    """A moment up to which the hours stay open from `begin`, a working moment, on."""
    cdef uint64_t offset = <uint64_t>(begin - hours.first_time)
    cdef const Shift* shift
    cdef int64_t low = begin + 1, middle, idle
    if offset < hours.times:
        shift = &hours.shifts[hours.by_time[offset >> hours.time_bits]]
        while begin >= shift.end:
            shift += 1
        return min(shift.end, limit)
    idle = begin - worked_by(hours, begin)
    while low < limit:
        middle = low + (limit - low + 1) // 2
        if middle - worked_by(hours, middle) == idle:
            low = middle
        else:
            limit = middle - 1
    return low


cdef inline Times timed(const FloorMode* mode, int64_t earliest) noexcept nogil:
    cdef const Calendar* hours = mode.setup_hours if mode.setup_part else mode.run_hours
    cdef int64_t start = earliest, middle = earliest + mode.setup_part, work
    if hours and mode.duration:
        work = worked_by(hours, earliest)
        start = moment_of(hours, work + 1) - 1
        if not mode.setup_part:
            return Times(start, start, moment_of(hours, work + mode.run))
        middle = moment_of(hours, work + mode.setup_part)
    return Times(start, middle, after_work(mode.run_hours, middle, mode.run))


cdef inline int64_t start_for_middle(const FloorMode* mode, int64_t middle) noexcept nogil:
    """The first start whose setup part ends no sooner than `middle`."""
    if not mode.setup_part or middle <= 0:
        return middle
    return reached(mode.setup_hours, worked(mode.setup_hours, middle - 1) + 1 - mode.setup_part)


cdef inline int64_t start_for_run(const FloorMode* mode, int64_t work) noexcept nogil:
    """The first start whose run begins after so much of the run's hours."""
    return start_for_middle(mode, reached(mode.run_hours, work))


cdef inline int64_t start_for_end(const FloorMode* mode, int64_t end) noexcept nogil:
    if not mode.run or end <= 0:
        return start_for_middle(mode, end)
    return start_for_run(mode, worked(mode.run_hours, end - 1) + 1 - mode.run)


cdef inline int64_t start_without_pause(const FloorMode* mode, const Times* times) noexcept nogil:
    """The next start worth trying, for a mode that pauses at these times."""
    cdef int64_t begin
    if times.middle - times.start > mode.setup_part:
        return span_end(mode.setup_hours, times.start, times.middle)
    begin = opening(mode.run_hours, times.middle)
    if begin == times.middle:
        begin = span_end(mode.run_hours, begin, times.end)
    return start_for_middle(mode, begin)


cdef inline int64_t pallet(const Operation* giver, int64_t run, int64_t granule) noexcept nogil:
    """The share of a run that `giver` hands on at a time."""
    cdef int64_t granules = (run + granule - 1) // granule
    cdef int64_t share = granules // giver.denominator * giver.numerator + (
        granules % giver.denominator * giver.numerator + giver.denominator - 1
    ) // giver.denominator
    return min(share * granule, run)
