cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from jsspmo._core.lanes cimport LANES, Step
from jsspmo._core.memory cimport Owner
from jsspmo._core.timeline cimport Timeline

cdef enum:
    MOST_SHIFTS = 24


cdef struct Shift:
    int operation, leaves, follows  # it leaves one place, and goes in after another


cdef struct Span:
    int first, last


cdef struct Claim:
    int64_t batch
    Span span


cdef struct Move:
    int first_shift, end_shift


@cython.final
cdef class Moves(Owner):
    cdef Timeline timeline
    cdef uint64_t random
    cdef int forward_chance, passing_chance, following_chance, yielding_chance  # in sixteenths
    cdef bint moves_predecessors
    cdef int count, shift_count
    cdef int64_t batches
    cdef Claim* machine_claims
    cdef int64_t* job_claims  # the last batch that moved each
    cdef Move moves[LANES]
    cdef Shift shifts[LANES * MOST_SHIFTS]
    cdef Step extra_steps[LANES * MOST_SHIFTS]

    cdef void evaluate_batch(self, int most) noexcept nogil
    cdef bint claim(self, int lane) noexcept nogil
    cdef void write(self, uint32_t lanes, int* order) noexcept nogil
    cdef void withdraw(self) noexcept nogil
