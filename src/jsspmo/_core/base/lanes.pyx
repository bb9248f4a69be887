"""Evaluates up to 32 neighbours in one walk, on the best kernel that the processor has."""

import os
import warnings

cimport cython
from libc.stdint cimport INT16_MAX, INT32_MAX, UINT32_MAX, uintptr_t

from jsspmo._core.base.shop cimport Objective

cdef enum:
    FIRST_32_BIT = 3
    FIRST_64_BIT = 5


cdef const Walker* find_kernel(name):
    if name == "avx512":
        return avx512_if_supported()
    if name == "avx2":
        return avx2_if_supported()
    return portable_kernel if name == "portable" else NULL


def available_kernels():
    """The kernels that this processor can run, best first."""
    return [name for name in ("avx512", "avx2", "portable") if find_kernel(name) != NULL]


def kernel_name():
    return chosen


def use_kernel(name):
    """Chooses the kernel for searches that begin from now on."""
    global chosen
    if name not in available_kernels():
        raise ValueError(f"this processor runs {', '.join(available_kernels())}, not {name!r}")
    chosen = name


cdef object chosen = available_kernels()[0]
try:
    use_kernel(os.environ.get("JSSPMO_KERNEL", "").strip().lower() or chosen)
except ValueError as error:
    warnings.warn(f"JSSPMO_KERNEL is ignored: {error}")


@cython.final
cdef class Lanes(Owner):
    def __cinit__(self, Shop shop not None, bint walks_seldom=False):
        """Between much other work, AVX-512 has been slower than AVX2."""
        cdef int operation
        self.shop = shop
        self.kernel = find_kernel("avx2" if walks_seldom and chosen == "avx512" else chosen)
        cdef char* unaligned = <char*>self.reserve(shop.jobs + shop.machines + 1, ROW_BYTES)
        self.rows = unaligned + (-<uintptr_t>unaligned & (ROW_BYTES - 1))
        self.step_of = <Step*>self.reserve(shop.operations, sizeof(Step))
        for operation in range(shop.operations):
            self.step_of[operation] = Step(
                NULL,
                shop.duration[operation],
                shop.job[operation] * ROW_BYTES,
                (shop.jobs + shop.machine[operation]) * ROW_BYTES,
                UINT32_MAX,
                operation,
            )

    cdef void evaluate(self, const Step* steps, int count) noexcept nogil:
        """Fills the first `count` points, in the narrowest times that hold the schedules."""
        cdef const Walker* walker = &self.kernel[(count > 8) + (count > 16)]
        cdef int jobs = self.shop.jobs, machines = self.shop.machines, first_lane = 0
        cdef int64_t latest
        if self.batches_kept_wide:
            self.batches_kept_wide -= 1
        elif self.shop.longest_time < INT16_MAX:
            latest = walker.walk(steps, self.rows, 0, self.shop.release, jobs, machines)
            if latest < INT16_MAX:
                self.collect(walker, 0, latest)
                return
            self.batches_kept_wide = 100

        # A lane that skips a step still computes its end, so there must be room for one more.
        if self.shop.horizon + self.shop.longest_time <= INT32_MAX:
            walker = &self.kernel[FIRST_32_BIT + (count > 8)]
        else:
            walker = &self.kernel[FIRST_64_BIT]
        while first_lane < count:
            latest = walker.walk(steps, self.rows, first_lane, self.shop.release, jobs, machines)
            self.collect(walker, first_lane, latest)
            first_lane += walker.lanes

    cdef void collect(self, const Walker* walker, int first_lane, int64_t latest) noexcept nogil:
        """Turns the jobs' rows into objectives."""
        cdef Point* points = &self.points[first_lane]
        cdef int32_t totals[LANES]
        cdef double wide_totals[LANES]
        cdef const Objective* objective
        cdef int k, lane
        for k in range(self.shop.objectives):
            objective = &self.shop.objective[k]
            if latest <= self.shop.narrow_limit:
                walker.total(
                    self.rows,
                    self.shop.jobs,
                    objective.narrow_slope,
                    objective.narrow_offset,
                    objective.is_sum,
                    totals,
                )
                for lane in range(walker.lanes):
                    points[lane].value[k] = totals[lane]
            else:
                walker.wide_total(
                    self.rows,
                    self.shop.jobs,
                    objective.slope,
                    objective.weight,
                    objective.date,
                    objective.is_sum,
                    wide_totals,
                )
                for lane in range(walker.lanes):
                    points[lane].value[k] = wide_totals[lane]
