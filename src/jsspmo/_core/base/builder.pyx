"""The semi-active schedule of a sequence: each operation starts as soon as its turn allows.

A sequence lists one mode of each operation, after those that the operation waits for. In a classic
shop, mode i is operation i. In a job order, a job's k-th appearance stands for its k-th operation,
so that any such order is feasible. On a floor, each operation goes into the first gap that fits.
"""

import numpy as np

cimport cython
from libc.math cimport NAN
from libc.stdint cimport INT64_MAX
from libc.string cimport memcpy, memset

from jsspmo._core.base.arcs cimport arrival, count_predecessors, unblock
from jsspmo._core.base.placing cimport UNUSED, Mode, Timing, place_activity, start_of
from jsspmo._core.floor.board cimport Score, ranked
from jsspmo._core.support.processor cimport FORESIGHT, prefetch


@cython.final
cdef class Builder(Owner):
    """Holds scratch memory: use one for each thread."""

    def __cinit__(self, Shop shop not None):
        self.shop = shop
        self.job_ready = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        if not shop.is_plant:
            self.machine_ready = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))
            return
        self.cursors = <Cursor*>self.reserve(shop.machines, sizeof(Cursor))
        self.load = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))
        self.ready = <int64_t*>self.reserve(shop.operations, sizeof(int64_t))
        self.lacking = <int*>self.reserve(shop.operations, sizeof(int))
        self.unblocked = <int*>self.reserve(shop.operations, sizeof(int))
        if shop.is_floor:
            self.board, self.order = Board(shop), self.integers(shop.operations)
        elif shop.has_kept_order:
            self.counter = MoveCounter(shop.kept)

    cdef void build(self, const int* sequence, Point* point, int64_t* starts) noexcept nogil:
        """`starts` may be NULL."""
        cdef int position, operation, job, machine
        cdef int64_t start
        if self.shop.is_plant:
            if self.shop.is_floor:
                build_floor(self, sequence, point, starts)
            else:
                build_plant(self, sequence, point, starts)
            return
        memcpy(self.job_ready, self.shop.release, self.shop.jobs * sizeof(int64_t))
        memset(self.machine_ready, 0, self.shop.machines * sizeof(int64_t))
        for position in range(self.shop.operations):
            operation = sequence[position]
            job, machine = self.shop.job[operation], self.shop.machine[operation]
            start = max(self.job_ready[job], self.machine_ready[machine])
            self.job_ready[job] = self.machine_ready[machine] = (
                start + self.shop.duration[operation]
            )
            if starts:
                starts[operation] = start
        self.shop.score(self.job_ready, point)

    cdef void arrange(self, int* order, const int* chosen) noexcept nogil:
        """Turns an order of a plant's operations into a sequence, in place.

        An operation is put off until all that it waits for are done. One whose `chosen` mode is -1
        takes the mode that ends first.
        """
        cdef int written = 0, count, position, operation, mode
        begin_plant(self)
        count_predecessors(&self.shop.plant.arcs, self.shop.operations, self.lacking)
        for operation in range(self.shop.operations):
            self.lacking[operation] += 1  # its own turn
        for position in range(self.shop.operations):
            operation = order[position]
            self.lacking[operation] -= 1
            if self.lacking[operation]:
                continue
            self.unblocked[0], count = operation, 1
            while count:
                count -= 1
                operation = self.unblocked[count]
                mode = chosen[operation] if chosen[operation] >= 0 else quickest(self, operation)
                append(self, &self.shop.plant.mode[mode])
                order[written] = mode
                written += 1
                count += unblock(
                    &self.shop.plant.arcs, operation, self.lacking, self.unblocked + count
                )

    def arranged(self, job_order, modes=None):
        """The sequence for a job order, and each operation's mode (-1: the quickest)."""
        cdef const int64_t[::1] jobs = entries_of(self.shop, job_order)
        cdef const int64_t[:, ::1] chosen = rows_of_modes(self.shop, modes, 1)
        cdef Owner scratch = Owner()
        cdef int* sequence = scratch.integers(3 * self.shop.operations)
        cdef const int64_t* own_modes = NULL
        if chosen is not None:
            own_modes = &chosen[0, 0]
        if not read_job_order(self, &jobs[0], own_modes, sequence):
            raise ValueError("a job order must name each job once for each of its operations")
        return sequence_of(self.shop, sequence)

    def evaluate_orders(self, job_orders, modes=None):
        """As `evaluate` of what each row is `arranged` to. A row that is no job order gets NaN."""
        cdef const int64_t[:, ::1] jobs = np.ascontiguousarray(job_orders, dtype=np.int64)
        if jobs.shape[1] != self.shop.operations:
            raise ValueError("each job order needs an entry for each operation")
        cdef const int64_t[:, ::1] chosen = rows_of_modes(self.shop, modes, jobs.shape[0])
        points = np.empty((jobs.shape[0], self.shop.objectives))
        cdef double[:, ::1] rows = points
        cdef Owner scratch = Owner()
        cdef int* sequence = scratch.integers(3 * self.shop.operations)
        cdef const int64_t* own_modes = NULL
        cdef Point point
        cdef Py_ssize_t row, k
        cdef bint is_order, has_modes = chosen is not None
        with nogil:
            for row in range(jobs.shape[0]):
                if has_modes:
                    own_modes = &chosen[row, 0]
                is_order = read_job_order(self, &jobs[row, 0], own_modes, sequence)
                if is_order:
                    self.build(sequence, &point, NULL)
                for k in range(self.shop.objectives):
                    rows[row, k] = point.value[k] if is_order else NAN
        return points

    def evaluate(self, sequences):
        """A row of objectives, each in the unit of its Terms, for each sequence."""
        cdef Owner scratch = Owner()
        cdef int* sequence = scratch.integers(self.shop.operations)
        cdef Point point
        cdef int k
        rows = []
        for given in sequences:
            read_sequence(self.shop, given, sequence)
            self.build(sequence, &point, NULL)
            rows.append([point.value[k] for k in range(self.shop.objectives)])
        return np.array(rows, dtype=np.float64).reshape(len(rows), self.shop.objectives)

    def starts(self, given):
        """For a sequence, each operation's start in ticks, job after job."""
        cdef Owner scratch = Owner()
        cdef int* sequence = scratch.integers(self.shop.operations)
        cdef Point point
        read_sequence(self.shop, given, sequence)
        cdef int64_t[::1] starts = np.empty(self.shop.operations, dtype=np.int64)
        self.build(sequence, &point, &starts[0])
        return np.asarray(starts)

    def plan(self, given):
        """Its starts, and the sequence with the modes that it got, which on a floor may differ."""
        starts = self.starts(given)
        if not self.shop.is_floor:
            return starts, given
        self.board.check_memory()
        cdef int position
        for position in range(self.shop.operations):
            self.order[position] = self.board.placed[self.order[position]].mode
        return starts, sequence_of(self.shop, self.order)


