cimport cython
from libc.stdint cimport int64_t, uint64_t

from jsspmo._core.memory cimport Owner
from jsspmo._core.plant_timeline cimport Node, PlantTimeline

cdef enum:
    KINDS = 6


@cython.final
cdef class PlantMoves(Owner):
    cdef PlantTimeline timeline
    cdef const Node* nodes
    cdef uint64_t random
    cdef double thresholds[KINDS]
    cdef double mean_duration

    cdef bint draw(self, int operation) noexcept nogil
