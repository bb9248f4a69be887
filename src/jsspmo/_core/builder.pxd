cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.memory cimport Owner
from jsspmo._core.plant cimport Cursor
from jsspmo._core.shop cimport Point, Shop


@cython.final
cdef class Builder(Owner):
    cdef Shop shop
    cdef int64_t* job_ready
    cdef int64_t* machine_ready
    cdef Cursor* cursors  # for a plant, whose `machine_ready` holds loads

    cdef void build(self, const int* sequence, Point* point, int64_t* starts) noexcept nogil
    cdef void arrange(self, int* sequence, const int* chosen, int* scratch) noexcept nogil


cdef int read_sequence(Shop shop, jobs, int* sequence) except -1
cdef object sequence_of(Shop shop, const int* sequence)
