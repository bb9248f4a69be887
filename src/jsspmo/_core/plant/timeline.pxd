cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from jsspmo._core.base.arcs cimport Arcs, arrival
from jsspmo._core.base.placing cimport Mode, Resources, Timing
from jsspmo._core.base.shop cimport Shop
from jsspmo._core.support.memory cimport Owner
from jsspmo._core.support.processor cimport FORESIGHT, prefetch
from jsspmo._core.support.queue cimport Queue

cdef enum:
    MOST_RELOCATIONS = 48


cdef struct Activity:
    # An operation in its chosen mode.
    Timing timing
    Mode mode
    # About what it costs if it ends a working tick later, and gains if its machine is free sooner.
    float price, machine_price
    int hops  # in a trial, how many more operations a change may pass through from here
    int chosen  # the mode's number
    int previous, next  # on its machine
    int place  # in the order
    int slot  # its place, or one beyond all while it is being relocated
    int job
    uint8_t starts_chain, ends_chain  # so that it fills two cache lines


cdef struct Relocation:
    int operation, mode
    int follows  # it goes in after this place
    int was_mode, was_previous, was_next


cdef struct Change:
    int operation
    Timing was


@cython.final
cdef class PlantTimeline(Owner):
    cdef Shop shop
    cdef Arcs arcs
    cdef Resources resources
    cdef Activity* activities  # one for each operation, and one for "none"
    cdef int none
    cdef int* order
    cdef int* sequence
    cdef Queue* queues
    cdef int* heads  # each machine's first operation
    cdef int64_t* completion
    cdef int64_t* load
    cdef int64_t total_setup
    # The trial: a few relocations, in the order of their places, and all that they changed.
    cdef Relocation relocations[MOST_RELOCATIONS]
    cdef int relocation_count
    cdef Change* changes
    cdef int change_count
    cdef const Change** finished  # those of jobs' last operations
    cdef int finished_count
    cdef int64_t setup_before
    cdef uint64_t* pending
    cdef int last_word  # of `pending` that may have a mark
    cdef bint prices_delays
    # At their prices, the changes that a trial has not followed.
    cdef double gains_left, delays_left
    cdef int* spare
    cdef int64_t* middle

    cdef void reset(self, const int* sequence) noexcept nogil
    cdef void retime(self) noexcept nogil
    cdef bint try_relocations(self, int hops, bint prices_delays, int most_changes) noexcept nogil
    cdef void write_trial(self, int* sequence) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void sort(self) noexcept nogil


cdef inline size_t times_apart() noexcept nogil:
    return sizeof(Activity) // sizeof(int64_t)


cdef inline size_t places_apart() noexcept nogil:
    return sizeof(Activity) // sizeof(int)


cdef inline void fetch(const Activity* activity) noexcept nogil:
    """Both of its cache lines, and its job's time before it. A large shop waits for these."""
    prefetch(&activity.timing)
    prefetch(&activity.slot)
    prefetch(&(activity - 1).timing)


cdef inline int operation_at(PlantTimeline self, int place, int way) noexcept nogil:
    """For a walk along the order, forwards (1) or backwards (-1)."""
    fetch(&self.activities[self.order[min(max(place + way * FORESIGHT, 0), self.none - 1)]])
    return self.order[place]


cdef inline int64_t arrival_of(PlantTimeline self, int operation) noexcept nogil:
    if not self.activities[operation].starts_chain:  # spares a large shop a miss in the cache
        return self.activities[operation - 1].timing.ready
    return arrival(&self.arcs, operation, &self.activities.timing.ready, times_apart())


cdef inline int count_up_to(PlantTimeline self, const Queue* queue, int place) noexcept nogil:
    """How many of a machine's operations stand at `place` or before."""
    cdef int low = 0, high = queue.size, half
    while low < high:
        half = (low + high) >> 1
        if self.activities[queue.operations[half]].place <= place:
            low = half + 1
        else:
            high = half
    return low
