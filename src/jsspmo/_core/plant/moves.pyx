"""A plant's moves. Each lists relocations that keep every arc, so none makes a cycle.

Relocations are listed in the order of their new places.
"""

import itertools

cimport cython
from libc.math cimport INFINITY

from jsspmo._core.base.placing cimport Cursor, Mode, Resources, Timing, place_activity
from jsspmo._core.plant.overtaking cimport advance, postpone
from jsspmo._core.plant.relocating cimport (
    MOST_GAPS,
    count_done_by,
    drag_successors,
    earliest,
    latest,
    mode_on,
    other_mode,
    put,
    put_in_gap,
    queue_of,
    relocate,
    toss,
)
from jsspmo._core.plant.timeline cimport MOST_RELOCATIONS, arrival_of, count_up_to
from jsspmo._core.support.queue cimport Queue
from jsspmo._core.support.rng cimport below, uniform

cdef enum:
    MOST_MODES = 4
    FARTHEST_BATCH = 24

# A reinserted job weighs what it delays up to so many times as much as its own end.
cdef double MOST_CARE = 8
cdef double WORK_WEIGHT = 0.3  # of its setup and duration, beside that delay
cdef double YIELDING_CHANCE = 0.25  # that it goes later instead
cdef double LONGEST_YIELD = 10  # in mean durations


@cython.final
cdef class PlantMoves(Owner):
    """The settings' `chances` are those of the kinds of move, in the order of `draw`."""

    def __cinit__(self, PlantTimeline timeline not None, Order order, uint64_t seed, settings):
        self.timeline, self.activities, self.random = timeline, timeline.activities, seed
        totals = list(itertools.accumulate(settings.chances))
        self.thresholds = [total / max(totals) for total in totals]
        self.order, self.mean_duration = order, settings.mean_duration
        self.loyalty, self.passing_chance = settings.loyalty, settings.passing_chance
        self.adapting_chance = settings.adapting_chance

    cdef bint draw(self, int operation) noexcept nogil:
        """Lists a move of `operation` in the timeline's relocations, if it finds one."""
        cdef double kind = uniform(&self.random)
        self.timeline.relocation_count = 0
        if kind < self.thresholds[0]:
            return advance(self, operation)
        if kind < self.thresholds[1]:
            return postpone(self, operation)
        if kind < self.thresholds[2]:
            return reassign(self, operation)
        if kind < self.thresholds[3]:
            return exchange(self, operation)
        if kind < self.thresholds[4]:
            return join_family(self, operation)
        if kind <= self.thresholds[5]:
            return reinsert_job(self, operation)
        return go_home(self)


cdef inline int near_gap(PlantMoves self, int operation, int mode) noexcept nogil:
    """On another machine, at some time between the job's arrival and the operation's end."""
    cdef int64_t ready = arrival_of(self.timeline, operation)
    cdef int64_t span = self.activities[operation].timing.done.end - ready
    return count_done_by(
        self, queue_of(self, mode), ready + <int64_t>(uniform(&self.random) * span)
    )


cdef bint reassign(PlantMoves self, int operation) noexcept nogil:
    cdef int mode = other_mode(self, operation)
    if mode == self.activities[operation].chosen:
        return False
    cdef int gap = near_gap(self, operation, mode) + (below(&self.random, 4) == 0)
    return put_in_gap(self, operation, mode, min(gap, queue_of(self, mode).size))


