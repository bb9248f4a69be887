"""One round of `solve` on a plant: annealing on a scalarized cost, by moves on critical paths.

Each move is first estimated from the operations near it, and from prices for the rest. Only one
that passes is timed in full.
"""

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from jsspmo._core.base.archive cimport Archive
from jsspmo._core.base.builder cimport read_sequence, sequence_of
from jsspmo._core.base.scalarization cimport Steering, read_steering, steer
from jsspmo._core.base.search cimport Search, goes_on
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.plant.moves cimport PlantMoves
from jsspmo._core.plant.prices cimport set_prices
from jsspmo._core.plant.tally cimport Tally
from jsspmo._core.plant.timeline cimport PlantTimeline
from jsspmo._core.support.rng cimport below, next_bits, uniform

cdef enum:
    MOST_DRAWS = 8  # for one evaluation, or a search with no moves would spin
    # A trace of the whole schedule waits until the trials have timed so many times its operations,
    # and an offer half as long. In a large shop it also empties the cache.
    FEWEST_SWEEPS = 16
    MOST_SWEEPS = 64
    OPERATIONS_PER_SWEEP = 300
    STEPS_BETWEEN_PRICES = 256
    NEARBY = 300  # operations, among which a move is drawn
    FREE_OFFERS = 100_000  # operations


cdef struct Screen:
    # See `Screening` in the solver's settings.
    int estimate_hops, hops, most_changes
    double gain_share, delay_share, softness


