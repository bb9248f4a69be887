cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.kept cimport MoveCounter
from jsspmo._core.base.placing cimport Cursor
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.floor.board cimport Board
from jsspmo._core.support.memory cimport Owner


@cython.final
cdef class Builder(Owner):
    cdef Shop shop
    cdef int64_t* job_ready
    cdef int64_t* machine_ready
    # For a plant.
    cdef Cursor* cursors
    cdef int64_t* load
    cdef int64_t* ready  # each operation's end plus its lag
    cdef int* lacking
    cdef int* unblocked
    cdef MoveCounter counter
    # For a floor.
    cdef Board board
    cdef int* order

    cdef void build(self, const int* sequence, Point* point, int64_t* starts) noexcept nogil
    cdef void arrange(self, int* order, const int* chosen) noexcept nogil


cdef int read_sequence(Shop shop, given, int* sequence) except -1
cdef object sequence_of(Shop shop, const int* sequence)
