cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.scalarization cimport Scalarization
from jsspmo._core.base.shop cimport Shop
from jsspmo._core.floor.board cimport Board, Score
from jsspmo._core.support.memory cimport Owner


cdef struct Stake:
    # What a tick's delay of an operation costs: in the sums, for its own job and along the paths
    # that it holds up; and in all objectives.
    double own, pressure, focus
    int64_t latest_end  # with which no maximum grows
    int cause, previous, next  # the last two are on its machine; each may be -1


@cython.final
cdef class Appraisal(Owner):
    cdef Board board
    cdef Shop shop
    cdef Scalarization by
    cdef double mean_duration, softness, breach_price
    cdef double weight_of_maxima
    cdef Stake* stakes
    cdef double* marginal
    cdef double* focus
    cdef int64_t* latest

    cdef double guided_cost(self, const Score* score) noexcept nogil
    cdef void trace(self, const Score* score, const int* order, const int* position) noexcept nogil
