"""Where an operation would go on the board: the first gap in which it has all that it needs."""

from libc.stdint cimport int64_t

from jsspmo._core.base.calendars cimport Calendar
from jsspmo._core.base.kept cimport BEHIND_FREEZE
from jsspmo._core.base.placing cimport Cursor, Machine
from jsspmo._core.floor.board cimport RESERVED, Board, Slot, first_slot_from, inputs_of
from jsspmo._core.floor.floor cimport BATCH, NEVER, UNLIMITED, FloorMode, Need, Operation, Selection
from jsspmo._core.floor.profile cimport shortage_end, spell_out
from jsspmo._core.floor.timing cimport (
    Times,
    opening,
    pallet,
    reached,
    span_end,
    start_for_end,
    start_for_middle,
    start_for_run,
    start_without_pause,
    timed,
    worked,
)
from jsspmo._core.floor.track cimport Track

cdef extern from *:
    const double MISSED_PIN "1e15"  # worse than any end


cdef struct Window:
    int64_t earliest, least_end
    int cause
    bint may_pause


cdef struct Bounds:
    int64_t earliest, last_start, last_end
    int cause


cdef struct Fit:
    Times times
    int64_t spent  # of the machine's time, with the setups that it adds
    int mode, cause, slot
    bint joins  # the load in that slot


cdef inline Window window_of(Board board, int operation, int64_t not_before) noexcept nogil:
    cdef const Operation* own = &board.operation[operation]
    cdef Window window = Window(
        max(own.release, own.pin), board.least_end[operation], -1, own.may_pause
    )
    cdef int64_t ready
    cdef Selection inputs = inputs_of(board, operation)
    cdef int before
    if own.pin < 0:
        window.earliest = max(own.release, not_before, board.not_before[operation])
    for before in inputs.operations[:inputs.count]:
        ready = board.placed[before].ready
        if board.operation[before].job != own.job:
            ready = board.placed[before].times.end + board.operation[before].lag
        if ready >= window.earliest:
            window.earliest, window.cause = ready, before
    return window


cdef inline int64_t start_for_pallets(
    Board board, const FloorMode* mode, int* cause
) noexcept nogil:
    """The first start with which it does not run out of pieces."""
    cdef Selection inputs = inputs_of(board, mode.operation)
    cdef const Operation* giver
    cdef int64_t latest = 0, last_arrives, start
    cdef int before
    for before in inputs.operations[:inputs.count]:
        giver = &board.operation[before]
        if giver.numerator == giver.denominator or giver.job != board.operation[mode.operation].job:
            continue
        last_arrives = board.placed[before].times.end + giver.lag
        if mode.run:
            start = start_for_run(
                mode,
                worked(mode.run_hours, last_arrives)
                - mode.run
                + pallet(giver, mode.run, board.floor.granule),
            )
        else:
            start = start_for_end(mode, last_arrives)
        if start > latest:
            latest, cause[0] = start, before
    return latest


cdef inline int64_t shortage_in_part(
    Board board, const Need* need, const Calendar* hours, int64_t begin, int64_t end, int64_t work,
    int* cause,
) noexcept nogil:
    cdef Track* profile = &board.profiles[need.resource]
    cdef int64_t until, over
    if profile.extent.known_until <= end:
        spell_out(&board.journal, profile, &board.floor.staffing[need.resource], end)
        if board.journal.lacks_memory:
            return 0
    if not need.is_crew or end - begin == work:
        return shortage_end(profile, begin, end, need.amount, cause)
    while begin < end:
        begin = opening(hours, begin)
        until = span_end(hours, begin, end)
        over = shortage_end(profile, begin, until, need.amount, cause)
        if over:
            return over
        begin = until
    return 0


cdef inline int64_t start_with_needs(
    Board board, const FloorMode* mode, const Times* times, int* cause
) noexcept nogil:
    """The next start worth trying, or 0 if it has all that it needs at these times."""
    cdef const Need* need
    cdef int64_t over
    cdef int at
    for at in range(mode.all_needs):
        need = &mode.needs[at]
        if at < mode.setup_needs:
            over = shortage_in_part(
                board, need, mode.setup_hours, times.start, times.middle, mode.setup_part, cause
            )
            if over:
                return over
            continue
        over = shortage_in_part(
            board, need, mode.run_hours, times.middle, times.end, mode.run, cause
        )
        if over and need.is_crew:
            return start_for_run(mode, worked(mode.run_hours, over))
        if over:
            return start_for_middle(mode, over)
    return 0