cdef inline void begin_plant(Builder self) noexcept nogil:
    cdef int machine
    for machine in range(self.shop.machines):
        self.cursors[machine].row = UNUSED
        self.load[machine] = self.shop.plant.resources.machine[machine].load


cdef inline Timing try_mode(Builder self, const Mode* mode) noexcept nogil:
    cdef int64_t arrived = arrival(&self.shop.plant.arcs, mode.operation, self.ready, 1)
    return place_activity(&self.shop.plant.resources, mode, &self.cursors[mode.machine], arrived)


cdef inline int64_t append(Builder self, const Mode* mode) noexcept nogil:
    """Places it after all that its machine has so far, and returns its setup."""
    cdef Timing timing = try_mode(self, mode)
    self.cursors[mode.machine], self.ready[mode.operation] = timing.done, timing.ready
    self.load[mode.machine] += mode.duration
    return timing.setup


cdef inline int quickest(Builder self, int operation) noexcept nogil:
    cdef const int* first = self.shop.plant.first_mode
    cdef int64_t soonest = INT64_MAX, end
    cdef int mode, best = 0
    for mode in range(first[operation], first[operation + 1]):
        end = try_mode(self, &self.shop.plant.mode[mode]).done.end
        if end < soonest:
            soonest, best = end, mode
    return best


cdef inline void fetch_ahead(Builder self, const int* sequence, int position) noexcept nogil:
    """A large plant's build would wait mostly for memory."""
    cdef const Mode* modes = self.shop.plant.mode
    cdef int operation
    if position + 2 * FORESIGHT < self.shop.operations:
        prefetch(&modes[sequence[position + 2 * FORESIGHT]].duration)
        prefetch(&modes[sequence[position + 2 * FORESIGHT]].column)
        operation = modes[sequence[position + FORESIGHT]].operation
        prefetch(&self.ready[operation])
        prefetch(&self.shop.plant.arcs.is_chained[operation])


cdef void build_plant(
    Builder self, const int* sequence, Point* point, int64_t* starts
) noexcept nogil:
    cdef const Mode* mode
    cdef int64_t setups = 0
    cdef int position, job
    begin_plant(self)
    for position in range(self.shop.operations):
        fetch_ahead(self, sequence, position)
        mode = &self.shop.plant.mode[sequence[position]]
        setups += append(self, mode)
        if starts:
            starts[mode.operation] = start_of(mode, &self.cursors[mode.machine])
        if self.shop.has_kept_order:
            self.counter.machine[mode.operation] = mode.machine
            self.counter.start[mode.operation] = start_of(mode, &self.cursors[mode.machine])
    for job in range(self.shop.jobs):
        self.job_ready[job] = self.ready[self.shop.first[job + 1] - 1]
    self.shop.score(self.job_ready, point)
    self.shop.score_machines(setups, self.load, point)
    if self.shop.moves_at >= 0:
        point.value[self.shop.moves_at] += self.counter.moved()


