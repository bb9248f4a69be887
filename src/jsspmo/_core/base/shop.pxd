cimport cython
from libc.stdint cimport int32_t, int64_t

from jsspmo._core.base.kept cimport KeptOrder
from jsspmo._core.base.plant cimport Plant
from jsspmo._core.floor.floor cimport Floor
from jsspmo._core.support.memory cimport Owner

cdef enum:
    MAX_OBJECTIVES = 8
    FEW_OBJECTIVES = 4  # the most that a classic shop's searches take

# What an objective sums, or takes the largest of: see the model's Measure.
cdef enum:
    EXCESS = 0
    IS_LATE = 1
    SETUP = 2
    LOAD = 3
    COST = 4
    MOVE = 5


cdef struct Point:
    # Whole multiples of each objective's unit; unused places hold zero.
    double value[MAX_OBJECTIVES]


cdef struct Objective:
    bint is_sum
    int measure
    double slope, base
    double* weight
    double* date
    double ticks_per_unit
    # The same terms multiplied out, for completions up to Shop.narrow_limit.
    int32_t* narrow_slope
    int32_t* narrow_offset


@cython.final
cdef class Shop(Owner):
    cdef readonly int operations, jobs, machines, objectives
    cdef readonly bint is_plant, is_floor
    cdef readonly frozenset rules
    cdef Plant plant
    cdef Floor floor
    cdef bint heeds_breaches, has_machine_objectives
    cdef readonly bint has_kept_order
    cdef KeptOrder kept
    cdef int moves_at  # the place of that objective, or -1
    cdef int longest_job
    cdef int64_t horizon, longest_time, narrow_limit
    cdef int* first
    cdef int* job
    cdef int* machine
    # `operations` stands for "none" in these two.
    cdef int* job_previous
    cdef int* job_next
    cdef int64_t* duration
    cdef int64_t* release
    cdef Objective objective[MAX_OBJECTIVES]

    cdef void score(self, const int64_t* completion, Point* point) noexcept nogil
    cdef void score_machines(self, int64_t setups, const int64_t* load, Point* point) noexcept nogil


cdef inline double term(const Objective* objective, int job, double end) noexcept nogil:
    cdef double late = objective.slope * end - objective.date[job]
    return objective.weight[job] * (late if late > 0 else 0)


cdef inline double measured(const Objective* objective, int job, double end) noexcept nogil:
    """`term`, or for a count, whether there is one."""
    cdef double excess = term(objective, job, end)
    return min(excess, 1) if objective.measure == IS_LATE else excess


cdef inline bint covers(const Point* a, const Point* b) noexcept nogil:
    """Whether a is no worse than b in every objective."""
    cdef bint result = True
    cdef int k
    for k in range(FEW_OBJECTIVES):
        result &= a.value[k] <= b.value[k]
    if result:
        for k in range(FEW_OBJECTIVES, MAX_OBJECTIVES):
            result &= a.value[k] <= b.value[k]
    return result


cdef inline bint dominates(const Point* a, const Point* b) noexcept nogil:
    return covers(a, b) and not covers(b, a)
