"""What a plant's moves share: where an operation may go, and the listing of its relocation."""

from libc.stdint cimport int64_t

from jsspmo._core.base.arcs cimport first_place_after, last_place_before
from jsspmo._core.base.placing cimport Mode, Timing, place_activity
from jsspmo._core.plant.moves cimport PlantMoves
from jsspmo._core.plant.timeline cimport (
    MOST_RELOCATIONS,
    Activity,
    Relocation,
    count_up_to,
    places_apart,
)
from jsspmo._core.support.queue cimport Queue
from jsspmo._core.support.rng cimport below, next_bits, uniform

cdef enum:
    MOST_GAPS = 12  # that an insertion weighs on one machine


cdef inline bint toss(PlantMoves self) noexcept nogil:
    return next_bits(&self.random) & 1


cdef inline bint relocate(PlantMoves self, int operation, int mode, int follows) noexcept nogil:
    cdef int count = self.timeline.relocation_count
    if count == MOST_RELOCATIONS:
        return False
    self.timeline.relocations[count] = Relocation(operation, mode, follows, 0, 0, 0)
    self.timeline.relocation_count += 1
    return True


cdef inline int earliest(PlantMoves self, int operation) noexcept nogil:
    """The last place that it must follow."""
    if not self.activities[operation].starts_chain:
        return self.activities[operation - 1].place
    return last_place_before(&self.timeline.arcs, operation, &self.activities.place, places_apart())


cdef inline int latest(PlantMoves self, int operation) noexcept nogil:
    """The last place that it may follow."""
    if not self.activities[operation].ends_chain:
        return self.activities[operation + 1].place - 1
    return first_place_after(
        &self.timeline.arcs, operation, &self.activities.place, places_apart(), self.timeline.none
    ) - 1


cdef inline bint put(PlantMoves self, int operation, int mode, int low, int high) noexcept nogil:
    """After any place from `low` to `high`, with as many of its chain's others as must go too."""
    cdef int follows = min(max(low, earliest(self, operation)), high), first = operation, at
    while not self.activities[first].starts_chain and earliest(self, first) > follows:
        first -= 1
    if earliest(self, first) > follows:
        return False
    for at in range(first, operation):
        if not relocate(self, at, self.activities[at].chosen, follows):
            return False
    return relocate(self, operation, mode, follows) and drag_successors(self, operation, follows)


cdef inline bint drag_successors(PlantMoves self, int operation, int follows) noexcept nogil:
    while latest(self, operation) < follows:
        if self.activities[operation].ends_chain:
            return False
        operation += 1
        if not relocate(self, operation, self.activities[operation].chosen, follows):
            return False
    return True


cdef inline int place_at(PlantMoves self, const Queue* queue, int at) noexcept nogil:
    if at < 0:
        return -1
    return self.activities[queue.operations[at]].place if at < queue.size else self.timeline.none


cdef inline bint put_in_gap(PlantMoves self, int operation, int mode, int gap) noexcept nogil:
    """Before the machine's operation with that index."""
    cdef const Queue* queue = queue_of(self, mode)
    return put(
        self, operation, mode, place_at(self, queue, gap - 1), place_at(self, queue, gap) - 1
    )


cdef inline const Queue* queue_of(PlantMoves self, int mode) noexcept nogil:
    return &self.timeline.queues[self.timeline.shop.plant.mode[mode].machine]


cdef inline int stride(PlantMoves self) noexcept nogil:
    cdef int steps = 1
    while uniform(&self.random) < self.passing_chance:
        steps += 1
    return steps


cdef inline int count_done_by(PlantMoves self, const Queue* queue, int64_t moment) noexcept nogil:
    cdef int low = 0, high = queue.size, half
    while low < high:
        half = (low + high) >> 1
        if self.activities[queue.operations[half]].timing.done.end <= moment:
            low = half + 1
        else:
            high = half
    return low


cdef inline int other_mode(PlantMoves self, int operation) noexcept nogil:
    """The quicker of two draws, half the time. Its own if it has no other."""
    cdef const int* first = &self.timeline.shop.plant.first_mode[operation]
    cdef const Mode* modes = self.timeline.shop.plant.mode
    cdef int own = self.activities[operation].chosen, others = first[1] - first[0] - 1
    cdef int best = own, mode
    for _ in range(min(others, 1 + toss(self) * (1 + others // 6))):
        mode = first[0] + below(&self.random, others)
        mode += mode >= own
        if best == own or modes[mode].duration < modes[best].duration:
            best = mode
    return best


cdef inline int mode_on(PlantMoves self, int operation, int machine) noexcept nogil:
    """Or -1."""
    cdef const int* first = &self.timeline.shop.plant.first_mode[operation]
    cdef int mode
    for mode in range(first[0], first[1]):
        if self.timeline.shop.plant.mode[mode].machine == machine:
            return mode
    return -1


cdef inline Timing timed_after(
    PlantMoves self, const Mode* mode, int previous, int64_t arrival
) noexcept nogil:
    cdef const Activity* before = &self.activities[previous]
    return place_activity(&self.timeline.resources, mode, &before.timing.done, arrival)
