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

from jsspmo._core.base.scalarization cimport cost as plain_cost
from jsspmo._core.base.scalarization cimport Steering, read_scalarization, read_steering, steer
from jsspmo._core.base.search cimport Search, goes_on
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.floor.appraisal cimport Appraisal, Stake
from jsspmo._core.floor.board cimport ALONE, FREE, Board, Placement, Score, ranked
from jsspmo._core.floor.listing cimport Listing
from jsspmo._core.floor.moves cimport KINDS, MOVE_JOBS, FloorMoves, Move
from jsspmo._core.support.rng cimport next_bits, uniform

cdef enum:
    LEAST_MOVES = 48  # in a sweep
    MOST_MOVES = 512
    MOST_DRAWS = 8  # for each of them, or a search with no moves would spin

# The price of a breach rises with each sweep that has one, and falls with each other.
cdef double PRICE_FACTOR = 1.1, MOST_PRICE = 1e4


@cython.final
cdef class FloorAnnealing(Search):
    """One chain, which goes on from run to run. Until it is aimed, it only builds its start."""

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
    cdef Steering steering
    cdef bint keeps_places, is_by_job, is_aimed, may_turn, has_news
    cdef int64_t* delays
    cdef int* sequence
    cdef int64_t* starts
    cdef double best_cost, best_breach
    cdef int* best_genes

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
        self.listing.read(order, choices, mates)
        self.best_cost = self.best_breach = INFINITY
        self.keep_genes()

    def best(self):
        """Its arguments that have since given the least breach, and then the least cost."""
        return np.array(<int[:3, :self.shop.operations]>self.best_genes)

    def follow(self, not_before, bint keeps_places=False):
        """Offers the schedule in which none starts before its tick, and takes its order.

        If it `keeps_places`, the listing gives each machine that schedule's order.
        """
        cdef const int64_t[::1] ticks = np.ascontiguousarray(not_before, dtype=np.int64)
        if ticks.shape[0] != self.shop.operations:
            raise ValueError("each operation needs a time")
        cdef int reach = self.board.reach
        self.board.reach = self.shop.operations
        with nogil:
            memcpy(self.board.not_before, &ticks[0], self.shop.operations * sizeof(int64_t))
            self.board.takes_back = False  # a plan that keeps its waits needs no help
            self.rebuild()
            self.board.takes_back = True
            if self.score.breach:
                self.rebuild()
            if keeps_places:
                self.listing.sort_in_place(self.board.placed)
            else:
                self.listing.sort_by_start(self.board.placed)
            self.listing.keep()
            self.keep_genes()
        self.board.reach = reach
        self.board.check_memory()

    def mend(self):
        """Offers the schedule in which each machine works in the listed order."""
        with nogil:
            self.board.build_in_order(self.listing.order)
            self.board.score(&self.score)
            self.offer(&self.score)
        self.board.check_memory()

    def list_by_start(self):
        """Lists the schedule of the last run by its starts, with the modes that it has."""
        self.listing.sort_by_start(self.now)
        self.listing.keep()

    def point(self):
        """The objectives of the last run's last schedule, as an archive has them."""
        cdef Point point = ranked(&self.score, self.shop.objectives)
        return np.array([point.value[k] for k in range(self.shop.objectives)])

    def usual_depth(self):
        """In that schedule, nine operations of ten passed at most so many on their machine."""
        cdef int[::1] depths = np.empty(self.shop.operations, dtype=np.intc)
        cdef int operation
        for operation in range(self.shop.operations):
            depths[operation] = self.now[operation].depth
        return int(np.sort(depths)[9 * self.shop.operations // 10])

    def aim(self, scalarization, settings):
        cdef double total = 0
        cdef int kind
        self.board.reach, self.board.thrift = settings.reach, settings.thrift
        self.board.price_of_cost = settings.price_of_cost
        self.appraisal.by = read_scalarization(scalarization)
        self.appraisal.mean_duration = settings.mean_duration
        self.appraisal.softness = settings.softness
        self.least_price = settings.least_breach_price
        self.appraisal.breach_price = max(self.appraisal.breach_price, self.least_price)
        self.temperature, self.moves.focus_chance = settings.temperature, settings.focus_chance
        self.expected_share, self.expected_share_of_maxima = settings.expected_shares
        self.allowance_for_modes, self.may_turn = settings.allowance_for_modes, settings.may_turn
        self.moves.stray_chance = settings.stray_chance
        self.steering = read_steering(settings.steered, &self.appraisal.by)
        self.keeps_places = self.shop.has_kept_order and not settings.reach
        for kind in range(KINDS):
            total += settings.odds[kind]
            self.moves.odds[kind] = total
        self.is_by_job, self.is_aimed = not self.moves.odds[MOVE_JOBS - 1], True

    def set_temperature(self, double temperature):
        self.temperature = temperature

    def reset_count(self):
        self.board.check_memory()
        self.evaluations, self.stop_requested = 0, False

    cdef void search(self) noexcept nogil:
        cdef double price
        self.rebuild()
        self.adopt()
        self.evaluations += self.allowance > 0
        while self.is_aimed and goes_on(self) and not self.board.journal.lacks_memory:
            self.evaluations += 1
            if self.steering.objective >= 0:
                self.reprice()
            if self.may_turn:
                self.turn_round()
            else:
                self.renew()
            self.sweep()
            price = self.appraisal.breach_price
            price = price * PRICE_FACTOR if self.score.breach else price / PRICE_FACTOR
            self.appraisal.breach_price = min(max(price, self.least_price), MOST_PRICE)
        if self.board.is_backward:
            self.turn_round()

    cdef void reprice(self) noexcept nogil:
        cdef double change = steer(&self.appraisal.by, self.steering, &self.score.point)
        self.cost += change * self.score.point.value[self.steering.objective]

    cdef void rebuild(self) noexcept nogil:
        self.board.build(self.listing.order)
        self.board.score(&self.score)
        self.offer(&self.score)

    cdef void adopt(self) noexcept nogil:
        """The schedule on the board becomes the current one."""
        memcpy(self.now, self.board.placed, self.shop.operations * sizeof(Placement))
        self.cost = self.appraisal.guided_cost(&self.score)
        self.note_best()

    cdef double rise_to(self, const Score* score, double cost) noexcept nogil:
        return cost - self.cost + self.appraisal.breach_price * (score.breach - self.score.breach)

    cdef double most_rise(self) noexcept nogil:
        return -self.temperature * log(uniform(&self.random))

    cdef void renew(self) noexcept nogil:
        """Puts the whole schedule on the board, listed by its starts unless that does harm."""
        cdef Score by_start
        if not self.is_by_job:
            if self.keeps_places:
                self.listing.sort_in_place(self.now)
            else:
                self.listing.sort_by_start(self.now)
            self.board.build(self.listing.order)
            self.board.score(&by_start)
            self.offer(&by_start)
            if self.rise_to(&by_start, self.appraisal.guided_cost(&by_start)) <= self.most_rise():
                self.listing.keep()
                self.score = by_start
                self.adopt()
                return
            self.listing.undo()
        self.rebuild()
        self.adopt()

    cdef void turn_round(self) noexcept nogil:
        """Packs the schedule against its other end, which never makes it longer (Valls, 2005)."""
        cdef int operation
        for operation in range(self.shop.operations):
            self.now[operation].times.start = -self.now[operation].times.end
        self.board.turn_round()
        self.listing.reverse()
        self.listing.sort_by_start(self.now)
        self.listing.keep()
        self.has_news = False
        self.rebuild()
        self.adopt()

    cdef int plan_moves(self) noexcept nogil:
        """Fills `planned` by where they begin, and returns their number."""
        cdef int count = 0, at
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
        return count

    cdef void sweep(self) noexcept nogil:
        cdef int count = self.plan_moves(), cursor = 0, at
        self.board.clear()
        for at in range(count):
            if self.has_news or not goes_on(self):
                break
            self.moves.make(&self.planned[at])
            if not self.listing.edit_count:
                continue
            self.listing.rearrange()
            while cursor < min(self.planned[at].first, self.listing.changed.first):
                cursor = self.board.advance(self.listing.order, cursor)
            if cursor > self.listing.changed.first:  # earlier moves have shifted it
                self.listing.undo()
                continue
            self.evaluations += 1
            self.board.mark()
            self.try_edit(cursor)
            self.board.rewind()

    cdef void try_edit(self, int cursor) noexcept nogil:
        cdef double most_rise = self.most_rise(), cost
        cdef int end = cursor, at, operation
        cdef Score score
        while end <= self.listing.changed.last:
            end = self.board.advance(self.listing.order, end)
        if self.is_as_before(cursor, end):
            self.keep_edit()
            return
        if not self.place_rest(cursor, end, most_rise + self.unforeseen_gain()):
            self.listing.undo()
            return
        self.board.score(&score)
        if self.board.stuck < 0:
            self.offer(&score)
        cost = self.appraisal.guided_cost(&score)
        if self.rise_to(&score, cost) > most_rise:
            self.listing.undo()
            return
        self.keep_edit()
        for at in range(self.board.change_count):
            operation = self.board.changes[at].operation
            self.now[operation] = self.board.placed[operation]
        self.score, self.cost = score, cost
        self.note_best()

    cdef double unforeseen_gain(self) noexcept nogil:
        """What the edit may gain in objectives that no delay foretells."""
        cdef int strays = 0, at
        if self.shop.moves_at < 0:
            return self.allowance_for_modes
        for at in range(self.listing.edit_count):
            strays += self.board.counter.is_astray[self.listing.edits[at].operation]
        cdef double price = self.appraisal.by.weights.value[self.shop.moves_at]
        return self.allowance_for_modes + price * strays

    cdef void keep_edit(self) noexcept nogil:
        """Step by step, a free choice is made once, which keeps later trials short and steady."""
        cdef int at, operation
        if not self.is_by_job:
            for at in range(self.listing.edit_count):
                operation = self.listing.edits[at].operation
                self.board.choice[operation] = self.board.placed[operation].mode
        self.listing.keep()

    cdef bint is_as_before(self, int first, int end) noexcept nogil:
        cdef const Placement* placed
        cdef const Placement* was
        cdef int operation
        for operation in self.listing.order[first:end]:
            placed, was = &self.board.placed[operation], &self.now[operation]
            if placed.times.end != was.times.end or placed.mode != was.mode:
                return False
            if placed.times.start != was.times.start:
                return False
        return True

    cdef bint place_rest(self, int first, int end, double most_rise) noexcept nogil:
        """Says whether it got to the last. The edited stretch is on the board, up to `end`.

        A delay is priced by the paths that the operation holds up, until the next on a path is
        placed and its own delay is known. An edited operation may no longer hold them up.
        """
        cdef const int* order = self.listing.order
        cdef const Stake* stake
        cdef double of_maxima = self.expected_share_of_maxima * self.appraisal.weight_of_maxima
        cdef double expected = 0
        cdef int64_t overrun = 0, delay, was
        cdef int edited_end = end, at = first, operation
        for operation in order[first:end]:
            delay = self.board.placed[operation].times.end - self.now[operation].times.end
            self.delays[operation] = 0 if self.listing.is_edited[operation] else delay
            expected += self.appraisal.stakes[operation].own * (delay - self.delays[operation])
        while end < self.shop.operations:
            while at < end:
                operation = order[at]
                stake = &self.appraisal.stakes[operation]
                if at >= edited_end:
                    was = self.now[operation].times.end
                    delay = self.delays[operation] = self.board.placed[operation].times.end - was
                    overrun = max(overrun, delay - max(stake.latest_end - was, 0))
                delay = self.delays[operation]
                if stake.cause >= 0 and first <= self.listing.position[stake.cause] < end:
                    delay -= self.delays[stake.cause]
                expected += stake.pressure * delay
                at += 1
            if self.expected_share * expected + of_maxima * overrun > most_rise:
                return False
            if self.stop_requested:
                return False
            end = self.board.advance(order, end)
        return True

    cdef void note_best(self) noexcept nogil:
        cdef double cost = plain_cost(&self.appraisal.by, &self.score.point, self.shop.objectives)
        if self.board.is_backward:  # only a forward schedule is kept, so it must turn at once
            self.has_news = self.archive.admits(&self.score.point)
            return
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
        if self.board.is_backward or self.board.journal.lacks_memory or score.breaks_freeze:
            return
        if not self.archive.admits(&point):
            return
        for at in range(self.shop.operations):
            self.sequence[at] = self.board.placed[self.listing.order[at]].mode
            self.starts[at] = self.board.placed[at].times.start
        self.archive.add_plan(&point, self.sequence, self.starts)
