"""The regular perturbation: uniformly drawn feasible swaps, evaluated in batches.

A batch guesses the caller's decisions. It expects a swap that changes no machine's order (an idle
one) to be accepted exactly when `takes_idle`, and gives it no lane. It expects the others to be
refused or, when `takes_idle`, to be accepted if recent slacks say that they delay no job. Swaps
expected to be accepted are applied as they are drawn. At the first wrong guess the rest are undone
and the picks are rewound, so the run is that of one swap at a time, whatever the guesses.

As published, the sequence stands still for hundreds of swaps. A swap then gets no lane if it was
refused for good before, or if it can end no job sooner and its random number allows no rise.
Once it has stood still for long, those verdicts are kept in a table.
"""

from libc.math cimport INFINITY
from libc.stdint cimport UINT32_MAX, UINT64_MAX
from libc.string cimport memcpy, memset

from jsspmo._core.paper.chaos cimport complete_sequence

from jsspmo._core.base.lanes import kernel_name

cdef enum:
    MOST_VERDICTS = 250_000


cdef class Swaps(Owner):
    def __cinit__(self, Shop shop not None, uint64_t seed, bint takes_idle):
        cdef int count = shop.operations
        cdef Draws* batch = &self.batch
        self.shop, self.lanes, self.takes_idle = shop, Lanes(shop, walks_seldom=True), takes_idle
        self.draw = portable_draw if kernel_name() == "portable" else avx2_draw
        batch.operations, batch.jobs, batch.least_gap = count, shop.jobs, 2 - takes_idle
        batch.sight = 0 if max(shop.jobs, shop.machines) > 255 else 32 if shop.jobs <= 16 else SIGHT
        batch.next_pick = PICKS
        batch.job, batch.machine, batch.random = shop.job, shop.machine, seed
        batch.sequence = self.sequence = self.integers(count)
        batch.job_at = <uint8_t*>self.integers(SIGHT + count // 4) + SIGHT
        batch.machine_at = <uint8_t*>self.integers(SIGHT + count // 4) + SIGHT
        memset(batch.job_at - SIGHT, 255, SIGHT)
        batch.slack = <Slack*>self.integers(5 * count)
        self.rows = <float*>self.integers(shop.jobs + shop.machines)
        batch.screen.critical, batch.screen.most_luck = <uint8_t*>self.integers(count), UINT64_MAX
        batch.screen.refused = <uint64_t*>self.reserve(count, sizeof(uint64_t))
        if not takes_idle and <int64_t>count * shop.jobs <= MOST_VERDICTS:
            batch.screen.verdicts = <uint8_t*>self.reserve(count * shop.jobs, 1)
        self.ends = <int64_t*>self.reserve(shop.jobs + shop.machines, sizeof(int64_t))
        self.per_job = self.integers(shop.jobs)
        self.steps = <Step*>self.reserve(count + 1, sizeof(Step))
        self.steps[count] = Step(NULL, 0, 0, 0, 0, 0)
        self.holder = <Step**>self.reserve(count + 1, sizeof(Step*))
        self.extra_steps = <Step*>self.reserve(2 * MOVING_SWAPS, sizeof(Step))
        self.recent_lanes, self.recent_surprises = 2, 1

    cdef void complete(
        self, int* sequence, int kept, bint chaotic, uint64_t* random
    ) noexcept nogil:
        """Keeps the first `kept` entries, and draws the rest."""
        complete_sequence(self.shop, sequence, kept, chaotic, random, self.per_job)

    cdef bint exist(self) noexcept nogil:
        """The shortest stretch with operations of least_gap + 1 jobs has ends that can swap."""
        return self.shop.jobs > self.batch.least_gap

    cdef void reset(self, const int* sequence) noexcept nogil:
        """Moves to another sequence. Undecided swaps must have been dropped."""
        cdef int at
        memcpy(self.sequence, sequence, self.shop.operations * sizeof(int))
        for at in range(self.shop.operations):
            self.batch.job_at[at] = <uint8_t>self.shop.job[sequence[at]]
            self.batch.machine_at[at] = <uint8_t>self.shop.machine[sequence[at]]
            restore_step(self, at)
        self.forget()

    cdef void set_uphill_chance(self, double most) noexcept nogil:
        """Of accepting a swap that gains nothing. If it is high, screening does not pay."""
        self.batch.screen.most_luck = <uint64_t>(most * 1.845e19) if most < 0.8 else UINT64_MAX

    cdef void forget(self) noexcept nogil:
        """What the screen has learnt."""
        if not self.takes_idle:
            memset(self.batch.screen.refused, 0, self.shop.operations * sizeof(uint64_t))
            self.knows_critical = self.batch.screen.is_tabulated = False
            self.batch.screen.swaps_in_place = 0

    cdef void next_batch(self) noexcept nogil:
        # A walk costs in step with the shop's size, so large shops can afford more wasted draws.
        cdef double run = min(self.recent_lanes / self.recent_surprises, 100)
        cdef int width = <int>(run * (0.3 + min(self.shop.operations, 1000) * 0.002) + 2)
        width = LANES if width > 24 else min(width, 16)
        take_back_steps(self)
        self.decided = self.next_lane = 0
        self.heat = min(max(self.heat, -20), 20)
        self.batch.is_hot = self.heat > 0
        if self.takes_idle and not self.batch.is_hot:
            self.batches_to_measure -= 1
            if self.batches_to_measure < 0:
                self.batches_to_measure = 8  # a measure costs about two walks
                measure_slack(self)
        if self.batch.screen.most_luck != UINT64_MAX and not self.knows_critical:
            mark_critical(self)
        self.draw(&self.batch, width)
        lay_out(self)
        if self.batch.lane_count:
            self.lanes.evaluate(self.steps, self.batch.lane_count)
        self.recent_lanes *= 0.97
        self.recent_surprises = self.recent_surprises * 0.97 + 1e-3

    cdef void settle(self, int lane, bint accepted) noexcept nogil:
        """Ends the batch with the decision on `lane`."""
        self.decided = self.batch.swap_in_lane[lane] + 1
        self.settle_last(accepted)

    cdef void settle_last(self, bint accepted) noexcept nogil:
        """Likewise for the last swap that is decided, which need not have a lane."""
        cdef const Swap* swap = &self.batch.swaps[self.decided - 1]
        self.recent_surprises += 1
        self.drop_undecided()
        if accepted != swap.applied:
            exchange(&self.batch, swap.early, swap.late)
            restore_step(self, swap.early)
            restore_step(self, swap.late)
            self.forget()

    cdef void drop_undecided(self) noexcept nogil:
        """Leaves `sequence` as it is after the last decision."""
        cdef const Swap* swap
        cdef int k, early
        if self.decided == self.batch.drawn:
            return
        if self.takes_idle:
            for k in reversed(range(self.decided, self.batch.drawn)):
                swap = &self.batch.swaps[k]
                # Without a branch: a swap that was not applied exchanges a place with itself.
                early = swap.late + (swap.early - swap.late) * swap.applied
                exchange(&self.batch, early, swap.late)
        self.batch.next_pick = self.batch.swaps[self.decided - 1].next_pick
        self.batch.drawn, self.batch.lane_count = self.decided, self.next_lane


cdef void mark_critical(Swaps self) noexcept nogil:
    """Follows one critical path back from each job's end."""
    cdef int64_t* jobs = self.ends
    cdef int64_t* machines = self.ends + self.shop.jobs
    cdef const int* job_of = self.shop.job
    cdef const int* machine_of = self.shop.machine
    cdef const int* sequence = self.sequence
    cdef uint8_t* critical = self.batch.screen.critical
    cdef int at, job, machine
    cdef int64_t is_critical, waits
    memcpy(jobs, self.shop.release, self.shop.jobs * sizeof(int64_t))
    memset(machines, 0, self.shop.machines * sizeof(int64_t))
    for at in range(self.shop.operations):
        job, machine = job_of[sequence[at]], machine_of[sequence[at]]
        critical[at] = machines[machine] > jobs[job]
        jobs[job] = machines[machine] = (
            max(jobs[job], machines[machine]) + self.shop.duration[sequence[at]]
        )
    # From here on, the rows say whether a path waits for their last operation.
    for job in range(self.shop.jobs):
        jobs[job] = 1
    memset(machines, 0, self.shop.machines * sizeof(int64_t))
    for at in reversed(range(self.shop.operations)):
        job, machine = job_of[sequence[at]], machine_of[sequence[at]]
        is_critical = jobs[job] | machines[machine]
        waits = is_critical & critical[at]
        critical[at] = TO_NEXT * machines[machine] + FROM_PREVIOUS * waits
        jobs[job], machines[machine] = is_critical ^ waits, waits
    self.knows_critical = True


cdef void measure_slack(Swaps self) noexcept nogil:
    cdef float* jobs = self.rows
    cdef float* machines = self.rows + self.shop.jobs
    cdef const int* job_of = self.shop.job
    cdef const int* machine_of = self.shop.machine
    cdef Slack* slack
    cdef int k, operation, job, machine
    for job in range(self.shop.jobs):
        jobs[job] = self.shop.release[job]
    memset(machines, 0, self.shop.machines * sizeof(float))
    for k in range(self.shop.operations):
        operation = self.sequence[k]
        slack, job, machine = &self.batch.slack[operation], job_of[operation], machine_of[operation]
        slack.job_ready, slack.machine_ready = jobs[job], machines[machine]
        slack.duration = self.shop.duration[operation]
        jobs[job] = machines[machine] = max(slack.job_ready, slack.machine_ready) + slack.duration
    put_off_completions(self.shop, jobs)
    for machine in range(self.shop.machines):
        machines[machine] = INFINITY
    for k in reversed(range(self.shop.operations)):
        operation = self.sequence[k]
        slack, job, machine = &self.batch.slack[operation], job_of[operation], machine_of[operation]
        slack.job_needs, slack.machine_needs = jobs[job], machines[machine]
        jobs[job] = machines[machine] = min(slack.job_needs, slack.machine_needs) - slack.duration


cdef inline void put_off_completions(Shop shop, float* completions) noexcept nogil:
    """Only the makespan alone leaves most jobs room. Rounding must not look like a delay."""
    cdef bint is_makespan = shop.objectives == 1 and not shop.objective[0].is_sum
    cdef float latest = 0
    cdef int job
    if is_makespan:
        for job in range(shop.jobs):
            latest = max(latest, completions[job])
    for job in range(shop.jobs):
        completions[job] = max(latest, completions[job]) * <float>1.00001


cdef inline void restore_step(Swaps self, int at) noexcept nogil:
    cdef Step* step = &self.steps[at]
    step[0] = self.lanes.step_of[self.sequence[at]]
    step.next, self.holder[at] = step + 1, step


cdef inline void take_back_steps(Swaps self) noexcept nogil:
    cdef Step* steps = self.steps
    cdef const Swap* swap
    cdef int k
    if self.takes_idle:
        for k in range(self.laid_out):
            restore_step(self, self.batch.swaps[k].early)
            restore_step(self, self.batch.swaps[k].late)
        return
    for k in range(self.laid_out):
        swap = &self.batch.swaps[self.batch.swap_in_lane[k]]
        steps[swap.early].lanes = steps[swap.late].lanes = UINT32_MAX
        steps[swap.early].next = &steps[swap.early + 1]
        steps[swap.late].next = &steps[swap.late + 1]


cdef inline void lay_out(Swaps self) noexcept nogil:
    """In each swap's lanes, another step takes over at both of its positions."""
    cdef const Step* step_of = self.lanes.step_of
    cdef Step* steps = self.steps
    cdef Step* extra = self.extra_steps
    cdef Step** holder = self.holder
    cdef const Swap* swap
    cdef int k
    self.laid_out = self.batch.drawn if self.takes_idle else self.batch.lane_count
    if self.takes_idle:
        for k in range(self.laid_out):
            swap = &self.batch.swaps[k]
            take_over(holder[swap.early], &extra[2 * k], &step_of[swap.backward], swap.lanes)
            take_over(holder[swap.late], &extra[2 * k + 1], &step_of[swap.forward], swap.lanes)
            # The spare place after the last takes the writes of swaps that are not applied.
            holder[swap.early if swap.applied else self.shop.operations] = &extra[2 * k]
            holder[swap.late if swap.applied else self.shop.operations] = &extra[2 * k + 1]
        return
    for k in range(self.laid_out):
        swap = &self.batch.swaps[self.batch.swap_in_lane[k]]
        take_over(&steps[swap.early], &extra[2 * k], &step_of[swap.backward], 1U << k)
        take_over(&steps[swap.late], &extra[2 * k + 1], &step_of[swap.forward], 1U << k)


cdef inline void take_over(
    Step* holder, Step* extra, const Step* step, uint32_t lanes
) noexcept nogil:
    extra[0] = step[0]
    extra.lanes, extra.next = lanes, holder.next
    holder.lanes, holder.next = holder.lanes & ~lanes, extra
