"""A plant timeline's objectives and cost, kept up to date from what each trial changed.

A count of late jobs is flat under most moves, so the annealing also lowers a guide: their lateness,
of which each job adds less and less.
"""

cimport cython

from jsspmo._core.base.scalarization cimport cost, read_scalarization
from jsspmo._core.base.shop cimport IS_LATE, Objective, measured, term


@cython.final
cdef class Tally(Owner):
    """`duration` is the steps' mean, in ticks."""

    def __cinit__(self, PlantTimeline timeline not None, scalarization, duration, guide_weight):
        self.timeline, self.shop = timeline, timeline.shop
        self.scalarization = read_scalarization(scalarization)
        self.slight_lateness, self.guide_weight = 1.5 * max(duration, 1), guide_weight
        if self.shop.has_kept_order:
            self.order = Order(timeline)

    cdef void recount(self) noexcept nogil:
        cdef const Objective* objective
        cdef int k, job
        self.shop.score(self.timeline.completion, &self.now.point)
        self.shop.score_machines(self.timeline.total_setup, self.timeline.load, &self.now.point)
        if self.shop.has_kept_order:
            self.order.recount()
        if self.shop.moves_at >= 0:
            self.now.point.value[self.shop.moves_at] += self.order.moved
        self.now.cost = cost(&self.scalarization, &self.now.point, self.shop.objectives)
        self.now.guide = 0
        for k in range(self.shop.objectives):
            objective = &self.shop.objective[k]
            if objective.measure != IS_LATE:
                continue
            for job in range(self.shop.jobs):
                self.now.guide += guide(
                    self, k, term(objective, job, self.timeline.completion[job])
                )

    cdef double rise(self) noexcept nogil:
        """Fills `trial`, and returns how much more its cost and guide are."""
        cdef const Objective* objective
        cdef double was, now, total, most
        cdef int k, at, job
        cdef bint has_fallen
        self.trial = self.now
        for k in range(self.shop.objectives):
            objective, has_fallen = &self.shop.objective[k], False
            if objective.measure > IS_LATE:
                continue
            total = most = self.now.point.value[k]
            for at in range(self.timeline.finished_count):
                job = self.timeline.activities[self.timeline.finished[at].operation].job
                was = term(objective, job, <double>self.timeline.finished[at].was.ready)
                now = term(objective, job, <double>self.timeline.completion[job])
                if objective.measure == IS_LATE:
                    total += <int>(now > 0) - <int>(was > 0)
                    self.trial.guide += guide(self, k, now) - guide(self, k, was)
                elif objective.is_sum:
                    total += now - was
                else:
                    has_fallen |= was == most and now < was
                    total = max(total, now)
            if has_fallen and total == most:
                total = objective.base
                for job in range(self.shop.jobs):
                    total = max(
                        total, measured(objective, job, <double>self.timeline.completion[job])
                    )
            self.trial.point.value[k] = total
        if self.shop.has_machine_objectives:
            self.shop.score_machines(
                self.timeline.total_setup, self.timeline.load, &self.trial.point
            )
        if self.shop.moves_at >= 0:
            self.trial.point.value[self.shop.moves_at] += self.order.added
        self.trial.cost = cost(&self.scalarization, &self.trial.point, self.shop.objectives)
        return (self.trial.cost - self.now.cost) + (self.trial.guide - self.now.guide)

    cdef double marginal(self, int job) noexcept nogil:
        """About what it would gain if the job ended a tick sooner."""
        cdef const Objective* objective
        cdef double total = 0, excess, weight
        cdef int k
        for k in range(self.shop.objectives):
            objective = &self.shop.objective[k]
            excess = term(objective, job, <double>self.timeline.completion[job])
            if objective.measure > IS_LATE or not excess:
                continue
            weight = self.scalarization.weights.value[k]
            if objective.measure == IS_LATE:
                total += weight / (excess / objective.slope + self.slight_lateness)
            elif objective.is_sum or excess == self.now.point.value[k]:
                total += weight * objective.slope * objective.weight[job]
        return total


cdef inline double guide(Tally self, int k, double lateness) noexcept nogil:
    cdef double weight = self.guide_weight * self.scalarization.weights.value[k]
    return weight * lateness / (lateness + 10 * self.slight_lateness * self.shop.objective[k].slope)
