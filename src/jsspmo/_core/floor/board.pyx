"""A planning board: a floor's operations are placed in turn, each into the first gap that fits.

This is the serial schedule generation scheme of project scheduling (Kolisch, 1996). What it builds
keeps every rule but deadlines, pins, longest waits and the ban on pauses, whose breaches it counts.

An operation looks for a gap among the last `reach` of its machine's slots. Those that follow each
other in the order and have the same `mate` wait for each other, so as to become one load.
"""

cimport cython
from libc.stdint cimport INT32_MAX
from libc.stdlib cimport free
from libc.string cimport memset

from jsspmo._core.base.calendars cimport Calendar
from jsspmo._core.base.placing cimport Cursor
from jsspmo._core.base.shop cimport COST, IS_LATE
from jsspmo._core.floor.fitting cimport (
    Fit,
    Window,
    choose_fit,
    keeps_instants_in_order,
    start_for_pallets,
    state_before,
    window_of,
)
from jsspmo._core.floor.floor cimport BATCH, NEVER, UNLIMITED, Need
from jsspmo._core.floor.profile cimport Segment, begin_profile, spell_out, take
from jsspmo._core.floor.timing cimport after_work, opening, pallet, span_end, start_for_end, timed, worked
from jsspmo._core.floor.track cimport delete, grow, insert, set_mark, touch, undo_tracks

# No value of a plan that keeps every rule is as large.
INFEASIBLE = 1e30

cdef enum:
    # Beyond all other work, only the calendars stand in a tied chain's way, and they repeat.
    MOST_TRIES_IN_THE_OPEN = 60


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
        self.reach = INT32_MAX // 2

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

    cdef void mark(self) noexcept nogil:
        """From here on, `changes` lists the operations that are placed or moved."""
        set_mark(&self.journal)
        self.change_count, self.marked_frontier, self.marked_stuck = 0, self.frontier, self.stuck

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
        return place_load(self, order, position)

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
            if mode.kind == BATCH:
                mode = &self.mode[slot_of(self, operation).mode]
            breach += placed.times.end - start - mode.duration
        return breach

    cdef void score(self, Score* score) noexcept nogil:
        cdef int64_t breach
        cdef int at, operation, job
        memset(self.completion, 0, self.shop.jobs * sizeof(int64_t))
        for at in range(self.floor.finals.count):
            operation = self.floor.finals.operations[at]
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
        for at in range(self.shop.objectives):
            if self.shop.objective[at].measure > IS_LATE:
                score_modes(self, &score.point)
                break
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
    if self.operation[operation].chain_end > operation:
        fit_for_chain(self, operation, &window, &found)
    else:
        choose_fit(self, operation, &window, &found)
    if self.operation[operation].max_wait < NEVER and not keeps_waits(self, operation, &found):
        place_tied(self, operation, not_before)
    else:
        commit(self, operation, &found, PLACED)
        self.placed[operation].is_put_off = window.least_end > 0


cdef void fit_for_chain(Board self, int head, Window* window, Fit* found) noexcept nogil:
    """Puts the head of a chain off until the rest would follow in time. That saves taking back."""
    cdef int last = self.operation[head].chain_end, at
    cdef int tries = MOST_TRIES_IN_THE_OPEN
    cdef int64_t frontier = self.frontier, start, least_end = 0
    cdef bint is_too_early = True
    cdef Window own
    cdef Fit trial
    while is_too_early:
        choose_fit(self, head, window, found)
        tries -= found.times.start > frontier
        if found.mode < 0 or (window.least_end and not self.reach):
            break
        if tries < 0:
            window.least_end = 0
            choose_fit(self, head, window, found)
            break
        record(self, found, OPEN)
        is_too_early = False
        for at in range(head + 1, last + 1):
            own = window_of(self, at, 0)
            choose_fit(self, at, &own, &trial)
            if trial.mode < 0:
                return
            record(self, &trial, OPEN)
            is_too_early |= trial.times.start > self.placed[at - 1].times.end + self.operation[at].max_wait
        if not is_too_early:
            break
        least_end = 0
        for at in range(last, head, -1):
            start = max(self.placed[at].times.start, start_for_end(&self.mode[self.placed[at].mode], least_end))
            least_end = self.least_end[at - 1] = max(start - self.operation[at].max_wait, self.least_end[at - 1])
        window.least_end = least_end
    memset(&self.least_end[head], 0, (last - head) * sizeof(int64_t))
    self.frontier = frontier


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
    cdef int at, operation, arc
    for at in range(self.floor.pinned.count):
        operation = self.floor.pinned.operations[at]
        if self.is_loose[operation]:
            continue
        # Its predecessors have no times yet, and must not seem to hand it anything.
        for arc in range(self.arcs.first_predecessor[operation], self.arcs.first_predecessor[operation + 1]):
            if self.placed[self.arcs.predecessor[arc]].state == OPEN:
                self.placed[self.arcs.predecessor[arc]].times.end = 0
        window = Window(self.operation[operation].pin, 0, -1, self.operation[operation].may_pause)
        choose_fit(self, operation, &window, &found)
        if found.mode >= 0 and found.times.start == window.earliest:
            commit(self, operation, &found, RESERVED)


