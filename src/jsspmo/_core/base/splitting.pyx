"""Douglas-Rachford splitting: times on which the jobs and the machines come to agree.

Each side in turn takes the nearest times that suit it, heedless of the other. So a wrong order on
one machine delays nothing else, as it would in a schedule, and can be put right later.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t

from jsspmo._core.base.builder cimport sequence_of
from jsspmo._core.base.search cimport Search, goes_on
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.support.heap cimport Entry, Heap, pop, push
from jsspmo._core.support.sorting cimport sort_by

cdef enum:
    EVALUATIONS_PER_ITERATION = 40  # about as long as so many in the lanes
    ITERATIONS_PER_BUILD = 20
    PATIENCE = 200  # iterations
    ITERATIONS_OF_TARGETS = 100

# Of past disagreements, which would grow without end in too short a horizon.
cdef double MEMORY = 0.98
cdef double SLACKENING = 0.965  # of the pull on the jobs, in each iteration
cdef double NEWS = 0.1  # an iteration's share in the targets


cdef struct Pool:
    # Neighbours with no idle time between them, and their wishes for the idle time before them.
    double total, inertia
    int count


cdef class Splitting(Search):
    """All times are midpoints. `columns` are the operations' first times, their lengths in their
    jobs and on their `machines`, and their inertias: how much each resists being moved.
    """

    cdef double horizon
    cdef double* wished
    cdef const double* length
    cdef const double* work
    cdef const double* inertia
    cdef double* pull  # for each job, on its last operation
    cdef double* of_jobs
    cdef double* of_machines
    cdef int64_t* keys
    cdef int* routes
    cdef int* queues
    cdef int* first_on  # for each machine, in `queues`
    cdef int machines
    cdef Pool* pools
    cdef int* spare

    def __cinit__(self, Shop shop, seed, machines, columns, *arguments):
        cdef int count = shop.operations
        if np.shape(machines) != (count,) or np.shape(columns) != (4, count):
            raise ValueError("each operation needs a machine and four numbers")
        self.wished = <double*>self.copy_of(columns, np.float64)
        self.length, self.work = self.wished + count, self.wished + 2 * count
        self.inertia, self.horizon = self.wished + 3 * count, INFINITY
        self.pull = <double*>self.copy_of(np.zeros(shop.jobs), np.float64)
        self.of_jobs = <double*>self.reserve(count, sizeof(double))
        self.of_machines = <double*>self.reserve(count, sizeof(double))
        self.keys = <int64_t*>self.reserve(count, sizeof(int64_t))
        self.routes = <int*>self.copy_of(np.arange(count), np.intc)
        self.queues = <int*>self.copy_of(np.argsort(machines, kind="stable"), np.intc)
        loads = np.bincount(machines)
        self.first_on = <int*>self.copy_of(np.append(0, np.cumsum(loads)), np.intc)
        self.machines, self.spare = len(loads), self.integers(count)
        self.pools = <Pool*>self.reserve(count + 1, sizeof(Pool))

    cdef void iterate(self, double memory) noexcept nogil:
        cdef const int* first = self.shop.first
        cdef double* reflected = self.of_machines
        cdef double farthest = 1, scale, disagreement
        cdef int job, machine, operation, count
        cdef int* chain
        for job in range(self.shop.jobs):
            chain, count = self.routes + first[job], first[job + 1] - first[job]
            count = pool(self, chain, count, self.length, self.wished, self.pull[job])
            spread(self, chain, count, self.length, self.shop.release[job], self.of_jobs)
        for operation in range(self.shop.operations):
            reflected[operation] = 2 * self.of_jobs[operation] - self.wished[operation]
            farthest = max(farthest, reflected[operation], -reflected[operation])
        scale = 1e15 / farthest
        for operation in range(self.shop.operations):
            self.keys[operation] = <int64_t>(scale * reflected[operation])
        for machine in range(self.machines):
            chain = self.queues + self.first_on[machine]
            count = self.first_on[machine + 1] - self.first_on[machine]
            sort_by(self.keys, chain, count, self.spare)
            count = pool(self, chain, count, self.work, reflected, 0)
            spread(self, chain, count, self.work, 0, self.of_machines)
        for operation in range(self.shop.operations):
            disagreement = self.wished[operation] - self.of_jobs[operation]
            self.wished[operation] = self.of_machines[operation] + memory * disagreement


cdef inline int pool(
    Splitting self, const int* chain, int count, const double* length, const double* wished,
    double pull,
) noexcept nogil:
    """An isotonic regression, by pooling adjacent violators. Returns the number of pools."""
    cdef Pool* pools = self.pools
    cdef Pool last
    cdef double before = 0, idle
    cdef int at, operation, size = 0
    for at in range(count):
        operation = chain[at]
        idle = wished[operation] - before - 0.5 * length[operation]
        last = Pool(idle * self.inertia[operation], self.inertia[operation], 1)
        if at == count - 1:
            last.total -= pull
        while size and pools[size - 1].total * last.inertia >= last.total * pools[size - 1].inertia:
            size -= 1
            last.total += pools[size].total
            last.inertia += pools[size].inertia
            last.count += pools[size].count
        pools[size] = last
        size += 1
        before += length[operation]
    pools[size].total = before  # for `spread`
    return size


cdef inline void spread(
    Splitting self, const int* chain, int size, const double* length, double release, double* times
) noexcept nogil:
    """The times of those pools, between the release and the horizon."""
    cdef double most_idle = self.horizon - self.pools[size].total, before = 0, idle
    cdef Pool one
    cdef int operation
    for one in self.pools[:size]:
        idle = max(min(one.total / one.inertia, most_idle), release)
        for operation in chain[:one.count]:
            times[operation] = idle + before + 0.5 * length[operation]
            before += length[operation]
        chain += one.count


@cython.final
cdef class Targets(Splitting):
    """About when each operation should be done, for the least weighted sum of the jobs' ends."""

    cdef double* targets

    @staticmethod
    def supports(rules):
        return True  # it makes no schedule

    def __cinit__(self, Shop shop, seed, machines, columns, pulls):
        if np.shape(pulls) != (shop.jobs,):
            raise ValueError("each job needs a pull")
        self.pull = <double*>self.copy_of(pulls, np.float64)
        self.targets = <double*>self.copy_of(columns[0], np.float64)

    def times(self):
        return np.array(<double[:self.shop.operations]>self.targets)

    cdef void search(self) noexcept nogil:
        cdef int job, operation
        for _ in range(ITERATIONS_OF_TARGETS):
            if not goes_on(self):
                return
            self.iterate(SLACKENING)
            for job in range(self.shop.jobs):
                self.pull[job] *= SLACKENING
            for operation in range(self.shop.operations):
                self.targets[operation] += NEWS * (
                    self.of_jobs[operation] - self.targets[operation]
                )
        self.evaluations += 1