@cython.final
cdef class PlantAnnealing(Search):
    """It must be aimed first, and then goes on from run to run."""

    cdef PlantTimeline timeline
    cdef PlantMoves moves
    cdef Tally tally
    cdef Archive known
    cdef double hottest, coldest, best_cost, critical_chance
    cdef double stray_chance, phase
    cdef Steering steering
    cdef Screen screen
    cdef Point best_point
    cdef bint has_begun, best_is_current
    cdef int64_t credit, work, work_between_traces, steps
    cdef int* best_sequence
    cdef int* spare
    cdef int* critical
    cdef int critical_count

    @staticmethod
    def supports(rules):
        return True  # it follows the arcs, and takes all times from `place_activity`

    def __cinit__(self, Shop shop, seed):
        self.timeline = PlantTimeline(shop)
        sweeps = min(max(shop.operations // OPERATIONS_PER_SWEEP, FEWEST_SWEEPS), MOST_SWEEPS)
        self.work_between_traces = <int64_t>sweeps * shop.operations
        self.best_sequence = self.integers(shop.operations)
        self.spare, self.critical = self.integers(shop.operations), self.integers(shop.operations)

    def aim(self, start, scalarization, Archive known not None, settings):
        """Its next run begins with that sequence. Its archive will take what `known` lacks."""
        self.tally = Tally(
            self.timeline, scalarization, settings.mean_duration, settings.guide_weight
        )
        self.moves = PlantMoves(self.timeline, self.tally.order, next_bits(&self.random), settings)
        self.steering = read_steering(settings.steered, &self.tally.scalarization)
        self.critical_chance, self.stray_chance = settings.critical_chance, settings.stray_chance
        self.screen = settings.screening._asdict()
        self.known = Archive(self.shop, known.capacity)
        self.known.size = known.size  # only its points are read
        memcpy(self.known.points, known.points, known.size * sizeof(Point))
        read_sequence(self.shop, start, self.best_sequence)
        self.credit, self.has_begun = FREE_OFFERS, False

    def set_temperature(self, double first, last=None):
        """Over each run's allowance, it falls to `last`."""
        self.hottest, self.coldest = first, first if last is None else last

    def reset_count(self):
        self.evaluations, self.stop_requested = 0, False

    def best(self):
        """The sequence with the least cost."""
        return sequence_of(self.shop, self.best_sequence)

    cdef void search(self) noexcept nogil:
        cdef double temperature = self.hottest, progress, most_rise
        if self.tally is None:
            return
        if not self.has_begun:
            self.begin()
        while goes_on(self):
            self.evaluations += 1
            if self.work > self.work_between_traces:
                self.work = 0
                progress = <double>self.evaluations / self.allowance
                temperature = self.hottest + (self.coldest - self.hottest) * progress
                self.trace()
            self.steps += 1
            if self.steering.objective >= 0 and not self.steps % STEPS_BETWEEN_PRICES:
                self.reprice()
            self.work += 8
            if not self.draw():
                continue
            most_rise = -temperature * log(1 - uniform(&self.random))
            if self.is_promising(most_rise):
                self.try_move(most_rise)
        self.trace()
        self.leave_best()
        self.offer(self.best_sequence)

    cdef void begin(self) noexcept nogil:
        self.has_begun, self.work, self.phase = True, 0, uniform(&self.random)
        self.timeline.reset(self.best_sequence)
        self.evaluations += self.allowance > 0
        self.best_cost = INFINITY
        self.trace()
        self.offer(self.timeline.sequence)

    cdef void reprice(self) noexcept nogil:
        cdef const Point* now = &self.tally.now.point
        cdef double change = steer(&self.tally.scalarization, self.steering, now)
        self.tally.now.cost += change * now.value[self.steering.objective]
        self.best_cost += change * self.best_point.value[self.steering.objective]

    cdef bint draw(self) noexcept nogil:
        cdef int operation
        for _ in range(MOST_DRAWS):
            if self.stray_chance and self.tally.order.counter.stray_count and (
                uniform(&self.random) < self.stray_chance
            ):
                operation = below(&self.random, self.tally.order.counter.stray_count)
                operation = self.tally.order.counter.strays[operation]
            elif self.critical_count and uniform(&self.random) < self.critical_chance:
                operation = self.critical[self.swept(self.critical_count)]
            else:
                operation = self.shop.operations - 1 - self.swept(self.shop.operations)
                operation = self.timeline.order[operation]
            if self.moves.draw(operation):
                return True
        return False

    cdef int swept(self, int count) noexcept nogil:
        """An index into so many, by falling time.

        In a large shop the draws pass through once between traces, so that what trials need is in
        the cache. They go backwards, or they would take credit for the gains that others have left.
        """
        cdef double along = <double>self.work / self.work_between_traces
        along += self.phase + uniform(&self.random) * min(<double>NEARBY / self.shop.operations, 1)
        return <int>(<int64_t>(along * count) % count)

    cdef bint time_trial(self, int hops, bint prices_delays) noexcept nogil:
        cdef bint is_timed = self.timeline.try_relocations(
            hops, prices_delays, self.screen.most_changes
        )
        self.work += self.timeline.change_count
        self.credit += self.timeline.change_count
        return is_timed

    cdef double rise(self) noexcept nogil:
        return (
            self.tally.rise()
            + self.screen.delay_share * self.timeline.delays_left
            - self.screen.gain_share * self.timeline.gains_left
        )

    cdef bint is_promising(self, double most_rise) noexcept nogil:
        cdef bint passes = self.time_trial(self.screen.estimate_hops, True)
        if self.shop.has_kept_order:
            passes = passes and self.tally.order.count_trial()
        passes = passes and self.rise() <= most_rise
        self.timeline.undo()
        return passes

    cdef void try_move(self, double most_rise) noexcept nogil:
        if not self.time_trial(self.screen.hops, False):
            self.timeline.undo()
        elif self.rise() <= most_rise:
            self.accept()
        else:
            self.archive_trial()
            self.timeline.undo()

    cdef void accept(self) noexcept nogil:
        if self.tally.trial.cost < self.best_cost:
            # While the search is still gaining, what it passes is soon dominated.
            self.best_cost, self.best_is_current = self.tally.trial.cost, True
            self.best_point = self.tally.trial.point
            if self.shop.operations < 100 or self.shop.moves_at >= 0:
                self.archive_trial()
        else:
            if self.tally.trial.cost > self.best_cost:
                self.leave_best()
            self.archive_trial()
        self.timeline.keep()
        if self.shop.has_kept_order:
            self.tally.order.keep()
        self.tally.now = self.tally.trial

    cdef void leave_best(self) noexcept nogil:
        if self.best_is_current:
            memcpy(self.best_sequence, self.timeline.sequence, self.shop.operations * sizeof(int))
            self.best_is_current = False

    cdef void archive_trial(self) noexcept nogil:
        cdef const Point* point = &self.tally.trial.point
        if self.credit > 0 and self.known.admits(point) and self.archive.admits(point):
            self.credit -= self.work_between_traces // 2
            self.timeline.write_trial(self.spare)
            self.offer(self.spare)

    cdef void offer(self, const int* sequence) noexcept nogil:
        """Built anew, since sums that are kept up to date may round otherwise."""
        cdef Point point
        self.builder.build(sequence, &point, NULL)
        self.archive.offer(&point, sequence)

    cdef void trace(self) noexcept nogil:
        """Collects the gains that trials have left, and follows the critical paths anew."""
        self.timeline.retime()
        self.timeline.sort()
        self.tally.recount()
        if self.tally.now.cost < self.best_cost:
            self.best_cost, self.best_is_current = self.tally.now.cost, True
            self.best_point = self.tally.now.point
        self.critical_count = set_prices(
            self.tally, self.screen.softness, &self.random, self.spare, self.critical
        )