cdef int place_load(Board self, const int* order, int first) noexcept nogil:
    """The longest goes first, when the last has arrived, and the others find it waiting."""
    cdef int mate = self.mate[order[first]], end = first, longest = order[first], at, operation
    cdef int64_t together = 0
    while end < self.shop.operations and self.mate[order[end]] == mate:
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


cdef inline bint has_its_inputs(Board self, int operation) noexcept nogil:
    cdef int at
    for at in range(self.arcs.first_predecessor[operation], self.arcs.first_predecessor[operation + 1]):
        if self.placed[self.arcs.predecessor[at]].state != PLACED:
            return False
    return True


cdef inline int64_t arrival_at(Board self, int operation) noexcept nogil:
    """The first start that its predecessors allow in the mode that it has."""
    cdef int64_t earliest = window_of(self, operation, 0).earliest
    cdef int giver
    if self.operation[operation].follows_transfer:
        return max(earliest, start_for_pallets(self, &self.mode[self.placed[operation].mode], &giver))
    return earliest


cdef inline int64_t latest_start(Board self, int operation) noexcept nogil:
    cdef const Operation* own = &self.operation[operation]
    cdef int64_t latest = own.latest_start
    cdef int at, before
    if own.max_wait < NEVER:
        for at in range(self.arcs.first_predecessor[operation], self.arcs.first_predecessor[operation + 1]):
            before = self.arcs.predecessor[at]
            if self.operation[before].job == own.job:
                latest = min(latest, self.placed[before].times.end + own.max_wait)
    return latest


cdef inline bint keeps_waits(Board self, int operation, const Fit* found) noexcept nogil:
    return found.mode < 0 or found.times.start <= latest_start(self, operation)


cdef void place_tied(Board self, int operation, int64_t not_before) noexcept nogil:
    """Puts off what it waits for until no wait is too long, or else leaves all at its earliest."""
    cdef int first = self.operation[operation].tie_first
    cdef int last = self.shop.first[self.operation[operation].job + 1] - 1
    cdef int at = operation, tries = MOST_TRIES_IN_THE_OPEN * (operation - first + 1), early
    cdef int64_t frontier = self.frontier
    cdef bint insists = True
    cdef Window window
    cdef Fit found
    while last > operation and self.placed[last].state != PLACED:
        last -= 1
    self.is_pending[operation] = True
    while at <= last:
        if not self.is_pending[at]:
            at += 1
            continue
        window = window_of(self, at, not_before if at == operation else 0)
        choose_fit(self, at, &window, &found)
        if not insists or keeps_waits(self, at, &found):
            commit(self, at, &found, PLACED)
            self.placed[at].is_put_off = self.least_end[at] > 0
            self.is_pending[at] = False
            continue
        tries -= found.times.start > frontier
        early = put_off_inputs(self, at, found.times.start) if tries > 0 else -1
        if early < first or not take_back_from(self, early, last):
            insists, early = False, first
            memset(&self.least_end[first], 0, (last + 1 - first) * sizeof(int64_t))
            take_back_from(self, first, last)
        at = early
    memset(&self.least_end[first], 0, (last + 1 - first) * sizeof(int64_t))
    if not insists:
        self.frontier = frontier


cdef int put_off_inputs(Board self, int operation, int64_t start) noexcept nogil:
    """Returns the first operation that must now end later, or -1 if one of them cannot."""
    cdef const Operation* own = &self.operation[operation]
    cdef const Operation* giver
    cdef int early = operation, at, before, earlier
    if start > own.latest_start:
        return -1
    for at in range(self.arcs.first_predecessor[operation], self.arcs.first_predecessor[operation + 1]):
        before = self.arcs.predecessor[at]
        giver = &self.operation[before]
        if giver.job != own.job or self.placed[before].times.end + own.max_wait >= start:
            continue
        if giver.held_start >= 0 or (giver.pin >= 0 and giver.mode_count == 1):
            return -1
        self.least_end[before] = start - own.max_wait
        early = min(early, before)
    return early


cdef bint take_back_from(Board self, int first, int last) noexcept nogil:
    """From the last on, so that what stays has all its inputs even if one cannot go."""
    cdef int at
    for at in range(last, first - 1, -1):
        if self.placed[at].state == PLACED and self.operation[at].held_start < 0:
            if not take_back(self, at):
                return False
            self.is_pending[at] = True
    return True


cdef inline void note_change(Board self, int operation) noexcept nogil:
    if self.placed[operation].mark != self.journal.mark:
        self.changes[self.change_count] = Change(operation, self.placed[operation])
        self.change_count += 1
        self.placed[operation].mark = self.journal.mark


