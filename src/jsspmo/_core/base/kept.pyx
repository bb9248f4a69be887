"""The order that a kept plan gave each machine, and how far a schedule has strayed from it.

The operations that have not moved are, on each machine, a longest subsequence in the kept order.
"""

import numpy as np

cimport cython


@cython.final
cdef class KeptOrder(Owner):
    """From the model's record of that name."""

    def __cinit__(self, kept, int machines):
        counted = np.flatnonzero(kept.machine >= 0)
        listed = counted[np.lexsort((kept.turn[counted], kept.machine[counted]))]
        index = np.zeros(len(kept.machine), dtype=np.intc)
        index[listed] = np.arange(len(listed))
        frozen_on = np.bincount(kept.machine[kept.freeze == FROZEN], minlength=machines)
        self.operations, self.machines, self.count = len(kept.machine), machines, len(listed)
        self.has_freeze = frozen_on.any()
        self.machine = <int*>self.copy_of(kept.machine, np.intc)
        self.mode = <int*>self.copy_of(kept.mode, np.intc)
        self.turn = <int*>self.copy_of(kept.turn, np.intc)
        self.freeze = <int*>self.copy_of(kept.freeze, np.intc)
        self.frozen_on = <int*>self.copy_of(frozen_on, np.intc)
        first = np.searchsorted(kept.machine[listed], np.arange(machines + 1))
        self.first = <int*>self.copy_of(first, np.intc)
        self.listed = <int*>self.copy_of(np.append(listed, 0), np.intc)
        self.index = <int*>self.copy_of(index, np.intc)


@cython.final
cdef class MoveCounter(Owner):
    def __cinit__(self, KeptOrder kept not None):
        cdef int count = kept.operations
        self.kept = kept
        self.machine, self.is_astray = self.integers(count), self.integers(count)
        self.strays, self.stayed = self.integers(count), self.integers(count)
        self.links = self.integers(2 * count)
        self.start = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.keys = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.tails = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.thaw = <int64_t*>self.reserve(kept.machines, sizeof(int64_t))

    cdef int moved(self) noexcept nogil:
        cdef int moved = self.kept.count, machine, at, piles, pile
        for machine in range(self.kept.machines):
            piles = 0
            for at in range(list_stayed(self, machine)):
                pile = pile_for(self.tails, piles, self.keys[at])
                self.tails[pile] = self.keys[at]
                piles += pile == piles
            moved -= piles
        return moved

    cdef void find_strays(self) noexcept nogil:
        cdef int operation, machine, at
        for operation in range(self.kept.operations):
            self.is_astray[operation] = self.kept.freeze[operation] != EXEMPT
        for machine in range(self.kept.machines):
            at = end_of_longest(self.keys, list_stayed(self, machine), self.tails, self.links)
            while at >= 0:
                self.is_astray[self.stayed[at]] = False
                at = self.links[at]
        self.stray_count = 0
        for operation in range(self.kept.operations):
            self.strays[self.stray_count] = operation
            self.stray_count += self.is_astray[operation]

    cdef int freeze_breaches(self) noexcept nogil:
        """How many operations are frozen and out of place, or go before a frozen one."""
        cdef const int* freeze = self.kept.freeze
        cdef int breaches = 0, machine, at, operation
        if not self.kept.has_freeze:
            return 0
        for machine in range(self.kept.machines):
            self.thaw[machine] = 0
            breaches += self.kept.frozen_on[machine]
            for at in range(list_stayed(self, machine) if self.kept.frozen_on[machine] else 0):
                if freeze[self.stayed[at]] == FROZEN and self.keys[at] >= self.thaw[machine]:
                    self.thaw[machine] = self.keys[at]
                    breaches -= 1
        for operation in range(self.kept.operations):
            if freeze[operation] == BEHIND_FREEZE:
                breaches += self.start[operation] < self.thaw[self.machine[operation]]
        return breaches

    cdef int neighbour_at_home(self, int operation, int way) noexcept nogil:
        """The nearest before it (-1) or after it (1) in the kept order that is in place, or -1."""
        cdef const int* first = &self.kept.first[self.kept.machine[operation]]
        cdef int at = self.kept.index[operation] + way
        while first[0] <= at < first[1]:
            if not self.is_astray[self.kept.listed[at]]:
                return self.kept.listed[at]
            at += way
        return -1


cdef inline int list_stayed(MoveCounter self, int machine) noexcept nogil:
    """Those that are still on it, with their starts. Those of one turn had no order to keep."""
    cdef const int* turn = self.kept.turn
    cdef int count = 0, operation, at
    for operation in self.kept.listed[self.kept.first[machine]:self.kept.first[machine + 1]]:
        if self.machine[operation] != machine:
            continue
        at = count
        count += 1
        while at and turn[self.stayed[at - 1]] == turn[operation] and (
            self.keys[at - 1] > self.start[operation]
        ):
            self.stayed[at], self.keys[at] = self.stayed[at - 1], self.keys[at - 1]
            at -= 1
        self.stayed[at], self.keys[at] = operation, self.start[operation]
    return count


cdef int end_of_longest(const int64_t* keys, int count, int64_t* tails, int* links) noexcept nogil:
    """Of a longest subsequence that never falls. `links`, of twice `count`, lead back along it."""
    cdef int* tops = links + count
    cdef int piles = 0, pile, at
    for at in range(count):
        pile = pile_for(tails, piles, keys[at])
        tails[pile], tops[pile] = keys[at], at
        links[at] = tops[pile - 1] if pile else -1
        piles += pile == piles
    return tops[piles - 1] if piles else -1


def longest_in_order(keys):
    """Flags for a longest subsequence of whole numbers that never falls."""
    cdef int count = len(keys), at
    cdef const int64_t[::1] given = np.append(keys, 0).astype(np.int64)
    cdef int64_t[::1] tails = np.empty(count + 1, dtype=np.int64)
    cdef int[::1] links = np.empty(2 * count + 1, dtype=np.intc)
    cdef unsigned char[::1] flags = np.zeros(count + 1, dtype=np.uint8)
    at = end_of_longest(&given[0], count, &tails[0], &links[0])
    while at >= 0:
        flags[at] = True
        at = links[at]
    return np.asarray(flags)[:count].astype(bool)
