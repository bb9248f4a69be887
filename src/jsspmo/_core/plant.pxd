cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.calendars cimport Calendar, Calendars, moment_of, worked_by
from jsspmo._core.memory cimport Owner


cdef struct Option:
    # An operation on one of its machines.
    int64_t duration
    const Calendar* calendar  # NULL if the machine always works
    int operation, machine
    int row, column  # in the setups


cdef struct Cursor:
    # How an operation leaves its machine.
    int64_t end, worked
    int row
    int instant  # the operation, if it took no time; otherwise -1


cdef struct Machine:
    Cursor idle, prepared  # before its first step; the second is for a setup in one column
    int prepared_column
    int64_t load


@cython.final
cdef class Plant(Owner):
    cdef int options
    cdef Option* option
    cdef int* first_option
    cdef Machine* machine
    cdef int64_t* setup
    cdef int64_t* lag
    # Of jobs.
    cdef int* first_predecessor
    cdef int* predecessor
    cdef int* first_successor
    cdef int* successor
    cdef Calendars calendars


cdef inline const Cursor* first_cursor(
    const Machine* machines, const Option* option
) noexcept nogil:
    cdef const Machine* machine = &machines[option.machine]
    return &machine.prepared if option.column == machine.prepared_column else &machine.idle


cdef inline int64_t in_working_time(const Option* option, int64_t moment) noexcept nogil:
    return worked_by(option.calendar, moment) if option.calendar else moment


cdef inline int64_t advance(
    const int64_t* setups, const Option* option, const Cursor* before, int64_t ready, Cursor* after
) noexcept nogil:
    """Does an operation as soon as it can be done, and returns its setup. Every rule is here."""
    cdef int64_t setup = setups[before.row + option.column], end, worked = before.worked + setup
    if option.duration:
        worked = max(worked, in_working_time(option, ready)) + option.duration
        end = moment_of(option.calendar, worked) if option.calendar else worked
        after[0] = Cursor(end, worked, option.row, -1)
        return setup
    end = moment_of(option.calendar, worked) if setup and option.calendar else before.end + setup
    end = max(end, ready)
    # A schedule's instants at one time count as done in the order of their numbers.
    end += end == before.end and before.instant > option.operation and option.row != 0
    after[0] = Cursor(end, in_working_time(option, end), option.row, option.operation)
    return setup


cdef inline int64_t start_of(const Option* option, const Cursor* done) noexcept nogil:
    if option.calendar and option.duration:
        return moment_of(option.calendar, done.worked - option.duration + 1) - 1
    return done.end - option.duration
