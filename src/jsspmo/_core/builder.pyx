"""The semi-active schedule of a sequence: each operation starts as soon as its turn allows.

Inside the core a sequence lists operations. Python sees the job of each instead, where a job's
k-th appearance stands for its k-th operation, so that any order is feasible. A plant's sequence
lists options, on both sides.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT64_MAX
from libc.string cimport memcpy, memset

from jsspmo._core.plant cimport Option, advance, first_cursor, start_of


@cython.final
cdef class Builder(Owner):
    """Holds scratch memory: use one for each thread."""

    def __cinit__(self, Shop shop not None):
        self.shop = shop
        self.job_ready = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        self.machine_ready = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))
        if shop.is_plant:
            self.cursors = <Cursor*>self.reserve(shop.machines, sizeof(Cursor))

    cdef void build(self, const int* sequence, Point* point, int64_t* starts) noexcept nogil:
        """`starts` may be NULL."""
        cdef int position, operation, job, machine
        cdef int64_t start
        if self.shop.is_plant:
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

    cdef void arrange(self, int* sequence, const int* chosen, int* scratch) noexcept nogil:
        """Turns an order of a plant's operations, which keeps each route, into a sequence.

        A job's turns are put off until its predecessors are done. An operation whose `chosen`
        option is -1 takes the one that ends first. `scratch` has three places for each job.
        """
        cdef int jobs = self.shop.jobs, written = 0, unblocked, position, job, at
        cdef int* lacking = scratch
        cdef int* owed = scratch + jobs
        cdef int* stack = scratch + 2 * jobs
        cdef const int* first = self.shop.plant.first_predecessor
        begin_plant(self)
        for job in range(jobs):
            lacking[job], owed[job] = first[job + 1] - first[job], self.shop.first[job]
        for position in range(self.shop.operations):
            job = self.shop.job[sequence[position]]
            owed[job] += 1
            if lacking[job]:
                continue
            at, unblocked = owed[job] - 1, 0
            while True:
                while at < owed[job]:
                    sequence[written] = chosen[at] if chosen[at] >= 0 else quickest(self, at)
                    place(self, &self.shop.plant.option[sequence[written]])
                    written += 1
                    at += 1
                if at == self.shop.first[job + 1]:
                    for at in range(
                        self.shop.plant.first_successor[job],
                        self.shop.plant.first_successor[job + 1],
                    ):
                        stack[unblocked] = self.shop.plant.successor[at]
                        lacking[stack[unblocked]] -= 1
                        unblocked += not lacking[stack[unblocked]]
                if not unblocked:
                    break
                unblocked -= 1
                job = stack[unblocked]
                at = self.shop.first[job]

    def arranged(self, jobs, options=None):
        """The sequence for an order of jobs, and each operation's option (-1: the quickest)."""
        cdef Owner scratch = Owner()
        cdef int count = self.shop.operations, operation
        if not self.shop.is_plant:
            return np.asarray(jobs)
        cdef int* sequence = scratch.integers(count)
        read_jobs(self.shop, jobs, sequence)
        given = np.broadcast_to(-1 if options is None else options, count)
        cdef int* chosen = <int*>scratch.copy_of(given, np.intc)
        cdef const int* first = self.shop.plant.first_option
        for operation in range(count):
            if chosen[operation] >= 0 and not (
                first[operation] <= chosen[operation] < first[operation + 1]
            ):
                raise ValueError("an operation was given another's option")
        self.arrange(sequence, chosen, scratch.integers(3 * self.shop.jobs))
        return sequence_of(self.shop, sequence)

    def evaluate(self, sequences):
        """A row of objectives, each in the unit of its Terms, for each sequence."""
        cdef Owner scratch = Owner()
        cdef int* sequence = scratch.integers(self.shop.operations)
        cdef Point point
        cdef int k
        rows = []
        for jobs in sequences:
            read_sequence(self.shop, jobs, sequence)
            self.build(sequence, &point, NULL)
            rows.append([point.value[k] for k in range(self.shop.objectives)])
        return np.array(rows, dtype=np.float64).reshape(len(rows), self.shop.objectives)

    def starts(self, jobs):
        """Each operation's start in ticks, job after job."""
        cdef Owner scratch = Owner()
        cdef int* sequence = scratch.integers(self.shop.operations)
        cdef Point point
        read_sequence(self.shop, jobs, sequence)
        cdef int64_t[::1] starts = np.empty(self.shop.operations, dtype=np.int64)
        self.build(sequence, &point, &starts[0])
        return np.asarray(starts)


