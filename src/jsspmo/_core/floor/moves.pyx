"""Moves on a floor's listing. They are drawn from a whole schedule, and made in their turn."""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t

from jsspmo._core.floor.board cimport ALONE, FREE, Placement, Slot, first_slot_from, inputs_of
from jsspmo._core.floor.floor cimport BATCH, FloorMode, Operation, Selection
from jsspmo._core.floor.listing cimport Stretch, key_after, key_before
from jsspmo._core.floor.track cimport Track
from jsspmo._core.support.rng cimport below, uniform

cdef enum:
    KEEP = -2  # as a move's mode
    SIGHT = 6  # slots to either side, among which an operation looks for its family

cdef double PASSING_CHANCE = 0.35, LOAD_CHANCE = 0.5, FREE_CHANCE = 0.4


@cython.final
cdef class FloorMoves(Owner):
    def __cinit__(self, Listing listing not None, Appraisal appraisal not None, uint64_t seed):
        self.board, self.listing, self.appraisal = listing.board, listing, appraisal
        self.random = seed
        self.focus = <double*>self.reserve(listing.count, sizeof(double))

    cdef void prepare(self) noexcept nogil:
        """After the appraisal has traced the schedule."""
        cdef double total = 0
        cdef int operation
        for operation in range(self.listing.count):
            if self.board.operation[operation].held_start < 0:
                total += sqrt(self.appraisal.stakes[operation].focus)
            self.focus[operation] = total
        if self.board.shop.has_kept_order:
            self.board.counter.find_strays()

    cdef bint draw(self, Move* move) noexcept nogil:
        cdef double pick = uniform(&self.random) * self.odds[KINDS - 1]
        cdef int kind = 0, operation = drawn_operation(self)
        cdef bint is_drawn
        while self.odds[kind] < pick:
            kind += 1
        if (kind == GO_HOME or (self.stray_chance and happens(self, self.stray_chance))) and (
            self.board.counter.stray_count
        ):
            operation = below(&self.random, self.board.counter.stray_count)
            operation = self.board.counter.strays[operation]
        if self.board.operation[operation].held_start >= 0:
            return False
        move[0] = Move(0, kind, operation, -1, KEEP, 0, happens(self, LOAD_CHANCE), False, 0)
        if kind == AHEAD or kind == BEHIND:
            is_drawn = draw_overtaking(self, move)
        elif kind == REASSIGN or kind == EXCHANGE:
            is_drawn = draw_machine(self, move)
        elif kind == JOIN:
            is_drawn = draw_family(self, move)
        elif kind == SHIFT:
            is_drawn = draw_other(self, move, 2 * self.board.shop.machines)
        elif kind == DELAY:
            is_drawn = draw_delay(self, move)
        elif kind == GO_HOME:
            is_drawn = draw_home(self, move)
        elif kind == HASTEN:
            is_drawn = self.board.not_before[operation] > 0
        elif kind == SHIFT_JOB or kind == SWAP_JOBS:
            is_drawn = draw_job_shift(self, move)
        else:
            is_drawn = draw_jobs(self, move)
        if not is_drawn:
            return False
        if kind < SHIFT_JOB:
            move.first = self.listing.unit_of(move.operation, True).first
            if move.other >= 0:
                move.first = min(move.first, self.listing.unit_of(move.other, True).first)
            if move.mode != KEEP and self.board.operation[move.operation].pin >= 0:
                move.first = 0
        return True

    cdef void make(self, const Move* move) noexcept nogil:
        cdef Stretch own, other
        if move.kind >= MOVE_JOBS:
            move_jobs(self, move)
            return
        if move.kind >= SHIFT_JOB:
            shift_job(self, move.operation, move.amount, move.mode)
            if move.kind == SWAP_JOBS:
                shift_job(self, move.other, -move.amount, move.mode)
            return
        if move.kind == DELAY or move.kind == HASTEN:
            self.listing.delay(move.operation, move.until)
            return
        own = self.listing.unit_of(move.operation, move.with_load)
        if move.kind == JOIN and self.board.mode[move.mode].kind == BATCH:
            join_load(self, move)
            return
        if not move.with_load:
            self.listing.set_mate(move.operation, ALONE)
        if move.mode != KEEP:
            reassign(self, move.operation, own, move.mode)
        if move.other < 0:
            return
        other = self.listing.unit_of(move.other, True)
        move_unit(self, own, key_after(other.last) if move.goes_after else key_before(other.first))
        if move.kind == EXCHANGE:
            reassign(self, move.other, other, move.amount)
            move_unit(self, other, key_before(self.listing.unit_of(move.operation, True).first))