cdef bint exchange(PlantMoves self, int operation) noexcept nogil:
    """With an operation of about that time, on another of its machines or on its own."""
    cdef const Activity* activity = &self.activities[operation]
    cdef int mode = other_mode(self, operation) if below(&self.random, 4) else activity.chosen
    cdef const Queue* queue = queue_of(self, mode)
    cdef int at = near_gap(self, operation, mode) + below(&self.random, 2), back, other
    if at >= queue.size or self.activities[queue.operations[at]].job == activity.job:
        return False
    other = queue.operations[at]
    cdef const Activity* partner = &self.activities[other]
    back = mode_on(self, other, activity.mode.machine)
    if back < 0:
        return False
    cdef int one = fitting(self, operation, partner), two = fitting(self, other, activity)
    if min(one, two) < -1 or (
        mode == activity.chosen and (one < two) == (activity.place < partner.place)
    ):
        return False
    # Either may be the other's predecessor, whose place is about to change.
    if self.timeline.arcs.join_chains and (
        (activity.ends_chain and partner.starts_chain)
        or (activity.starts_chain and partner.ends_chain)
    ):
        return False
    if one <= two:
        return relocate(self, operation, mode, one) and relocate(self, other, back, two)
    return relocate(self, other, back, two) and relocate(self, operation, mode, one)


cdef inline int fitting(PlantMoves self, int operation, const Activity* replaced) noexcept nogil:
    """A place to follow that puts it between the neighbours of `replaced`, or -2."""
    cdef int none = self.timeline.none
    cdef int low = earliest(self, operation), high = latest(self, operation)
    if replaced.previous != none:
        low = max(low, self.activities[replaced.previous].place)
    if replaced.next != none:
        high = min(high, self.activities[replaced.next].place - 1)
    return min(max(replaced.place, low), high) if low <= high else -2


cdef bint join_family(PlantMoves self, int operation) noexcept nogil:
    """Beside the nearest operation of its family that is not in its own batch."""
    cdef int mode = other_mode(self, operation) if toss(self) else self.activities[operation].chosen
    cdef const Mode* own = &self.timeline.shop.plant.mode[mode]
    cdef const Queue* queue = queue_of(self, mode)
    cdef int way = 1 if toss(self) else -1, at
    cdef bint has_left = mode != self.activities[operation].chosen
    if not own.row:
        return False
    at = count_up_to(self.timeline, queue, self.activities[operation].place) - (way < 0)
    for _ in range(FARTHEST_BATCH):
        if not 0 <= at < queue.size:
            break
        if self.activities[queue.operations[at]].mode.column != own.column:
            has_left = True
        elif has_left:
            return put_in_gap(self, operation, mode, at + toss(self))
        at += way
    return False


cdef bint go_home(PlantMoves self) noexcept nogil:
    """A step that has moved takes its kept place again, alone or with the others of its chain."""
    cdef const int* is_astray = self.order.counter.is_astray
    cdef const int* kept_machine = self.timeline.shop.kept.machine
    if not self.order.counter.stray_count:
        return False
    cdef int first = self.order.counter.strays[below(&self.random, self.order.counter.stray_count)]
    cdef int last = first, follows, at, home
    cdef const int* modes = self.timeline.shop.kept.mode
    if kept_machine[first] < 0:
        return False
    if toss(self):
        home = self.order.counter.neighbour_at_home(first, 1)
        at = self.activities[home].place if home >= 0 else self.timeline.none
        return put(self, first, modes[first], place_before_home(self, first), at - 1)
    while not self.activities[first].starts_chain:
        first -= 1
    while not self.activities[last].ends_chain:
        last += 1
    follows = earliest(self, first)
    for at in range(first, last + 1):
        if is_astray[at] and kept_machine[at] >= 0:
            follows = max(follows, place_before_home(self, at))
            if not relocate(self, at, modes[at], follows):
                return False
        elif self.activities[at].place > follows:
            follows = self.activities[at].place
        elif not relocate(self, at, self.activities[at].chosen, follows):
            return False
    return drag_successors(self, last, follows)


cdef inline int place_before_home(PlantMoves self, int operation) noexcept nogil:
    cdef int neighbour = self.order.counter.neighbour_at_home(operation, -1)
    return self.activities[neighbour].place if neighbour >= 0 else -1


