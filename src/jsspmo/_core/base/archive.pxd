cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.support.memory cimport Owner


@cython.final
cdef class Archive(Owner):
    cdef Shop shop
    cdef readonly int capacity
    cdef readonly long long additions
    cdef int size
    cdef int last_cover
    cdef Point* points
    cdef int** sequences
    cdef double* spacing
    cdef int starts_at, width

    cdef bint admits(self, const Point* point) noexcept nogil
    cdef bint beats(self, const Point* point) noexcept nogil
    cdef void add(self, const Point* point, const int* sequence) noexcept nogil
    cdef void add_plan(
        self, const Point* point, const int* sequence, const int64_t* starts
    ) noexcept nogil
    cdef const int64_t* starts_of(self, int member) noexcept nogil
    cdef bint offer(self, const Point* point, const int* sequence) noexcept nogil
    cdef void remove(self, int member) noexcept nogil
    cdef void extent(self, Point* least, Point* most) noexcept nogil
    cdef void thin(self) noexcept nogil
