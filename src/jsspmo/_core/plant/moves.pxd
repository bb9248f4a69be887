cimport cython
from libc.stdint cimport int64_t, uint64_t

from jsspmo._core.plant.order cimport Order
from jsspmo._core.plant.timeline cimport Activity, PlantTimeline
from jsspmo._core.support.memory cimport Owner

cdef enum:
    KINDS = 7


@cython.final
cdef class PlantMoves(Owner):
    cdef PlantTimeline timeline
    cdef Order order
    cdef const Activity* activities
    cdef uint64_t random
    cdef double thresholds[KINDS]
    cdef double mean_duration, loyalty, passing_chance, adapting_chance

    cdef bint draw(self, int operation) noexcept nogil
