cimport cython
from libc.stdint cimport int64_t, uint64_t

from jsspmo._core.floor.appraisal cimport Appraisal
from jsspmo._core.floor.board cimport Board
from jsspmo._core.floor.listing cimport Listing
from jsspmo._core.support.memory cimport Owner

# The kinds of move, in the order of their odds.
cdef enum:
    AHEAD = 0  # of what it waits for
    BEHIND = 1  # what holds it up goes behind it
    REASSIGN = 2
    EXCHANGE = 3  # of machines, with another operation
    JOIN = 4  # a load, or its family
    SHIFT = 5  # a few places in the order
    DELAY = 6  # for the plans in which, under longest waits, no order gives it its time
    GO_HOME = 7  # to its place in a kept plan
    HASTEN = 8  # it loses a delay
    SHIFT_JOB = 9
    SWAP_JOBS = 10
    # Where the order goes job by job.
    MOVE_JOBS = 11
    EXCHANGE_JOBS = 12
    KINDS = 13


cdef struct Move:
    int first  # about the first position that it changes
    int kind, operation, other, mode
    int amount  # places, jobs, the other's mode, or whether the load is full
    bint with_load, goes_after
    int64_t until


@cython.final
cdef class FloorMoves(Owner):
    cdef Board board
    cdef Listing listing
    cdef Appraisal appraisal
    cdef uint64_t random
    cdef double odds[KINDS]  # cumulative
    cdef double focus_chance, stray_chance
    cdef double* focus  # cumulative

    cdef void prepare(self) noexcept nogil
    cdef bint draw(self, Move* move) noexcept nogil
    cdef void make(self, const Move* move) noexcept nogil