cdef inline bint happens(FloorMoves self, double chance) noexcept nogil:
    return uniform(&self.random) < chance


cdef inline int some(FloorMoves self, int most) noexcept nogil:
    """From 1 to `most`, with about as many from 1 to 10 as from 10 to 100."""
    cdef int bits = 0
    while most >> bits:
        bits += 1
    return 1 + below(&self.random, min(most, 2 << below(&self.random, max(bits, 1))))


cdef inline int drawn_operation(FloorMoves self) noexcept nogil:
    cdef int low = 0, high = self.listing.count - 1, middle
    cdef double pick = self.focus[high] * uniform(&self.random)
    if not pick or not happens(self, self.focus_chance):
        return below(&self.random, self.listing.count)
    while low < high:
        middle = (low + high) >> 1
        if self.focus[middle] < pick:
            low = middle + 1
        else:
            high = middle
    return low


cdef inline int drawn_mode(FloorMoves self, int operation) noexcept nogil:
    """A quick one is likelier."""
    cdef const Operation* own = &self.board.operation[operation]
    return own.modes[some(self, own.mode_count) - 1]


cdef inline int mode_on(FloorMoves self, int operation, int machine) noexcept nogil:
    """One of its modes there, or FREE."""
    cdef const Operation* own = &self.board.operation[operation]
    cdef int found = FREE, at
    for at in range(own.mode_count):
        if self.board.mode[own.modes[at]].machine == machine:
            found = own.modes[at]
            if happens(self, 0.5):
                break
    return found


cdef inline int leader_of(FloorMoves self, int operation) noexcept nogil:
    """The operation that stands for its load on the machine."""
    cdef const Placement* placed = &self.board.placed[operation]
    cdef const Track* track = &self.board.tracks[self.board.mode[placed.mode].machine]
    cdef int at
    if self.board.mode[placed.mode].kind != BATCH:
        return operation
    at = first_slot_from(track, 0, placed.times.end)
    if at == track.extent.count:
        return operation
    return self.board.mode[(<Slot*>track.entries)[at].mode].operation


cdef bint draw_overtaking(FloorMoves self, Move* move) noexcept nogil:
    cdef int waiter = leader_of(self, move.operation), further
    cdef int holder = self.board.placed[waiter].cause
    if holder < 0 or self.board.operation[holder].job == self.board.operation[waiter].job:
        holder = self.appraisal.stakes[waiter].previous
    if holder < 0 or self.board.operation[holder].held_start >= 0:
        return False
    move.other, move.goes_after = holder, move.kind == BEHIND
    if move.goes_after:
        move.operation, move.other = holder, waiter
    while happens(self, PASSING_CHANCE):
        further = self.appraisal.stakes[move.other].previous
        if move.goes_after:
            further = self.appraisal.stakes[move.other].next
        if further >= 0:
            move.other = further
    if self.board.operation[move.operation].mode_count > 1 and happens(self, FREE_CHANCE):
        move.mode = FREE
    return True


cdef inline int slot_near(FloorMoves self, int operation, const Track* track) noexcept nogil:
    """The one that is next at some moment between the operation's arrival and its end."""
    cdef Selection inputs = inputs_of(self.board, operation)
    cdef int64_t arrival = self.board.operation[operation].release
    cdef int64_t end = self.board.placed[operation].times.end
    cdef double share = uniform(&self.random)
    cdef int before
    for before in inputs.operations[:inputs.count]:
        arrival = max(arrival, self.board.placed[before].ready)
    return first_slot_from(track, 0, end - <int64_t>(share * (end - arrival)))


cdef bint draw_machine(FloorMoves self, Move* move) noexcept nogil:
    cdef int was = self.board.placed[move.operation].mode, at
    move.mode = drawn_mode(self, move.operation)
    if move.mode == was:
        move.mode = drawn_mode(self, move.operation)
    cdef int machine = self.board.mode[move.mode].machine
    cdef const Track* track = &self.board.tracks[machine]
    if move.mode == was:
        return False
    if machine == self.board.mode[was].machine:
        return move.kind == REASSIGN
    at = slot_near(self, move.operation, track)
    if at == track.extent.count:
        at -= 1
        move.goes_after = True
    if at < 0:
        return move.kind == REASSIGN
    move.other = self.board.mode[(<Slot*>track.entries)[at].mode].operation
    if move.kind == REASSIGN:
        return True
    move.amount = mode_on(self, move.other, self.board.mode[was].machine)
    cdef const Operation* other = &self.board.operation[move.other]
    return other.mode_count > 1 and other.pin < 0


