"""The regular perturbation: uniformly drawn feasible swaps, evaluated in batches.

A batch guesses the caller's decisions. It expects a swap that changes no machine's order (an idle
one) to be accepted exactly when `takes_idle`, and gives it no lane. It expects the others all to be
refused, or all accepted when `chained`. Swaps expected to be accepted are applied as they are
drawn. At the first wrong guess the rest are undone and the generator is rewound, so the run is
that of one swap at a time, whatever the batches' sizes.
"""

from libc.limits cimport INT_MAX
from libc.stdint cimport UINT32_MAX
from libc.string cimport memcpy, memset

from jsspmo._core.chaos cimport complete_sequence
from jsspmo._core.rng cimport next_bits, scaled

cdef enum:
    LARGEST_TABLE = 1_000_000

cdef const char* EIGHT_ONES_THEN_ZEROS = b"\1\1\1\1\1\1\1\1\0\0\0\0\0\0\0\0"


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
        self.per_job = self.integers(3 * shop.jobs)
        self.steps = <Step*>self.reserve(count, sizeof(Step))
        self.holder = <Step**>self.reserve(count, sizeof(Step*))
        if shop.longest_job < 256 and shop.jobs <= LARGEST_TABLE // count:
            self.steps_before = <uint8_t*>self.reserve(shop.jobs * count + 16, 1)
        self.recent_lanes, self.recent_accepted = 2, 1

    cdef void complete(
        self, int* sequence, int kept, bint chaotic, uint64_t* random
    ) noexcept nogil:
        """Keeps the first `kept` entries, and draws the rest."""
        complete_sequence(self.shop, sequence, kept, chaotic, random, self.per_job)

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
        self.decided = self.next_lane = 0
        if self.takes_idle:
            draw_moving(self, width)
        else:
            draw_in_place(self, width)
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
        self.random = self.pairs[self.decided - 1].random_after
        self.drawn, self.lane_count = self.decided, self.next_lane


cdef inline void pick(Swaps self, int drawn, int wanted) noexcept nogil:
    """Fills `pairs` from `drawn` to `wanted` with feasible swaps of the sequence as it stands.

    A pick is a position and a job, and pairs the position with that job's last one before it.
    Every feasible pair arises from exactly one pick, so the draw is uniform.
    """
    cdef const int* sequence = self.sequence
    cdef const int* position = self.position
    cdef const int* first = self.shop.first
    cdef const int* job_previous = self.shop.job_previous
    cdef const uint8_t* table = self.steps_before
    cdef int count = self.shop.operations, jobs = self.shop.jobs, least_gap = self.least_gap
    cdef size_t late, job, steps
    cdef int early
    cdef uint64_t random = self.random, bits
    cdef Pair* pair = &self.pairs[drawn]
    cdef const Pair* end = &self.pairs[wanted]
    # Outcomes are coin flips, so each pick is written down and only then kept or overwritten.
    while pair != end:
        bits = next_bits(&random)
        late, job = scaled(<uint32_t>bits, count), scaled(<uint32_t>(bits >> 32), jobs)
        steps = table[job * count + late] if table else count_steps_before(self, job, late)
        early = position[first[job] + steps - (steps > 0)]
        pair[0] = Pair(early, late, random)
        pair += (early > position[job_previous[sequence[late]]]) & (early + least_gap <= <int>late)
    self.random = random


cdef inline bint matters(Swaps self, const Pair* pair) noexcept nogil:
    """Whether the swap changes the order on a machine."""
    return (self.position[self.machine_next[self.sequence[pair.early]]] <= pair.late) | (
        self.position[self.machine_previous[self.sequence[pair.late]]] >= pair.early
    )


cdef inline Swap described(Swaps self, int index, uint32_t lanes, bint applied) noexcept nogil:
    cdef int early = self.pairs[index].early, late = self.pairs[index].late
    return Swap(early, late, self.sequence[early], self.sequence[late], index, lanes, applied)


cdef inline void draw_in_place(Swaps self, int width) noexcept nogil:
    """Nothing is applied, so each stage can run over many swaps without a branch."""
    cdef int drawn = 0, picked = 0, lane = 0
    cdef int indexes[LANES + 1]
    while lane < width and picked < BATCH_SWAPS:
        picked = min(BATCH_SWAPS, drawn + (width - lane) * 3 // 2 + 2)
        pick(self, drawn, picked)
        while lane < width and drawn < picked:
            indexes[lane] = drawn
            lane += matters(self, &self.pairs[drawn])
            drawn += 1
    self.random, self.drawn = self.pairs[drawn - 1].random_after, drawn
    self.lane_count = self.swap_count = lane
    for lane in range(self.lane_count):
        self.swaps[lane] = described(self, indexes[lane], 1U << lane, False)
        self.swap_in_lane[lane] = lane


cdef inline void draw_moving(Swaps self, int width) noexcept nogil:
    """Applies each swap that is expected to be accepted before it picks the next."""
    cdef int drawn = 0, lane = 0, recorded = 0
    cdef bint reorders, applied
    cdef uint32_t lanes
    while lane < width and drawn < BATCH_SWAPS:
        pick(self, drawn, drawn + 1)
        reorders = matters(self, &self.pairs[drawn])
        applied = self.chained | (not reorders)
        lanes = (UINT32_MAX if applied else 1U) << lane
        self.swaps[recorded] = described(self, drawn, lanes, applied)
        self.swap_in_lane[lane] = recorded
        if applied:
            exchange(self, self.pairs[drawn].early, self.pairs[drawn].late, reorders)
        recorded += 1
        lane += reorders
        drawn += 1
    self.drawn, self.lane_count, self.swap_count = drawn, lane, recorded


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
