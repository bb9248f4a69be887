"""A plant's moves. Each lists shifts that keep every route and predecessor, so none makes a cycle.

Shifts are listed in the order of their new places.
"""

import itertools

cimport cython
from libc.math cimport INFINITY

from jsspmo._core.plant cimport Cursor, Option, advance, first_cursor
from jsspmo._core.plant_timeline cimport MOST_SHIFTS, Queue, Shift, count_up_to, job_ready
from jsspmo._core.rng cimport below, next_bits, uniform

cdef enum:
    MOST_GAPS = 12  # that an insertion weighs on one machine
    MOST_OPTIONS = 4
    FARTHEST_BATCH = 24

cdef double PASSING_CHANCE = 0.7  # that an insertion passes one more operation
# A reinserted job weighs what it delays up to so many times as much as its own end.
cdef double MOST_CARE = 8
cdef double WORK_WEIGHT = 0.3  # of its setup and duration, beside that delay
cdef double YIELDING_CHANCE = 0.25  # that it goes later instead
cdef double LONGEST_YIELD = 10  # in mean durations


@cython.final
cdef class PlantMoves(Owner):
    """`chances` are those of the kinds of move, in the order of `draw`."""

    def __cinit__(self, PlantTimeline timeline not None, uint64_t seed, chances, mean_duration):
        self.timeline, self.nodes, self.random = timeline, timeline.nodes, seed
        self.thresholds = [total / sum(chances) for total in itertools.accumulate(chances)]
        self.mean_duration = mean_duration

    cdef bint draw(self, int operation) noexcept nogil:
        """Lists a move of `operation` in the timeline's shifts, if it finds one."""
        cdef double kind = uniform(&self.random)
        self.timeline.shift_count = 0
        if kind < self.thresholds[0]:
            return insert_backward(self, operation)
        if kind < self.thresholds[1]:
            return insert_forward(self, operation)
        if kind < self.thresholds[2]:
            return reassign(self, operation)
        if kind < self.thresholds[3]:
            return exchange(self, operation)
        if kind < self.thresholds[4]:
            return join_family(self, operation)
        return reinsert_job(self, operation)


cdef inline bint toss(PlantMoves self) noexcept nogil:
    return next_bits(&self.random) & 1


cdef inline bint shift(PlantMoves self, int operation, int option, int follows) noexcept nogil:
    cdef int count = self.timeline.shift_count
    if count == MOST_SHIFTS:
        return False
    self.timeline.shifts[count] = Shift(operation, option, follows, 0, 0, 0)
    self.timeline.shift_count += 1
    return True


cdef inline int earliest(PlantMoves self, int operation) noexcept nogil:
    """The last place that it must follow."""
    cdef const Node* node = &self.nodes[operation]
    cdef const int* first = &self.timeline.shop.plant.first_predecessor[node.job]
    cdef int place = -1, at, part
    if not node.is_first:
        return (node - 1).place
    for at in range(first[0], first[1]):
        part = self.timeline.shop.plant.predecessor[at]
        place = max(place, self.nodes[self.timeline.shop.first[part + 1] - 1].place)
    return place


cdef inline int latest(PlantMoves self, int operation) noexcept nogil:
    """The last place that it may follow."""
    cdef const Node* node = &self.nodes[operation]
    cdef const int* first = &self.timeline.shop.plant.first_successor[node.job]
    cdef int place = self.timeline.none, at, assembly
    if not node.is_last:
        return node[1].place - 1
    for at in range(first[0], first[1]):
        assembly = self.timeline.shop.plant.successor[at]
        place = min(place, self.nodes[self.timeline.shop.first[assembly]].place)
    return place - 1


cdef inline bint put(PlantMoves self, int operation, int option, int low, int high) noexcept nogil:
    """After any place from `low` to `high`, with as many of its job's others as must go too."""
    cdef int follows = min(max(low, earliest(self, operation)), high), first = operation, at
    while not self.nodes[first].is_first and earliest(self, first) > follows:
        first -= 1
    if earliest(self, first) > follows:
        return False
    for at in range(first, operation):
        if not shift(self, at, self.nodes[at].chosen, follows):
            return False
    return shift(self, operation, option, follows) and drag_successors(self, operation, follows)


cdef inline bint drag_successors(PlantMoves self, int operation, int follows) noexcept nogil:
    while latest(self, operation) < follows:
        if self.nodes[operation].is_last:
            return False
        operation += 1
        if not shift(self, operation, self.nodes[operation].chosen, follows):
            return False
    return True


cdef inline int place_at(PlantMoves self, const Queue* queue, int at) noexcept nogil:
    if at < 0:
        return -1
    return self.nodes[queue.operations[at]].place if at < queue.size else self.timeline.none


cdef inline bint put_in_gap(PlantMoves self, int operation, int option, int gap) noexcept nogil:
    """Before the machine's operation with that index."""
    cdef const Queue* queue = queue_of(self, option)
    return put(
        self, operation, option, place_at(self, queue, gap - 1), place_at(self, queue, gap) - 1
    )