cdef inline Cursor state_before(Board board, int machine, int slot, int column) noexcept nogil:
    """How the machine is left for that slot. `instant` is the operation before it, or -1."""
    cdef const Machine* unused = &board.machines.machine[machine]
    cdef const Slot* before
    if not slot:
        return unused.prepared if column == unused.prepared_column else unused.idle
    before = <Slot*>board.tracks[machine].entries + slot - 1
    cdef int operation = board.mode[before.mode].operation
    return Cursor(before.end, before.worked_by_end, before.end, before.row, operation)


cdef inline bint keeps_instants_in_order(
    const FloorMode* first, int64_t start, const FloorMode* second, int64_t next_start
) noexcept nogil:
    """Steps with one start are one load, or else count as done in the order of their numbers."""
    if start < next_start:
        return True
    if first.kind == BATCH:
        return False
    return second.duration > 0 or first.operation < second.operation or not first.row


cdef inline bint may_join(
    Board board, const FloorMode* mode, const Slot* load, const Window* window
) noexcept nogil:
    cdef const Operation* own = &board.operation[mode.operation]
    cdef const FloorMode* longest = &board.mode[load.mode]
    return (
        load.room >= own.size
        and load.start >= window.earliest
        and load.end >= window.least_end
        and board.operation[longest.operation].family == own.family
        and longest.duration >= mode.duration
        and (window.may_pause or load.end - load.start == longest.duration)
    )


cdef inline int64_t join(Board board, const FloorMode* mode, int at, Fit* found) noexcept nogil:
    """The load in that slot, whose end it returns."""
    cdef const Slot* load = <Slot*>board.tracks[mode.machine].entries + at
    cdef Times times = Times(load.start, load.start, load.end)
    found[0] = Fit(times, 0, mode - board.mode, board.mode[load.mode].operation, at, True)
    return load.end


cdef inline int first_in_reach(Board board, int machine) noexcept nogil:
    """The first slot that an operation may go before. Pins whose turn is to come do not count."""
    cdef const Slot* slots = <Slot*>board.tracks[machine].entries
    cdef int count = board.tracks[machine].extent.count, pins = board.floor.pins_on[machine]
    if board.reach or not pins:
        return max(count - pins - board.reach, 0)
    while count and board.placed[board.mode[slots[count - 1].mode].operation].state == RESERVED:
        count -= 1
    return count


cdef inline bint fit_in_gap(
    Board board, const FloorMode* mode, int at, const Window* window, Bounds* bounds, Fit* found
) noexcept nogil:
    """In the gap before that slot. Starts that its needs rule out stay so in later gaps."""
    cdef const Track* track = &board.tracks[mode.machine]
    cdef const Slot* after = <Slot*>track.entries + at
    cdef Cursor before = state_before(board, mode.machine, at, mode.column)
    cdef int64_t setup = board.machines.setup[before.row + mode.column], onward = 0
    cdef int64_t start = before.end, last_end = bounds.last_end
    cdef int cause = before.instant
    cdef bint is_last = at == track.extent.count or mode.kind == UNLIMITED
    cdef Times times
    if not is_last:
        onward = board.machines.setup[mode.row + after.column]
        if after.worked_by_start - before.worked < setup + mode.duration + onward:
            return False
        last_end = min(last_end, after.start)
    if setup:
        start = reached(mode.machine_hours, before.worked + setup)
    elif at and (after - 1).start == start:
        start += not keeps_instants_in_order(&board.mode[(after - 1).mode], start, mode, start)
    if bounds.earliest > start:
        start, cause = bounds.earliest, bounds.cause
    while True:
        if start + mode.duration > last_end:
            return False
        times = timed(mode, start)
        if times.end > last_end or times.start > bounds.last_start:
            return False
        if onward and worked(mode.machine_hours, times.end) + onward > after.worked_by_start:
            return False
        if not window.may_pause and times.end - times.start > mode.duration:
            start = start_without_pause(mode, &times)
        else:
            start = start_with_needs(board, mode, &times, &cause)
        if not start:
            break
        bounds.earliest, bounds.cause = start, cause
    if not is_last:
        if not keeps_instants_in_order(mode, times.start, &board.mode[after.mode], after.start):
            return False
        setup += onward - board.machines.setup[before.row + after.column]
    found[0] = Fit(times, mode.duration + setup, mode - board.mode, cause, at, False)
    return True


