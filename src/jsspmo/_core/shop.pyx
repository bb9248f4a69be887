"""A shop as flat arrays in ticks, with the objectives to search on."""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX


@cython.final
cdef class Shop(Owner):
    """Built from the model's ShopArrays, which are checked, and the Terms of each objective."""

    def __cinit__(self, arrays, terms):
        if not 1 <= len(terms) <= MAX_OBJECTIVES:
            raise ValueError(f"the core takes 1 to {MAX_OBJECTIVES} objectives")
        first, durations = arrays.first, arrays.duration
        used, machines = np.unique(arrays.machine, return_inverse=True)
        self.operations, self.jobs, self.machines = len(durations), len(first) - 1, len(used)
        self.longest_job = np.diff(first).max()
        self.longest_time = max(durations.max(), arrays.release.max())
        self.horizon = durations.sum() + arrays.release.max()

        previous, following = np.arange(self.operations) - 1, np.arange(self.operations) + 1
        previous[first[:self.jobs]] = following[first[1:] - 1] = self.operations
        self.first = <int*>self.copy_of(first, np.intc)
        self.job = <int*>self.copy_of(arrays.job, np.intc)
        self.machine = <int*>self.copy_of(machines, np.intc)
        self.job_previous = <int*>self.copy_of(previous, np.intc)
        self.job_next = <int*>self.copy_of(following, np.intc)
        self.duration = <int64_t*>self.copy_of(np.append(durations, 0), np.int64)
        self.release = <int64_t*>self.copy_of(arrays.release, np.int64)

        cdef Objective* objective
        self.objectives, self.narrow_limit = len(terms), INT32_MAX
        for k, one in enumerate(terms):
            objective = &self.objective[<int>k]
            objective.is_sum, objective.slope = one.is_sum, one.slope
            objective.ticks_per_unit = float(one.unit / arrays.tick)
            objective.weight = <double*>self.copy_of(one.weights, np.float64)
            objective.date = <double*>self.copy_of(one.dates, np.float64)
            slopes, offsets = one.weights * one.slope, one.weights * one.dates
            combine = np.sum if one.is_sum else np.max
            room = (INT32_MAX - combine(np.abs(offsets))) // max(combine(slopes), 1)
            self.narrow_limit = min(self.narrow_limit, int(room) if room > 0 else -1)
            if room > 0:
                objective.narrow_slope = <int32_t*>self.copy_of(slopes, np.int32)
                objective.narrow_offset = <int32_t*>self.copy_of(offsets, np.int32)

    cdef void score(self, const int64_t* completion, Point* point) noexcept nogil:
        cdef const Objective* objective
        cdef double total
        cdef int j, k
        for k in range(MAX_OBJECTIVES):
            total, objective = 0, &self.objective[k]
            if k < self.objectives and objective.is_sum:
                for j in range(self.jobs):
                    total += term(objective, j, <double>completion[j])
            elif k < self.objectives:
                for j in range(self.jobs):
                    total = max(total, term(objective, j, <double>completion[j]))
            point.value[k] = total
