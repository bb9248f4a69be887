"""Non-delay schedules: of the steps that can start first, on one machine, a chooser picks one.

Each builder takes a shop as a plant, and gives job orders with each operation's mode. It does not
see a floor's crews, tools or loads. A pick takes time in proportion to the number of jobs.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t

from jsspmo._core.base.arcs cimport arrival, count_predecessors, unblock
from jsspmo._core.base.placing cimport UNUSED, Cursor, Mode, Timing, place_activity, start_of
from jsspmo._core.base.shop cimport Shop
from jsspmo._core.support.memory cimport Owner
from jsspmo._core.support.rng cimport below, uniform

cdef enum:
    AT_RANDOM = -2
    EARLIEST_READY = -1

RANDOM_GENE, FIRST_GENE = AT_RANDOM, EARLIEST_READY


cdef struct Waiting:
    # An operation whose predecessors are all placed, in the mode that would end first.
    int64_t start, arrival
    int operation, mode, machine
    bint has_choice


cdef class NonDelay(Owner):
    cdef Shop shop
    cdef uint64_t random
    cdef Cursor* cursors
    cdef int64_t* ready
    cdef int* lacking
    cdef int* unblocked
    cdef Waiting* waiting
    cdef Waiting** queue
    cdef int waiting_count, queue_length

    def __cinit__(self, Shop shop not None, uint64_t seed):
        if not shop.is_plant:
            raise ValueError("a non-delay builder takes a shop as a plant")
        self.shop, self.random = shop, seed
        self.cursors = <Cursor*>self.reserve(shop.machines, sizeof(Cursor))
        self.ready = <int64_t*>self.reserve(shop.operations, sizeof(int64_t))
        self.lacking = self.integers(shop.operations)
        self.unblocked = self.integers(shop.operations)
        self.waiting = <Waiting*>self.reserve(shop.operations, sizeof(Waiting))
        self.queue = <Waiting**>self.reserve(shop.operations, sizeof(Waiting*))

    cdef Waiting* choose(self, int pick) noexcept nogil:
        """One of a queue of two or more."""
        return self.queue[below(&self.random, self.queue_length)]

    cdef void build(self, int64_t* jobs, int64_t* modes) noexcept nogil:
        """Fills in both. An operation keeps the mode that `modes` has for it, unless that is -1."""
        cdef Waiting* picked
        cdef int machine, operation, pick
        for machine in range(self.shop.machines):
            self.cursors[machine].row = UNUSED
        count_predecessors(&self.shop.plant.arcs, self.shop.operations, self.lacking)
        self.waiting_count = 0
        for operation in range(self.shop.operations):
            if not self.lacking[operation]:
                admit(self, operation, modes[operation])
        for pick in range(self.shop.operations):
            form_queue(self)
            picked = self.choose(pick) if self.queue_length > 1 else self.queue[0]
            jobs[pick], modes[picked.operation] = self.shop.job[picked.operation], picked.mode
            place(self, picked, modes)

    cdef tuple blank_rows(self, shape):
        if len(shape) != 2 or shape[1] != self.shop.operations:
            raise ValueError("each row needs an entry for each operation")
        return np.empty(shape, dtype=np.int64), np.full(shape, -1, dtype=np.int64)


@cython.final
cdef class ByRules(NonDelay):
    """A gene for each pick names a row of keys, whose least goes first.

    FIRST_GENE, which is -1, names the earliest ready, and RANDOM_GENE any.
    """

    cdef const double[:, ::1] keys
    cdef const int64_t* genes

    def schedules(self, keys, genes):
        cdef const int64_t[:, ::1] rows = np.ascontiguousarray(genes, dtype=np.int64)
        self.keys = np.ascontiguousarray(keys, dtype=np.float64)
        if self.keys.shape[1] != self.shop.operations:
            raise ValueError("each rule needs a key for each operation")
        if np.min(genes) < AT_RANDOM or np.max(genes) >= len(keys):
            raise ValueError("a gene must name a rule")
        found = self.blank_rows(np.shape(genes))
        cdef int64_t[:, ::1] jobs = found[0], modes = found[1]
        cdef Py_ssize_t row
        with nogil:
            for row in range(rows.shape[0]):
                self.genes = &rows[row, 0]
                self.build(&jobs[row, 0], &modes[row, 0])
        return found

    cdef Waiting* choose(self, int pick) noexcept nogil:
        if self.genes[pick] == AT_RANDOM:
            return NonDelay.choose(self, pick)
        if self.genes[pick] == EARLIEST_READY:
            return least(self, NULL)
        return least(self, &self.keys[self.genes[pick], 0])


@cython.final
cdef class ByPriority(NonDelay):
    """Each schedule has its own priorities of the operations, and the least goes first."""

    cdef const double* priority

    def schedules(self, priorities, chosen_modes=None):
        cdef const double[:, ::1] rows = np.ascontiguousarray(priorities, dtype=np.float64)
        found = self.blank_rows(np.shape(priorities))
        if chosen_modes is not None:
            found[1][:] = chosen_modes
        cdef int64_t[:, ::1] jobs = found[0], modes = found[1]
        cdef Py_ssize_t row
        for row in range(rows.shape[0]):
            self.shop.plant.check_modes(&modes[row, 0], self.shop.operations)
            self.priority = &rows[row, 0]
            with nogil:
                self.build(&jobs[row, 0], &modes[row, 0])
        return found

    cdef Waiting* choose(self, int pick) noexcept nogil:
        return least(self, self.priority)


@cython.final
cdef class ByValues(NonDelay):
    """A pick is at random with the chance `epsilon`, and else among those that none dominates.

    Each operation has a row of values, of which more is better.
    """

    cdef const double[:, ::1] values
    cdef double epsilon
    cdef uint8_t[::1] was_chosen

    def episode(self, values, double epsilon):
        """One schedule as a row, and which operations were picked from a queue of two or more."""
        self.values, self.epsilon = np.ascontiguousarray(values, dtype=np.float64), epsilon
        found = self.blank_rows((1, len(values)))
        was_chosen = self.was_chosen = np.zeros(self.shop.operations, dtype=np.uint8)
        cdef int64_t[:, ::1] jobs = found[0], modes = found[1]
        with nogil:
            self.build(&jobs[0, 0], &modes[0, 0])
        return found, was_chosen.view(bool)

    cdef Waiting* choose(self, int pick) noexcept nogil:
        cdef Waiting* picked = NonDelay.choose(self, pick)
        cdef int at, undominated = 0
        if uniform(&self.random) >= self.epsilon:
            for at in range(self.queue_length):
                if not self.is_dominated(self.queue[at].operation):
                    undominated += 1
                    if below(&self.random, undominated) == 0:
                        picked = self.queue[at]
        self.was_chosen[picked.operation] = True
        return picked

    cdef bint is_dominated(self, int operation) noexcept nogil:
        cdef int at, k, other, better, worse
        for at in range(self.queue_length):
            other, better, worse = self.queue[at].operation, 0, 0
            for k in range(self.values.shape[1]):
                better += self.values[other, k] > self.values[operation, k]
                worse += self.values[other, k] < self.values[operation, k]
            if better and not worse:
                return True
        return False


cdef inline Waiting* least(NonDelay self, const double* keys) noexcept nogil:
    """Without keys, the earliest ready. Among equals, the first job goes first."""
    cdef Waiting* best = self.queue[0]
    cdef Waiting* one
    cdef double lowest = INFINITY, key
    cdef int at
    for at in range(self.queue_length):
        one = self.queue[at]
        key = keys[one.operation] if keys else <double>one.arrival
        if key < lowest or (key == lowest and one.operation < best.operation):
            lowest, best = key, one
    return best


cdef inline Timing timing_of(NonDelay self, int mode, int64_t arrived) noexcept nogil:
    cdef const Mode* way = &self.shop.plant.mode[mode]
    return place_activity(&self.shop.plant.resources, way, &self.cursors[way.machine], arrived)


cdef inline void retime(NonDelay self, Waiting* one) noexcept nogil:
    cdef const int* first = self.shop.plant.first_mode + one.operation
    cdef int low = first[0] if one.has_choice else one.mode, mode
    cdef int high = first[1] if one.has_choice else one.mode + 1
    cdef int64_t soonest = INT64_MAX
    cdef Timing timing
    for mode in range(low, high):
        timing = timing_of(self, mode, one.arrival)
        if timing.done.end < soonest:
            soonest, one.mode = timing.done.end, mode
            one.start = start_of(&self.shop.plant.mode[mode], &timing.done)
    one.machine = self.shop.plant.mode[one.mode].machine


cdef inline void admit(NonDelay self, int operation, int64_t mode) noexcept nogil:
    cdef const int* first = self.shop.plant.first_mode + operation
    cdef Waiting* one = &self.waiting[self.waiting_count]
    self.waiting_count += 1
    one.operation, one.arrival = operation, arrival(&self.shop.plant.arcs, operation, self.ready, 1)
    one.mode = first[0] if mode < 0 else <int>mode
    one.has_choice = mode < 0 and first[1] - first[0] > 1
    retime(self, one)


cdef inline void form_queue(NonDelay self) noexcept nogil:
    """Of the machines that can start first, it is the lowest one's."""
    cdef int64_t start = INT64_MAX
    cdef int machine = self.shop.machines, at
    cdef Waiting* one
    for at in range(self.waiting_count):
        start = min(start, self.waiting[at].start)
    for at in range(self.waiting_count):
        one = &self.waiting[at]
        machine = min(machine, one.machine if one.start == start else machine)
    self.queue_length = 0
    for at in range(self.waiting_count):
        one = self.queue[self.queue_length] = &self.waiting[at]
        self.queue_length += (one.start == start) & (one.machine == machine)


cdef inline void place(NonDelay self, Waiting* picked, const int64_t* modes) noexcept nogil:
    cdef Timing timing = timing_of(self, picked.mode, picked.arrival)
    cdef int operation = picked.operation, machine = picked.machine, at
    self.cursors[machine], self.ready[operation] = timing.done, timing.ready
    self.waiting_count -= 1
    picked[0] = self.waiting[self.waiting_count]
    for at in range(self.waiting_count):
        if self.waiting[at].has_choice or self.waiting[at].machine == machine:
            retime(self, &self.waiting[at])
    for at in range(unblock(&self.shop.plant.arcs, operation, self.lacking, self.unblocked)):
        admit(self, self.unblocked[at], modes[self.unblocked[at]])
