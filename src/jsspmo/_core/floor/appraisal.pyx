"""What the schedule on a board costs, and what a delay of each of its operations would add.

A maximum and a count are flat under most moves, so a guide is added to them: the jobs near the
maximum, and the late jobs' lateness.
"""

cimport cython
from libc.math cimport exp, log

from jsspmo._core.base.scalarization cimport cost
from jsspmo._core.base.shop cimport EXCESS, IS_LATE, Objective, term
from jsspmo._core.floor.board cimport Placement, Slot
from jsspmo._core.floor.floor cimport NEVER, FloorMode, Operation

cdef double FAR_BELOW = 8  # softnesses: such a job adds nothing to a soft maximum
cdef double LATENESS_GUIDE = 0.3, LATENESS_SCALE = 15  # the most that it adds; in mean durations


@cython.final
cdef class Appraisal(Owner):
    def __cinit__(self, Board board not None):
        self.board, self.shop = board, board.shop
        self.stakes = <Stake*>self.reserve(self.shop.operations, sizeof(Stake))
        self.marginal = <double*>self.reserve(self.shop.jobs, sizeof(double))
        self.focus = <double*>self.reserve(self.shop.jobs, sizeof(double))
        self.latest = <int64_t*>self.reserve(self.shop.jobs, sizeof(int64_t))

    cdef double guided_cost(self, const Score* score) noexcept nogil:
        cdef const Objective* objective
        cdef double total = cost(&self.by, &score.point, self.shop.objectives), weight, late, soft
        cdef int k, job
        for k in range(self.shop.objectives):
            objective, weight = &self.shop.objective[k], self.by.weights.value[k]
            if objective.measure == IS_LATE:
                for job in range(self.shop.jobs):
                    late = term(objective, job, self.board.completion[job]) / objective.slope
                    soft = late / (late + LATENESS_SCALE * self.mean_duration)
                    total += LATENESS_GUIDE * weight * soft
            elif objective.measure == EXCESS and not objective.is_sum:
                soft = 0
                for job in range(self.shop.jobs):
                    soft += nearness(self, objective, job, score.point.value[k])
                total += weight * objective.slope * self.softness * log(max(soft, 1))
        return total

    cdef void trace(self, const Score* score, const int* order, const int* position) noexcept nogil:
        """Fills the stakes, from the whole schedule on the board."""
        cdef const Placement* placed = self.board.placed
        cdef Stake* stakes = self.stakes
        cdef const Operation* own
        cdef int at, operation, cause
        weigh_jobs(self, score)
        for operation in range(self.shop.operations):
            own = &self.board.operation[operation]
            stakes[operation] = Stake(
                0, 0, 0, self.latest[own.job] - own.lag, placed[operation].cause, -1, -1
            )
            if placed[operation].times.end + own.lag == self.board.completion[own.job]:
                stakes[operation].own = stakes[operation].pressure = self.marginal[own.job]
                stakes[operation].focus = self.focus[own.job]
        if score.breach:
            for at in range(self.board.floor.limited.count):
                operation = self.board.floor.limited.operations[at]
                if self.board.breach_of(operation):
                    stakes[operation].own += self.breach_price
                    stakes[operation].pressure += self.breach_price
                    stakes[operation].focus += self.breach_price
        link_machines(self)
        for at in reversed(range(self.shop.operations)):
            operation = order[at]
            bound_by_successors(self, operation, position)
            cause = stakes[operation].cause
            if cause >= 0 and position[cause] >= at:
                stakes[operation].cause = -1
            elif cause >= 0:
                stakes[cause].pressure += stakes[operation].pressure
                stakes[cause].focus += stakes[operation].focus
                if self.board.operation[cause].job != self.board.operation[operation].job:
                    limit(self, cause, operation, 0)