cdef bint reinsert_job(PlantMoves self, int operation) noexcept nogil:
    """From here or from the chain's start, each step goes where it ends soon and delays little."""
    cdef int end = operation + 1, farthest_back = operation - MOST_RELOCATIONS // 4
    while end < operation + MOST_RELOCATIONS // 4 and not self.activities[end - 1].ends_chain:
        end += 1
    if toss(self):
        while operation > farthest_back and not self.activities[operation].starts_chain:
            operation -= 1
    cdef int64_t ready = arrival_of(self.timeline, operation)
    cdef int follows = earliest(self, operation), at
    cdef double care = uniform(&self.random), wait
    cdef bint changes = False
    cdef double loyalty = self.loyalty * uniform(&self.random) if self.loyalty else 0
    care = MOST_CARE * care * care
    if uniform(&self.random) < YIELDING_CHANCE:
        wait = uniform(&self.random)
        ready = max(ready, self.activities[operation].timing.done.end)
        ready += <int64_t>(wait * wait * LONGEST_YIELD * self.mean_duration)
    for at in range(operation, end):
        changes |= insert_best(self, at, operation, care, loyalty, &ready, &follows)
    return changes and drag_successors(self, end - 1, follows)


cdef inline bint insert_best(
    PlantMoves self, int operation, int first_moved, double care, double loyalty, int64_t* ready,
    int* follows,
) noexcept nogil:
    """Lists its relocation, moves `ready` and `follows` past it, and says if that is a change.

    One that is in its kept place stays there, unless another is better by `loyalty`.
    """
    cdef const Activity* activity = &self.activities[operation]
    cdef const int* first = &self.timeline.shop.plant.first_mode[operation]
    cdef const Mode* mode
    cdef const Queue* queue
    cdef const Resources* resources = &self.timeline.resources
    cdef const Cursor* before
    cdef const Activity* next
    cdef Timing own, pushed
    cdef int count = first[1] - first[0], turn, chosen, gap, previous
    cdef int best = activity.chosen, best_previous = self.timeline.none
    cdef int64_t setup, delay, best_ready = 0
    cdef double cost, least = INFINITY
    if loyalty and not self.order.counter.is_astray[operation] and activity.place > follows[0]:
        before = &self.activities[activity.previous].timing.done
        own = place_activity(resources, &activity.mode, before, ready[0])
        least = own.done.end + care * WORK_WEIGHT * (own.setup + activity.mode.duration) - loyalty
        best_previous, best_ready = activity.previous, own.ready
    for turn in range(min(count, MOST_MODES)):
        if count <= MOST_MODES:
            chosen = first[0] + turn
        else:
            chosen = other_mode(self, operation) if turn else activity.chosen
        mode, queue = &self.timeline.shop.plant.mode[chosen], queue_of(self, chosen)
        gap = max(
            count_done_by(self, queue, ready[0]), count_up_to(self.timeline, queue, follows[0])
        )
        previous = gap - 1
        while previous >= 0 and is_moved(self, queue.operations[previous], activity, first_moved):
            previous -= 1
        previous = queue.operations[previous] if previous >= 0 else self.timeline.none
        for _ in range(MOST_GAPS):
            while gap < queue.size and is_moved(self, queue.operations[gap], activity, first_moved):
                gap += 1
            before = &self.activities[previous].timing.done
            own = place_activity(resources, mode, before, ready[0])
            setup, delay = own.setup, 0
            if gap < queue.size:
                next = &self.activities[queue.operations[gap]]
                pushed = place_activity(resources, &next.mode, &own.done, 0)
                setup += pushed.setup - next.timing.setup
                delay = max(pushed.done.worked - next.timing.done.worked, 0)
            cost = own.done.end + care * (delay + WORK_WEIGHT * (setup + mode.duration))
            if cost < least:
                least, best, best_previous, best_ready = cost, chosen, previous, own.ready
            if gap == queue.size or (not delay and not mode.row) or own.done.end > least:
                break
            previous = queue.operations[gap]
            gap += 1
    if best_previous != self.timeline.none:
        follows[0] = max(follows[0], self.activities[best_previous].place)
    ready[0] = best_ready
    relocate(self, operation, best, follows[0])
    return best != activity.chosen or best_previous != activity.previous


cdef inline bint is_moved(
    PlantMoves self, int other, const Activity* activity, int first
) noexcept nogil:
    return other >= first and self.activities[other].job == activity.job
