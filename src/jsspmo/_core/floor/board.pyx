"""A planning board: a floor's operations are placed in turn, each into the first gap that fits.

This is the serial schedule generation scheme of project scheduling (Kolisch, 1996). What it builds
keeps every rule but deadlines, pins, longest waits and the ban on pauses, whose breaches it counts.

An operation looks for a gap among the last `reach` of its machine's slots. Those that follow each
other in the order and have the same `mate` wait for each other, so as to become one load.
"""

import numpy as np

cimport cython
from libc.stdlib cimport free
from libc.string cimport memset

from jsspmo._core.base.shop cimport COST
from jsspmo._core.floor.booking cimport commit, note_change, record, slot_of, take_back, take_needs
from jsspmo._core.floor.fitting cimport Fit, Window, choose_fit, start_for_pallets, window_of
from jsspmo._core.floor.floor cimport BATCH, NEVER
from jsspmo._core.floor.profile cimport Segment, begin_profile
from jsspmo._core.floor.ties cimport (
    fit_for_chain,
    keeps_waits,
    latest_start,
    place_tied,
    put_off_for_waits,
)
from jsspmo._core.floor.timing cimport timed
from jsspmo._core.floor.track cimport grow, set_mark, undo_tracks

# No value of a plan that keeps every rule is as large.
INFEASIBLE = 1e30
MOST_REACH = 64  # so that placing an operation costs no more in a larger shop

cdef enum:
    # In a plan that keeps its order, each wait that is mended may break later ones.
    MOST_BUILDS = 1000
    MOST_PLACINGS = 4_000_000


def unranked(points):
    """About the plain values of an archive's points, also of those that `ranked` has made worse."""
    share = np.minimum(points / INFEASIBLE % 1, 0.49)
    return np.where(points < INFEASIBLE, points, np.rint(1e9 * share / (0.5 - share)))