cdef inline double nearness(
    Appraisal self, const Objective* objective, int job, double most
) noexcept nogil:
    cdef double excess = term(objective, job, self.board.completion[job])
    cdef double below = (most - excess) / (objective.slope * self.softness)
    return exp(-below) if excess and below < FAR_BELOW else 0


cdef void weigh_jobs(Appraisal self, const Score* score) noexcept nogil:
    cdef const Objective* objective
    cdef double weight, excess, near, soft
    cdef bint is_overdue
    cdef int k, job
    for job in range(self.shop.jobs):
        self.focus[job], self.latest[job] = 0, NEVER
        is_overdue = self.board.completion[job] > self.board.floor.deadline[job]
        self.marginal[job] = self.breach_price * is_overdue
    self.weight_of_maxima = 0
    for k in range(self.shop.objectives):
        objective, weight = &self.shop.objective[k], self.by.weights.value[k]
        if objective.measure > IS_LATE:
            continue
        soft = 0
        if not objective.is_sum:
            self.weight_of_maxima += weight * objective.slope
            for job in range(self.shop.jobs):
                soft += nearness(self, objective, job, score.point.value[k])
        for job in range(self.shop.jobs):
            excess = term(objective, job, self.board.completion[job])
            if objective.measure == IS_LATE and excess:
                self.focus[job] += weight / (excess / objective.slope + self.mean_duration)
            elif objective.is_sum and excess:
                self.marginal[job] += weight * objective.slope * objective.weight[job]
            elif not objective.is_sum and objective.weight[job]:
                near = nearness(self, objective, job, score.point.value[k])
                self.focus[job] += weight * objective.slope * near / max(soft, 1)
                self.latest[job] = <int64_t>min(
                    self.latest[job], (score.point.value[k] + objective.date[job]) / objective.slope
                )
    for job in range(self.shop.jobs):
        self.focus[job] += self.marginal[job]


cdef void link_machines(Appraisal self) noexcept nogil:
    """A load stands in the links as its longest operation."""
    cdef const Slot* slots
    cdef int machine, at, operation, previous
    for machine in range(self.shop.machines):
        slots, previous = <Slot*>self.board.tracks[machine].entries, -1
        for at in range(self.board.tracks[machine].extent.count):
            operation = self.board.mode[slots[at].mode].operation
            self.stakes[operation].previous = previous
            if previous >= 0:
                self.stakes[previous].next = operation
            previous = operation


cdef inline void limit(Appraisal self, int operation, int successor, int64_t idle) noexcept nogil:
    """It may end later by the idle time before its successor, and by that one's own slack."""
    cdef const Placement* placed = self.board.placed
    cdef int64_t slack = self.stakes[successor].latest_end - placed[successor].times.end
    self.stakes[operation].latest_end = min(
        self.stakes[operation].latest_end, placed[operation].times.end + max(idle, 0) + slack
    )


cdef inline void bound_by_successors(
    Appraisal self, int operation, const int* position
) noexcept nogil:
    cdef const Placement* placed = self.board.placed
    cdef const int* first = &self.board.arcs.first_successor[operation]
    cdef const FloorMode* mode = &self.board.mode[placed[operation].mode]
    cdef int after = self.stakes[operation].next, at
    cdef int64_t setup, idle
    if after >= 0 and position[after] > position[operation]:
        setup = self.board.machines.setup[mode.row + self.board.mode[placed[after].mode].column]
        idle = placed[after].times.start - placed[operation].times.end
        limit(self, operation, after, idle - setup)
    for at in range(first[0], first[1]):
        after = self.board.arcs.successor[at]
        limit(self, operation, after, placed[after].times.start - placed[operation].ready)
    if self.board.operation[operation].tie_first < operation:
        return
    # The steps that are tied to it cannot be late without it.
    after = operation + 1
    while after < self.shop.operations and self.board.operation[after].tie_first == operation:
        idle = placed[after].times.start - placed[after - 1].times.end
        limit(self, after, after - 1, min(self.board.operation[after].max_wait, NEVER // 4) - idle)
        after += 1
