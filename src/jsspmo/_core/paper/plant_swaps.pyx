"""The regular perturbation on a plant: one neighbour at a time, built whole.

A neighbour is a uniformly drawn feasible swap, or one operation on another of its machines.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from jsspmo._core.base.arcs cimport Arcs, first_place_after, last_place_before
from jsspmo._core.paper.chaos cimport complete_sequence
from jsspmo._core.support.rng cimport below

cdef enum:
    MOST_PICKS = 200  # predecessors may leave no swap at all


@cython.final
cdef class PlantSwaps(Swaps):
    def __cinit__(self, *arguments):
        cdef int operation
        cdef const int* first = self.shop.plant.first_mode
        self.builder = Builder(self.shop)
        self.chosen = self.integers(self.shop.operations)
        self.position = self.integers(self.shop.operations)
        self.flexible = self.integers(self.shop.operations)
        for operation in range(self.shop.operations):
            if first[operation + 1] - first[operation] > 1:
                self.flexible[self.flexible_count] = operation
                self.flexible_count += 1

    cdef void complete(
        self, int* sequence, int kept, bint chaotic, uint64_t* random
    ) noexcept nogil:
        """A chaotic rebuild leaves each operation its machine."""
        cdef const int* first = self.shop.plant.first_mode
        cdef int at, job
        for at in range(self.shop.operations):
            if chaotic:
                self.chosen[operation_of(self, sequence[at])] = sequence[at]
                sequence[at] = operation_of(self, sequence[at])
            else:
                self.chosen[at] = first[at] + below(random, first[at + 1] - first[at])
        if chaotic and self.shop.is_floor:
            # Branches may be out of their job's order, but what is kept must be its first steps.
            memcpy(self.per_job, self.shop.first, self.shop.jobs * sizeof(int))
            for at in range(kept):
                job = self.shop.job[sequence[at]]
                sequence[at] = self.per_job[job]
                self.per_job[job] += 1
        complete_sequence(self.shop, sequence, kept, chaotic, random, self.per_job)
        self.builder.arrange(sequence, self.chosen)

    cdef bint exist(self) noexcept nogil:
        return self.flexible_count or self.shop.jobs > self.batch.least_gap

    cdef void reset(self, const int* sequence) noexcept nogil:
        cdef int at
        memcpy(self.sequence, sequence, self.shop.operations * sizeof(int))
        for at in range(self.shop.operations):
            self.position[operation_of(self, sequence[at])] = at

    cdef void next_batch(self) noexcept nogil:
        cdef int* sequence = self.sequence
        # Each operation is as likely to change its machine, if it can, as to change its place.
        cdef int pick = below(&self.batch.random, self.shop.operations + self.flexible_count)
        if pick < self.flexible_count:
            change_machine(self, self.flexible[pick])
        else:
            draw_swap(self)
        cdef int early = sequence[self.early], late = sequence[self.late]
        sequence[self.early], sequence[self.late] = self.early_mode, self.late_mode
        self.builder.build(sequence, &self.lanes.points[0], NULL)
        sequence[self.early], sequence[self.late] = early, late
        self.decided = self.next_lane = 0
        self.batch.drawn = self.batch.lane_count = 1

    cdef void settle(self, int lane, bint accepted) noexcept nogil:
        if accepted:
            self.sequence[self.early] = self.early_mode
            self.sequence[self.late] = self.late_mode
            self.position[operation_of(self, self.early_mode)] = self.early
            self.position[operation_of(self, self.late_mode)] = self.late

    cdef void drop_undecided(self) noexcept nogil:
        self.batch.drawn = self.decided


cdef inline int operation_of(PlantSwaps self, int mode) noexcept nogil:
    return self.shop.plant.mode[mode].operation


cdef inline void change_machine(PlantSwaps self, int operation) noexcept nogil:
    cdef const int* first = &self.shop.plant.first_mode[operation]
    cdef int mode = first[0] + below(&self.batch.random, first[1] - first[0] - 1)
    self.early = self.late = self.position[operation]
    self.early_mode = self.late_mode = mode + (mode >= self.sequence[self.late])


cdef inline void draw_swap(PlantSwaps self) noexcept nogil:
    """As `Swaps` picks: a position, and a job's last operation before it."""
    cdef int least_gap = self.batch.least_gap
    cdef int late, job, operation
    self.early = self.late = 0
    for _ in range(MOST_PICKS):
        late = below(&self.batch.random, self.shop.operations)
        job = below(&self.batch.random, self.shop.jobs)
        operation = self.shop.first[job]
        while operation + 1 < self.shop.first[job + 1] and self.position[operation + 1] < late:
            operation += 1
        if late - self.position[operation] >= least_gap and may_swap(self, operation, late):
            self.early, self.late = self.position[operation], late
            break
    self.early_mode, self.late_mode = self.sequence[self.late], self.sequence[self.early]


cdef inline bint may_swap(PlantSwaps self, int forward, int late) noexcept nogil:
    cdef const Arcs* arcs = &self.shop.plant.arcs
    cdef int backward = operation_of(self, self.sequence[late])
    return (
        last_place_before(arcs, backward, self.position, 1) < self.position[forward]
        and first_place_after(arcs, forward, self.position, 1, self.shop.operations) > late
    )
