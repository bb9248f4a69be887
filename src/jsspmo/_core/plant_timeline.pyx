"""The schedule that a plant's annealing stands on, and trial moves on it.

A move shifts a few operations to other places in one order of all, perhaps on other machines. Only
what it changes is timed again: each operation whose end moves marks its successors, and the marks
are worked off in that order. Breaks and idle time absorb most changes within a few steps.
"""

cimport cython
from libc.string cimport memcpy, memmove, memset

from jsspmo._core.bits cimport lowest_bit
from jsspmo._core.plant cimport advance, first_cursor, start_of


@cython.final
cdef class PlantTimeline(Owner):
    def __cinit__(self, Shop shop not None):
        cdef int count = shop.operations, operation, machine
        cdef Node* node
        if not shop.is_plant:
            raise ValueError("the shop has no plant's arrays")
        self.shop, self.none = shop, count
        self.setups, self.machines = shop.plant.setup, shop.plant.machine
        self.order, self.sequence = self.integers(count), self.integers(count)
        self.spare, self.heads = self.integers(count), self.integers(shop.machines)
        self.middle = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.completion = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        self.load = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))
        self.changes = <Change*>self.reserve(count, sizeof(Change))
        self.finished = <const Change**>self.reserve(shop.jobs, sizeof(Change*))
        self.pending = <uint64_t*>self.integers(2 * (count // 64 + 2))
        self.nodes = <Node*>self.integers((count + 1) * (sizeof(Node) // sizeof(int)))
        for operation in range(count):
            node = &self.nodes[operation]
            node.job, node.lag = shop.job[operation], shop.plant.lag[operation]
            node.is_first = operation == shop.first[node.job]
            node.is_last = operation + 1 == shop.first[node.job + 1]
        self.nodes[count].slot = beyond(self)
        self.queues = <Queue*>self.reserve(shop.machines, sizeof(Queue))
        cdef int* room = self.integers(shop.plant.options)
        for operation in range(shop.plant.options):
            self.heads[shop.plant.option[operation].machine] += 1
        for machine in range(shop.machines):
            self.queues[machine].operations = room
            room += self.heads[machine]

    cdef void reset(self, const int* sequence) noexcept nogil:
        cdef int place, operation, machine, previous
        cdef Queue* queue
        cdef Node* node
        self.total_setup = 0
        for machine in range(self.shop.machines):
            self.queues[machine].size, self.heads[machine] = 0, self.none
            self.load[machine] = self.machines[machine].load
        for place in range(self.none):
            self.sequence[place] = sequence[place]
            operation = self.order[place] = self.shop.plant.option[sequence[place]].operation
            node = &self.nodes[operation]
            node.place = node.slot = place
            take(self, node, sequence[place])
            queue = &self.queues[node.option.machine]
            previous = queue.operations[queue.size - 1] if queue.size else self.none
            link(self, operation, previous, self.none)
            queue.operations[queue.size] = operation
            queue.size += 1
            time(self, operation)
            self.total_setup += node.timing.setup
            self.completion[node.job] = node.timing.ready

    cdef void try_shifts(self) noexcept nogil:
        """Makes `shifts`, and times until only delays are left. `spread_delays` comes next."""
        cdef Node* nodes = self.nodes
        cdef Shift* shift
        cdef int k, word = self.shifts[0].follows + 1, words = beyond(self) >> 6, place
        self.change_count = self.finished_count = 0
        self.last_gain = -1
        self.setup_before = self.total_setup
        for k in range(self.shift_count):
            nodes[self.shifts[k].operation].slot = beyond(self)
            word = min(word, nodes[self.shifts[k].operation].place)
        for k in range(self.shift_count):
            shift = &self.shifts[k]
            shift.was_option = nodes[shift.operation].chosen
            shift.was_previous = nodes[shift.operation].previous
            shift.was_next = nodes[shift.operation].next
            unlink(self, shift.operation)
            mark(self, shift.was_next, True)
        for k in range(self.shift_count):
            insert(self, &self.shifts[k])

        word, k = word >> 6, 0
        while True:
            while word < words and not self.pending[word]:
                if k < self.shift_count and self.shifts[k].follows < (word + 1) << 6:
                    break  # a shifted operation may still mark this word
                word += 1
            place = beyond(self)
            if word < words and self.pending[word]:
                place = (word << 6) + lowest_bit(self.pending[word])
            if k < self.shift_count and self.shifts[k].follows < place:
                update(self, self.shifts[k].operation)
                k += 1
            elif place <= self.last_gain or k < self.shift_count:
                self.pending[word] &= self.pending[word] - 1
                update(self, self.order[place])
            else:
                break
        self.word = word

    cdef bint spread_delays(self, double room) noexcept nogil:
        """Times the rest, or gives up at a delay that would cost more than `room`.

        Then call `undo` or, if it did not give up, `keep`.
        """
        cdef int word, words = beyond(self) >> 6, operation
        cdef int64_t was
        cdef const Node* node
        for word in range(self.word, words):
            while self.pending[word]:
                operation = self.order[(word << 6) + lowest_bit(self.pending[word])]
                self.pending[word] &= self.pending[word] - 1
                node = &self.nodes[operation]
                was = node.timing.ready
                update(self, operation)
                if (node.timing.ready - was) * node.pressure > room:
                    memset(self.pending + word, 0, (words - word) * sizeof(uint64_t))
                    return False
        return True

    cdef void write_trial(self, int* sequence) noexcept nogil:
        cdef int place
        merge(self, 0, self.none - 1, sequence)
        for place in range(self.none):
            sequence[place] = self.nodes[sequence[place]].chosen

    cdef void keep(self) noexcept nogil:
        cdef int low = self.shifts[0].follows + 1, high = self.shifts[self.shift_count - 1].follows
        cdef int k, at, place
        cdef Queue* queue
        cdef Node* node
        for k in range(self.shift_count):
            place = self.nodes[self.shifts[k].operation].place
            low, high = min(low, place), max(high, place)
            queue = &self.queues[self.shop.plant.option[self.shifts[k].was_option].machine]
            at = count_up_to(self, queue, place)
            memmove(
                queue.operations + at - 1, queue.operations + at, (queue.size - at) * sizeof(int)
            )
            queue.size -= 1
        merge(self, low, high, self.spare)
        settle(self, low, high, self.spare)
        for k in range(self.shift_count):
            node = &self.nodes[self.shifts[k].operation]
            queue = &self.queues[node.option.machine]
            at = count_up_to(self, queue, node.place)
            memmove(
                queue.operations + at + 1, queue.operations + at, (queue.size - at) * sizeof(int)
            )
            queue.operations[at] = self.shifts[k].operation
            queue.size += 1

    cdef void undo(self) noexcept nogil:
        cdef const Shift* shift
        cdef Node* node
        cdef int k
        for k in range(self.change_count):
            self.nodes[self.changes[k].operation].timing = self.changes[k].was
        for k in range(self.finished_count):
            self.completion[self.nodes[self.finished[k].operation].job] = self.finished[k].was.ready
        self.total_setup = self.setup_before
        for k in range(self.shift_count):
            unlink(self, self.shifts[k].operation)
        for k in reversed(range(self.shift_count)):
            shift = &self.shifts[k]
            node = &self.nodes[shift.operation]
            node.slot = node.place
            take(self, node, shift.was_option)
            link(self, shift.operation, shift.was_previous, shift.was_next)

    cdef void sort(self) noexcept nogil:
        """By the operations' midpoints, so that what is near in time is near in the order."""
        cdef const Node* node
        cdef int operation, width = 1, low
        for operation in range(self.none):
            node = &self.nodes[operation]
            self.middle[operation] = start_of(&node.option, &node.timing.done)
            self.middle[operation] += node.timing.done.end
        while width < self.none:
            low = 0
            while low + width < self.none:
                merge_runs(self, low, low + width, min(low + 2 * width, self.none))
                low += 2 * width
            width *= 2
        settle(self, 0, self.none - 1, self.order)


cdef inline int beyond(PlantTimeline self) noexcept nogil:
    """A slot in a word of `pending` that is never read."""
    return (self.none // 64 + 1) << 6


cdef inline void mark(PlantTimeline self, int operation, bint may_gain) noexcept nogil:
    cdef int slot = self.nodes[operation].slot
    if may_gain and slot < self.none:
        self.last_gain = max(self.last_gain, slot)
    self.pending[slot >> 6] |= 1ULL << (slot & 63)


cdef inline void take(PlantTimeline self, Node* node, int option) noexcept nogil:
    node.chosen, node.option = option, self.shop.plant.option[option]


cdef inline void link(PlantTimeline self, int operation, int previous, int next) noexcept nogil:
    cdef Node* node = &self.nodes[operation]
    node.previous, node.next = previous, next
    self.nodes[previous].next = self.nodes[next].previous = operation
    if previous == self.none:
        self.heads[node.option.machine] = operation
    self.load[node.option.machine] += node.option.duration


cdef inline void unlink(PlantTimeline self, int operation) noexcept nogil:
    cdef const Node* node = &self.nodes[operation]
    self.nodes[node.previous].next, self.nodes[node.next].previous = node.next, node.previous
    if node.previous == self.none:
        self.heads[node.option.machine] = node.next
    self.load[node.option.machine] -= node.option.duration


cdef inline void insert(PlantTimeline self, const Shift* shift) noexcept nogil:
    """After the machine's last operation up to its place, and any that were shifted there first."""
    cdef Node* nodes = self.nodes
    take(self, &nodes[shift.operation], shift.option)
    cdef int machine = nodes[shift.operation].option.machine
    cdef const Queue* queue = &self.queues[machine]
    cdef int at = count_up_to(self, queue, shift.follows)
    while at and nodes[queue.operations[at - 1]].slot > self.none:
        at -= 1
    cdef int previous = queue.operations[at - 1] if at else self.none
    cdef int next = nodes[previous].next if at else self.heads[machine]
    while next != self.none and nodes[next].slot > self.none:
        previous, next = next, nodes[next].next
    link(self, shift.operation, previous, next)
    mark(self, next, True)


cdef inline void time(PlantTimeline self, int operation) noexcept nogil:
    cdef Node* node = &self.nodes[operation]
    cdef const Cursor* before = &self.nodes[node.previous].timing.done
    if node.previous == self.none:
        before = first_cursor(self.machines, &node.option)
    node.timing.setup = advance(
        self.setups, &node.option, before, job_ready(self, operation), &node.timing.done
    )
    node.timing.ready = node.timing.done.end + node.lag


cdef inline void update(PlantTimeline self, int operation) noexcept nogil:
    cdef Node* node = &self.nodes[operation]
    cdef Change* change = &self.changes[self.change_count]
    cdef const int* first
    cdef int at
    self.change_count += 1
    change.operation, change.was = operation, node.timing
    time(self, operation)
    self.total_setup += node.timing.setup - change.was.setup
    if node.timing.ready == change.was.ready:
        return
    cdef bint gains = node.timing.ready < change.was.ready
    mark(self, node.next, gains)
    if not node.is_last:
        mark(self, operation + 1, gains)
        return
    self.completion[node.job] = node.timing.ready
    self.finished[self.finished_count] = change
    self.finished_count += 1
    first = &self.shop.plant.first_successor[node.job]
    for at in range(first[0], first[1]):
        mark(self, self.shop.first[self.shop.plant.successor[at]], gains)


cdef inline void merge(PlantTimeline self, int low, int high, int* out) noexcept nogil:
    """The trial's order from `low` to `high`, which must span all its shifts."""
    cdef int place, k = 0
    for place in range(low - 1, high + 1):
        if place >= low and self.nodes[self.order[place]].slot < self.none:
            out[0] = self.order[place]
            out += 1
        while k < self.shift_count and self.shifts[k].follows == place:
            out[0] = self.shifts[k].operation
            out += 1
            k += 1


cdef inline void settle(
    PlantTimeline self, int low, int high, const int* operations
) noexcept nogil:
    cdef int place
    cdef Node* node
    for place in range(low, high + 1):
        node = &self.nodes[operations[place - low]]
        self.order[place], self.sequence[place] = operations[place - low], node.chosen
        node.place = node.slot = place


cdef inline void merge_runs(PlantTimeline self, int low, int right, int end) noexcept nogil:
    """Stable, so that operations of one instant keep their turns."""
    cdef int* order = self.order
    cdef const int64_t* middle = self.middle
    cdef int left = 0, first = right
    while first > low and middle[order[first - 1]] > middle[order[right]]:
        first -= 1
    cdef int count = right - first
    memcpy(self.spare, order + first, count * sizeof(int))
    while left < count:
        if right < end and middle[order[right]] < middle[self.spare[left]]:
            order[first] = order[right]
            right += 1
        else:
            order[first] = self.spare[left]
            left += 1
        first += 1
