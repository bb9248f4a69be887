"""Where on the front a search is headed, as one number to lower."""

from jsspmo._core.shop cimport MAX_OBJECTIVES, Point


cdef struct Aim:
    Point weights, anchor
    double sharpness  # 0 gives a weighted sum; more leans to the worst objective, as Chebyshev's


cdef inline Aim read_aim(aim):
    cdef Aim read
    cdef int k
    for k in range(MAX_OBJECTIVES):
        read.weights.value[k] = aim.weights[k] if k < len(aim.weights) else 0
        read.anchor.value[k] = aim.anchor[k] if k < len(aim.anchor) else 0
    read.sharpness = aim.sharpness
    return read


cdef inline double cost(const Aim* aim, const Point* point, int objectives) noexcept nogil:
    cdef double total = 0, worst = -1e300, part
    cdef int k
    for k in range(objectives):
        part = aim.weights.value[k] * (point.value[k] - aim.anchor.value[k])
        total, worst = total + part, max(worst, part)
    return total + aim.sharpness * worst
