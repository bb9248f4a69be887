"""Longest waits: when an operation would wait too long, what it waits for is put off."""

from libc.stdint cimport int64_t
from libc.string cimport memset

from jsspmo._core.floor.board cimport OPEN, PLACED, Board, Placement, inputs_of
from jsspmo._core.floor.booking cimport commit, record, take_back
from jsspmo._core.floor.fitting cimport Fit, Window, choose_fit, window_of
from jsspmo._core.floor.floor cimport NEVER, Operation, Selection
from jsspmo._core.floor.timing cimport start_for_end

cdef enum:
    # Beyond all other work, only the calendars stand in a chain's way, and they repeat.
    MOST_TRIES_IN_THE_OPEN = 60
    REACH_FOR_ITS_OWN_GAP = 4


cdef inline int64_t latest_start(Board board, int operation) noexcept nogil:
    cdef const Operation* own = &board.operation[operation]
    cdef int64_t latest = own.latest_start
    cdef Selection inputs = inputs_of(board, operation)
    cdef int before
    if own.max_wait < NEVER:
        for before in inputs.operations[:inputs.count]:
            if board.operation[before].job == own.job:
                latest = min(latest, board.placed[before].times.end + own.max_wait)
    return latest


cdef inline bint keeps_waits(Board board, int operation, const Fit* found) noexcept nogil:
    return found.mode < 0 or found.times.start <= latest_start(board, operation)


cdef inline bint chain_follows(Board board, int head) noexcept nogil:
    """Whether the rest would keep their waits. If not, `least_end` says how late each must end."""
    cdef int last = board.operation[head].chain_end, at
    cdef const Placement* placed = board.placed
    cdef bint follows = True
    cdef int64_t start, end = 0
    cdef Window window
    cdef Fit found
    for at in range(head + 1, last + 1):
        window = window_of(board, at, 0)
        choose_fit(board, at, &window, &found)
        if found.mode < 0:
            return True
        record(board, &found, OPEN)
        follows &= found.times.start <= placed[at - 1].times.end + board.operation[at].max_wait
    if follows:
        return True
    for at in range(last, head, -1):
        start = max(placed[at].times.start, start_for_end(&board.mode[placed[at].mode], end))
        end = max(start - board.operation[at].max_wait, board.least_end[at - 1])
        board.least_end[at - 1] = end
    return False


cdef inline void fit_for_chain(Board board, int head, Window* window, Fit* found) noexcept nogil:
    """Puts the head of a chain off until the rest would follow in time. That saves taking back."""
    cdef int tries = MOST_TRIES_IN_THE_OPEN
    cdef int64_t frontier = board.frontier
    choose_fit(board, head, window, found)
    while found.mode >= 0:
        record(board, found, OPEN)
        if chain_follows(board, head):
            break
        tries -= found.times.start > frontier
        window.least_end = board.least_end[head] if tries else 0
        choose_fit(board, head, window, found)
        if not (tries and board.reach):  # with no gaps to look into, once is enough
            break
    memset(&board.least_end[head], 0, (board.operation[head].chain_end - head) * sizeof(int64_t))
    board.frontier = frontier


cdef inline int put_off_inputs(Board board, int operation, int64_t start) noexcept nogil:
    """Returns the first operation that must now end later, or -1 if one of them cannot."""
    cdef const Operation* own = &board.operation[operation]
    cdef const Operation* giver
    cdef Selection inputs = inputs_of(board, operation)
    cdef int early = operation, before
    if start > own.latest_start:
        return -1
    for before in inputs.operations[:inputs.count]:
        giver = &board.operation[before]
        if giver.job != own.job or board.placed[before].times.end + own.max_wait >= start:
            continue
        if giver.held_start >= 0 or (giver.pin >= 0 and giver.mode_count == 1):
            return -1
        board.least_end[before] = start - own.max_wait
        early = min(early, before)
    return early


cdef inline bint put_off_for_waits(Board board) noexcept nogil:
    """After a whole build: raises the `not_before` of each that ends too soon, if there is one."""
    cdef Selection limited = board.floor.limited, inputs
    cdef bint has_raised = False
    cdef int operation, before
    cdef int64_t start
    for operation in limited.operations[:limited.count]:
        if board.operation[operation].max_wait == NEVER:
            continue
        inputs = inputs_of(board, operation)
        if put_off_inputs(board, operation, board.placed[operation].times.start) < 0:
            for before in inputs.operations[:inputs.count]:
                board.least_end[before] = 0
        for before in inputs.operations[:inputs.count]:
            if board.least_end[before]:
                start = start_for_end(
                    &board.mode[board.placed[before].mode], board.least_end[before]
                )
                has_raised |= start > board.not_before[before]
                board.not_before[before] = max(board.not_before[before], start)
                board.least_end[before] = 0
    return has_raised


cdef inline bint take_back_from(Board board, int first, int last) noexcept nogil:
    """From the last on, so that what stays has all its inputs even if one cannot go."""
    cdef int at
    for at in range(last, first - 1, -1):
        if board.placed[at].state == PLACED and board.operation[at].held_start < 0:
            if not take_back(board, at):
                return False
            board.is_pending[at] = True
    return True


cdef inline void place_tied(Board board, int operation, int64_t not_before) noexcept nogil:
    """Puts off what it waits for until no wait is too long, or else leaves all at its earliest."""
    cdef int first = board.operation[operation].tie_first
    cdef int last = board.shop.first[board.operation[operation].job + 1] - 1
    cdef int at = operation, tries = MOST_TRIES_IN_THE_OPEN * (operation - first + 1), early
    cdef int64_t frontier = board.frontier
    cdef bint insists = True
    cdef Window window
    cdef Fit found
    cdef int reach = board.reach
    if board.shop.has_kept_order:  # what is put off may still fit its own gap
        board.reach = max(reach, REACH_FOR_ITS_OWN_GAP)
    while last > operation and board.placed[last].state != PLACED:
        last -= 1
    board.is_pending[operation] = True
    while at <= last:
        if not board.is_pending[at]:
            at += 1
            continue
        window = window_of(board, at, not_before if at == operation else 0)
        choose_fit(board, at, &window, &found)
        if not insists or keeps_waits(board, at, &found):
            commit(board, at, &found, PLACED)
            board.placed[at].is_put_off = board.least_end[at] > 0
            board.is_pending[at] = False
            continue
        tries -= found.times.start > frontier
        early = put_off_inputs(board, at, found.times.start) if tries > 0 else -1
        if early < first or not take_back_from(board, early, last):
            insists, early = False, first
            memset(&board.least_end[first], 0, (last + 1 - first) * sizeof(int64_t))
            take_back_from(board, first, last)
        at = early
    memset(&board.least_end[first], 0, (last + 1 - first) * sizeof(int64_t))
    board.reach = reach
    if not insists:
        board.frontier = frontier