cdef void build_floor(
    Builder self, const int* sequence, Point* point, int64_t* starts
) noexcept nogil:
    cdef Score score
    cdef int position, operation
    for position in range(self.shop.operations):
        operation = self.shop.plant.mode[sequence[position]].operation
        self.order[position], self.board.choice[operation] = operation, sequence[position]
    self.board.build(self.order)
    self.board.score(&score)
    point[0] = ranked(&score, self.shop.objectives) if self.shop.heeds_breaches else score.point
    if starts:
        for operation in range(self.shop.operations):
            starts[operation] = self.board.placed[operation].times.start


cdef const int64_t[::1] entries_of(Shop shop, given):
    cdef const int64_t[::1] entries = np.asarray(given).astype(
        np.int64, "C", "same_kind", copy=False
    )
    if entries.shape[0] != shop.operations:
        raise ValueError(f"an order of this shop's operations has {shop.operations} entries")
    return entries


cdef int read_sequence(Shop shop, given, int* sequence) except -1:
    """Checks a sequence from Python, and copies it."""
    cdef const int64_t[::1] modes = entries_of(shop, given)
    cdef int count = shop.plant.modes if shop.is_plant else shop.operations, position
    for position in range(shop.operations):
        if not 0 <= modes[position] < count:
            raise ValueError("a sequence must list the shop's modes")
        sequence[position] = modes[position]
    if not (keeps_arcs(shop, sequence) if shop.is_plant else keeps_routes(shop, sequence)):
        raise ValueError("a sequence must have each operation once, after those that it waits for")
    return 0


cdef bint keeps_routes(Shop shop, const int* sequence) except -1:
    cdef int[::1] taken = np.zeros(shop.jobs, dtype=np.intc)
    cdef int position, job
    for position in range(shop.operations):
        job = shop.job[sequence[position]]
        if sequence[position] != shop.first[job] + taken[job]:
            return False
        taken[job] += 1
    return True


cdef bint keeps_arcs(Shop shop, const int* sequence) except -1:
    cdef int[:, ::1] scratch = np.empty((2, shop.operations), dtype=np.intc)
    cdef int* lacking = &scratch[0, 0]
    cdef int position, operation
    count_predecessors(&shop.plant.arcs, shop.operations, lacking)
    for position in range(shop.operations):
        operation = shop.plant.mode[sequence[position]].operation
        if lacking[operation]:
            return False
        lacking[operation] = -1  # so that it cannot come twice
        unblock(&shop.plant.arcs, operation, lacking, &scratch[1, 0])
    return True


cdef object rows_of_modes(Shop shop, modes, Py_ssize_t count):
    """Checked, or None where they do not matter."""
    if modes is None or not shop.is_plant:
        return None
    rows = np.ascontiguousarray(np.broadcast_to(modes, (count, shop.operations)), dtype=np.int64)
    cdef const int64_t[:, ::1] chosen = rows
    cdef Py_ssize_t row
    for row in range(count):
        shop.plant.check_modes(&chosen[row, 0], shop.operations)
    return rows


cdef bint read_job_order(
    Builder self, const int64_t* jobs, const int64_t* modes, int* sequence
) noexcept nogil:
    """Writes its sequence, if it is one. `sequence` needs room for three, and `modes` may be NULL.
    """
    cdef int count = self.shop.operations, at
    cdef const int* first = self.shop.first
    cdef int* chosen = sequence + count
    cdef int* upcoming = chosen + count
    cdef int64_t job
    memcpy(upcoming, first, self.shop.jobs * sizeof(int))
    for at in range(count):
        job = jobs[at]
        if not 0 <= job < self.shop.jobs or upcoming[job] == first[job + 1]:
            return False
        sequence[at] = upcoming[job]
        upcoming[job] += 1
    if self.shop.is_plant:
        for at in range(count):
            chosen[at] = <int>max(modes[at], -1) if modes else -1
        self.arrange(sequence, chosen)
    return True


cdef object sequence_of(Shop shop, const int* sequence):
    """A copy for Python."""
    cdef int64_t[::1] modes = np.empty(shop.operations, dtype=np.int64)
    cdef int position
    for position in range(shop.operations):
        modes[position] = sequence[position]
    return np.asarray(modes)