cdef inline const Queue* queue_of(PlantMoves self, int option) noexcept nogil:
    return &self.timeline.queues[self.timeline.shop.plant.option[option].machine]


cdef inline int index_of(PlantMoves self, const Node* node) noexcept nogil:
    return count_up_to(self.timeline, queue_of(self, node.chosen), node.place) - 1


cdef inline int stride(PlantMoves self) noexcept nogil:
    cdef int steps = 1
    while uniform(&self.random) < PASSING_CHANCE:
        steps += 1
    return steps


cdef inline int count_done_by(PlantMoves self, const Queue* queue, int64_t moment) noexcept nogil:
    cdef int low = 0, high = queue.size, half
    while low < high:
        half = (low + high) >> 1
        if self.nodes[queue.operations[half]].timing.done.end <= moment:
            low = half + 1
        else:
            high = half
    return low


cdef inline int other_option(PlantMoves self, int operation) noexcept nogil:
    """The quicker of two draws, half the time. Its own if it has no other."""
    cdef const int* first = &self.timeline.shop.plant.first_option[operation]
    cdef const Option* options = self.timeline.shop.plant.option
    cdef int own = self.nodes[operation].chosen, others = first[1] - first[0] - 1
    cdef int best = own, option
    for _ in range(min(others, 1 + toss(self) * (1 + others // 6))):
        option = first[0] + below(&self.random, others)
        option += option >= own
        if best == own or options[option].duration < options[best].duration:
            best = option
    return best


cdef bint insert_backward(PlantMoves self, int operation) noexcept nogil:
    cdef const Node* node = &self.nodes[operation]
    if node.previous == self.timeline.none:
        return False
    return put_in_gap(self, operation, node.chosen, max(index_of(self, node) - stride(self), 0))


cdef bint insert_forward(PlantMoves self, int operation) noexcept nogil:
    """Of the operation or, as often, of the one that it waits for."""
    if toss(self) and self.nodes[operation].previous != self.timeline.none:
        operation = self.nodes[operation].previous
    cdef const Node* node = &self.nodes[operation]
    if node.next == self.timeline.none:
        return False
    cdef int gap = min(index_of(self, node) + 1 + stride(self), queue_of(self, node.chosen).size)
    return put_in_gap(self, operation, node.chosen, gap)


cdef inline int near_gap(PlantMoves self, int operation, int option) noexcept nogil:
    """On another machine, at some time between the job's arrival and the operation's end."""
    cdef int64_t ready = job_ready(self.timeline, operation)
    cdef int64_t span = self.nodes[operation].timing.done.end - ready
    return count_done_by(
        self, queue_of(self, option), ready + <int64_t>(uniform(&self.random) * span)
    )


cdef bint reassign(PlantMoves self, int operation) noexcept nogil:
    cdef int option = other_option(self, operation)
    if option == self.nodes[operation].chosen:
        return False
    cdef int gap = near_gap(self, operation, option) + (below(&self.random, 4) == 0)
    return put_in_gap(self, operation, option, min(gap, queue_of(self, option).size))


cdef bint exchange(PlantMoves self, int operation) noexcept nogil:
    """With an operation of about that time, on another of its machines or on its own."""
    cdef const Node* node = &self.nodes[operation]
    cdef int option = other_option(self, operation) if below(&self.random, 4) else node.chosen
    cdef const Queue* queue = queue_of(self, option)
    cdef int at = near_gap(self, operation, option) + below(&self.random, 2), back, other
    if at >= queue.size or self.nodes[queue.operations[at]].job == node.job:
        return False
    other = queue.operations[at]
    cdef const Node* partner = &self.nodes[other]
    cdef const int* first = &self.timeline.shop.plant.first_option[other]
    back = first[0]
    while back < first[1] and self.timeline.shop.plant.option[back].machine != node.option.machine:
        back += 1
    if back == first[1]:
        return False
    cdef int one = fitting(self, operation, partner), two = fitting(self, other, node)
    if min(one, two) < -1 or (
        option == node.chosen and (one < two) == (node.place < partner.place)
    ):
        return False
    # Either may be the other's predecessor, whose place is about to change.
    if (node.is_last and partner.is_first) or (node.is_first and partner.is_last):
        if self.timeline.shop.plant.first_predecessor[self.timeline.shop.jobs]:
            return False
    if one <= two:
        return shift(self, operation, option, one) and shift(self, other, back, two)
    return shift(self, other, back, two) and shift(self, operation, option, one)


cdef inline int fitting(PlantMoves self, int operation, const Node* replaced) noexcept nogil:
    """A place to follow that puts it between the neighbours of `replaced`, or -2."""
    cdef int none = self.timeline.none
    cdef int low = earliest(self, operation), high = latest(self, operation)
    if replaced.previous != none:
        low = max(low, self.nodes[replaced.previous].place)
    if replaced.next != none:
        high = min(high, self.nodes[replaced.next].place - 1)
    return min(max(replaced.place, low), high) if low <= high else -2


cdef bint join_family(PlantMoves self, int operation) noexcept nogil:
    """Beside the nearest operation of its family that is not in its own batch."""
    cdef int option = other_option(self, operation) if toss(self) else self.nodes[operation].chosen
    cdef const Option* own = &self.timeline.shop.plant.option[option]
    cdef const Queue* queue = queue_of(self, option)
    cdef int way = 1 if toss(self) else -1, at
    cdef bint has_left = option != self.nodes[operation].chosen
    if not own.row:
        return False
    at = count_up_to(self.timeline, queue, self.nodes[operation].place) - (way < 0)
    for _ in range(FARTHEST_BATCH):
        if not 0 <= at < queue.size:
            break
        if self.nodes[queue.operations[at]].option.column != own.column:
            has_left = True
        elif has_left:
            return put_in_gap(self, operation, option, at + toss(self))
        at += way
    return False


cdef bint reinsert_job(PlantMoves self, int operation) noexcept nogil:
    """From here or from the job's start, each step goes where it ends soon and delays little."""
    cdef const Node* node = &self.nodes[operation]
    cdef int end = min(self.timeline.shop.first[node.job + 1], operation + MOST_SHIFTS // 4)
    if toss(self):
        operation = max(self.timeline.shop.first[node.job], operation - MOST_SHIFTS // 4)
    cdef int64_t ready = job_ready(self.timeline, operation)
    cdef int follows = earliest(self, operation), at
    cdef double care = uniform(&self.random), wait
    cdef bint changes = False
    care = MOST_CARE * care * care
    if uniform(&self.random) < YIELDING_CHANCE:
        wait = uniform(&self.random)
        ready = max(ready, self.nodes[operation].timing.done.end)
        ready += <int64_t>(wait * wait * LONGEST_YIELD * self.mean_duration)
    for at in range(operation, end):
        changes |= insert_best(self, at, operation, care, &ready, &follows)
    return changes and drag_successors(self, end - 1, follows)


cdef inline bint insert_best(
    PlantMoves self, int operation, int first_moved, double care, int64_t* ready, int* follows
) noexcept nogil:
    """Lists its shift, moves `ready` and `follows` past it, and says whether anything changes."""
    cdef const Node* node = &self.nodes[operation]
    cdef const int* first = &self.timeline.shop.plant.first_option[operation]
    cdef const Option* option
    cdef const Queue* queue
    cdef const Cursor* before
    cdef const Node* next
    cdef Cursor done, pushed
    cdef int count = first[1] - first[0], turn, chosen, gap, previous
    cdef int best = node.chosen, best_previous = self.timeline.none
    cdef int64_t setup, delay, best_end = 0
    cdef double cost, least = INFINITY
    for turn in range(min(count, MOST_OPTIONS)):
        if count <= MOST_OPTIONS:
            chosen = first[0] + turn
        else:
            chosen = other_option(self, operation) if turn else node.chosen
        option, queue = &self.timeline.shop.plant.option[chosen], queue_of(self, chosen)
        gap = max(
            count_done_by(self, queue, ready[0]), count_up_to(self.timeline, queue, follows[0])
        )
        previous = gap - 1
        while previous >= 0 and is_moved(self, queue.operations[previous], node, first_moved):
            previous -= 1
        previous = queue.operations[previous] if previous >= 0 else self.timeline.none
        for _ in range(MOST_GAPS):
            while gap < queue.size and is_moved(self, queue.operations[gap], node, first_moved):
                gap += 1
            before = &self.nodes[previous].timing.done
            if previous == self.timeline.none:
                before = first_cursor(self.timeline.machines, option)
            setup, delay = advance(self.timeline.setups, option, before, ready[0], &done), 0
            if gap < queue.size:
                next = &self.nodes[queue.operations[gap]]
                setup += advance(self.timeline.setups, &next.option, &done, 0, &pushed)
                setup, delay = setup - next.timing.setup, max(
                    pushed.worked - next.timing.done.worked, 0
                )
            cost = done.end + care * (delay + WORK_WEIGHT * (setup + option.duration))
            if cost < least:
                least, best, best_previous, best_end = cost, chosen, previous, done.end
            if gap == queue.size or (not delay and not option.row) or done.end > least:
                break
            previous = queue.operations[gap]
            gap += 1
    if best_previous != self.timeline.none:
        follows[0] = max(follows[0], self.nodes[best_previous].place)
    ready[0] = best_end + node.lag
    shift(self, operation, best, follows[0])
    return best != node.chosen or best_previous != node.previous


cdef inline bint is_moved(PlantMoves self, int other, const Node* node, int first) noexcept nogil:
    return other >= first and self.nodes[other].job == node.job