cdef bint draw_family(FloorMoves self, Move* move) noexcept nogil:
    cdef const Operation* own = &self.board.operation[move.operation]
    cdef const Placement* placed = &self.board.placed[move.operation]
    move.mode = placed.mode if happens(self, 0.4) else drawn_mode(self, move.operation)
    cdef const FloorMode* mode = &self.board.mode[move.mode]
    cdef const Track* track = &self.board.tracks[mode.machine]
    cdef const Slot* slots = <Slot*>track.entries
    cdef int near, at, other, seen = 0
    if mode.kind != BATCH and not mode.row:
        return False
    near = slot_near(self, move.operation, track)
    for at in range(max(near - SIGHT, 0), min(near + SIGHT, track.extent.count)):
        other = self.board.mode[slots[at].mode].operation
        if self.board.operation[other].family != own.family or (
            slots[at].start == placed.times.start and move.mode == placed.mode
        ):
            continue
        seen += 1
        if not below(&self.random, seen):
            move.other, move.amount = other, slots[at].room < own.size
    move.goes_after = happens(self, 0.5)
    return seen > 0


cdef inline int listed_near(FloorMoves self, int position) noexcept nogil:
    return self.listing.order[min(max(position, 0), self.listing.count - 1)]


cdef bint draw_other(FloorMoves self, Move* move, int most) noexcept nogil:
    """An operation some places before or after it in the order."""
    cdef int distance = some(self, most)
    move.goes_after = happens(self, 0.5)
    cdef int at = self.listing.position[move.operation]
    move.other = listed_near(self, at + distance if move.goes_after else at - distance)
    return move.other != move.operation


cdef bint draw_delay(FloorMoves self, Move* move) noexcept nogil:
    """Until some moment of another operation, or by chance."""
    cdef const Placement* placed = self.board.placed
    cdef int64_t start = placed[move.operation].times.start
    move.until = start + 1 + <int64_t>(2 * self.appraisal.mean_duration * uniform(&self.random))
    if happens(self, 0.5) and draw_other(self, move, self.board.shop.machines):
        placed += move.other
        move.until = placed.times.middle if happens(self, 0.5) else placed.times.end
        move.other = -1
    return move.until > start


cdef bint draw_home(FloorMoves self, Move* move) noexcept nogil:
    cdef int operation = move.operation
    if self.board.shop.kept.machine[operation] < 0 or not self.board.counter.is_astray[operation]:
        return False
    move.mode, move.with_load = self.board.shop.kept.mode[operation], False
    move.goes_after = happens(self, 0.5)
    move.other = self.board.counter.neighbour_at_home(operation, -1 if move.goes_after else 1)
    return True


cdef bint draw_job_shift(FloorMoves self, Move* move) noexcept nogil:
    cdef int job = self.board.operation[move.operation].job
    cdef const int* first = self.board.shop.first
    cdef const int* position = self.listing.position
    cdef int other_job
    if not draw_other(self, move, self.listing.count):
        return False
    other_job = self.board.operation[move.other].job
    move.amount = position[move.other] - position[move.operation]
    move.mode = FREE if happens(self, 0.7) else KEEP
    if happens(self, 0.5):
        move.operation = first[job]
    move.first = position[move.operation] + min(move.amount, 0)
    if move.kind == SWAP_JOBS:
        move.other = first[other_job]
        move.first = min(move.first, position[move.other] - max(move.amount, 0))
    move.first = max(move.first - self.board.shop.longest_job, 0)
    return other_job != job


cdef bint draw_jobs(FloorMoves self, Move* move) noexcept nogil:
    cdef const int* first = self.board.shop.first
    cdef int steps = self.listing.count // self.board.shop.jobs
    if not draw_other(self, move, self.board.shop.jobs):
        return False
    cdef int distance = self.listing.position[move.other] - self.listing.position[move.operation]
    move.other = listed_near(self, self.listing.position[move.operation] + distance * steps)
    move.operation = first[self.board.operation[move.operation].job]
    move.other = first[self.board.operation[move.other].job]
    move.first = min(self.listing.position[move.operation], self.listing.position[move.other])
    move.amount = some(self, 8) if move.kind == MOVE_JOBS and happens(self, 0.4) else 1
    return move.other != move.operation