@cython.final
cdef class Board(Owner):
    def __cinit__(self, Shop shop not None):
        cdef int count = shop.operations, at
        self.shop, self.floor = shop, shop.floor
        self.mode, self.operation = shop.floor.mode, shop.floor.operation
        self.arcs, self.machines = shop.plant.arcs, shop.plant.resources
        cdef int tracks = shop.machines + shop.floor.resources
        self.tracks = <Track*>self.integers(tracks * sizeof(Track) // sizeof(int))
        self.track_count, self.profiles = tracks, self.tracks + shop.machines
        self.journal.touched = <Track**>self.reserve(tracks, sizeof(Track*))
        for at in range(tracks):
            self.tracks[at].entry_size = sizeof(Slot) if at < shop.machines else sizeof(Segment)
            if at >= shop.machines and not grow(&self.journal, &self.tracks[at]):
                raise MemoryError
        self.placed = <Placement*>self.integers(count * sizeof(Placement) // sizeof(int))
        self.changes = <Change*>self.reserve(count, sizeof(Change))
        self.choice, self.mate = self.integers(count), self.integers(count)
        for at in range(count):
            self.choice[at], self.mate[at] = FREE, ALONE
        self.not_before = <int64_t*>self.integers(2 * count)
        self.least_end = <int64_t*>self.integers(2 * count)
        self.is_pending, self.is_loose = self.integers(count), self.integers(count)
        self.completion = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        self.load = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))
        self.reach, self.takes_back = MOST_REACH, True
        if shop.has_kept_order:
            self.counter = MoveCounter(shop.kept)

    def __dealloc__(self):
        cdef int at
        for at in range(self.track_count):
            free(self.tracks[at].entries)
            free(self.tracks[at].saved)

    cdef void clear(self) noexcept nogil:
        """Leaves only what is held."""
        cdef const Operation* own
        cdef Fit held
        cdef int at
        for at in range(self.shop.machines):
            self.tracks[at].extent.count = 0
        for at in range(self.floor.resources):
            begin_profile(&self.profiles[at], &self.floor.staffing[at])
        for at in range(self.shop.operations):
            self.placed[at].state = OPEN
        self.frontier = 0
        self.mark()
        for at in range(self.floor.held.count):
            own = &self.operation[self.floor.held.operations[at]]
            held.mode, held.cause = own.modes[0], -1
            held.times = timed(&self.mode[held.mode], own.held_start)
            held.times.start, held.times.end = own.held_start, own.held_end
            record(self, &held, PLACED)
            take_needs(self, &self.mode[held.mode], &held.times, 1)
        self.stuck = -1
        self.mark()

    cdef void turn_round(self) noexcept nogil:
        """Reverses the arcs, which plans from the end on a floor that has no other rule of time."""
        cdef Arcs* arcs = &self.arcs
        arcs.first_predecessor, arcs.first_successor = arcs.first_successor, arcs.first_predecessor
        arcs.predecessor, arcs.successor = arcs.successor, arcs.predecessor
        self.is_backward = not self.is_backward

    cdef void mark(self) noexcept nogil:
        """From here on, `changes` lists the operations that are placed or moved."""
        set_mark(&self.journal)
        self.change_count = 0
        self.marked_frontier, self.marked_stuck = self.frontier, self.stuck

    cdef void rewind(self) noexcept nogil:
        cdef int at
        for at in range(self.change_count):
            self.placed[self.changes[at].operation] = self.changes[at].was
        self.change_count, self.frontier, self.stuck = 0, self.marked_frontier, self.marked_stuck
        undo_tracks(&self.journal)

    cdef int advance(self, const int* order, int position) noexcept nogil:
        """Places the next of `order`, with its mates, and returns the position after them."""
        if not position:
            reserve_pins(self)
        if self.mate[order[position]] == ALONE:
            place(self, order[position], 0)
            return position + 1
        return place_load(self, order, position, self.shop.operations)

    cdef void place_together(self, const int* order, int first, int end) noexcept nogil:
        """As `advance`, where the order ends with one operation or load, from `first` to `end`."""
        if not first:
            reserve_pins(self)
        place_load(self, order, first, end)

    cdef void build(self, const int* order) noexcept nogil:
        """The whole schedule. A pin that is stuck before its inputs loses its reservation."""
        cdef int position
        while True:
            self.clear()
            position = 0
            while position < self.shop.operations:
                position = self.advance(order, position)
            if self.stuck < 0:
                break
            self.is_loose[self.stuck] = True
        for position in range(self.floor.pinned.count):
            self.is_loose[self.floor.pinned.operations[position]] = False

    cdef void build_in_order(self, const int* order) noexcept nogil:
        """With each machine's operations in this order. It raises `not_before` for the waits."""
        cdef int reach = self.reach
        self.reach, self.takes_back = 0, False
        for _ in range(min(MOST_BUILDS, MOST_PLACINGS // self.shop.operations + 20)):
            self.build(order)
            if not put_off_for_waits(self):
                break
        self.reach, self.takes_back = reach, True

    cdef int64_t breach_of(self, int operation) noexcept nogil:
        """By how much it misses its pin, waits too long and pauses."""
        cdef const Operation* own = &self.operation[operation]
        cdef const Placement* placed = &self.placed[operation]
        cdef const FloorMode* mode = &self.mode[placed.mode]
        cdef int64_t start = placed.times.start
        cdef int64_t breach = max(start - latest_start(self, operation), 0)
        if own.pin >= 0:
            breach += max(start, arrival_at(self, operation)) - own.pin
        if not own.may_pause:
            if mode.kind == BATCH and not self.journal.lacks_memory:
                mode = &self.mode[slot_of(self, operation).mode]
            breach += placed.times.end - start - mode.duration
        return breach

    cdef void score(self, Score* score) noexcept nogil:
        cdef Selection finals = self.floor.firsts if self.is_backward else self.floor.finals
        cdef int64_t breach
        cdef int at, operation, job
        memset(self.completion, 0, self.shop.jobs * sizeof(int64_t))
        for operation in finals.operations[:finals.count]:
            job = self.operation[operation].job
            self.completion[job] = max(
                self.completion[job],
                self.placed[operation].times.end + self.operation[operation].lag,
            )
        self.shop.score(self.completion, &score.point)
        score.breach = 0
        for job in range(self.shop.jobs):
            if self.completion[job] > self.floor.deadline[job]:
                breach = self.completion[job] - self.floor.deadline[job]
                score.breach += breach + self.floor.breach_charge
        for at in range(self.floor.limited.count):
            breach = self.breach_of(self.floor.limited.operations[at])
            if breach:
                score.breach += breach + self.floor.breach_charge
        if self.shop.has_machine_objectives:
            score_modes(self, &score.point)
        score.breaks_freeze = False
        if self.shop.has_kept_order:
            score_order(self, score)
        if self.journal.lacks_memory:
            score.breach = NEVER

    cdef int check_memory(self) except -1:
        if self.journal.lacks_memory:
            raise MemoryError
        return 0


cdef inline void place(Board self, int operation, int64_t not_before) noexcept nogil:
    cdef Window window
    cdef Fit found
    if self.placed[operation].state != OPEN and not frees_its_place(self, operation):
        return
    window = window_of(self, operation, not_before)
    if self.operation[operation].chain_end > operation and self.takes_back:
        fit_for_chain(self, operation, &window, &found)
    else:
        choose_fit(self, operation, &window, &found)
    if self.operation[operation].max_wait < NEVER and self.takes_back and (
        not keeps_waits(self, operation, &found)
    ):
        place_tied(self, operation, not_before)
    else:
        commit(self, operation, &found, PLACED)
        self.placed[operation].is_put_off = window.least_end > 0


cdef bint frees_its_place(Board self, int operation) noexcept nogil:
    """For one that is held or reserved: whether it must be placed anew."""
    cdef Placement* placed = &self.placed[operation]
    if placed.state == PLACED:
        return False
    cdef bint has_arrived = arrival_at(self, operation) <= placed.times.start
    if not has_arrived or placed.times.start > latest_start(self, operation):
        if take_back(self, operation):
            return True
        if not has_arrived:
            self.stuck = operation
    note_change(self, operation)
    placed.state = PLACED
    return False


cdef void reserve_pins(Board self) noexcept nogil:
    cdef Window window
    cdef Fit found
    cdef Selection inputs
    cdef int at, operation, before
    for at in range(self.floor.pinned.count):
        operation = self.floor.pinned.operations[at]
        if self.is_loose[operation]:
            continue
        # Its predecessors have no times yet, and must not seem to hand it anything.
        inputs = inputs_of(self, operation)
        for before in inputs.operations[:inputs.count]:
            if self.placed[before].state == OPEN:
                self.placed[before].times.end = 0
        window = Window(self.operation[operation].pin, 0, -1, self.operation[operation].may_pause)
        choose_fit(self, operation, &window, &found)
        if found.mode >= 0 and found.times.start == window.earliest:
            commit(self, operation, &found, RESERVED)


cdef int place_load(Board self, const int* order, int first, int count) noexcept nogil:
    """The longest goes first, when the last has arrived, and the others find it waiting."""
    cdef int mate = self.mate[order[first]], end = first, longest = order[first], at, operation
    cdef int64_t together = 0
    while end < count and self.mate[order[end]] == mate:
        operation = order[end]
        if end > first and not has_its_inputs(self, operation):
            break
        together = max(together, window_of(self, operation, 0).earliest)
        if duration_of(self, operation) > duration_of(self, longest):
            longest = operation
        end += 1
    for at in range(first, end):
        if self.placed[order[at]].state == RESERVED and order[at] != longest:
            take_back(self, order[at])  # its load is to be longer than it reserved
    place(self, longest, together)
    for at in range(first, end):
        if order[at] != longest:
            place(self, order[at], self.placed[longest].times.start)
    return end


cdef inline int64_t duration_of(Board self, int operation) noexcept nogil:
    return self.mode[self.choice[operation]].duration if self.choice[operation] >= 0 else 0


cdef inline int64_t arrival_at(Board self, int operation) noexcept nogil:
    """The first start that its predecessors allow in the mode that it has."""
    cdef int64_t earliest = window_of(self, operation, 0).earliest
    cdef int giver
    return max(earliest, start_for_pallets(self, &self.mode[self.placed[operation].mode], &giver))


cdef void score_modes(Board self, Point* point) noexcept nogil:
    cdef const FloorMode* mode
    cdef int64_t cost = 0
    cdef int at
    for at in range(self.shop.machines):
        self.load[at] = self.machines.machine[at].load
    for at in range(self.shop.operations):
        if self.operation[at].held_start < 0:
            mode = &self.mode[self.placed[at].mode]
            self.load[mode.machine] += mode.duration
            cost += mode.cost
    self.shop.score_machines(total_setup(self), self.load, point)
    for at in range(self.shop.objectives):
        if self.shop.objective[at].measure == COST:
            point.value[at] += cost


cdef void score_order(Board self, Score* score) noexcept nogil:
    cdef int operation, breaches
    for operation in range(self.shop.operations):
        self.counter.machine[operation] = self.mode[self.placed[operation].mode].machine
        self.counter.start[operation] = self.placed[operation].times.start
    if self.shop.moves_at >= 0:
        score.point.value[self.shop.moves_at] += self.counter.moved()
    breaches = self.counter.freeze_breaches()
    score.breach += breaches * self.floor.breach_charge
    score.breaks_freeze = breaches > 0


cdef int64_t total_setup(Board self) noexcept nogil:
    cdef const Slot* slots
    cdef int64_t total = 0
    cdef int machine, at, row
    for machine in range(self.shop.machines):
        slots, row = <Slot*>self.tracks[machine].entries, self.machines.machine[machine].idle.row
        if self.tracks[machine].extent.count and slots[0].row:
            for at in range(self.tracks[machine].extent.count):
                total += self.machines.setup[row + slots[at].column]
                row = slots[at].row
    return total
