"""AMOSA (Bandyopadhyay et al., 2008): acceptance by amount of domination, and clustering."""

cimport cython
from libc.math cimport INFINITY, exp, fabs, log, sqrt
from libc.stdint cimport int64_t

from jsspmo._core.archive cimport Archive
from jsspmo._core.memory cimport Owner
from jsspmo._core.metropolis cimport Metropolis
from jsspmo._core.shop cimport Point, covers, dominates

# Amounts of domination lie in [0, 1], so the cooling schedule is mapped onto this range.
cdef double HOTTEST = 100, COLDEST = 1e-6


@cython.final
cdef class Amosa(Metropolis):
    cdef int soft_limit, jump_to
    cdef double heat
    cdef Clustering clustering

    def __cinit__(self, *arguments, int hard_limit, int soft_limit, **options):
        self.soft_limit, self.jump_to, self.heat = soft_limit, -1, HOTTEST
        self.is_boltzmann = False
        self.clustering = Clustering(self.archive, hard_limit)

    cdef void after_temperature(self) noexcept nogil:
        cdef double cooled = log(self.temperature * self.alpha) - log(self.t_initial)
        cdef double whole = min(log(self.t_final) - log(self.t_initial), log(self.alpha))
        self.heat = HOTTEST * exp(log(COLDEST / HOTTEST) * cooled / whole)

    cdef bint accepts(self, const Point* point, int64_t evaluation) noexcept nogil:
        cdef bint is_worse = covers(&self.current, point)
        cdef bint is_better = covers(point, &self.current)
        cdef double chance = self.chance(evaluation)
        if not is_worse and not self.archive.beats(point):
            self.needs_attention = self.archive.size >= self.soft_limit
            return True
        if not is_better and chance >= 0.5:  # the probability is never above one half
            return False

        cdef Point least = point[0], most = point[0]
        cdef double total = 0, smallest = INFINITY, amount
        cdef int count = is_worse, nearest = -1, objectives = self.shop.objectives, member, k
        self.archive.extent(&least, &most)
        for k in range(objectives):
            most.value[k] = max(most.value[k], self.current.value[k])
            most.value[k] = 1 / max(most.value[k] - least.value[k], 1)
        if is_worse:
            total = domination(&self.current, point, &most, objectives)
        for member in range(self.archive.size):
            if dominates(&self.archive.points[member], point):
                amount = domination(&self.archive.points[member], point, &most, objectives)
                total += amount
                count += 1
                if amount < smallest:
                    smallest, nearest = amount, member
        if not is_better:
            total /= count * self.heat
            return total < 37 and chance < 1 / (1 + exp(total))
        if chance < 1 / (1 + exp(-smallest)):
            self.jump_to, self.needs_attention = nearest, True
        return not self.needs_attention

    cdef void after_decision(self) noexcept nogil:
        if self.jump_to >= 0:
            self.move_to(self.archive.sequences[self.jump_to], &self.archive.points[self.jump_to])
            self.jump_to = -1
        elif self.archive.size > self.soft_limit:
            self.clustering.cut()


cdef inline double domination(
    const Point* a, const Point* b, const Point* scale, int objectives
) noexcept nogil:
    cdef double product = 1, gap
    cdef int k
    for k in range(objectives):
        gap = fabs(a.value[k] - b.value[k]) * scale.value[k]
        product *= gap if gap > 0 else 1
    return product


@cython.final
cdef class Clustering(Owner):
    """Cuts an archive to `limit` members: the most central of each single-linkage cluster."""

    cdef Archive archive
    cdef int limit
    cdef Point scale
    cdef int* order
    cdef int* parent
    cdef int* cluster
    cdef double* link

    def __cinit__(self, Archive archive not None, int limit):
        self.archive, self.limit = archive, max(limit, 1)
        self.order = self.integers(archive.capacity)
        self.parent = self.integers(archive.capacity)
        self.cluster = self.integers(archive.capacity)
        self.link = <double*>self.reserve(archive.capacity, sizeof(double))

    def apply(self):
        self.cut()

    cdef void cut(self) noexcept nogil:
        cdef int size = self.archive.size, member, other, longest, rank
        if size <= self.limit:
            return
        # The clusters are what is left of the spanning tree without its longest links.
        self.span()
        for _ in range(self.limit - 1):
            longest = 0
            for member in range(size):
                if self.link[member] > self.link[longest]:
                    longest = member
            self.link[longest] = -1
        for rank in range(size):
            member = self.order[rank]
            self.cluster[member] = (
                member if self.link[member] < 0 else self.cluster[self.parent[member]]
            )

        cdef double* remoteness = self.link
        cdef int* central = self.order
        for member in range(size):
            remoteness[member], central[member] = 0, member
            for other in range(size):
                if self.cluster[other] == self.cluster[member]:
                    remoteness[member] += self.distance(member, other)
        for member in range(size):
            if remoteness[member] < remoteness[central[self.cluster[member]]]:
                central[self.cluster[member]] = member
        for member in reversed(range(size)):
            if central[self.cluster[member]] != member:
                self.archive.remove(member)

    cdef void span(self) noexcept nogil:
        """Prim's minimum spanning tree; `order` lists parents before their children."""
        cdef Point least = self.archive.points[0], most = least
        cdef int size = self.archive.size, rank, at, nearest, member, k
        cdef double distance
        self.archive.extent(&least, &most)
        for k in range(self.archive.shop.objectives):
            self.scale.value[k] = 1 / max(most.value[k] - least.value[k], 1)
        for member in range(size):
            self.order[member], self.link[member] = member, INFINITY
        self.link[0] = -1
        for rank in range(1, size):
            nearest = rank
            for at in range(rank, size):
                member = self.order[at]
                distance = self.distance(member, self.order[rank - 1])
                if distance < self.link[member]:
                    self.link[member], self.parent[member] = distance, self.order[rank - 1]
                if self.link[member] < self.link[self.order[nearest]]:
                    nearest = at
            self.order[rank], self.order[nearest] = self.order[nearest], self.order[rank]

    cdef double distance(self, int one, int other) noexcept nogil:
        cdef double total = 0, gap
        cdef int k
        for k in range(self.archive.shop.objectives):
            gap = self.archive.points[one].value[k] - self.archive.points[other].value[k]
            total += gap * gap * self.scale.value[k] * self.scale.value[k]
        return sqrt(total)
