"""`solve` on a floor: annealing on the listing, with the board placing each trial.

A sweep draws its moves at once and tries them from the front of the listing to its end, so that
what lies before a move is already on the board. A trial ends early when nothing has changed, or
when the delays so far are expected to cost more than the temperature allows.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from jsspmo._core.base.scalarization cimport read_scalarization
from jsspmo._core.base.search cimport Search, goes_on
from jsspmo._core.base.shop cimport COST, Point, Shop
from jsspmo._core.floor.appraisal cimport Appraisal, Stake
from jsspmo._core.floor.board cimport ALONE, FREE, Board, Placement, Score, ranked
from jsspmo._core.floor.floor cimport NEVER
from jsspmo._core.floor.listing cimport Listing
from jsspmo._core.floor.moves cimport KINDS, MOVE_JOBS, FloorMoves, Move
from jsspmo._core.support.rng cimport next_bits, uniform

cdef enum:
    LEAST_MOVES = 48  # in a sweep
    MOST_MOVES = 512
    MOST_DRAWS = 8  # for each of them, or a search with no moves would spin

# The outcomes of a trial.
cdef enum:
    SAME = 0
    GIVEN_UP = 1
    WHOLE = 2

# The price of a breach rises with each sweep that has one, and falls with each other.
cdef double PRICE_FACTOR = 1.1, MOST_PRICE = 1e4


@cython.final
cdef class FloorAnnealing(Search):
    """One chain, which goes on from run to run. It needs a start, and `aim` before a run."""

    cdef Board board
    cdef Listing listing
    cdef Appraisal appraisal
    cdef FloorMoves moves
    cdef Move planned[MOST_MOVES]
    cdef Placement* now
    cdef Score score
    cdef double cost, temperature, least_price
    cdef double expected_share, expected_share_of_maxima, allowance_for_modes
    cdef int sweep_length
    cdef bint is_by_job
    cdef int64_t* delays
    cdef int* sequence
    cdef int64_t* starts
    cdef readonly double best_cost, best_breach
    cdef int* best_genes
    cdef readonly int64_t work
    cdef public object stats
    cdef int64_t st[KINDS][8]

    @staticmethod
    def supports(rules):
        return True

    def __cinit__(self, Shop shop, seed):
        if not shop.is_floor:
            raise ValueError("the shop has no floor's arrays")
        cdef int count = shop.operations
        self.board = self.builder.board
        self.listing, self.appraisal = Listing(self.board), Appraisal(self.board)
        self.moves = FloorMoves(self.listing, self.appraisal, next_bits(&self.random))
        self.now = <Placement*>self.reserve(count, sizeof(Placement))
        self.delays = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.starts = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.sequence, self.best_genes = self.integers(count), self.integers(3 * count)
        self.sweep_length = min(max(2 * count // 5, LEAST_MOVES), MOST_MOVES)
        self.start_from(np.arange(count))

    def start_from(self, order, choices=FREE, mates=ALONE):
        """An order of the operations, in which each is put off until its inputs are listed."""
        cdef int count = self.shop.operations, at
        cdef const int[:, ::1] genes = np.array(np.broadcast_arrays(order, choices, mates), np.intc)
        if genes.shape[1] != count or not (np.sort(order) == np.arange(count)).all():
            raise ValueError("an order must have each operation once")
        cdef const int* first = self.shop.plant.first_mode
        for at in range(count):
            if genes[1, at] != FREE and not first[at] <= genes[1, at] < first[at + 1]:
                raise ValueError("an operation was given another's mode")
            self.board.choice[at], self.board.mate[at] = genes[1, at], genes[2, at]
            self.board.not_before[at] = 0
        self.listing.set_order(&genes[0, 0])
        self.best_cost = self.best_breach = INFINITY
        self.keep_genes()

    def best(self):
        """The arguments of `start_from` that gave the least breach, and then the least cost."""
        return np.array(<int[:3, :self.shop.operations]>self.best_genes)

    def follow(self, not_before):
        """Offers the schedule in which none starts before its tick, and takes its order."""
        cdef const int64_t[::1] ticks = np.ascontiguousarray(not_before, dtype=np.int64)
        if ticks.shape[0] != self.shop.operations:
            raise ValueError("each operation needs a time")
        cdef int reach = self.board.reach
        self.board.reach = self.shop.operations
        with nogil:
            memcpy(self.board.not_before, &ticks[0], self.shop.operations * sizeof(int64_t))
            self.board.build(self.listing.order)
            self.board.score(&self.score)
            self.offer(&self.score)
            self.listing.sort_by_start(self.board.placed)
            self.listing.keep()
            self.keep_genes()
        self.board.reach = reach
        self.board.check_memory()

    def list_by_start(self):
        """Lists the schedule of the last run by its starts, with the modes that it has."""
        self.listing.sort_by_start(self.now)
        self.listing.keep()

    def point(self):
        """The objectives of the last run's last schedule, as an archive has them."""
        cdef Point point = ranked(&self.score, self.shop.objectives)
        return np.array([point.value[k] for k in range(self.shop.objectives)])

    def aim(self, scalarization, settings):
        """With other weights, the best so far is forgotten."""
        cdef Point weights = self.appraisal.by.weights
        cdef double total = 0
        cdef int k
        self.appraisal.by = read_scalarization(scalarization)
        self.board.price_of_cost = settings.price_of_cost
        for k in range(self.shop.objectives):
            if weights.value[k] != self.appraisal.by.weights.value[k]:
                self.best_cost = self.best_breach = INFINITY
        self.appraisal.mean_duration, self.appraisal.softness = settings.mean_duration, settings.softness
        self.least_price = settings.least_breach_price
        self.appraisal.breach_price = max(self.appraisal.breach_price, self.least_price)
        self.board.reach, self.board.thrift = settings.reach, settings.thrift
        self.temperature = settings.temperature
        self.expected_share, self.expected_share_of_maxima = settings.expected_shares
        self.allowance_for_modes = settings.allowance_for_modes
        self.moves.focus_chance = settings.focus_chance
        for k in range(KINDS):
            total += settings.odds[k]
            self.moves.odds[k] = total
        self.is_by_job = not self.moves.odds[MOVE_JOBS - 1]

    def reset_count(self):
        self.board.check_memory()
        self.evaluations, self.stop_requested = 0, False

    def statistics(self):
        return np.array(self.st), self.board.fits, self.cost, self.appraisal.breach_price

    def usual_depth(self):
        """In that schedule, nine operations of ten went before at most so many of their machine's."""
        cdef int[::1] depths = np.empty(self.shop.operations, dtype=np.intc)
        cdef int operation
        for operation in range(self.shop.operations):
            depths[operation] = self.now[operation].depth
        return int(np.sort(depths)[9 * self.shop.operations // 10])

    cdef void search(self) noexcept nogil:
        self.rebuild()
        self.adopt()
        self.evaluations += self.allowance > 0
        while goes_on(self) and not self.board.journal.lacks_memory:
            self.renew()
            self.sweep()
            if self.score.breach:
                self.appraisal.breach_price = min(self.appraisal.breach_price * PRICE_FACTOR, MOST_PRICE)
            else:
                self.appraisal.breach_price = max(self.appraisal.breach_price / PRICE_FACTOR, self.least_price)

    cdef void rebuild(self) noexcept nogil:
        self.board.build(self.listing.order)
        self.board.score(&self.score)
        self.offer(&self.score)

    cdef void adopt(self) noexcept nogil:
        memcpy(self.now, self.board.placed, self.shop.operations * sizeof(Placement))
        self.cost = self.appraisal.cost_of(&self.score) + self.appraisal.guide(&self.score)
        self.note_best()

    cdef double rise_to(self, const Score* score, double cost) noexcept nogil:
        return cost - self.cost + self.appraisal.breach_price * (score.breach - self.score.breach)

    cdef double most_rise(self) noexcept nogil:
        return -self.temperature * log(uniform(&self.random))

    cdef void renew(self) noexcept nogil:
        """Puts the whole schedule on the board, listed by its starts unless that does harm."""
        cdef Score was = self.score, sorted
        cdef double cost
        self.evaluations += 1
        if not self.is_by_job:
            self.listing.sort_by_start(self.now)
            self.rebuild()
            sorted, self.score = self.score, was
            cost = self.appraisal.cost_of(&sorted) + self.appraisal.guide(&sorted)
            self.st[10][0] += 1
            if self.rise_to(&sorted, cost) <= self.most_rise():
                self.st[10][3] += 1
                self.listing.keep()
                self.score = sorted
                self.adopt()
                return
            self.listing.undo()
        self.rebuild()
        self.adopt()

    cdef void sweep(self) noexcept nogil:
        cdef int count = 0, cursor = 0, at
        cdef Move move
        self.appraisal.trace(&self.score, self.listing.order, self.listing.position)
        self.moves.prepare()
        for _ in range(MOST_DRAWS * self.sweep_length):
            if count < self.sweep_length and self.moves.draw(&move):
                at, count = count, count + 1
                while at and self.planned[at - 1].first > move.first:
                    self.planned[at] = self.planned[at - 1]
                    at -= 1
                self.planned[at] = move
        self.board.clear()
        for at in range(count):
            if not goes_on(self):
                break
            self.moves.make(&self.planned[at])
            if not self.listing.edit_count:
                continue
            self.listing.rearrange()
            if self.listing.changed.first < cursor:
                self.st[self.planned[at].kind][6] += 1
                self.listing.undo()
                continue
            while cursor < min(self.planned[at].first, self.listing.changed.first):
                cursor = self.advance_to(cursor)
            if cursor > self.listing.changed.first:
                self.listing.undo()
                continue
            self.evaluations += 1
            self.try_edit(cursor, self.planned[at].kind)

    cdef int advance_to(self, int cursor) noexcept nogil:
        return self.board.advance(self.listing.order, cursor)

    cdef void try_edit(self, int cursor, int kind) noexcept nogil:
        cdef double most_rise = self.most_rise(), cost = 0, rise
        cdef Score score
        cdef int at, operation
        cdef int64_t fits = self.board.fits
        self.board.mark()
        cdef int outcome = self.place_rest(cursor, most_rise)
        cdef bint is_kept = outcome == SAME
        self.st[kind][0] += 1
        self.st[kind][5] += self.board.fits - fits
        self.st[kind][1] += outcome == SAME
        self.st[kind][2] += outcome == WHOLE
        if outcome == WHOLE:
            self.board.score(&score)
            cost = self.appraisal.cost_of(&score) + self.appraisal.guide(&score)
            rise = self.rise_to(&score, cost)
            is_kept = rise <= most_rise
            self.st[kind][3] += is_kept
            self.st[kind][4] += rise < 0
            if self.board.stuck < 0:
                self.offer(&score)
        if is_kept:
            for at in range(self.listing.edit_count if not self.is_by_job else 0):
                operation = self.listing.edits[at].operation
                self.board.choice[operation] = self.board.placed[operation].mode
            self.listing.keep()
        else:
            self.listing.undo()
        if is_kept and outcome == WHOLE:
            for at in range(self.board.change_count):
                operation = self.board.changes[at].operation
                self.now[operation] = self.board.placed[operation]
            self.score, self.cost = score, cost
            self.note_best()
        self.board.rewind()

    cdef int place_rest(self, int cursor, double most_rise) noexcept nogil:
        cdef const int* order = self.listing.order
        cdef const Placement* placed = self.board.placed
        cdef const Stake* stakes = self.appraisal.stakes
        cdef const Stake* stake
        cdef int at = cursor, end = cursor, first = cursor, operation
        cdef bint has_changed = False
        cdef double expected = 0, of_maxima = self.expected_share_of_maxima * self.appraisal.weight_of_maxima
        cdef int64_t overrun = 0, delay
        cdef int last = self.listing.changed.last
        while end <= last:
            end = self.board.advance(order, end)
        for at in range(first, end):
            operation = order[at]
            delay = placed[operation].times.end - self.now[operation].times.end
            has_changed |= delay != 0 or placed[operation].mode != self.now[operation].mode or (
                placed[operation].times.start != self.now[operation].times.start
            )
            self.delays[operation] = 0 if self.listing.is_edited[operation] else delay
            expected += stakes[operation].own * (delay - self.delays[operation])
        if not has_changed:
            return SAME
        most_rise += self.allowance_for_modes
        at = first
        while True:
            while at < end:
                operation = order[at]
                stake = &stakes[operation]
                if at > last:
                    self.delays[operation] = placed[operation].times.end - self.now[operation].times.end
                    overrun = max(overrun, placed[operation].times.end - stake.latest_end)
                delay = self.delays[operation]
                if stake.cause >= 0 and first <= self.listing.position[stake.cause] < end:
                    delay -= self.delays[stake.cause]
                expected += stake.pressure * delay
                at += 1
            if end == self.shop.operations:
                return WHOLE
            if self.expected_share * expected + of_maxima * overrun > most_rise or self.stop_requested:
                return GIVEN_UP
            end = self.board.advance(order, end)

    cdef void note_best(self) noexcept nogil:
        cdef double cost = self.appraisal.cost_of(&self.score)
        if self.score.breach < self.best_breach or (
            self.score.breach == self.best_breach and cost < self.best_cost
        ):
            self.best_breach, self.best_cost = self.score.breach, cost
            self.keep_genes()

    cdef void keep_genes(self) noexcept nogil:
        cdef int count = self.shop.operations
        memcpy(self.best_genes, self.listing.order, count * sizeof(int))
        memcpy(self.best_genes + count, self.board.choice, count * sizeof(int))
        memcpy(self.best_genes + 2 * count, self.board.mate, count * sizeof(int))

    cdef void offer(self, const Score* score) noexcept nogil:
        """The whole schedule on the board."""
        cdef Point point = ranked(score, self.shop.objectives)
        cdef int at
        if self.board.journal.lacks_memory or not self.archive.admits(&point):
            return
        for at in range(self.shop.operations):
            self.sequence[at] = self.board.placed[self.listing.order[at]].mode
            self.starts[at] = self.board.placed[at].times.start
        self.archive.add_plan(&point, self.sequence, self.starts)
