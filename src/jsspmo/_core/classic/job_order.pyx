"""Annealing on the order of whole jobs, which every machine follows.

A step takes one job out, and weighs up to 32 other places for it in one walk of the lanes.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport UINT32_MAX, uint32_t
from libc.string cimport memcpy, memmove

from jsspmo._core.base.lanes cimport LANES, Lanes, Step
from jsspmo._core.base.scalarization cimport Scalarization, cost, read_scalarization
from jsspmo._core.base.search cimport Search, goes_on
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.support.rng cimport below, uniform

cdef double EXCHANGE_CHANCE = 0.3


cdef struct Batch:
    # In lane k, the job at `place` goes to the place `first` + k.
    int place, first, count
    bint exchanges  # with the job that is there


@cython.final
cdef class JobOrderAnnealing(Search):
    """It must be aimed first, and then goes on from run to run."""

    cdef Lanes lanes
    cdef Scalarization scalarization
    cdef double temperature, best_cost
    cdef int* order
    cdef int* best_order
    cdef int* sequence
    cdef Step* steps
    cdef Step* next_step

    def __cinit__(self, Shop shop, seed):
        self.lanes, self.sequence = Lanes(shop), self.integers(shop.operations)
        self.order = <int*>self.copy_of(np.arange(shop.jobs), np.intc)
        self.best_order = <int*>self.copy_of(np.arange(shop.jobs), np.intc)
        cdef Py_ssize_t most = 2 * shop.operations + LANES * <Py_ssize_t>shop.longest_job
        self.steps = <Step*>self.reserve(most, sizeof(Step))

    def aim(self, jobs, scalarization):
        """Its next run begins with that order."""
        cdef int place
        if not np.array_equal(np.sort(jobs), np.arange(self.shop.jobs)):
            raise ValueError("an order must have each job once")
        for place in range(self.shop.jobs):
            self.order[place] = self.best_order[place] = jobs[place]
        self.scalarization, self.best_cost = read_scalarization(scalarization), INFINITY

    def set_temperature(self, double temperature):
        self.temperature = temperature

    def reset_count(self):
        self.evaluations, self.stop_requested = 0, False

    def best(self):
        """The order of jobs with the least cost."""
        return np.array(<int[:self.shop.jobs]>self.best_order)

    cdef void search(self) noexcept nogil:
        cdef Batch batch
        cdef int lane
        while goes_on(self):
            batch = self.draw()
            self.lay_out(batch)
            self.lanes.evaluate(self.steps, batch.count)
            self.evaluations += batch.count
            lane = self.choose(batch.count)
            self.move(batch, batch.first + lane)
            self.arrive(&self.lanes.points[lane])

    cdef Batch draw(self) noexcept nogil:
        """The job's own place is always among them."""
        cdef int jobs = self.shop.jobs, place = below(&self.random, jobs)
        cdef int count = <int>min(LANES, jobs, self.allowance - self.evaluations)
        cdef int first = min(max(place - below(&self.random, count), 0), jobs - count)
        return Batch(place, first, count, uniform(&self.random) < EXCHANGE_CHANCE)

    cdef void lay_out(self, Batch batch) noexcept nogil:
        cdef int job = self.order[batch.place], place, lane
        cdef uint32_t arrives
        self.next_step = self.steps
        for place in range(self.shop.jobs):
            lane = place - batch.first
            arrives = 1U << lane if 0 <= lane < batch.count else 0
            if place == batch.place and batch.exchanges:
                for lane in range(batch.count):
                    self.append(self.order[batch.first + lane], 1U << lane)
            elif place == batch.place:
                self.append(job, arrives)
            elif batch.exchanges or place < batch.place:
                self.append(job, arrives)
                self.append(self.order[place], ~arrives if batch.exchanges else UINT32_MAX)
            else:
                self.append(self.order[place], UINT32_MAX)
                self.append(job, arrives)
        (self.next_step - 1).next = NULL

    cdef inline void append(self, int job, uint32_t lanes) noexcept nogil:
        cdef const Step* step_of = self.lanes.step_of
        cdef Step* step = self.next_step
        cdef int operation
        if not lanes:
            return
        for operation in range(self.shop.first[job], self.shop.first[job + 1]):
            step[0] = step_of[operation]
            step.lanes, step.next = lanes, step + 1
            step += 1
        self.next_step = step

    cdef int choose(self, int count) noexcept nogil:
        """A lane, with a chance in proportion to exp(-cost / temperature), by Gumbel's noise."""
        cdef double least = INFINITY, noisy
        cdef int lane, chosen = 0
        for lane in range(count):
            noisy = cost(&self.scalarization, &self.lanes.points[lane], self.shop.objectives)
            noisy += self.temperature * log(-log(uniform(&self.random)))
            if noisy < least:
                least, chosen = noisy, lane
        return chosen

    cdef void move(self, Batch batch, int target) noexcept nogil:
        cdef int* order = self.order
        cdef int job = order[batch.place]
        if batch.exchanges:
            order[batch.place] = order[target]
        elif target < batch.place:
            memmove(order + target + 1, order + target, (batch.place - target) * sizeof(int))
        else:
            memmove(
                order + batch.place, order + batch.place + 1, (target - batch.place) * sizeof(int)
            )
        order[target] = job

    cdef void arrive(self, const Point* point) noexcept nogil:
        cdef double now = cost(&self.scalarization, point, self.shop.objectives)
        cdef int job, operation, place = 0
        if now < self.best_cost:
            self.best_cost = now
            memcpy(self.best_order, self.order, self.shop.jobs * sizeof(int))
        if self.archive.admits(point):
            for job in self.order[:self.shop.jobs]:
                for operation in range(self.shop.first[job], self.shop.first[job + 1]):
                    self.sequence[place] = operation
                    place += 1
            self.archive.add(point, self.sequence)
