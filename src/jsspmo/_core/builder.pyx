"""The semi-active schedule of a sequence: each operation starts as soon as its turn allows.

Inside the core a sequence lists operations. Python sees the job of each instead, where a job's
k-th appearance stands for its k-th operation, so that any order is feasible.
"""

import numpy as np

cimport cython
from libc.string cimport memcpy, memset


@cython.final
cdef class Builder(Owner):
    """Holds scratch memory: use one for each thread."""

    def __cinit__(self, Shop shop not None):
        self.shop = shop
        self.job_ready = <int64_t*>self.reserve(shop.jobs, sizeof(int64_t))
        self.machine_ready = <int64_t*>self.reserve(shop.machines, sizeof(int64_t))

    cdef void build(self, const int* sequence, Point* point, int64_t* starts) noexcept nogil:
        """`starts` may be NULL."""
        cdef int position, operation, job, machine
        cdef int64_t start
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

    def evaluate(self, sequences):
        """A row of objectives, each in the unit of its Terms, for each sequence of jobs."""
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


cdef int read_sequence(Shop shop, jobs, int* sequence) except -1:
    """Checks a sequence of jobs from Python, and writes it as operations."""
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


cdef object jobs_of(Shop shop, const int* sequence):
    """A sequence as Python sees it."""
    cdef int64_t[::1] jobs = np.empty(shop.operations, dtype=np.int64)
    cdef int position
    for position in range(shop.operations):
        jobs[position] = shop.job[sequence[position]]
    return np.asarray(jobs)
