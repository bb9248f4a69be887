"""A window of whole jobs rolls along a floor's order, and is put in its best order on the way.

On a large floor, any change shifts all later work by chance, and by more than the change is worth.
Here nothing beyond the window is placed yet, so a trial is exact, and its cost is the window's.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from jsspmo._core.base.scalarization cimport Scalarization, read_scalarization
from jsspmo._core.base.search cimport Search, goes_on
from jsspmo._core.base.shop cimport IS_LATE, Objective, Point, Shop, measured
from jsspmo._core.floor.board cimport FREE, Board, has_its_inputs
from jsspmo._core.support.rng cimport below

cdef enum:
    LEAST_TRIALS = 8  # in one place: each place costs an evaluation of the window as it is
    MOST_DELAY = 2  # of a job, in windows; or an awkward one would be put off for ever


@cython.final
cdef class RollingWindow(Search):
    """One chain, which goes on from run to run. Its archive gets the plan at the end of a pass."""

    cdef Board board
    cdef Scalarization by
    cdef double price_of_waiting, breach_price, trials_per_job, credit, cost
    cdef int width
    cdef bint is_credited, is_costed  # the window in its present place
    cdef readonly int jobs_left
    cdef int* jobs
    cdef int* first_place  # of each job, in the order that the pass began with
    cdef int* steps
    cdef int64_t* starts

    @staticmethod
    def supports(rules):
        return True

    def __cinit__(self, Shop shop, seed):
        if not shop.is_floor:
            raise ValueError("the shop has no floor's arrays")
        self.board = self.builder.board
        self.jobs, self.first_place = self.integers(shop.jobs), self.integers(shop.jobs)
        self.steps = self.integers(shop.operations + 1)
        self.starts = <int64_t*>self.reserve(shop.operations, sizeof(int64_t))

    def begin(self, job_order, scalarization, settings):
        """A pass. Each job of the order must come after its parts."""
        if not np.array_equal(np.sort(job_order), np.arange(self.shop.jobs)):
            raise ValueError("an order must have each job once")
        cdef const int64_t[::1] order = np.ascontiguousarray(job_order, dtype=np.int64)
        cdef int at
        for at in range(self.shop.jobs):
            self.jobs[at], self.first_place[order[at]] = order[at], at
        for at in range(self.shop.operations):
            self.board.choice[at] = FREE
        self.by, self.width = read_scalarization(scalarization), settings.width
        self.price_of_waiting, self.breach_price = settings.price_of_waiting, settings.breach_price
        self.board.thrift, self.board.price_of_cost = settings.thrift, settings.price_of_cost
        self.jobs_left, self.credit = self.shop.jobs, 0
        self.is_credited = self.is_costed = False
        self.board.clear()

    def set_trials_per_job(self, double trials):
        self.trials_per_job = trials

    def reset_count(self):
        self.board.check_memory()
        self.evaluations, self.stop_requested = 0, False

    cdef void search(self) noexcept nogil:
        cdef int width
        while self.jobs_left and goes_on(self):
            width = min(self.width, self.jobs_left)
            if not self.is_credited:
                self.credit, self.is_credited = self.credit + self.trials_per_job, True
            if width > 1 and self.credit >= (1 if self.is_costed else LEAST_TRIALS):
                self.credit -= 1
                self.evaluations += 1
                self.try_exchange(self.window(), width)
            else:
                self.roll_on()
        # A pass that is cut short still gives a plan.
        while self.jobs_left and self.stop_requested:
            self.roll_on()

    cdef int* window(self) noexcept nogil:
        return self.jobs + self.shop.jobs - self.jobs_left

    cdef void roll_on(self) noexcept nogil:
        self.board.mark()
        self.place(self.window())
        self.jobs_left -= 1
        self.is_credited = self.is_costed = False
        if not self.jobs_left:
            self.offer()

    cdef void try_exchange(self, int* window, int width) noexcept nogil:
        if not self.is_costed:
            self.cost, self.is_costed = self.cost_of(window, width), True
            return
        cdef int one = below(&self.random, width)
        cdef int other = (one + 1 + below(&self.random, width - 1)) % width
        cdef int delay = window - self.jobs + max(one, other)
        if delay - self.first_place[window[min(one, other)]] > MOST_DELAY * self.width:
            return
        window[one], window[other] = window[other], window[one]
        cdef double cost = self.cost_of(window, width)
        if cost < self.cost:
            self.cost = cost
        else:
            window[one], window[other] = window[other], window[one]

    cdef double cost_of(self, const int* window, int width) noexcept nogil:
        cdef double cost = 0
        cdef int at
        self.board.mark()
        for at in range(width):
            cost += self.cost_of_job(window[at]) if self.place(window + at) else INFINITY
        if self.board.stuck != self.board.marked_stuck:
            cost = INFINITY
        self.board.rewind()
        return cost

    cdef bint place(self, const int* entry) noexcept nogil:
        """One of `jobs`. Says whether its parts were there."""
        cdef bint has_its_parts = True
        cdef int job = entry[0], at = entry != self.jobs, operation  # at 0, pins are reserved
        for operation in range(self.shop.first[job], self.shop.first[job + 1]):
            has_its_parts &= has_its_inputs(self.board, operation)
            self.steps[at] = operation
            at = self.board.advance(self.steps, at)
        return has_its_parts

    cdef double cost_of_job(self, int job) noexcept nogil:
        """Its own objectives, and a price on its starts for the jobs that will queue behind it."""
        cdef int first = self.shop.first[job], end = self.shop.first[job + 1], operation, k
        cdef int64_t completion = 0
        cdef double starts = 0, breach = 0, cost = 0
        cdef const Objective* objective
        for operation in range(first, end):
            completion = max(
                completion,
                self.board.placed[operation].times.end + self.board.operation[operation].lag,
            )
            starts += self.board.placed[operation].times.start
            breach += self.board.breach_of(operation)
        breach += max(completion - self.board.floor.deadline[job], 0)
        for k in range(self.shop.objectives):
            objective = &self.shop.objective[k]
            if objective.is_sum and objective.measure <= IS_LATE:
                cost += self.by.weights.value[k] * measured(objective, job, completion)
        return cost + self.price_of_waiting * starts / (end - first) + self.breach_price * breach

    cdef void offer(self) noexcept nogil:
        """The plan is built anew, in its modes, which also frees any pin that was stuck."""
        cdef int at = 0, job, operation
        cdef Point point
        for job in self.jobs[:self.shop.jobs]:
            for operation in range(self.shop.first[job], self.shop.first[job + 1]):
                self.steps[at] = self.board.placed[operation].mode
                at += 1
        self.builder.build(self.steps, &point, self.starts)
        for at in range(self.shop.operations):
            self.steps[at] = self.board.placed[self.board.mode[self.steps[at]].operation].mode
        if not self.board.journal.lacks_memory and self.archive.admits(&point):
            self.archive.add_plan(&point, self.steps, self.starts)
