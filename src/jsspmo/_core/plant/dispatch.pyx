"""Dispatching in a plant: a free and open machine takes the best of the steps it could do."""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from jsspmo._core.base.arcs cimport arrival, count_predecessors, unblock
from jsspmo._core.base.builder cimport read_sequence
from jsspmo._core.base.calendars cimport moment_of, worked_by
from jsspmo._core.base.placing cimport UNUSED, Cursor, Mode, Timing, place_activity
from jsspmo._core.base.search cimport Search
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.support.heap cimport Entry, Heap, pop, push, remove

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
    cdef int64_t* ready  # each operation's end plus its lag
    cdef int* is_called
    cdef int* is_placed
    cdef int* lacking
    cdef int* unblocked
    cdef int* sequence
    cdef int given

    @staticmethod
    def supports(rules):
        return True  # it follows the arcs, and takes all times from `place_activity`

    def __cinit__(self, Shop shop, seed, urgencies, double tolerance):
        cdef int mode, machine
        if not shop.is_plant or np.shape(urgencies) != (shop.operations, 5):
            raise ValueError("each operation of a plant needs an urgency")
        self.urgency = <Urgency*>self.copy_of(urgencies, np.float64)
        self.tolerance = max(tolerance, 1)
        self.is_called = self.integers(shop.machines)
        self.lacking = self.integers(shop.operations)
        self.unblocked = <int*>self.reserve(shop.operations, sizeof(int))
        self.is_placed = self.integers(shop.operations)
        self.sequence = self.integers(shop.operations)
        self.ready = <int64_t*>self.reserve(shop.operations, sizeof(int64_t))
        self.cursors = <Cursor*>self.reserve(shop.machines, sizeof(Cursor))
        self.events = Heap(<Entry*>self.reserve(shop.operations + shop.machines, sizeof(Entry)), 0)
        self.queues = <Heap*>self.reserve(shop.machines, sizeof(Heap))
        cdef Entry* room = <Entry*>self.reserve(shop.plant.modes, sizeof(Entry))
        cdef int* load = self.integers(shop.machines)
        for mode in range(shop.plant.modes):
            load[shop.plant.mode[mode].machine] += 1
        for machine in range(shop.machines):
            self.queues[machine] = Heap(room, 0)
            self.cursors[machine] = shop.plant.resources.machine[machine].idle
            self.cursors[machine].row = UNUSED
            room += load[machine]

    def begin_with(self, sequence, int count):
        """So many of that sequence's operations stay as they are."""
        read_sequence(self.shop, sequence, self.sequence)
        self.given = min(max(count, 0), self.shop.operations)

    cdef void search(self) noexcept nogil:
        cdef int placed = self.given, operation, event, mode
        cdef int64_t now
        cdef Point point
        count_predecessors(&self.shop.plant.arcs, self.shop.operations, self.lacking)
        for mode in self.sequence[:self.given]:
            self.place(&self.shop.plant.mode[mode])
        for operation in range(self.shop.operations):
            if not (self.lacking[operation] or self.is_placed[operation]):
                self.announce(operation)
        while self.events.size:
            now = <int64_t>self.events.entries[0].key
            event = pop(&self.events)
            if event < 0:
                self.enqueue(event + self.shop.operations, now)
                continue
            self.is_called[event] = False
            mode = self.take(event, now)
            if mode >= 0:
                self.sequence[placed] = mode
                placed += 1
                self.begin(&self.shop.plant.mode[mode], now)
        self.builder.build(self.sequence, &point, NULL)
        self.archive.offer(&point, self.sequence)
        if self.allowance > 0:
            self.evaluations += 1

    cdef void announce(self, int operation) noexcept nogil:
        cdef double time = <double>arrival(&self.shop.plant.arcs, operation, self.ready, 1)
        push(&self.events, Entry(time, operation - self.shop.operations))

    cdef void enqueue(self, int operation, int64_t now) noexcept nogil:
        cdef const int* first = self.shop.plant.first_mode
        cdef const Mode* mode
        cdef int at
        for at in range(first[operation], first[operation + 1]):
            mode = &self.shop.plant.mode[at]
            if mode.duration <= self.tolerance * self.shop.duration[operation]:
                push(&self.queues[mode.machine], Entry(self.urgency[operation].priority, at))
                self.call(mode, now)

    cdef void call(self, const Mode* mode, int64_t now) noexcept nogil:
        """Has the mode's machine choose when it is next free and open."""
        if self.is_called[mode.machine]:
            return
        now = max(now, self.cursors[mode.machine].end)
        if mode.calendar:
            now = moment_of(mode.calendar, worked_by(mode.calendar, now) + 1) - 1
        self.is_called[mode.machine] = True
        push(&self.events, Entry(<double>now, mode.machine))

    cdef int take(self, int machine, int64_t now) noexcept nogil:
        """The best mode in its queue, or -1."""
        cdef Heap* queue = &self.queues[machine]
        cdef const Mode* modes = self.shop.plant.mode
        cdef int gone[MOST_WEIGHED]  # places of operations that some machine has taken
        cdef int row = self.cursors[machine].row, at, count, best = -1
        cdef double least = INFINITY, priority
        if row == UNUSED:
            row = self.shop.plant.resources.machine[machine].idle.row
        while best < 0 and queue.size:
            count = 0
            for at in range(min(queue.size, 1 if self.stop_requested else MOST_WEIGHED)):
                if queue.entries[at].key >= least and best >= 0:  # the other terms only add
                    continue
                if self.is_placed[modes[queue.entries[at].item].operation]:
                    gone[count] = at
                    count += 1
                    continue
                priority = self.priority(&modes[queue.entries[at].item], row, now)
                if priority < least or best < 0:
                    least, best = priority, queue.entries[at].item
            while count:
                count -= 1
                at = gone[count]
                if at < queue.size and self.is_placed[modes[queue.entries[at].item].operation]:
                    remove(queue, at)
        return best

    cdef inline double priority(self, const Mode* mode, int row, int64_t now) noexcept nogil:
        cdef const Urgency* urgency = &self.urgency[mode.operation]
        return (
            urgency.priority
            + urgency.per_setup * self.shop.plant.resources.setup[row + mode.column]
            + urgency.per_slowness * (mode.duration - self.shop.duration[mode.operation])
            + urgency.per_slack * max(urgency.latest - now, 0)
        )

    cdef void begin(self, const Mode* mode, int64_t now) noexcept nogil:
        cdef int operation, count = self.place(mode)
        self.call(mode, now)
        for operation in self.unblocked[:count]:
            self.announce(operation)

    cdef int place(self, const Mode* mode) noexcept nogil:
        """Lists what it unblocks, and returns their number."""
        cdef int operation = mode.operation
        cdef Cursor* cursor = &self.cursors[mode.machine]
        cdef int64_t arrived = arrival(&self.shop.plant.arcs, operation, self.ready, 1)
        cdef Timing timing = place_activity(&self.shop.plant.resources, mode, cursor, arrived)
        cursor[0], self.ready[operation] = timing.done, timing.ready
        self.is_placed[operation] = True
        return unblock(&self.shop.plant.arcs, operation, self.lacking, self.unblocked)
