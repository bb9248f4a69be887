"""A shop as flat arrays in ticks, with the objectives to search on."""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX
from libc.string cimport memset


@cython.final
cdef class Shop(Owner):
    """Built from the model's ShopArrays, which are checked, and the Terms of each objective.

    `rules` names those that bind in it, so that a search which lacks one can refuse. Unless it
    `heeds_breaches`, the builder gives a floor's plan its plain values even if it breaks a limit.
    `kept` is the model's KeptOrder, where moves are counted or steps are frozen.
    """

    def __cinit__(self, arrays, terms, rules=(), bint heeds_breaches=True, kept=None):
        self.rules, self.heeds_breaches = frozenset(rules), heeds_breaches
        self.is_plant = arrays.plant is not None
        if not 1 <= len(terms) <= (MAX_OBJECTIVES if self.is_plant else FEW_OBJECTIVES):
            raise ValueError("the core cannot take that number of objectives")
        first, durations = arrays.first, arrays.duration
        used, machines = np.unique(arrays.machine, return_inverse=True)
        self.operations, self.jobs, self.machines = len(durations), len(first) - 1, len(used)
        if self.is_plant:
            self.plant = Plant(arrays)
            self.machines = arrays.plant.machines
            self.is_floor = arrays.plant.floor is not None
        if self.is_floor:
            self.floor = Floor(arrays, self.plant)
        self.has_kept_order, self.moves_at = kept is not None, -1
        if self.has_kept_order:
            self.kept = KeptOrder(kept, self.machines)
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
            objective.measure, objective.base = one.measure, one.base
            self.has_machine_objectives |= SETUP <= objective.measure <= COST
            if objective.measure == MOVE:
                self.moves_at = k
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
        """The objectives of jobs. `score_machines` fills in the others."""
        cdef const Objective* objective
        cdef double total
        cdef int j, k
        memset(point, 0, sizeof(Point))
        for k in range(self.objectives):
            objective = &self.objective[k]
            total = objective.base
            if objective.measure == EXCESS and objective.is_sum:
                for j in range(self.jobs):
                    total += term(objective, j, <double>completion[j])
            elif objective.measure == EXCESS:
                for j in range(self.jobs):
                    total = max(total, term(objective, j, <double>completion[j]))
            elif objective.measure == IS_LATE:
                for j in range(self.jobs):
                    total += measured(objective, j, <double>completion[j])
            point.value[k] = total

    cdef void score_machines(
        self, int64_t setups, const int64_t* load, Point* point
    ) noexcept nogil:
        cdef int64_t total
        cdef int machine, k
        for k in range(self.objectives):
            if self.objective[k].measure == SETUP:
                point.value[k] = self.objective[k].base + setups
            elif self.objective[k].measure == LOAD:
                total = 0
                for machine in range(self.machines):
                    if self.objective[k].is_sum:
                        total += load[machine]
                    else:
                        total = max(total, load[machine])
                point.value[k] = total
