"""The non-dominated points found so far, each with its sequence, in bounded memory.

On a floor, one sequence can stand for several plans, so a member may have its starts too.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from jsspmo._core.base.builder cimport Builder, read_sequence, sequence_of
from jsspmo._core.base.shop cimport MAX_OBJECTIVES, covers, dominates

cdef enum:
    MOST_POINTS = 1000
    MOST_OPERATIONS = 8_000_000  # over all members: 32 MB


@cython.final
cdef class Archive(Owner):
    def __cinit__(self, Shop shop not None, int capacity=0):
        """`capacity` can only be raised above the bound, to hold points that must not be lost."""
        self.shop = shop
        self.width = self.starts_at = shop.operations
        if shop.is_floor:
            self.starts_at += shop.operations % 2
            self.width = self.starts_at + 2 * shop.operations
        capacity = max(capacity, MAX_OBJECTIVES)
        self.capacity = max(capacity, min(MOST_POINTS, MOST_OPERATIONS // self.width))
        cdef Py_ssize_t member, places = <Py_ssize_t>self.capacity + 1
        self.points = <Point*>self.reserve(places, sizeof(Point))
        self.spacing = <double*>self.reserve(places, sizeof(double))
        self.sequences = <int**>self.reserve(places, sizeof(int*))
        cdef int* store = <int*>self.reserve(places * self.width, sizeof(int))
        for member in range(places):
            self.sequences[member] = store + member * self.width

    cdef bint admits(self, const Point* point) noexcept nogil:
        """Whether no member covers `point`."""
        cdef int member
        # Neighbours are alike, so the member that covered the last one usually covers this one.
        if self.last_cover < self.size and covers(&self.points[self.last_cover], point):
            return False
        for member in range(self.size):
            if covers(&self.points[member], point):
                self.last_cover = member
                return False
        return True

    cdef bint beats(self, const Point* point) noexcept nogil:
        """Whether a member dominates `point`."""
        return not self.admits(point) and dominates(&self.points[self.last_cover], point)

    cdef void add(self, const Point* point, const int* sequence) noexcept nogil:
        """Adds a point that the archive admits."""
        self.add_plan(point, sequence, NULL)

    cdef void add_plan(
        self, const Point* point, const int* sequence, const int64_t* starts
    ) noexcept nogil:
        cdef int64_t* kept
        cdef int member
        for member in reversed(range(self.size)):
            if covers(point, &self.points[member]):
                self.remove(member)
        self.points[self.size] = point[0]
        memcpy(self.sequences[self.size], sequence, self.shop.operations * sizeof(int))
        kept = <int64_t*>(self.sequences[self.size] + self.starts_at)
        if starts:
            memcpy(kept, starts, self.shop.operations * sizeof(int64_t))
        elif self.shop.is_floor:
            kept[0] = -1
        self.size += 1
        self.additions += 1
        if self.size > self.capacity:
            self.thin()

    cdef const int64_t* starts_of(self, int member) noexcept nogil:
        """NULL if they are the builder's."""
        cdef const int64_t* kept = <int64_t*>(self.sequences[member] + self.starts_at)
        return kept if self.shop.is_floor and kept[0] >= 0 else NULL

    cdef bint offer(self, const Point* point, const int* sequence) noexcept nogil:
        if not self.admits(point):
            return False
        self.add(point, sequence)
        return True

    cdef void remove(self, int member) noexcept nogil:
        """The last member takes its place."""
        cdef int* vacant = self.sequences[member]
        self.size -= 1
        self.points[member] = self.points[self.size]
        self.sequences[member] = self.sequences[self.size]
        self.sequences[self.size] = vacant

    cdef void extent(self, Point* least, Point* most) noexcept nogil:
        """Widens the box from `least` to `most` to hold every member."""
        cdef int member, k
        for member in range(self.size):
            for k in range(self.shop.objectives):
                least.value[k] = min(least.value[k], self.points[member].value[k])
                most.value[k] = max(most.value[k], self.points[member].value[k])

    cdef void thin(self) noexcept nogil:
        """Drops the most crowded tenth of the members, never the best in an objective."""
        cdef Point least = self.points[0], most = self.points[0]
        cdef int best[MAX_OBJECTIVES]
        cdef int member, other, k, victim
        cdef double distance
        self.extent(&least, &most)
        for k in range(self.shop.objectives):
            for member in range(self.size):
                if self.points[member].value[k] == least.value[k]:
                    best[k] = member
        # Looking only at earlier members spares one of every close pair.
        for member in range(self.size):
            self.spacing[member] = 1 + MAX_OBJECTIVES
            for other in range(member):
                distance = 0
                for k in range(self.shop.objectives):
                    distance += fabs(
                        self.points[member].value[k] - self.points[other].value[k]
                    ) / max(most.value[k] - least.value[k], 1)
                self.spacing[member] = min(self.spacing[member], distance)
        for k in range(self.shop.objectives):
            self.spacing[best[k]] = INFINITY
        for _ in range(max(1, self.capacity // 10)):
            victim = 0
            for member in range(self.size):
                if self.spacing[member] < self.spacing[victim]:
                    victim = member
            self.remove(victim)
            self.spacing[victim] = self.spacing[self.size]

    def offer_sequence(self, given):
        """Offers the schedule of a sequence, and says whether it was kept."""
        cdef Builder builder = Builder(self.shop)
        cdef int* sequence = builder.integers(self.shop.operations)
        cdef Point point
        read_sequence(self.shop, given, sequence)
        builder.build(sequence, &point, NULL)
        return self.offer(&point, sequence)

    def merge(self, Archive other not None):
        """Offers every member of `other`, and returns how many were kept."""
        cdef const Point* point
        cdef int member, kept = 0
        if other.shop is not self.shop:
            raise ValueError("the archives belong to different shops")
        for member in range(other.size):
            point = &other.points[member]
            if self.admits(point):
                self.add_plan(point, other.sequences[member], other.starts_of(member))
                kept += 1
        return kept

    def only(self, int member):
        """An archive of that member alone."""
        if not 0 <= member < self.size:
            raise IndexError(member)
        cdef Archive one = Archive(self.shop)
        one.add_plan(&self.points[member], self.sequences[member], self.starts_of(member))
        return one

    def values(self):
        """A row for each member: its objectives, each in the unit of its Terms."""
        cdef double[:, ::1] rows = np.empty((self.size + 1, self.shop.objectives))
        cdef int member, k
        for member in range(self.size):
            for k in range(self.shop.objectives):
                rows[member, k] = self.points[member].value[k]
        return np.asarray(rows)[:self.size]

    def sequence(self, int member):
        if not 0 <= member < self.size:
            raise IndexError(member)
        return sequence_of(self.shop, self.sequences[member])

    def plan(self, int member, Builder builder not None):
        """A member's starts, and its sequence."""
        sequence = self.sequence(member)
        cdef const int64_t* starts = self.starts_of(member)
        if not starts:
            return builder.plan(sequence)
        return np.array(<const int64_t[:self.shop.operations]>starts), sequence

    def __len__(self):
        return self.size
