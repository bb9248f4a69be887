"""The regular perturbation: uniformly drawn feasible swaps, evaluated in batches.

A batch guesses the caller's decisions. It expects a swap that changes no machine's order (an idle
one) to be accepted exactly when `takes_idle`, and gives it no lane. It expects the others all to be
refused, or all accepted when `chained`. Swaps expected to be accepted are applied as they are
drawn. At the first wrong guess the rest are undone and the generator is rewound, so the run is
that of one swap at a time, whatever the batches' sizes.
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport UINT32_MAX
from libc.string cimport memcpy, memset

from jsspmo._core.rng cimport next_bits, scaled

cdef enum:
    LARGEST_TABLE = 1_000_000

cdef const char* EIGHT_ONES_THEN_ZEROS = b"\1\1\1\1\1\1\1\1\0\0\0\0\0\0\0\0"


@cython.final
cdef class Swaps(Owner):
    def __cinit__(self, Shop shop not None, uint64_t seed, int least_gap, bint takes_idle):
        cdef int count = shop.operations
        self.shop, self.lanes, self.random = shop, Lanes(shop), seed
        self.least_gap, self.takes_idle = least_gap, takes_idle
        self.sequence = self.integers(count)
        # Two more operations stand for "none before" and "none after".
        self.position = self.integers(count + 2)
        self.position[count], self.position[count + 1] = -1, INT_MAX
        self.machine_previous = self.integers(count + 2)
        self.machine_next = self.integers(count + 2)
        self.machine_last = self.integers(shop.machines)
        self.steps = <Step*>self.reserve(count, sizeof(Step))
        self.holder = <Step**>self.reserve(count, sizeof(Step*))
        if shop.longest_job < 256 and shop.jobs <= LARGEST_TABLE // count:
            self.steps_before = <uint8_t*>self.reserve(shop.jobs * count + 16, 1)
        self.recent_lanes, self.recent_accepted = 2, 1

    cdef bint exist(self) noexcept nogil:
        """The shortest stretch with operations of least_gap + 1 jobs has ends that can swap."""
        return self.shop.jobs > self.least_gap

    cdef void reset(self, const int* sequence) noexcept nogil:
        """Moves to another sequence. Undecided swaps must have been dropped."""
        cdef int count = self.shop.operations, at, operation, machine, job, since
        memcpy(self.sequence, sequence, count * sizeof(int))
        for machine in range(self.shop.machines):
            self.machine_last[machine] = count
        for at in range(count):
            operation = sequence[at]
            machine = self.shop.machine[operation]
            self.position[operation] = at
            link(self, self.machine_last[machine], operation, count + 1)
            self.machine_last[machine] = operation
            restore_step(self, at)
        for job in range(self.shop.jobs if self.steps_before else 0):
            since = 0
            for operation in range(self.shop.first[job], self.shop.first[job + 1] + 1):
                at = self.position[operation] + 1 if operation < self.shop.first[job + 1] else count
                memset(
                    self.steps_before + job * count + since,
                    operation - self.shop.first[job],
                    at - since,
                )
                since = at

    cdef void next_batch(self) noexcept nogil:
        cdef int k
        cdef double accepted = self.recent_accepted / self.recent_lanes
        self.chained = self.may_chain and accepted > 0.5
        # A walk costs in step with the shop's size, so large shops can afford more wasted draws.
        cdef double run = 1 / max(1 - accepted if self.chained else accepted, 0.01)
        cdef int width = <int>(run * (1.2 + min(self.shop.operations, 1000) * 0.002) + 2)
        width = LANES if width > 20 else 16 if width > 16 else width
        for k in range(self.swap_count):
            restore_step(self, self.swaps[k].early)
            restore_step(self, self.swaps[k].late)
        draw(self, width)
        lay_out(self)
        if self.lane_count:
            self.lanes.evaluate(self.steps, self.lane_count)
        self.recent_lanes = self.recent_lanes * 0.97 + 1e-3
        self.recent_accepted *= 0.97

    cdef void settle(self, int lane, bint accepted) noexcept nogil:
        """Ends the batch with the decision on `lane`."""
        cdef Swap* swap = &self.swaps[self.swap_in_lane[lane]]
        self.decided = swap.index + 1
        self.drop_undecided()
        if accepted != swap.applied:
            exchange(self, swap.early, swap.late, True)

    cdef void drop_undecided(self) noexcept nogil:
        """Leaves `sequence` as it is after the last decision."""
        cdef Swap* swap
        cdef int k
        if self.decided == self.drawn:
            return
        for k in reversed(range(self.swap_count if self.takes_idle else 0)):
            swap = &self.swaps[k]
            if swap.index < self.decided:
                break
            if swap.applied:
                exchange(self, swap.early, swap.late, self.chained)
        self.random = self.random_after[self.decided - 1]
        self.drawn, self.lane_count = self.decided, self.next_lane


cdef inline void draw(Swaps self, int width) noexcept nogil:
    """Picks a position and a job, and pairs the position with that job's last one before it.

    Every feasible pair arises from exactly one pick, so the draw is uniform.
    """
    cdef const int* sequence = self.sequence
    cdef const int* position = self.position
    cdef const int* first = self.shop.first
    cdef const int* job_previous = self.shop.job_previous
    cdef const uint8_t* table = self.steps_before
    cdef int count = self.shop.operations, jobs = self.shop.jobs, least_gap = self.least_gap
    cdef int drawn = 0, lane = 0, recorded = 0, late, early, job, steps, forward, backward
    cdef bint takes_idle = self.takes_idle, chained = self.chained, feasible, matters
    cdef uint64_t random = self.random, bits
    cdef Swap* swap

    # Outcomes are coin flips, so each pick is written down and only then kept or overwritten.
    while lane < width and drawn < BATCH_SWAPS:
        bits = next_bits(&random)
        late, job = scaled(<uint32_t>bits, count), scaled(<uint32_t>(bits >> 32), jobs)
        steps = table[job * count + late] if table else count_steps_before(self, job, late)
        forward, backward = first[job] + steps - (steps > 0), sequence[late]
        early = position[forward]
        feasible = (early > position[job_previous[backward]]) & (late - early >= least_gap)
        matters = (position[self.machine_next[forward]] <= late) | (
            position[self.machine_previous[backward]] >= early
        )
        swap = &self.swaps[recorded]
        swap[0] = Swap(early, late, forward, backward, drawn, 1U << lane, False)
        self.swap_in_lane[lane], self.random_after[drawn] = recorded, random
        if takes_idle and feasible & (chained | (not matters)):
            swap.lanes, swap.applied = UINT32_MAX << lane, True
            exchange(self, early, late, matters)
            recorded += not matters
        recorded += feasible & matters
        lane += feasible & matters
        drawn += feasible
    self.random, self.drawn, self.decided = random, drawn, 0
    self.lane_count, self.next_lane, self.swap_count = lane, 0, recorded


cdef inline int count_steps_before(Swaps self, int job, int at) noexcept nogil:
    """What the table would say, by bisection, for shops too large to have one."""
    cdef const int* positions = self.position + self.shop.first[job]
    cdef int low = 0, span = self.shop.first[job + 1] - self.shop.first[job], half
    while span > 1:
        half = span >> 1
        low += half * (positions[low + half] < at)
        span -= half
    return low + (positions[low] < at)


cdef inline void exchange(Swaps self, int early, int late, bint may_reorder) noexcept nogil:
    cdef int forward = self.sequence[early], backward = self.sequence[late], other
    self.sequence[early], self.sequence[late] = backward, forward
    self.position[forward], self.position[backward] = late, early
    if self.steps_before:
        shift_counts(
            self.steps_before + self.shop.job[forward] * self.shop.operations + early + 1,
            self.steps_before + self.shop.job[backward] * self.shop.operations + early + 1,
            late - early,
        )
    if not may_reorder:
        return
    while self.position[self.machine_next[forward]] < late:
        other = self.machine_next[forward]
        link(self, self.machine_previous[forward], other, self.machine_next[other])
        link(self, other, forward, self.machine_next[other])
    while self.position[self.machine_previous[backward]] > early:
        other = self.machine_previous[backward]
        link(self, self.machine_previous[other], other, self.machine_next[backward])
        link(self, self.machine_previous[other], backward, other)


cdef inline void shift_counts(uint8_t* falling, uint8_t* rising, int length) noexcept nogil:
    """Eight counts at a time; none can carry into the next."""
    cdef uint64_t ones, word
    cdef int at
    for at in range(0, length, 8):
        memcpy(&ones, EIGHT_ONES_THEN_ZEROS + 8 - min(length - at, 8), 8)
        memcpy(&word, falling + at, 8)
        word -= ones
        memcpy(falling + at, &word, 8)
        memcpy(&word, rising + at, 8)
        word += ones
        memcpy(rising + at, &word, 8)


cdef inline void link(Swaps self, int before, int operation, int after) noexcept nogil:
    self.machine_next[before] = self.machine_previous[after] = operation
    self.machine_previous[operation], self.machine_next[operation] = before, after


cdef inline void restore_step(Swaps self, int at) noexcept nogil:
    self.steps[at] = self.lanes.step_of[self.sequence[at]]
    self.steps[at].next = &self.steps[at + 1] if at + 1 < self.shop.operations else NULL
    self.holder[at] = &self.steps[at]


cdef inline void lay_out(Swaps self) noexcept nogil:
    """In each swap's lanes, another step takes over at both of its positions."""
    cdef const Swap* swap
    cdef int k
    for k in range(self.swap_count):
        swap = &self.swaps[k]
        take_over(self, swap, swap.early, swap.backward, &self.extra_steps[2 * k])
        take_over(self, swap, swap.late, swap.forward, &self.extra_steps[2 * k + 1])


cdef inline void take_over(
    Swaps self, const Swap* swap, int at, int operation, Step* step
) noexcept nogil:
    cdef Step* holder = self.holder[at]
    step[0] = self.lanes.step_of[operation]
    step.lanes, step.next = swap.lanes, holder.next
    holder.lanes, holder.next = holder.lanes & ~swap.lanes, step
    self.holder[at] = step if swap.applied else holder
