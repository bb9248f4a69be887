cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.kept cimport KeptOrder, MoveCounter
from jsspmo._core.plant.timeline cimport MOST_RELOCATIONS, PlantTimeline
from jsspmo._core.support.memory cimport Owner


cdef struct Recount:
    int machine, in_place


@cython.final
cdef class Order(Owner):
    cdef PlantTimeline timeline
    cdef KeptOrder kept
    cdef MoveCounter counter
    cdef int* in_place  # on each machine
    cdef int64_t* tails
    cdef int moved
    # Of the trial.
    cdef int added
    cdef Recount recounts[2 * MOST_RELOCATIONS]
    cdef int recount_count

    cdef void recount(self) noexcept nogil
    cdef bint count_trial(self) noexcept nogil
    cdef void keep(self) noexcept nogil
