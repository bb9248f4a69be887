cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.calendars cimport Calendar
from jsspmo._core.base.plant cimport Plant
from jsspmo._core.support.memory cimport Owner

cdef extern from *:
    const int64_t NEVER "(INT64_MAX / 2)"  # leaves room to add any time

# How many operations a machine takes at once.
cdef enum:
    SINGLE = 0
    BATCH = 1
    UNLIMITED = 2


cdef struct Need:
    int64_t amount
    int resource
    bint is_crew


cdef struct FloorMode:
    int64_t duration, setup_part, run
    const Calendar* machine_hours  # each is NULL if it is always open
    const Calendar* setup_hours
    const Calendar* run_hours
    const Need* needs  # of the setup part, and then of the run
    int setup_needs, all_needs
    int operation, machine, kind
    int row, column  # in the setups
    bint is_usable
    int64_t last_start, last_unbroken_start, cost


cdef struct Operation:
    int64_t release, lag, max_wait, latest_start
    int64_t pin, held_start, held_end  # negative if it has none
    int64_t size, numerator, denominator
    int job, family
    int tie_first  # the first operation that a chain of longest waits may push later for it
    int chain_end  # the last of the plain chain of longest waits that it heads, or else itself
    bint may_pause, follows_transfer
    # Its usable modes, the quickest first.
    const int* modes
    int mode_count


cdef struct Staffing:
    # With a period of 0, there is always as much as the first level.
    const int64_t* times
    const int64_t* levels
    int rows, repeats_from
    int64_t period


cdef struct Selection:
    const int* operations
    int count


@cython.final
cdef class Floor(Owner):
    cdef int resources
    cdef FloorMode* mode
    cdef Operation* operation
    cdef Staffing* staffing
    cdef const int64_t* batch_capacity
    cdef const int* pins_on  # for each machine, how many operations may be pinned to it
    cdef const int64_t* deadline
    cdef int64_t granule
    cdef double breach_charge
    cdef Selection pinned, held, limited
    cdef Selection firsts, finals  # of each job

    cdef int read_modes(self, Plant core, plant) except -1
    cdef int read_operations(self, shop) except -1
    cdef int read_ties(self, plant, before, after) except -1
    cdef int read_staffing(self, needs) except -1
    cdef Selection selection(self, flags) except *
