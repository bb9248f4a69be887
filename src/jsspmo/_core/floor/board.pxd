cimport cython
from libc.math cimport ceil
from libc.stdint cimport int64_t

from jsspmo._core.base.arcs cimport Arcs
from jsspmo._core.base.kept cimport MoveCounter
from jsspmo._core.base.placing cimport Resources
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.floor.floor cimport UNLIMITED, Floor, FloorMode, Operation, Selection
from jsspmo._core.floor.timing cimport Times
from jsspmo._core.floor.track cimport Journal, Track
from jsspmo._core.support.memory cimport Owner

cdef enum:
    FREE = -1  # as a choice: the mode that ends first
    ALONE = -1  # as a mate

# The states of a placement.
cdef enum:
    OPEN = 0
    RESERVED = 1  # it is pinned, and its turn is still to come
    PLACED = 2


cdef struct Placement:
    Times times
    int64_t ready  # for the steps of its job that wait for it
    int64_t mark
    int mode
    int cause  # the operation that it waited for last, or -1
    int state
    int depth  # the slots of its machine that it went before
    bint is_put_off  # for another's longest wait


cdef struct Slot:
    # An operation on its machine, or a load. The mode is that of the load's longest.
    int64_t start, end, room
    int64_t worked_by_start, worked_by_end  # in the machine's hours
    int mode, row, column, members


cdef struct Change:
    int operation
    Placement was


cdef struct Score:
    Point point
    double breach  # of deadlines, pins, longest waits and pauses, in ticks
    bint breaks_freeze  # that counts in the breach too


@cython.final
cdef class Board(Owner):
    cdef Shop shop
    cdef Floor floor
    cdef const FloorMode* mode
    cdef const Operation* operation
    cdef Arcs arcs
    cdef bint is_backward
    cdef Resources machines
    cdef Track* tracks  # for each machine, and then for each resource
    cdef int track_count
    cdef Track* profiles
    cdef Journal journal
    cdef Placement* placed
    cdef Change* changes
    cdef int change_count
    # How to place. The caller fills the arrays, which have an entry for each operation.
    cdef int* choice
    cdef int* mate
    cdef int64_t* not_before
    cdef int reach
    cdef double thrift, price_of_cost  # in ticks of a free choice's end
    cdef bint takes_back  # or puts off, for a longest wait
    cdef int64_t frontier, marked_frontier  # the latest end so far
    cdef int stuck, marked_stuck  # a pin that comes before its inputs and could not go, or -1
    cdef MoveCounter counter  # if the shop has a kept order
    # Scratch.
    cdef int64_t* least_end
    cdef int* is_pending
    cdef int* is_loose
    cdef int64_t* completion
    cdef int64_t* load

    cdef void clear(self) noexcept nogil
    cdef void turn_round(self) noexcept nogil
    cdef void mark(self) noexcept nogil
    cdef void rewind(self) noexcept nogil
    cdef int advance(self, const int* order, int position) noexcept nogil
    cdef void place_together(self, const int* order, int first, int end) noexcept nogil
    cdef void build(self, const int* order) noexcept nogil
    cdef void build_in_order(self, const int* order) noexcept nogil
    cdef int64_t breach_of(self, int operation) noexcept nogil
    cdef void score(self, Score* score) noexcept nogil
    cdef int check_memory(self) except -1


cdef inline Selection inputs_of(Board board, int operation) noexcept nogil:
    """The operations that it waits for."""
    cdef const int* first = &board.arcs.first_predecessor[operation]
    return Selection(board.arcs.predecessor + first[0], first[1] - first[0])


cdef inline bint has_its_inputs(Board board, int operation) noexcept nogil:
    cdef Selection inputs = inputs_of(board, operation)
    cdef int before
    for before in inputs.operations[:inputs.count]:
        if board.placed[before].state != PLACED:
            return False
    return True


cdef inline bint has_slots(Board board, const FloorMode* mode) noexcept nogil:
    """An unlimited machine has them only to keep an order. They are as short as their starts."""
    return mode.kind != UNLIMITED or board.shop.has_kept_order


cdef inline int first_slot_from(const Track* track, int low, int64_t moment) noexcept nogil:
    """The first from `low` on that does not end before `moment`."""
    cdef const Slot* slots = <Slot*>track.entries
    cdef int high = track.extent.count, middle
    while high > low and high > track.extent.count - 4:
        if slots[high - 1].end < moment:
            return high
        high -= 1
    while low < high:
        middle = (low + high) >> 1
        if slots[middle].end < moment:
            low = middle + 1
        else:
            high = middle
    return high


cdef inline Point ranked(const Score* score, int objectives) noexcept nogil:
    """Its point, made so much worse for a breach that any plan with less dominates it."""
    cdef Point point = score.point
    cdef double breach = ceil(score.breach)
    cdef int k
    if breach:
        for k in range(objectives):
            point.value[k] = 1e30 * (breach + 0.5 * point.value[k] / (point.value[k] + 1e9))
    return point