cdef inline void move_unit(FloorMoves self, Stretch unit, int key) noexcept nogil:
    cdef int at
    for at in range(unit.first, unit.last + 1):
        self.listing.move(self.listing.order[at], key)


cdef void reassign(FloorMoves self, int operation, Stretch unit, int mode) noexcept nogil:
    """Its mates in the unit go along, to the same machine."""
    cdef int mate = self.board.mate[operation], at, other
    if mate != ALONE and mode == FREE:
        return
    self.listing.choose(operation, mode)
    for at in range(unit.first, unit.last + 1):
        other = self.listing.order[at]
        if other != operation and mate != ALONE and self.board.mate[other] == mate:
            self.listing.choose(other, mode_on(self, other, self.board.mode[mode].machine))
            if self.board.mode[mode].kind != BATCH:
                self.listing.set_mate(other, ALONE)


cdef void join_load(FloorMoves self, const Move* move) noexcept nogil:
    """If the load is full, one of its members takes the newcomer's place."""
    cdef Stretch load = self.listing.unit_of(move.other, True)
    cdef Stretch own = self.listing.unit_of(move.operation, True)
    cdef int mate = self.board.mate[move.other], former_mate = self.board.mate[move.operation]
    cdef int former_mode = self.board.choice[move.operation], at, one
    cdef bint is_full = move.amount
    cdef bint brings_mates = move.with_load and not is_full and former_mate != ALONE
    if mate == ALONE:
        mate = self.listing.next_mate
        self.listing.next_mate += 1
        self.listing.set_mate(move.other, mate)
    if is_full and former_mode >= 0:
        one = self.listing.order[load.first + below(&self.random, load.last + 1 - load.first)]
        if self.board.mate[one] == mate:
            enter_load(self, one, own, former_mode, former_mate)
    for at in range(own.first, own.last + 1):
        one = self.listing.order[at]
        if one == move.operation or (brings_mates and self.board.mate[one] == former_mate):
            enter_load(self, one, load, move.mode, mate)


cdef void enter_load(
    FloorMoves self, int operation, Stretch load, int mode_there, int mate
) noexcept nogil:
    cdef int machine = self.board.mode[mode_there].machine
    self.listing.choose(operation, mode_on(self, operation, machine))
    self.listing.set_mate(operation, mate)
    self.listing.pull_inputs(operation, key_before(load.first) - 1)
    self.listing.move(operation, key_before(load.first))


cdef void shift_job(FloorMoves self, int first, int places, int mode) noexcept nogil:
    """Its operations from `first` on."""
    cdef int operation, at
    for operation in range(first, self.board.shop.first[self.board.operation[first].job + 1]):
        if self.board.operation[operation].held_start >= 0:
            continue
        at = listed_near(self, self.listing.unit_of(operation, False).first + places)
        self.listing.set_mate(operation, ALONE)
        if mode == FREE and self.board.operation[operation].pin < 0:
            self.listing.choose(operation, FREE)
        if places < 0:
            self.listing.move(operation, key_before(self.listing.unit_of(at, True).first))
        else:
            self.listing.move(operation, key_after(self.listing.unit_of(at, True).last))


cdef inline Stretch jobs_from(FloorMoves self, int operation, int jobs) noexcept nogil:
    """The positions of so many jobs, from that of the operation on."""
    cdef const int* order = self.listing.order
    cdef const int* job = self.board.shop.job
    cdef int first = self.listing.position[operation]
    cdef Stretch stretch = Stretch(first, first)
    while stretch.last + 1 < self.listing.count:
        jobs -= job[order[stretch.last + 1]] != job[order[stretch.last]]
        if not jobs:
            break
        stretch.last += 1
    return stretch


cdef void move_jobs(FloorMoves self, const Move* move) noexcept nogil:
    cdef Stretch own = jobs_from(self, move.operation, move.amount)
    cdef Stretch other = jobs_from(self, move.other, 1)
    cdef bint goes_after = other.first > own.first
    move_unit(self, own, key_after(other.last) if goes_after else key_before(other.first))
    if move.kind == EXCHANGE_JOBS:
        move_unit(self, other, key_before(own.first))