cdef inline void record(Board self, const Fit* found, int state) noexcept nogil:
    cdef const FloorMode* mode = &self.mode[found.mode]
    cdef const Operation* own = &self.operation[mode.operation]
    cdef Placement* placed = &self.placed[mode.operation]
    note_change(self, mode.operation)
    placed.times, placed.mode, placed.cause = found.times, found.mode, found.cause
    placed.state, placed.is_put_off = state, False
    placed.ready = found.times.end + own.lag
    if own.numerator < own.denominator and mode.run:
        placed.ready = own.lag + after_work(
            mode.run_hours, found.times.middle, pallet(own, mode.run, self.floor.granule)
        )
    self.frontier = max(self.frontier, found.times.end)


cdef inline void commit(Board self, int operation, Fit* found, int state) noexcept nogil:
    cdef const Operation* own = &self.operation[operation]
    if found.mode < 0:  # every operation has a mode that fits, unless a profile could not grow
        found[0] = Fit(Times(0, 0, 0), 0, own.modes[0], -1, 0, False)
        record(self, found, state)
        self.journal.lacks_memory = True
        return
    cdef const FloorMode* mode = &self.mode[found.mode]
    cdef Track* track = &self.tracks[mode.machine]
    cdef Slot* slot
    record(self, found, state)
    take_needs(self, mode, &found.times, 1)
    self.placed[operation].depth = track.extent.count - found.slot
    if found.joins:
        touch(&self.journal, track, found.slot, sizeof(Slot))
        slot = <Slot*>track.entries + found.slot
        slot.room -= own.size
        slot.members += 1
    elif mode.kind != UNLIMITED:
        slot = <Slot*>insert(&self.journal, track, found.slot, sizeof(Slot))
        if slot:
            slot[0] = Slot(
                found.times.start,
                found.times.end,
                self.floor.batch_capacity[mode.machine] - own.size,
                worked(mode.machine_hours, found.times.start),
                worked(mode.machine_hours, found.times.end),
                found.mode,
                mode.row,
                mode.column,
                1,
            )


cdef inline void take_needs(
    Board self, const FloorMode* mode, const Times* times, int sign
) noexcept nogil:
    cdef const Calendar* hours
    cdef const Need* need
    cdef Track* profile
    cdef int64_t begin, end, work, until
    cdef int at
    for at in range(mode.all_needs):
        need = &mode.needs[at]
        if at < mode.setup_needs:
            hours, begin, end, work = mode.setup_hours, times.start, times.middle, mode.setup_part
        else:
            hours, begin, end, work = mode.run_hours, times.middle, times.end, mode.run
        profile = &self.profiles[need.resource]
        if profile.extent.known_until <= end:
            spell_out(&self.journal, profile, &self.floor.staffing[need.resource], end)
        if not hours or not need.is_crew or end - begin == work:
            if begin < end:
                take(&self.journal, profile, begin, end, sign * need.amount, mode.operation)
            continue
        begin = opening(hours, begin)
        while begin < end:
            until = span_end(hours, begin, end)
            take(&self.journal, profile, begin, until, sign * need.amount, mode.operation)
            begin = opening(hours, until) if until < end else end


cdef inline Slot* slot_of(Board self, int operation) noexcept nogil:
    """It is the machine's last if memory ran out before the operation got one."""
    cdef const Placement* placed = &self.placed[operation]
    cdef const FloorMode* mode = &self.mode[placed.mode]
    cdef Track* track = &self.tracks[mode.machine]
    cdef Slot* slots = <Slot*>track.entries
    cdef int at = first_slot_from(track, 0, placed.times.end)
    while at < track.extent.count - 1 and not (
        slots[at].start == placed.times.start if mode.kind == BATCH else slots[at].mode == placed.mode
    ):
        at += 1
    return &slots[min(at, track.extent.count - 1)]


cdef bint take_back(Board self, int operation) noexcept nogil:
    """Refuses if its load would end sooner, or its neighbours need more setup than it leaves."""
    cdef Placement* placed = &self.placed[operation]
    cdef const FloorMode* mode = &self.mode[placed.mode]
    cdef Track* track = &self.tracks[mode.machine]
    cdef Slot* slot
    cdef Cursor before
    cdef int at
    if self.journal.lacks_memory:
        return False
    if mode.kind != UNLIMITED:
        slot = slot_of(self, operation)
        at = slot - <Slot*>track.entries
        if slot.members > 1:
            if slot.mode == placed.mode:
                return False
            touch(&self.journal, track, at, sizeof(Slot))
            slot.room += self.operation[operation].size
            slot.members -= 1
        else:
            if mode.row and at + 1 < track.extent.count:
                before = state_before(self, mode.machine, at, slot[1].column)
                if slot[1].worked_by_start - before.worked < self.machines.setup[before.row + slot[1].column]:
                    return False
            delete(&self.journal, track, at, sizeof(Slot))
    take_needs(self, mode, &placed.times, -1)
    note_change(self, operation)
    placed.state = OPEN
    return True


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
