"""Stops a delay from spreading through a plan, by taking out the jobs that it reaches."""

import numpy as np

from libc.stdint cimport int64_t

from jsspmo._core.base.shop cimport Shop
from jsspmo._core.floor.board cimport ALONE, PLACED, Board, has_its_inputs
from jsspmo._core.floor.floor cimport NEVER
from jsspmo._core.floor.listing cimport Listing
from jsspmo._core.floor.ties cimport latest_start


def starts_after_eviction(Shop shop not None, order, choices, mates, earliest, latest):
    """Each machine works in that order, and no operation starts before its `earliest`.

    One that would start after its `latest`, or wait too long, is left out with all that waits for
    it. Its start is -1. A negative `latest` is none.
    """
    cdef Board board = Board(shop)
    cdef Listing listing = Listing(board)
    listing.read(order, choices, mates)
    bounds = np.array(np.broadcast_arrays(earliest, np.where(latest < 0, NEVER, latest)), np.int64)
    cdef const int64_t[:, ::1] ticks = bounds.reshape(2, shop.operations)
    cdef int64_t[::1] starts = np.full(shop.operations, -1, dtype=np.int64)
    cdef int operation, tied
    with nogil:
        board.reach, board.takes_back = 0, False
        for operation in range(shop.operations):
            board.not_before[operation] = ticks[0, operation]
        place_or_evict(board, listing.order, &ticks[1, 0], listing.former)
        for operation in range(shop.operations):
            if board.placed[operation].state == PLACED:
                starts[operation] = board.placed[operation].times.start
                continue
            for tied in range(board.operation[operation].tie_first, operation):
                if board.operation[tied].held_start < 0:
                    starts[tied] = -1
    board.check_memory()
    return np.asarray(starts)


cdef void place_or_evict(
    Board board, const int* order, const int64_t* latest, int* staying
) noexcept nogil:
    """A load goes or stays whole. `staying` is scratch for the order of those that do stay."""
    cdef int count = board.shop.operations, position = 0, placed = 0, end, mate, operation
    board.clear()
    while position < count:
        end, mate = placed, board.mate[order[position]]
        while True:
            if has_its_inputs(board, order[position]):
                staying[end] = order[position]
                end += 1
            position += 1
            if position == count or mate == ALONE or board.mate[order[position]] != mate:
                break
        board.mark()
        if end > placed:
            board.place_together(staying, placed, end)
        for operation in staying[placed:end]:
            if is_too_late(board, operation, latest[operation]):
                board.rewind()
                end = placed
                break
        placed = end


cdef inline bint is_too_late(Board board, int operation, int64_t latest) noexcept nogil:
    cdef int64_t start = board.placed[operation].times.start
    return latest < NEVER and start > min(latest, latest_start(board, operation))