@cython.final
cdef class WithinHorizon(Splitting):
    """Seeks a classic shop's schedule that ends by `horizon`, for as long as it beats `rival`."""

    cdef int64_t rival, least_makespan
    cdef Heap fronts
    cdef int* best_sequence

    def __cinit__(self, Shop shop, seed, machines, columns, int64_t horizon, int64_t rival):
        self.horizon, self.rival, self.least_makespan = horizon, rival, INT64_MAX
        self.fronts = Heap(<Entry*>self.reserve(shop.jobs, sizeof(Entry)), 0)
        self.best_sequence = <int*>self.copy_of(np.arange(shop.operations), np.intc)

    def best(self):
        """The sequence with the least makespan."""
        return sequence_of(self.shop, self.best_sequence)

    cdef void search(self) noexcept nogil:
        cdef int64_t iterations = 0, last_gain = 0
        while goes_on(self) and self.least_makespan > self.horizon:
            self.iterate(MEMORY)
            self.evaluations = min(self.evaluations + EVALUATIONS_PER_ITERATION, self.allowance)
            iterations += 1
            if iterations % ITERATIONS_PER_BUILD and goes_on(self):
                continue
            if self.build():
                last_gain = iterations
            if iterations >= PATIENCE + (2 * last_gain if self.least_makespan < self.rival else 0):
                break

    cdef bint build(self) noexcept nogil:
        """The schedule in the order of the jobs' times. Says whether it is the shortest so far."""
        cdef int* sequence = self.spare
        cdef int job, place, operation
        cdef int64_t makespan = 0
        cdef Point point
        for operation in self.shop.first[:self.shop.jobs]:
            push(&self.fronts, Entry(self.of_jobs[operation], operation))
        for place in range(self.shop.operations):
            sequence[place] = pop(&self.fronts)
            operation = self.shop.job_next[sequence[place]]
            if operation < self.shop.operations:
                push(&self.fronts, Entry(self.of_jobs[operation], operation))
        self.builder.build(sequence, &point, NULL)
        self.archive.offer(&point, sequence)
        for job in range(self.shop.jobs):
            makespan = max(makespan, self.builder.job_ready[job])
        if makespan >= self.least_makespan:
            return False
        self.least_makespan = makespan
        self.spare, self.best_sequence = self.best_sequence, sequence
        return True
