cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.memory cimport Owner
from jsspmo._core.shop cimport Point, Shop


@cython.final
cdef class Builder(Owner):
    cdef Shop shop
    cdef int64_t* job_ready
    cdef int64_t* machine_ready

    cdef void build(self, const int* sequence, Point* point, int64_t* starts) noexcept nogil


cdef int read_sequence(Shop shop, jobs, int* sequence) except -1
cdef object jobs_of(Shop shop, const int* sequence)
