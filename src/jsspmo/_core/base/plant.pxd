cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.arcs cimport Arcs
from jsspmo._core.base.calendars cimport Calendar, Calendars
from jsspmo._core.base.placing cimport Mode, Resources
from jsspmo._core.support.memory cimport Owner


@cython.final
cdef class Plant(Owner):
    cdef int modes
    cdef Mode* mode
    cdef const int* first_mode  # of each operation
    cdef Arcs arcs
    cdef Resources resources
    cdef Calendars calendars

    cdef const Calendar* calendar_at(self, int place) noexcept
    cdef int check_modes(self, const int64_t* chosen, int operations) except -1
    cdef int read_activities(self, plant) except -1
    cdef int read_arcs(self, plant, job) except -1
    cdef int read_resources(self, plant) except -1
