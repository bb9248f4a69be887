"""How many of a timeline's operations have left a kept order, counted where a trial changes it."""

cimport cython

from jsspmo._core.base.kept cimport FROZEN, pile_for
from jsspmo._core.plant.timeline cimport Activity, Relocation


@cython.final
cdef class Order(Owner):
    def __cinit__(self, PlantTimeline timeline not None):
        self.timeline, self.kept = timeline, timeline.shop.kept
        self.counter = MoveCounter(self.kept)
        self.in_place = self.integers(self.kept.machines)
        self.tails = <int64_t*>self.reserve(self.kept.operations, sizeof(int64_t))

    cdef void recount(self) noexcept nogil:
        cdef int machine
        self.moved = self.kept.count
        for machine in range(self.kept.machines):
            self.in_place[machine] = count_in_place(self, machine)
            self.moved -= self.in_place[machine]
        find_strays(self)

    cdef bint count_trial(self) noexcept nogil:
        """Sets `added`, and says whether the trial keeps the freeze."""
        cdef const Relocation* relocation
        cdef int k
        self.added = self.recount_count = 0
        for k in range(self.timeline.relocation_count):
            relocation = &self.timeline.relocations[k]
            if not (add_recount(self, relocation.was_mode) and add_recount(self, relocation.mode)):
                return False
        return True

    cdef void keep(self) noexcept nogil:
        """After the timeline has kept the trial."""
        cdef bint has_changed = False
        cdef int k
        for k in range(self.recount_count):
            has_changed |= self.in_place[self.recounts[k].machine] != self.recounts[k].in_place
            self.in_place[self.recounts[k].machine] = self.recounts[k].in_place
        self.moved += self.added
        if has_changed:
            find_strays(self)


cdef inline bint add_recount(Order self, int mode) noexcept nogil:
    cdef int machine = self.timeline.shop.plant.mode[mode].machine, k
    for k in range(self.recount_count):
        if self.recounts[k].machine == machine:
            return True
    if not keeps_freeze(self, machine):
        return False
    cdef int in_place = count_in_place(self, machine)
    self.recounts[self.recount_count] = Recount(machine, in_place)
    self.recount_count += 1
    self.added += self.in_place[machine] - in_place
    return True


cdef inline bint keeps_freeze(Order self, int machine) noexcept nogil:
    cdef int operation = self.timeline.heads[machine], turn = 0
    for _ in range(self.kept.frozen_on[machine]):
        if operation == self.timeline.none or self.kept.freeze[operation] != FROZEN:
            return False
        if self.kept.machine[operation] != machine or self.kept.turn[operation] < turn:
            return False
        turn, operation = self.kept.turn[operation], self.timeline.activities[operation].next
    return True


cdef inline int count_in_place(Order self, int machine) noexcept nogil:
    cdef int operation = self.timeline.heads[machine], piles = 0, pile
    while operation != self.timeline.none:
        if self.kept.machine[operation] == machine:
            pile = pile_for(self.tails, piles, self.kept.turn[operation])
            self.tails[pile] = self.kept.turn[operation]
            piles += pile == piles
        operation = self.timeline.activities[operation].next
    return piles


cdef void find_strays(Order self) noexcept nogil:
    cdef const Activity* activity
    cdef int operation
    for operation in range(self.kept.operations):
        activity = &self.timeline.activities[operation]
        self.counter.machine[operation] = activity.mode.machine
        self.counter.start[operation] = activity.place
    self.counter.find_strays()
