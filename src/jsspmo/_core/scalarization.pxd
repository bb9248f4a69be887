"""The objectives as one cost: a weighted sum, plus a Chebyshev term about a reference point."""

from jsspmo._core.shop cimport MAX_OBJECTIVES, Point


cdef struct Scalarization:
    Point weights, reference
    double chebyshev_weight


cdef inline Scalarization read_scalarization(given):
    cdef Scalarization read
    cdef int k
    for k in range(MAX_OBJECTIVES):
        read.weights.value[k] = given.weights[k] if k < len(given.weights) else 0
        read.reference.value[k] = given.reference[k] if k < len(given.reference) else 0
    read.chebyshev_weight = given.chebyshev_weight
    return read


cdef inline double cost(const Scalarization* by, const Point* point, int objectives) noexcept nogil:
    cdef double total = 0, worst = -1e300, part
    cdef int k
    for k in range(objectives):
        part = by.weights.value[k] * (point.value[k] - by.reference.value[k])
        total, worst = total + part, max(worst, part)
    return total + by.chebyshev_weight * worst
