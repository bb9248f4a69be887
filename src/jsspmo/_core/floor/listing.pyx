"""The order in which the board places a floor's operations, with edits that can be undone.

An edit gives some operations new keys, choices or mates, and ends any delay of theirs. Whatever an
operation waits for is dragged along, so the order always keeps the arcs.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX
from libc.string cimport memcpy

from jsspmo._core.base.arcs cimport count_predecessors, unblock
from jsspmo._core.floor.board cimport ALONE, FREE, inputs_of
from jsspmo._core.floor.floor cimport BATCH, NEVER, Operation, Selection


@cython.final
cdef class Listing(Owner):
    def __cinit__(self, Board board not None):
        cdef int count = board.shop.operations
        self.board, self.arcs, self.count, self.next_mate = board, &board.arcs, count, count
        self.order, self.position = self.integers(count), self.integers(count)
        self.former, self.key = self.integers(count), self.integers(count)
        self.is_edited, self.lacking = self.integers(count), self.integers(count)
        self.stack = self.integers(count)
        self.edits = <Genes*>self.reserve(count, sizeof(Genes))
        self.keyed = <Keyed*>self.reserve(count, sizeof(Keyed))
        self.spare = <Keyed*>self.reserve(count, sizeof(Keyed))
        self.keep()

    cdef int read(self, order, choices, mates) except -1:
        """Checks them, as they come from Python."""
        cdef int count = self.count, at
        cdef const int[:, ::1] genes = np.array(np.broadcast_arrays(order, choices, mates), np.intc)
        if genes.shape[1] != count or not (np.sort(order) == np.arange(count)).all():
            raise ValueError("an order must have each operation once")
        cdef const int* first = self.board.shop.plant.first_mode
        for at in range(count):
            if genes[1, at] != FREE and not first[at] <= genes[1, at] < first[at + 1]:
                raise ValueError("an operation was given another's mode")
            self.board.choice[at], self.board.mate[at] = genes[1, at], genes[2, at]
            self.board.not_before[at] = 0
        self.set_order(&genes[0, 0])
        return 0

    cdef void set_order(self, const int* order) noexcept nogil:
        """Of all operations. One that comes before its inputs is put off until they are listed."""
        cdef int written = 0, at, operation, count
        count_predecessors(self.arcs, self.count, self.lacking)
        for operation in range(self.count):
            self.lacking[operation] += 1  # its own turn
        for at in range(self.count):
            operation = order[at]
            self.lacking[operation] -= 1
            self.stack[0], count = operation, not self.lacking[operation]
            while count:
                count -= 1
                operation = self.stack[count]
                self.order[written], self.position[operation] = operation, written
                written += 1
                count += unblock(self.arcs, operation, self.lacking, self.stack + count)

    cdef void choose(self, int operation, int mode) noexcept nogil:
        edit(self, operation)
        self.board.choice[operation] = mode

    cdef void set_mate(self, int operation, int mate) noexcept nogil:
        edit(self, operation)
        self.board.mate[operation] = mate

    cdef void delay(self, int operation, int64_t until) noexcept nogil:
        edit(self, operation)
        self.board.not_before[operation] = until

    cdef void move(self, int operation, int key) noexcept nogil:
        set_key(self, operation, key)
        drag(self, operation, key, self.arcs.first_predecessor, self.arcs.predecessor, 1)
        drag(self, operation, key, self.arcs.first_successor, self.arcs.successor, -1)

    cdef void pull_inputs(self, int operation, int key) noexcept nogil:
        drag(self, operation, key, self.arcs.first_predecessor, self.arcs.predecessor, 1)

    cdef Stretch unit_of(self, int operation, bint with_load) noexcept nogil:
        """The positions of its neighbours that a longest wait, or a load, binds to it."""
        cdef Stretch unit = Stretch(self.position[operation], self.position[operation])
        while unit.first and is_bound(self, unit.first, with_load):
            unit.first -= 1
        while unit.last + 1 < self.count and is_bound(self, unit.last + 1, with_load):
            unit.last += 1
        return unit

    cdef void rearrange(self) noexcept nogil:
        """Applies the keys, and sets `changed` to the positions that may be placed otherwise."""
        cdef int first = INT32_MAX, last = -1, moved = 0, taken = 0, at, operation, written, key
        for at in range(self.edit_count):
            operation = self.edits[at].operation
            key = self.key[operation]
            first = min(first, self.position[operation], max(key + 3, 0) // 4)
            last = max(last, self.position[operation], key // 4)
            self.keyed[moved] = Keyed(key, 0, self.position[operation], operation)
            moved += 1
        last = min(last, self.count - 1)
        sort(self.keyed, self.spare, moved)
        memcpy(self.former + first, self.order + first, (last + 1 - first) * sizeof(int))
        written = first
        for at in range(first, last + 2):
            while taken < moved and (at > last or self.keyed[taken].key <= 4 * at):
                self.order[written] = self.keyed[taken].operation
                written += 1
                taken += 1
            if at <= last and not self.is_edited[self.former[at]]:
                self.order[written] = self.former[at]
                written += 1
        for at in range(first, last + 1):
            self.position[self.order[at]] = at
        # A load is placed whole, in the old order as in the new.
        while first and self.board.mate[self.order[first - 1]] != ALONE and (
            self.board.mate[self.order[first - 1]] == self.board.mate[self.order[first]]
            or self.board.mate[self.order[first - 1]] == former_mate(self, self.former[first])
        ):
            first -= 1
            self.former[first] = self.order[first]
        self.changed = Stretch(first, last)

    cdef void sort_by_start(self, const Placement* plan) noexcept nogil:
        """As an edit: the order of a plan's starts, with its modes and its loads."""
        list_by_start(self, plan, True)

    cdef void sort_in_place(self, const Placement* plan) noexcept nogil:
        """The same, but each machine keeps its order: what was put off is delayed instead."""
        list_by_start(self, plan, False)

    cdef void reverse(self) noexcept nogil:
        cdef int operation
        for operation in range(self.count):
            self.position[operation] = self.count - 1 - self.position[operation]
            self.order[self.position[operation]] = operation

    cdef void keep(self) noexcept nogil:
        cdef int at
        for at in range(self.edit_count):
            self.is_edited[self.edits[at].operation] = 0
        self.edit_count, self.changed = 0, Stretch(0, -1)

    cdef void undo(self) noexcept nogil:
        cdef const Genes* was
        cdef int at
        for at in range(self.edit_count):
            was = &self.edits[at]
            self.board.choice[was.operation], self.board.mate[was.operation] = was.choice, was.mate
            self.board.not_before[was.operation] = was.not_before
        for at in range(self.changed.first, self.changed.last + 1):
            self.order[at] = self.former[at]
            self.position[self.former[at]] = at
        self.keep()