cdef inline bint fit(
    Board board, int number, const Window* window, int64_t last_end, Fit* found
) noexcept nogil:
    """Fills `found` with the first place of that mode, if there is one that ends in time."""
    cdef const FloorMode* mode = &board.mode[number]
    cdef const Operation* own = &board.operation[mode.operation]
    cdef const Track* track = &board.tracks[mode.machine]
    cdef const Slot* slots = <Slot*>track.entries
    cdef Bounds bounds = Bounds(window.earliest, mode.last_start, last_end, window.cause)
    cdef int count = track.extent.count, giver = -1, at = 0
    cdef int64_t start
    if not window.may_pause:
        bounds.last_start = min(bounds.last_start, mode.last_unbroken_start)
    if window.least_end:
        bounds.earliest = max(bounds.earliest, start_for_end(mode, window.least_end))
    if own.follows_transfer:
        start = start_for_pallets(board, mode, &giver)
        if start > bounds.earliest:
            bounds.earliest, bounds.cause = start, giver
    if own.pin < 0:
        at = first_in_reach(board, mode.machine)
        if board.shop.has_kept_order and board.shop.kept.freeze[mode.operation] == BEHIND_FREEZE:
            at = max(at, min(board.shop.kept.frozen_on[mode.machine], count))
    if mode.kind == UNLIMITED:
        if at and slots[at - 1].start > bounds.earliest:
            bounds.earliest = slots[at - 1].start
            bounds.cause = board.mode[slots[at - 1].mode].operation
        return fit_in_gap(board, mode, 0, window, &bounds, found)
    if mode.kind == BATCH and at and may_join(board, mode, &slots[at - 1], window):
        return join(board, mode, at - 1, found) <= last_end
    at = first_slot_from(track, at, window.earliest if mode.kind == BATCH else bounds.earliest)
    while True:
        if at == count or not at or (
            slots[at].worked_by_start - slots[at - 1].worked_by_end >= mode.duration
        ):
            if fit_in_gap(board, mode, at, window, &bounds, found):
                return True
            if at == count or slots[at].start + mode.duration > last_end:
                return False
        if mode.kind == BATCH and may_join(board, mode, &slots[at], window):
            return join(board, mode, at, found) <= last_end
        at += 1


cdef inline bint best_fit(
    Board board, int operation, const Window* window, Fit* best
) noexcept nogil:
    """Of all its modes: the one that ends first, but for the prices of machine time and cost."""
    cdef const Operation* own = &board.operation[operation]
    cdef const FloorMode* mode
    cdef double least = NEVER, price, rating
    cdef bint is_found = False
    cdef Fit found
    cdef int at
    for at in range(own.mode_count):
        mode = &board.mode[own.modes[at]]
        if window.earliest + mode.duration >= least:
            break
        price = board.price_of_cost * mode.cost
        rating = least - price - (board.thrift * mode.duration if mode.kind != BATCH else 0)
        if is_found and window.earliest + mode.duration >= rating:
            continue
        if not fit(board, own.modes[at], window, <int64_t>rating if is_found else NEVER, &found):
            continue
        rating = found.times.end + price + board.thrift * found.spent
        if own.pin >= 0 and found.times.start > own.pin:
            rating += MISSED_PIN
        if rating < least or not is_found:
            least, best[0], is_found = rating, found, True
    return is_found


cdef inline void choose_fit(Board board, int operation, Window* window, Fit* found) noexcept nogil:
    """In its chosen mode if it can; otherwise in any, and at last with a pause."""
    cdef int choice = board.choice[operation]
    if choice >= 0 and board.mode[choice].is_usable and fit(board, choice, window, NEVER, found):
        return
    if best_fit(board, operation, window, found):
        return
    window.may_pause = True
    if not best_fit(board, operation, window, found):
        found.mode = -1
