"""The objectives as one cost: their weighted sum."""

from jsspmo._core.base.shop cimport MAX_OBJECTIVES, Point

cdef extern from *:
    const double STEERING_FACTOR "1.02"
    const double STEERING_RANGE "1000.0"


cdef struct Scalarization:
    Point weights


cdef struct Steering:
    # One objective's weight follows the search, to hold it near a value.
    int objective  # or -1
    double wanted, first_weight


cdef inline Scalarization read_scalarization(given):
    cdef Scalarization read
    cdef int k
    for k in range(MAX_OBJECTIVES):
        read.weights.value[k] = given.weights[k] if k < len(given.weights) else 0
    return read


cdef inline double steer(Scalarization* by, Steering steering, const Point* point) noexcept nogil:
    """Raises the weight if the point is above the wanted value, or lowers it, and says how much."""
    cdef double was = by.weights.value[steering.objective], weight = was / STEERING_FACTOR
    if point.value[steering.objective] > steering.wanted:
        weight = was * STEERING_FACTOR
    weight = max(weight, steering.first_weight / STEERING_RANGE)
    weight = min(weight, steering.first_weight * STEERING_RANGE)
    by.weights.value[steering.objective] = weight
    return weight - was


cdef inline Steering read_steering(steered, const Scalarization* by):
    objective, wanted = steered
    return Steering(objective, wanted, by.weights.value[<int>max(objective, 0)])


cdef inline double cost(const Scalarization* by, const Point* point, int objectives) noexcept nogil:
    cdef double total = 0
    cdef int k
    for k in range(objectives):
        total += by.weights.value[k] * point.value[k]
    return total
