"""Dispatching in a plant: a free and open machine takes the best of the steps it could do."""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from jsspmo._core.calendars cimport moment_of, worked_by
from jsspmo._core.heap cimport Entry, Heap, pop, push, remove
from jsspmo._core.plant cimport Cursor, Option, advance, first_cursor
from jsspmo._core.search cimport Search
from jsspmo._core.shop cimport Point, Shop

cdef enum:
    MOST_WEIGHED = 127  # of a queue, from the top of its heap


cdef struct Urgency:
    double priority
    double per_setup  # what a tick of setup adds to it
    double per_slowness  # and a tick more than on its quickest machine
    double per_slack, latest  # and each tick that is left until then


@cython.final
cdef class PlantDispatch(Search):
    """Builds one schedule into its archive. `urgencies` has a row for each operation.

    An operation queues at the machines that take at most `tolerance` times its least duration.
    """

    cdef const Urgency* urgency
    cdef double tolerance
    cdef Heap* queues
    cdef Heap events  # an operation's arrival, as its number less `operations`; or a machine
    cdef Cursor* cursors
    cdef int64_t* job_ready
    cdef int* is_called
    cdef int* is_placed
    cdef int* lacking
    cdef int* sequence

    def __cinit__(self, Shop shop, seed, urgencies, double tolerance):
        cdef int option, machine
        if not shop.is_plant or np.shape(urgencies) != (shop.operations, 5):
            raise ValueError("each operation of a plant needs an urgency")
        self.urgency = <Urgency*>self.copy_of(urgencies, np.float64)
        self.tolerance = max(tolerance, 1)
        self.is_called, self.lacking = self.integers(shop.machines), self.integers(shop.jobs)
        self.is_placed = self.integers(shop.operations)
        self.sequence = self.integers(shop.operations)
        self.job_ready = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        self.cursors = <Cursor*>self.reserve(shop.machines, sizeof(Cursor))
        self.events = Heap(<Entry*>self.reserve(shop.jobs + shop.machines, sizeof(Entry)), 0)
        self.queues = <Heap*>self.reserve(shop.machines, sizeof(Heap))
        cdef Entry* room = <Entry*>self.reserve(shop.plant.options, sizeof(Entry))
        cdef int* load = self.integers(shop.machines)
        for option in range(shop.plant.options):
            load[shop.plant.option[option].machine] += 1
        for machine in range(shop.machines):
            self.queues[machine] = Heap(room, 0)
            self.cursors[machine] = shop.plant.machine[machine].idle
            self.cursors[machine].row = -1
            room += load[machine]

    cdef void search(self) noexcept nogil:
        cdef const int* first = self.shop.plant.first_predecessor
        cdef int placed = 0, job, event, option
        cdef int64_t now
        cdef Point point
        for job in range(self.shop.jobs):
            self.job_ready[job] = self.shop.release[job]
            self.lacking[job] = first[job + 1] - first[job]
            if not self.lacking[job]:
                self.announce(self.shop.first[job])
        while self.events.size:
            now = <int64_t>self.events.entries[0].key
            event = pop(&self.events)
            if event < 0:
                self.enqueue(event + self.shop.operations, now)
                continue
            self.is_called[event] = False
            option = self.take(event, now)
            if option >= 0:
                self.sequence[placed] = option
                placed += 1
                self.begin(&self.shop.plant.option[option], now)
        self.builder.build(self.sequence, &point, NULL)
        self.archive.offer(&point, self.sequence)
        self.evaluations += self.allowance > 0

    cdef void announce(self, int operation) noexcept nogil:
        cdef double ready = <double>self.job_ready[self.shop.job[operation]]
        push(&self.events, Entry(ready, operation - self.shop.operations))

    cdef void enqueue(self, int operation, int64_t now) noexcept nogil:
        cdef const int* first = self.shop.plant.first_option
        cdef const Option* option
        cdef int at
        for at in range(first[operation], first[operation + 1]):
            option = &self.shop.plant.option[at]
            if option.duration <= self.tolerance * self.shop.duration[operation]:
                push(&self.queues[option.machine], Entry(self.urgency[operation].priority, at))
                self.call(option, now)

    cdef void call(self, const Option* option, int64_t now) noexcept nogil:
        """Has the option's machine choose when it is next free and open."""
        if self.is_called[option.machine]:
            return
        now = max(now, self.cursors[option.machine].end)
        if option.calendar:
            now = moment_of(option.calendar, worked_by(option.calendar, now) + 1) - 1
        self.is_called[option.machine] = True
        push(&self.events, Entry(<double>now, option.machine))

    cdef int take(self, int machine, int64_t now) noexcept nogil:
        """The best option in its queue, or -1."""
        cdef Heap* queue = &self.queues[machine]
        cdef const Option* options = self.shop.plant.option
        cdef const Option* option
        cdef const Urgency* urgency
        cdef int row = self.cursors[machine].row, at = 0, best = -1
        cdef double least = INFINITY, priority
        row = row if row >= 0 else self.shop.plant.machine[machine].idle.row
        while at < min(queue.size, 1 if self.stop_requested else MOST_WEIGHED):
            option = &options[queue.entries[at].item]
            if self.is_placed[option.operation]:  # another machine took it
                remove(queue, at)
                at, best, least = 0, -1, INFINITY
                continue
            urgency = &self.urgency[option.operation]
            priority = (
                urgency.priority
                + urgency.per_setup * self.shop.plant.setup[row + option.column]
                + urgency.per_slowness * (option.duration - self.shop.duration[option.operation])
                + urgency.per_slack * max(urgency.latest - now, 0)
            )
            if priority < least or best < 0:
                least, best = priority, at
            at += 1
        if best < 0:
            return -1
        at = queue.entries[best].item
        remove(queue, best)
        return at

    cdef void begin(self, const Option* option, int64_t now) noexcept nogil:
        cdef int operation = option.operation, job = self.shop.job[operation], at, other
        cdef Cursor* cursor = &self.cursors[option.machine]
        cdef const Cursor* before = cursor
        if cursor.row < 0:
            before = first_cursor(self.shop.plant.machine, option)
        advance(self.shop.plant.setup, option, before, self.job_ready[job], cursor)
        self.is_placed[operation] = True
        self.job_ready[job] = cursor.end + self.shop.plant.lag[operation]
        self.call(option, now)
        if operation + 1 < self.shop.first[job + 1]:
            self.announce(operation + 1)
            return
        for at in range(
            self.shop.plant.first_successor[job], self.shop.plant.first_successor[job + 1]
        ):
            other = self.shop.plant.successor[at]
            self.job_ready[other] = max(self.job_ready[other], self.job_ready[job])
            self.lacking[other] -= 1
            if not self.lacking[other]:
                self.announce(self.shop.first[other])
