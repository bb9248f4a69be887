"""Putting an operation on the board, with its slot and its needs, and taking it back."""

from libc.stdint cimport int64_t

from jsspmo._core.base.calendars cimport Calendar
from jsspmo._core.base.placing cimport Cursor
from jsspmo._core.floor.board cimport (
    OPEN,
    Board,
    Change,
    Placement,
    Slot,
    first_slot_from,
    has_slots,
)
from jsspmo._core.floor.fitting cimport Fit, state_before
from jsspmo._core.floor.floor cimport BATCH, UNLIMITED, FloorMode, Need, Operation
from jsspmo._core.floor.profile cimport spell_out, take
from jsspmo._core.floor.timing cimport Times, after_work, opening, pallet, span_end, worked
from jsspmo._core.floor.track cimport Track, delete, insert, touch


cdef inline void note_change(Board board, int operation) noexcept nogil:
    if board.placed[operation].mark != board.journal.mark:
        board.changes[board.change_count] = Change(operation, board.placed[operation])
        board.change_count += 1
        board.placed[operation].mark = board.journal.mark


cdef inline void record(Board board, const Fit* found, int state) noexcept nogil:
    cdef const FloorMode* mode = &board.mode[found.mode]
    cdef const Operation* own = &board.operation[mode.operation]
    cdef Placement* placed = &board.placed[mode.operation]
    note_change(board, mode.operation)
    placed.times, placed.mode, placed.cause = found.times, found.mode, found.cause
    placed.state, placed.is_put_off = state, False
    placed.ready = found.times.end + own.lag
    if own.numerator < own.denominator and mode.run:
        placed.ready = own.lag + after_work(
            mode.run_hours, found.times.middle, pallet(own, mode.run, board.floor.granule)
        )
    board.frontier = max(board.frontier, found.times.end)


cdef inline void take_needs(
    Board board, const FloorMode* mode, const Times* times, int sign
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
        profile = &board.profiles[need.resource]
        if profile.extent.known_until <= end:
            spell_out(&board.journal, profile, &board.floor.staffing[need.resource], end)
        if not hours or not need.is_crew or end - begin == work:
            if begin < end:
                take(&board.journal, profile, begin, end, sign * need.amount, mode.operation)
            continue
        begin = opening(hours, begin)
        while begin < end:
            until = span_end(hours, begin, end)
            take(&board.journal, profile, begin, until, sign * need.amount, mode.operation)
            begin = opening(hours, until) if until < end else end


cdef inline int64_t slot_end(const FloorMode* mode, const Times* times) noexcept nogil:
    return times.start if mode.kind == UNLIMITED else times.end


cdef inline void commit(Board board, int operation, Fit* found, int state) noexcept nogil:
    cdef const Operation* own = &board.operation[operation]
    if found.mode < 0:  # every operation has a mode that fits, unless a profile could not grow
        found[0] = Fit(Times(0, 0, 0), 0, own.modes[0], -1, 0, False)
        record(board, found, state)
        board.journal.lacks_memory = True
        return
    cdef const FloorMode* mode = &board.mode[found.mode]
    cdef Track* track = &board.tracks[mode.machine]
    cdef Slot* slot
    record(board, found, state)
    take_needs(board, mode, &found.times, 1)
    board.placed[operation].depth = track.extent.count - found.slot
    if found.joins:
        touch(&board.journal, track, found.slot, sizeof(Slot))
        slot = <Slot*>track.entries + found.slot
        slot.room -= own.size
        slot.members += 1
    elif has_slots(board, mode):
        if mode.kind == UNLIMITED:
            found.slot = first_slot_from(track, 0, found.times.start + 1)
        slot = <Slot*>insert(&board.journal, track, found.slot, sizeof(Slot))
        if slot:
            slot[0] = Slot(
                found.times.start,
                slot_end(mode, &found.times),
                board.floor.batch_capacity[mode.machine] - own.size,
                worked(mode.machine_hours, found.times.start),
                worked(mode.machine_hours, found.times.end),
                found.mode,
                mode.row,
                mode.column,
                1,
            )


cdef inline Slot* slot_of(Board board, int operation) noexcept nogil:
    cdef const Placement* placed = &board.placed[operation]
    cdef const FloorMode* mode = &board.mode[placed.mode]
    cdef Track* track = &board.tracks[mode.machine]
    cdef Slot* slots = <Slot*>track.entries
    cdef int at = first_slot_from(track, 0, slot_end(mode, &placed.times))
    while at < track.extent.count - 1 and slots[at].mode != placed.mode:
        if mode.kind == BATCH and slots[at].start == placed.times.start:
            break
        at += 1
    return &slots[at]


cdef inline bint take_back(Board board, int operation) noexcept nogil:
    """Refuses if its load would end sooner, or its neighbours need more setup than it leaves."""
    cdef Placement* placed = &board.placed[operation]
    cdef const FloorMode* mode = &board.mode[placed.mode]
    cdef Track* track = &board.tracks[mode.machine]
    cdef Slot* slot
    cdef Cursor before
    cdef int64_t setup
    cdef int at
    if board.journal.lacks_memory:
        return False
    if has_slots(board, mode):
        slot = slot_of(board, operation)
        at = slot - <Slot*>track.entries
        if slot.members > 1:
            if slot.mode == placed.mode:
                return False
            touch(&board.journal, track, at, sizeof(Slot))
            slot.room += board.operation[operation].size
            slot.members -= 1
        else:
            if mode.row and at + 1 < track.extent.count:
                before = state_before(board, mode.machine, at, slot[1].column)
                setup = board.machines.setup[before.row + slot[1].column]
                if slot[1].worked_by_start - before.worked < setup:
                    return False
            delete(&board.journal, track, at, sizeof(Slot))
    take_needs(board, mode, &placed.times, -1)
    note_change(board, operation)
    placed.state = OPEN
    return True
