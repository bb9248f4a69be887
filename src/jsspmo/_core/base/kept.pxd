cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.support.memory cimport Owner

# What a freeze means to an operation: see the model's Freeze.
cdef enum:
    BEHIND_FREEZE = 0
    FROZEN = 1
    EXEMPT = 2


@cython.final
cdef class KeptOrder(Owner):
    cdef int operations, machines, count
    cdef bint has_freeze
    cdef const int* machine  # -1 for an operation that cannot count as moved
    cdef const int* mode
    cdef const int* turn
    cdef const int* freeze
    cdef const int* frozen_on
    # Machine m had `listed[first[m]:first[m + 1]]`, by turn. `index` is the way back.
    cdef const int* first
    cdef const int* listed
    cdef const int* index


@cython.final
cdef class MoveCounter(Owner):
    cdef KeptOrder kept
    # The caller fills these two for each operation. Any number that rises with the start will do.
    cdef int* machine
    cdef int64_t* start
    cdef int* is_astray  # new, or among the fewest that have moved
    cdef int* strays
    cdef int stray_count
    # Scratch.
    cdef int* stayed
    cdef int* links
    cdef int64_t* keys
    cdef int64_t* tails
    cdef int64_t* thaw

    cdef int moved(self) noexcept nogil
    cdef void find_strays(self) noexcept nogil
    cdef int freeze_breaches(self) noexcept nogil
    cdef int neighbour_at_home(self, int operation, int way) noexcept nogil


cdef inline int pile_for(const int64_t* tails, int piles, int64_t key) noexcept nogil:
    """In patience sorting, whose piles count the longest subsequence that never falls."""
    cdef int low = 0, middle
    if not piles or tails[piles - 1] <= key:
        return piles
    while low < piles:
        middle = (low + piles) >> 1
        if tails[middle] <= key:
            low = middle + 1
        else:
            piles = middle
    return low
