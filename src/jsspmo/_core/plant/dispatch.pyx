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


cdef struct Slack:
    # What each tick that is left until `latest` adds to a priority, up to `most` ticks.
    double weight, latest, most


cdef struct Waiting:
    # All that a machine weighs of a mode, so that a look through its queue stays in the cache.
    Slack slack
    int mode, operation, column


@cython.final
cdef class PlantDispatch(Search):
    """Builds one schedule into its archive. The least priority goes first.

    `priorities` are the modes', and infinite for those that are not to be used. `slacks` has a row
    for each operation, and `per_setup` is what a tick of setup adds.
    """

    cdef const double* priority
    cdef const Slack* slack
    cdef double per_setup
    cdef Waiting* waiting  # the queues' items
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

    def __cinit__(self, Shop shop, seed, priorities, slacks, double per_setup):
        cdef int mode, machine
        if not shop.is_plant or np.shape(priorities) != (shop.plant.modes,):
            raise ValueError("each mode of a plant needs a priority")
        if np.shape(slacks) != (shop.operations, 3):
            raise ValueError("each operation needs a slack")
        first_modes = np.asarray(<const int[:shop.operations]>shop.plant.first_mode)
        if not np.isfinite(np.minimum.reduceat(priorities, first_modes)).all():
            raise ValueError("each operation needs a mode to use")
        self.priority, self.per_setup = <double*>self.copy_of(priorities, np.float64), per_setup
        self.slack = <Slack*>self.copy_of(slacks, np.float64)
        self.waiting = <Waiting*>self.reserve(shop.plant.modes, sizeof(Waiting))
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
            room[mode].item = mode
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
        cdef Heap* queue
        cdef int at, item
        for at in range(first[operation], first[operation + 1]):
            if self.priority[at] < INFINITY:
                mode = &self.shop.plant.mode[at]
                queue = &self.queues[mode.machine]
                item = queue.entries[queue.size].item
                self.waiting[item] = Waiting(self.slack[operation], at, operation, mode.column)
                push(queue, Entry(self.priority[at], item))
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
        cdef const Waiting* waiting
        cdef int gone[MOST_WEIGHED]  # places of operations that some machine has taken
        cdef int row = self.cursors[machine].row, at, count, best = -1
        cdef double least = INFINITY, priority, slack
        if row == UNUSED:
            row = self.shop.plant.resources.machine[machine].idle.row
        cdef const int64_t* setups = self.shop.plant.resources.setup + row
        while best < 0 and queue.size:
            count = 0
            for at in range(min(queue.size, 1 if self.stop_requested else MOST_WEIGHED)):
                if queue.entries[at].key >= least and best >= 0:  # the other terms only add
                    continue
                waiting = &self.waiting[queue.entries[at].item]
                slack = min(max(waiting.slack.latest - now, 0), waiting.slack.most)
                priority = queue.entries[at].key + waiting.slack.weight * slack
                priority += self.per_setup * setups[waiting.column]
                if priority >= least and best >= 0:
                    continue
                if self.is_placed[waiting.operation]:
                    gone[count] = at
                    count += 1
                else:
                    least, best = priority, waiting.mode
            while count:
                count -= 1
                self.drop_if_placed(queue, gone[count])
        return best

    cdef inline void drop_if_placed(self, Heap* queue, int at) noexcept nogil:
        """Its item stays just beyond the heap, to be used again."""
        cdef int item = queue.entries[at].item
        if at < queue.size and self.is_placed[self.waiting[item].operation]:
            remove(queue, at)
            queue.entries[queue.size].item = item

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
