"""The schedule that a plant's annealing stands on, and trial moves on it.

A move takes a few operations to other places in one order of all, perhaps on other machines. Only
what it changes is timed again: each operation whose end moves marks its successors, and the marks
are worked off in that order.

A gain is followed for a few hops only, so that a trial costs no more in a larger shop. What lies
beyond keeps its times, which are still feasible, until `retime`.
"""

cimport cython
from libc.stdint cimport uintptr_t
from libc.string cimport memmove, memset

from jsspmo._core.base.placing cimport UNUSED, Cursor, place_activity, start_of
from jsspmo._core.support.bits cimport lowest_bit
from jsspmo._core.support.processor cimport FORESIGHT, prefetch
from jsspmo._core.support.sorting cimport sort_by

cdef enum:
    TWO_CACHE_LINES = 128
    HOPS_OF_A_JOB_ARC = 4  # it leads to another machine; the next step on the same takes one


@cython.final
cdef class PlantTimeline(Owner):
    def __cinit__(self, Shop shop not None):
        cdef int count = shop.operations, operation, machine
        cdef Activity* activity
        if not shop.is_plant:
            raise ValueError("the shop has no plant's arrays")
        self.shop, self.none = shop, count
        self.arcs, self.resources = shop.plant.arcs, shop.plant.resources
        self.order, self.sequence = self.integers(count), self.integers(count)
        self.spare, self.heads = self.integers(count), self.integers(shop.machines)
        self.middle = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.completion = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        self.load = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))
        self.changes = <Change*>self.reserve(count, sizeof(Change))
        self.finished = <const Change**>self.reserve(shop.jobs, sizeof(Change*))
        self.pending = <uint64_t*>self.integers(2 * (count // 64 + 2))
        cdef char* unaligned = <char*>self.integers((count + 4) * places_apart())
        self.activities = <Activity*>(unaligned + (-<uintptr_t>unaligned & (TWO_CACHE_LINES - 1)))
        self.activities += 1  # for `fetch`
        for operation in range(count):
            activity = &self.activities[operation]
            activity.job = shop.job[operation]
            activity.starts_chain = not self.arcs.is_chained[operation]
            activity.ends_chain = not self.arcs.is_chained[operation + 1]
        self.activities[count].slot = beyond(self)
        self.activities[count].timing.done.row = UNUSED
        self.queues = <Queue*>self.reserve(shop.machines, sizeof(Queue))
        cdef int* room = self.integers(shop.plant.modes)
        for operation in range(shop.plant.modes):
            self.heads[shop.plant.mode[operation].machine] += 1
        for machine in range(shop.machines):
            self.queues[machine].operations = room
            room += self.heads[machine]

    cdef void reset(self, const int* sequence) noexcept nogil:
        cdef int place, operation, machine, previous
        cdef Queue* queue
        cdef Activity* activity
        self.total_setup = 0
        for machine in range(self.shop.machines):
            self.queues[machine].size, self.heads[machine] = 0, self.none
            self.load[machine] = self.resources.machine[machine].load
        for place in range(self.none):
            self.sequence[place] = sequence[place]
            operation = self.order[place] = self.shop.plant.mode[sequence[place]].operation
            activity = &self.activities[operation]
            activity.place = activity.slot = place
            take(self, activity, sequence[place])
            queue = &self.queues[activity.mode.machine]
            previous = queue.operations[queue.size - 1] if queue.size else self.none
            link(self, operation, previous, self.none)
            queue.operations[queue.size] = operation
            queue.size += 1
            time(self, operation)
            self.total_setup += activity.timing.setup
            self.completion[activity.job] = activity.timing.ready

    cdef void retime(self) noexcept nogil:
        """Makes every operation as early as it can be."""
        cdef int place, operation
        for place in range(self.none):
            operation = operation_at(self, place, 1)
            time(self, operation)
            self.completion[self.activities[operation].job] = (
                self.activities[operation].timing.ready
            )

    cdef bint try_relocations(self, int hops, bint prices_delays, int most_changes) noexcept nogil:
        """Makes `relocations`, and says whether so many changes were enough to time them.

        If it `prices_delays`, they too are followed for `hops` only. That is an estimate, which
        must be undone. Otherwise `keep` may follow a success.
        """
        cdef int place, word = relink(self, hops) >> 6, k = 0
        self.prices_delays = prices_delays
        while self.change_count < most_changes:
            while word < self.last_word and not self.pending[word]:
                if k < self.relocation_count and self.relocations[k].follows < (word + 1) << 6:
                    break  # a relocated operation may still mark this word
                word += 1
            place = beyond(self)
            if self.pending[word]:
                place = (word << 6) + lowest_bit(self.pending[word])
            if k < self.relocation_count and self.relocations[k].follows < place:
                self.activities[self.relocations[k].operation].hops = hops
                update(self, self.relocations[k].operation)
                k += 1
            elif place < self.none:
                self.pending[word] &= self.pending[word] - 1
                update(self, self.order[place])
            else:
                return True
        memset(self.pending + word, 0, max(self.last_word + 1 - word, 0) * sizeof(uint64_t))
        return False

    cdef void write_trial(self, int* sequence) noexcept nogil:
        cdef int place
        merge(self, 0, self.none - 1, sequence)
        for place in range(self.none):
            sequence[place] = self.activities[sequence[place]].chosen

    cdef void keep(self) noexcept nogil:
        cdef int low = self.relocations[0].follows + 1
        cdef int high = self.relocations[self.relocation_count - 1].follows
        cdef int k, at, place
        cdef Queue* queue
        cdef Activity* activity
        for k in range(self.relocation_count):
            place = self.activities[self.relocations[k].operation].place
            low, high = min(low, place), max(high, place)
            queue = &self.queues[self.shop.plant.mode[self.relocations[k].was_mode].machine]
            at = count_up_to(self, queue, place)
            memmove(
                queue.operations + at - 1, queue.operations + at, (queue.size - at) * sizeof(int)
            )
            queue.size -= 1
        merge(self, low, high, self.spare)
        settle(self, low, high, self.spare)
        for k in range(self.relocation_count):
            activity = &self.activities[self.relocations[k].operation]
            queue = &self.queues[activity.mode.machine]
            at = count_up_to(self, queue, activity.place)
            memmove(
                queue.operations + at + 1, queue.operations + at, (queue.size - at) * sizeof(int)
            )
            queue.operations[at] = self.relocations[k].operation
            queue.size += 1

    cdef void undo(self) noexcept nogil:
        cdef const Relocation* relocation
        cdef Activity* activity
        cdef int k
        for k in range(self.change_count):
            self.activities[self.changes[k].operation].timing = self.changes[k].was
        for k in range(self.finished_count):
            activity = &self.activities[self.finished[k].operation]
            self.completion[activity.job] = self.finished[k].was.ready
        self.total_setup = self.setup_before
        for k in range(self.relocation_count):
            unlink(self, self.relocations[k].operation)
        for k in reversed(range(self.relocation_count)):
            relocation = &self.relocations[k]
            activity = &self.activities[relocation.operation]
            activity.slot = activity.place
            take(self, activity, relocation.was_mode)
            link(self, relocation.operation, relocation.was_previous, relocation.was_next)

    cdef void sort(self) noexcept nogil:
        """By the operations' midpoints, so that what is near in time is near in the order."""
        cdef const Activity* activity
        cdef int operation
        for operation in range(self.none):
            activity = &self.activities[operation]
            self.middle[operation] = start_of(&activity.mode, &activity.timing.done)
            self.middle[operation] += activity.timing.done.end
        sort_by(self.middle, self.order, self.none, self.spare)
        settle(self, 0, self.none - 1, self.order)


cdef inline int beyond(PlantTimeline self) noexcept nogil:
    """The slot of an operation that is never marked."""
    return self.none + 1


cdef inline void mark(PlantTimeline self, int operation, int hops) noexcept nogil:
    cdef Activity* activity = &self.activities[operation]
    if activity.slot > self.none:
        return
    fetch(activity)
    prefetch(&activity[1].slot)
    prefetch(&self.activities[activity.previous].timing)
    prefetch(&self.activities[activity.next].slot)
    cdef int word = activity.slot >> 6
    cdef uint64_t bit = 1ULL << (activity.slot & 63)
    activity.hops = max(hops, activity.hops) if self.pending[word] & bit else hops
    self.pending[word] |= bit
    self.last_word = max(self.last_word, word)


cdef inline int relink(PlantTimeline self, int hops) noexcept nogil:
    """Begins a trial, and returns the first place that it may change."""
    cdef Relocation* relocation
    cdef Activity* activity
    cdef int k, first = self.relocations[0].follows + 1
    self.change_count = self.finished_count = self.last_word = 0
    self.setup_before, self.gains_left, self.delays_left = self.total_setup, 0, 0
    for k in range(self.relocation_count):
        activity = &self.activities[self.relocations[k].operation]
        activity.slot, first = beyond(self), min(first, activity.place)
    for k in range(self.relocation_count):
        relocation = &self.relocations[k]
        activity = &self.activities[relocation.operation]
        relocation.was_mode = activity.chosen
        relocation.was_previous, relocation.was_next = activity.previous, activity.next
        unlink(self, relocation.operation)
        mark(self, relocation.was_next, hops)
    for k in range(self.relocation_count):
        insert(self, &self.relocations[k])
        mark(self, self.activities[self.relocations[k].operation].next, hops)
    return first


cdef inline void take(PlantTimeline self, Activity* activity, int mode) noexcept nogil:
    activity.chosen, activity.mode = mode, self.shop.plant.mode[mode]


cdef inline void link(PlantTimeline self, int operation, int previous, int next) noexcept nogil:
    cdef Activity* activity = &self.activities[operation]
    activity.previous, activity.next = previous, next
    self.activities[previous].next = self.activities[next].previous = operation
    if previous == self.none:
        self.heads[activity.mode.machine] = operation
    self.load[activity.mode.machine] += activity.mode.duration


cdef inline void unlink(PlantTimeline self, int operation) noexcept nogil:
    cdef const Activity* activity = &self.activities[operation]
    self.activities[activity.previous].next = activity.next
    self.activities[activity.next].previous = activity.previous
    if activity.previous == self.none:
        self.heads[activity.mode.machine] = activity.next
    self.load[activity.mode.machine] -= activity.mode.duration


cdef inline void insert(PlantTimeline self, const Relocation* relocation) noexcept nogil:
    """After the machine's last operation up to its place, and any that were put there first."""
    cdef Activity* activities = self.activities
    take(self, &activities[relocation.operation], relocation.mode)
    cdef int machine = activities[relocation.operation].mode.machine
    cdef const Queue* queue = &self.queues[machine]
    cdef int at = count_up_to(self, queue, relocation.follows)
    while at and activities[queue.operations[at - 1]].slot > self.none:
        at -= 1
    cdef int previous = queue.operations[at - 1] if at else self.none
    cdef int next = activities[previous].next if at else self.heads[machine]
    while next != self.none and activities[next].slot > self.none:
        previous, next = next, activities[next].next
    link(self, relocation.operation, previous, next)


cdef inline void time(PlantTimeline self, int operation) noexcept nogil:
    cdef Activity* activity = &self.activities[operation]
    cdef const Cursor* before = &self.activities[activity.previous].timing.done
    cdef int64_t arrived = arrival_of(self, operation)
    activity.timing = place_activity(&self.resources, &activity.mode, before, arrived)


cdef inline void pass_to_machine(
    PlantTimeline self, const Activity* activity, int64_t delay
) noexcept nogil:
    """Marks the next operation, or else prices the change."""
    cdef const Activity* next = &self.activities[activity.next]
    cdef int64_t needed
    if activity.hops > 0 or (delay >= 0 and not self.prices_delays):
        mark(self, activity.next, activity.hops - 1)
    elif delay < 0:
        self.gains_left -= delay * next.machine_price
    else:
        needed = next.timing.done.worked - next.mode.duration - next.timing.setup
        self.delays_left += next.price * max(min(activity.timing.done.worked - needed, delay), 0)


cdef inline void update(PlantTimeline self, int operation) noexcept nogil:
    cdef Activity* activity = &self.activities[operation]
    cdef Change* change = &self.changes[self.change_count]
    cdef int at
    self.change_count += 1
    change.operation, change.was = operation, activity.timing
    time(self, operation)
    self.total_setup += activity.timing.setup - change.was.setup
    if activity.timing.ready == change.was.ready:
        return
    pass_to_machine(self, activity, activity.timing.done.worked - change.was.done.worked)
    cdef int hops = activity.hops - HOPS_OF_A_JOB_ARC
    if not activity.ends_chain:
        mark(self, operation + 1, hops)
        return
    for at in range(self.arcs.first_successor[operation], self.arcs.first_successor[operation + 1]):
        mark(self, self.arcs.successor[at], hops)
    if operation + 1 == self.shop.first[activity.job + 1]:
        self.completion[activity.job] = activity.timing.ready
        self.finished[self.finished_count] = change
        self.finished_count += 1


cdef inline void merge(PlantTimeline self, int low, int high, int* out) noexcept nogil:
    """The trial's order from `low` to `high`, which must span all its relocations."""
    cdef int place, k = 0
    for place in range(low - 1, high + 1):
        if place >= low and self.activities[operation_at(self, place, 1)].slot < self.none:
            out[0] = self.order[place]
            out += 1
        while k < self.relocation_count and self.relocations[k].follows == place:
            out[0] = self.relocations[k].operation
            out += 1
            k += 1


cdef inline void settle(
    PlantTimeline self, int low, int high, const int* operations
) noexcept nogil:
    cdef int place
    cdef Activity* activity
    for place in range(low, high + 1):
        prefetch(&self.activities[operations[min(place + FORESIGHT, high) - low]].slot)
        activity = &self.activities[operations[place - low]]
        self.order[place], self.sequence[place] = operations[place - low], activity.chosen
        activity.place = activity.slot = place
