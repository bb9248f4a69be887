"""Placing an activity: the one routine by which every search of a plant gives it its times."""

from libc.stdint cimport INT64_MAX, int64_t

from jsspmo._core.base.calendars cimport Calendar, Opening, moment_of, open_from, worked_by

cdef enum:
    UNUSED = -1  # as a cursor's row: nothing has been placed on its machine


cdef struct Mode:
    # One way to do an operation.
    int64_t duration, lag
    const Calendar* calendar  # NULL if the machine always works
    int operation, machine
    int row, column  # in the setups


cdef struct Cursor:
    # How an operation leaves its machine.
    int64_t end, worked
    int64_t open_until  # what ends by then needs no look at the calendar
    int row
    int instant  # the operation, if it took no time; otherwise -1


cdef struct Timing:
    Cursor done
    int64_t setup
    int64_t ready  # for what waits for it: its end plus its lag


cdef struct Machine:
    Cursor idle, prepared  # before its first operation; the second is for a setup in one column
    int prepared_column
    int64_t load


cdef struct Resources:
    const Machine* machine
    const int64_t* setup


cdef inline const Cursor* first_cursor(const Resources* resources, const Mode* mode) noexcept nogil:
    cdef const Machine* machine = &resources.machine[mode.machine]
    return &machine.prepared if mode.column == machine.prepared_column else &machine.idle


cdef inline int64_t in_working_time(const Calendar* calendar, int64_t moment) noexcept nogil:
    return worked_by(calendar, moment) if calendar else moment


cdef inline Cursor cursor_at(
    const Calendar* calendar, int64_t moment, int row, int instant
) noexcept nogil:
    cdef int64_t open_until = moment if calendar else INT64_MAX
    return Cursor(moment, in_working_time(calendar, moment), open_until, row, instant)


cdef inline Timing place_activity(
    const Resources* resources, const Mode* mode, const Cursor* before, int64_t arrival
) noexcept nogil:
    """Does it as soon as its arrival, its machine's setup and the calendar allow."""
    if before.row == UNUSED:
        before = first_cursor(resources, mode)
    cdef int64_t setup = resources.setup[before.row + mode.column]
    cdef int64_t end = max(before.end + setup, arrival) + mode.duration
    cdef int64_t worked = before.worked + end - before.end
    cdef Cursor done = Cursor(end, worked, before.open_until, mode.row, -1)
    if end <= before.open_until and mode.duration:
        return Timing(done, setup, end + mode.lag)
    return place_by_calendar(mode, before, setup, arrival)


cdef inline Timing place_by_calendar(
    const Mode* mode, const Cursor* before, int64_t setup, int64_t arrival
) noexcept nogil:
    """The same for one that may meet a break, or takes no time."""
    cdef int64_t worked = before.worked + setup, end
    cdef Opening rest
    cdef Cursor done
    if mode.duration:
        if arrival > before.end:
            worked = max(worked, worked_by(mode.calendar, arrival))
        worked += mode.duration
        rest = open_from(mode.calendar, worked)
        end = rest.begin
        done = Cursor(end, worked, rest.end, mode.row, -1)
        return Timing(done, setup, end + mode.lag)
    end = moment_of(mode.calendar, worked) if setup and mode.calendar else before.end + setup
    end = max(end, arrival)
    # A schedule's instants at one time count as done in the order of their numbers.
    if end == before.end and before.instant > mode.operation and mode.row != 0:
        end += 1
    done = cursor_at(mode.calendar, end, mode.row, mode.operation)
    return Timing(done, setup, end + mode.lag)


cdef inline int64_t start_of(const Mode* mode, const Cursor* done) noexcept nogil:
    if mode.calendar and mode.duration:
        return moment_of(mode.calendar, done.worked - mode.duration + 1) - 1
    return done.end - mode.duration