cdef void list_by_start(Listing self, const Placement* plan, bint joins_ties) noexcept nogil:
    cdef const Operation* own
    cdef Keyed* keyed = self.keyed
    cdef int at, operation, before, mate = ALONE
    cdef bint has_mates, is_delayed
    cdef Selection inputs
    for at in range(self.count):
        operation = self.order[at]
        own, inputs = &self.board.operation[operation], inputs_of(self.board, operation)
        is_delayed = plan[operation].is_put_off or (
            self.board.not_before[operation] and plan[operation].cause < 0
        )
        self.choose(operation, plan[operation].mode)
        if is_delayed and not joins_ties:
            self.board.not_before[operation] = plan[operation].times.start
        keyed[at] = Keyed(plan[operation].times.start, at, at, operation)
        if self.board.mode[plan[operation].mode].kind == BATCH:
            keyed[at].group = self.count + self.board.mode[plan[operation].mode].machine
        elif joins_ties and own.max_wait < NEVER and inputs.count == 1:
            # Apart, others would take the place that its input was put off to.
            before = inputs.operations[0]
            if plan[before].is_put_off or (
                plan[operation].times.start - plan[before].times.end >= own.max_wait
            ):
                keyed[at].key = keyed[self.position[before]].key
                keyed[at].group = keyed[self.position[before]].group
                keyed[at].position += self.count
    sort(keyed, self.spare, self.count)
    for at in range(self.count):
        operation = self.key[at] = keyed[at].operation
        if not (at and share_a_load(self, keyed + at - 1)):
            has_mates = at + 1 < self.count and share_a_load(self, keyed + at)
            mate = operation if has_mates else ALONE
        self.board.mate[operation] = mate
    memcpy(self.former, self.order, self.count * sizeof(int))
    self.set_order(self.key)
    self.changed, self.next_mate = Stretch(0, self.count - 1), self.count


cdef inline void edit(Listing self, int operation) noexcept nogil:
    if not self.is_edited[operation]:
        self.edits[self.edit_count] = Genes(
            operation,
            self.board.choice[operation],
            self.board.mate[operation],
            self.board.not_before[operation],
        )
        self.board.not_before[operation] = 0
        self.edit_count += 1
        self.is_edited[operation] = self.edit_count
        self.key[operation] = 4 * self.position[operation]


cdef inline int former_mate(Listing self, int operation) noexcept nogil:
    if self.is_edited[operation]:
        return self.edits[self.is_edited[operation] - 1].mate
    return self.board.mate[operation]


cdef inline void set_key(Listing self, int operation, int key) noexcept nogil:
    edit(self, operation)
    self.key[operation] = key


cdef inline void drag(
    Listing self, int operation, int key, const int* first, const int* neighbour, int sign
) noexcept nogil:
    """Equal keys stay in their order, so the same key keeps an arc."""
    cdef int count = 1, at, other, own
    self.stack[0] = operation
    while count:
        count -= 1
        operation = self.stack[count]
        for at in range(first[operation], first[operation + 1]):
            other = neighbour[at]
            own = self.key[other] if self.is_edited[other] else 4 * self.position[other]
            if sign * (own - key) > 0:
                set_key(self, other, key)
                self.stack[count] = other
                count += 1


cdef inline bint is_bound(Listing self, int position, bint with_load) noexcept nogil:
    """To the one before it."""
    cdef int one = self.order[position], before = self.order[position - 1]
    if self.board.operation[one].tie_first <= before < one:
        return True
    return with_load and ALONE != self.board.mate[one] == self.board.mate[before]


cdef inline bint share_a_load(Listing self, const Keyed* pair) noexcept nogil:
    return (
        pair[0].key == pair[1].key
        and pair[0].group == pair[1].group >= self.count
        and pair[1].position < self.count
    )


cdef inline bint precedes(const Keyed* one, const Keyed* other) noexcept nogil:
    if one.key != other.key:
        return one.key < other.key
    if one.group != other.group:
        return one.group < other.group
    return one.position < other.position


cdef void sort(Keyed* items, Keyed* spare, int count) noexcept nogil:
    """By merging, which is quick on what is nearly in order."""
    cdef int half = count // 2, left = 0, right = half, at = 0
    if count < 2:
        return
    sort(items, spare, half)
    sort(items + half, spare, count - half)
    if precedes(&items[half - 1], &items[half]):
        return
    memcpy(spare, items, half * sizeof(Keyed))
    while left < half:
        if right < count and precedes(&items[right], &spare[left]):
            items[at] = items[right]
            right += 1
        else:
            items[at] = spare[left]
            left += 1
        at += 1