cdef inline void begin_plant(Builder self) noexcept nogil:
    cdef int machine
    memcpy(self.job_ready, self.shop.release, self.shop.jobs * sizeof(int64_t))
    for machine in range(self.shop.machines):
        self.cursors[machine].row = -1
        self.machine_ready[machine] = self.shop.plant.machine[machine].load


cdef inline int64_t try_option(Builder self, const Option* option, Cursor* after) noexcept nogil:
    cdef int job = self.shop.job[option.operation], at
    cdef const int* first = self.shop.plant.first_predecessor
    cdef const Cursor* before = &self.cursors[option.machine]
    cdef int64_t ready = self.job_ready[job]
    if option.operation == self.shop.first[job]:
        for at in range(first[job], first[job + 1]):
            ready = max(ready, self.job_ready[self.shop.plant.predecessor[at]])
    if before.row < 0:
        before = first_cursor(self.shop.plant.machine, option)
    return advance(self.shop.plant.setup, option, before, ready, after)


cdef inline int64_t place(Builder self, const Option* option) noexcept nogil:
    cdef Cursor* cursor = &self.cursors[option.machine]
    cdef int64_t setup = try_option(self, option, cursor)
    self.job_ready[self.shop.job[option.operation]] = (
        cursor.end + self.shop.plant.lag[option.operation]
    )
    self.machine_ready[option.machine] += option.duration
    return setup


cdef inline int quickest(Builder self, int operation) noexcept nogil:
    cdef const int* first = self.shop.plant.first_option
    cdef int64_t soonest = INT64_MAX
    cdef int option, best = 0
    cdef Cursor after
    for option in range(first[operation], first[operation + 1]):
        try_option(self, &self.shop.plant.option[option], &after)
        if after.end < soonest:
            soonest, best = after.end, option
    return best


cdef void build_plant(
    Builder self, const int* sequence, Point* point, int64_t* starts
) noexcept nogil:
    cdef const Option* option
    cdef int64_t setups = 0
    cdef int position
    begin_plant(self)
    for position in range(self.shop.operations):
        option = &self.shop.plant.option[sequence[position]]
        setups += place(self, option)
        if starts:
            starts[option.operation] = start_of(option, &self.cursors[option.machine])
    self.shop.score(self.job_ready, point)
    self.shop.score_machines(setups, self.machine_ready, point)


cdef int read_sequence(Shop shop, given, int* sequence) except -1:
    """Checks a sequence from Python, and writes it as the core has it."""
    if not shop.is_plant:
        return read_jobs(shop, given, sequence)
    cdef const int64_t[::1] options = np.asarray(given).astype(
        np.int64, "C", "same_kind", copy=False
    )
    cdef int[::1] taken = np.zeros(shop.jobs, dtype=np.intc)
    cdef int position, operation, job, at, part
    if options.shape[0] != shop.operations:
        raise ValueError(f"a sequence of this shop has {shop.operations} entries")
    for position in range(shop.operations):
        if not 0 <= options[position] < shop.plant.options:
            raise ValueError("a plant's sequence must list its options")
        sequence[position] = options[position]
        operation = shop.plant.option[options[position]].operation
        job = shop.job[operation]
        if operation != shop.first[job] + taken[job]:
            raise ValueError("a sequence must keep each job's route")
        for at in range(shop.plant.first_predecessor[job], shop.plant.first_predecessor[job + 1]):
            part = shop.plant.predecessor[at]
            if not taken[job] and shop.first[part] + taken[part] < shop.first[part + 1]:
                raise ValueError("a sequence must finish a job's predecessors first")
        taken[job] += 1
    return 0


cdef int read_jobs(Shop shop, jobs, int* sequence) except -1:
    """Checks a sequence of jobs and writes it as operations."""
    cdef const int64_t[::1] given = np.asarray(jobs).astype(np.int64, "C", "same_kind", copy=False)
    cdef int[::1] taken = np.zeros(shop.jobs, dtype=np.intc)
    cdef int position
    cdef int64_t job
    if given.shape[0] != shop.operations:
        raise ValueError(f"a sequence of this shop has {shop.operations} entries")
    for position in range(shop.operations):
        job = given[position]
        if not 0 <= job < shop.jobs or shop.first[job] + taken[job] == shop.first[job + 1]:
            raise ValueError("a sequence must name each job once for each of its operations")
        sequence[position] = shop.first[job] + taken[job]
        taken[job] += 1
    return 0


cdef object sequence_of(Shop shop, const int* sequence):
    """A sequence as Python sees it."""
    cdef int64_t[::1] jobs = np.empty(shop.operations, dtype=np.int64)
    cdef int position
    for position in range(shop.operations):
        jobs[position] = sequence[position] if shop.is_plant else shop.job[sequence[position]]
    return np.asarray(jobs)
