"""Moves in which an operation overtakes others on its machine, and both jobs adapt.

Alone, such a move rarely pays: the advanced job waits at its next machine instead, and the delayed
one holds up all that is behind it there. So their other steps go where their new times suit.
"""

from libc.stdint cimport int64_t

from jsspmo._core.base.placing cimport Resources, Timing, place_activity, start_of
from jsspmo._core.plant.moves cimport PlantMoves
from jsspmo._core.plant.relocating cimport (
    MOST_GAPS,
    earliest,
    latest,
    mode_on,
    relocate,
    stride,
    timed_after,
    toss,
)
from jsspmo._core.plant.timeline cimport MOST_RELOCATIONS, Activity, Relocation, arrival_of
from jsspmo._core.support.rng cimport uniform

cdef enum:
    # A step that adapts weighs its machine's delay up to so many times as much as its own end.
    MOST_CARE_FOR_MACHINE = 30


cdef struct Gap:
    int follows
    int64_t ready
    double cost


cdef inline bint advance(PlantMoves self, int operation) noexcept nogil:
    """Before some of those that it waits for, of which the first may take its place."""
    cdef const Activity* activity = &self.activities[operation]
    cdef int ahead = operation, none = self.timeline.none
    for _ in range(stride(self)):
        if self.activities[ahead].previous != none:
            ahead = self.activities[ahead].previous
    cdef const Activity* passed = &self.activities[ahead]
    if passed.job == activity.job:
        return False
    cdef int64_t arrival = arrival_of(self.timeline, operation)
    cdef int64_t start = start_of(&passed.mode, &passed.timing.done)
    cdef int follows = passed.place - 1
    if arrival > start and not activity.starts_chain and toss(self):
        if not pull_predecessors(self, operation, start, follows, MOST_RELOCATIONS // 4):
            return False
        arrival = start
    elif earliest(self, operation) > follows:
        return False
    cdef Timing own = timed_after(self, &activity.mode, passed.previous, arrival)
    if not relocate_with_job(self, operation, follows, own.ready):
        return False
    if activity.previous != ahead and toss(self):
        own = timed_after(self, &passed.mode, activity.previous, arrival_of(self.timeline, ahead))
        return relocate_with_job(self, ahead, activity.place, own.ready) and put_in_order(self)
    own = place_activity(&self.timeline.resources, &passed.mode, &own.done, 0)
    return (
        adapt_job(self, ahead, max(own.ready, passed.timing.ready), passed.place)
        and put_in_order(self)
    )


cdef inline bint postpone(PlantMoves self, int behind) noexcept nogil:
    """The operation that it waits for goes after it, and perhaps after some more."""
    cdef const Resources* resources = &self.timeline.resources
    cdef const Activity* last = &self.activities[behind]
    cdef int operation = last.previous
    if operation == self.timeline.none or self.activities[operation].job == last.job:
        return False
    cdef const Activity* activity = &self.activities[operation]
    cdef int64_t arrival = arrival_of(self.timeline, behind)
    cdef Timing first = timed_after(self, &last.mode, activity.previous, arrival), own = first
    for _ in range(stride(self) - 1):
        if last.next != self.timeline.none:
            arrival, last = arrival_of(self.timeline, last.next), &self.activities[last.next]
            own = place_activity(resources, &last.mode, &own.done, arrival)
    own = place_activity(resources, &activity.mode, &own.done, 0)
    return (
        relocate_with_job(self, operation, last.place, own.ready)
        and adapt_job(self, behind, first.ready, self.activities[behind].place)
        and put_in_order(self)
    )


cdef inline bint relocate_with_job(
    PlantMoves self, int operation, int follows, int64_t ready
) noexcept nogil:
    return (
        relocate(self, operation, self.activities[operation].chosen, follows)
        and adapt_job(self, operation, ready, follows)
    )


cdef inline bint pull_predecessors(
    PlantMoves self, int operation, int64_t start, int follows, int most
) noexcept nogil:
    """At most so many of its chain go where they are ready by `start`, and before `follows`."""
    if self.activities[operation].starts_chain:
        return earliest(self, operation) <= follows
    cdef const Activity* activity = &self.activities[operation - 1]
    if activity.timing.ready <= start and activity.place <= follows:
        return True
    if not most:
        return False
    cdef int other = activity.previous
    follows = min(follows, activity.place - 1)
    for _ in range(MOST_GAPS):
        if other == self.timeline.none:
            break
        if timed_after(self, &activity.mode, other, 0).ready <= start:
            break
        follows = min(follows, self.activities[other].place - 1)
        other = self.activities[other].previous
    start -= activity.mode.lag + activity.mode.duration
    return (
        pull_predecessors(self, operation - 1, start, follows, most - 1)
        and relocate(self, operation - 1, activity.chosen, follows)
    )


cdef inline bint adapt_job(PlantMoves self, int operation, int64_t ready, int floor) noexcept nogil:
    """It is now after the place `floor`, and done by `ready`. The rest of its chain follows."""
    cdef const Activity* activity
    cdef Timing own
    cdef Gap best
    cdef int64_t was, delay
    cdef bint adapts = uniform(&self.random) < self.adapting_chance
    cdef double care = uniform(&self.random)
    care = 0.5 + MOST_CARE_FOR_MACHINE * care * care
    while not self.activities[operation].ends_chain:
        was = self.activities[operation].timing.ready
        operation += 1
        activity = &self.activities[operation]
        if activity.place > floor and (ready == was or not adapts):
            return True
        own = timed_after(self, &activity.mode, activity.previous, ready)
        delay = own.done.worked - activity.timing.done.worked
        best = Gap(activity.place, own.ready, own.done.end + care * max(delay, 0))
        if adapts and ready < was:
            weigh_earlier_gaps(self, operation, ready, floor, care, &best)
        elif adapts and delay > 0:
            weigh_later_gaps(self, operation, ready, care, &best)
        if best.follows != activity.place or activity.place <= floor:
            best.follows = max(best.follows, floor)
            if not relocate(self, operation, activity.chosen, best.follows):
                return False
        floor, ready = best.follows, best.ready
    return latest(self, operation) >= floor


cdef inline void weigh_earlier_gaps(
    PlantMoves self, int operation, int64_t ready, int floor, double care, Gap* best
) noexcept nogil:
    cdef const Activity* activity = &self.activities[operation]
    cdef const Activity* other
    cdef Timing own
    cdef int at = activity.previous
    cdef int64_t delay, freed = activity.timing.setup + activity.mode.duration
    freed -= added_setup(self, activity.previous, activity.next)
    for _ in range(MOST_GAPS):
        other = &self.activities[at]
        if at == self.timeline.none or other.place <= floor or other.timing.done.end <= ready:
            break
        own = timed_after(self, &activity.mode, other.previous, ready)
        delay = own.done.worked + added_setup(self, operation, at) - freed
        delay -= other.timing.done.worked - other.mode.duration - other.timing.setup
        weigh(best, Gap(other.place - 1, own.ready, own.done.end + care * max(delay, 0)))
        at = other.previous


cdef inline void weigh_later_gaps(
    PlantMoves self, int operation, int64_t ready, double care, Gap* best
) noexcept nogil:
    cdef const Resources* resources = &self.timeline.resources
    cdef const Activity* activity = &self.activities[operation]
    cdef const Activity* other
    cdef Timing own, passing = self.activities[activity.previous].timing
    cdef int at = activity.next
    cdef int64_t delay
    for _ in range(MOST_GAPS):
        other = &self.activities[at]
        if at == self.timeline.none or other.job == activity.job:
            break
        passing = place_activity(
            resources, &other.mode, &passing.done, arrival_of(self.timeline, at)
        )
        own = place_activity(resources, &activity.mode, &passing.done, ready)
        delay = own.done.worked - other.timing.done.worked
        delay += added_setup(self, operation, other.next)
        weigh(best, Gap(other.place, own.ready, own.done.end + care * max(delay, 0)))
        if own.done.end > best.cost or (delay <= 0 and passing.done.end >= ready):
            break
        at = other.next


cdef inline void weigh(Gap* best, Gap gap) noexcept nogil:
    if gap.cost < best.cost:
        best[0] = gap


cdef inline int64_t added_setup(PlantMoves self, int before, int operation) noexcept nogil:
    """How much longer the operation's setup would be after `before`. Either may be none."""
    cdef const Activity* activity = &self.activities[operation]
    if before == self.timeline.none or not activity.mode.row:
        return 0
    cdef int row = self.activities[before].mode.row
    return self.timeline.resources.setup[row + activity.mode.column] - activity.timing.setup


cdef inline bint put_in_order(PlantMoves self) noexcept nogil:
    """Sorts the relocations by place. It is false if one may wait for one of another chain."""
    cdef Relocation* relocations = self.timeline.relocations
    cdef const int* inward
    cdef const int* outward
    cdef Relocation held
    cdef int k, at
    cdef bint waits = False, is_awaited = False
    for k in range(self.timeline.relocation_count):
        held, at = relocations[k], k
        inward = &self.timeline.arcs.first_predecessor[held.operation]
        outward = &self.timeline.arcs.first_successor[held.operation]
        waits |= self.activities[held.operation].starts_chain & (inward[0] < inward[1])
        is_awaited |= self.activities[held.operation].ends_chain & (outward[0] < outward[1])
        while at and relocations[at - 1].follows > held.follows:
            relocations[at] = relocations[at - 1]
            at -= 1
        relocations[at] = held
    return not (waits and is_awaited)
