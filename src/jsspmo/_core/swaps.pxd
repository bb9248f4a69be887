from libc.stdint cimport uint8_t, uint32_t, uint64_t

from jsspmo._core.lanes cimport LANES, Lanes, Step
from jsspmo._core.memory cimport Owner
from jsspmo._core.shop cimport Shop

cdef enum:
    BATCH_SWAPS = 96


cdef struct Pair:
    int early, late
    uint64_t random_after


cdef struct Swap:
    int early, late  # positions
    int forward, backward  # the operations that leave them
    int index  # among the batch's swaps, idle ones included
    uint32_t lanes
    bint applied


cdef class Swaps(Owner):
    cdef Shop shop
    cdef Lanes lanes
    cdef int least_gap
    cdef bint takes_idle, may_chain
    cdef uint64_t random

    cdef int* sequence
    cdef int* position
    cdef int* machine_previous
    cdef int* machine_next
    cdef int* machine_last
    cdef int* per_job
    cdef uint8_t* steps_before

    cdef Step* steps
    cdef Step** holder
    cdef Step extra_steps[2 * BATCH_SWAPS]

    # The batch: `drawn` swaps, of which the caller has decided on `decided`.
    cdef int drawn, decided, lane_count, next_lane, swap_count
    cdef bint chained
    cdef Swap swaps[BATCH_SWAPS + 1]
    cdef int swap_in_lane[LANES + 1]
    cdef Pair pairs[BATCH_SWAPS]
    cdef double recent_lanes, recent_accepted

    cdef void complete(self, int* sequence, int kept, bint chaotic, uint64_t* random) noexcept nogil
    cdef bint exist(self) noexcept nogil
    cdef void reset(self, const int* sequence) noexcept nogil
    cdef void next_batch(self) noexcept nogil
    cdef void settle(self, int lane, bint accepted) noexcept nogil
    cdef void drop_undecided(self) noexcept nogil
