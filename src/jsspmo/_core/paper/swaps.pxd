from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from jsspmo._core.base.lanes cimport LANES, Lanes, Step
from jsspmo._core.base.shop cimport Shop
from jsspmo._core.support.memory cimport Owner


cdef extern from "paper/draws.h" nogil:
    enum:
        BATCH_SWAPS
        MOVING_SWAPS
        PICKS
        SIGHT
        TO_NEXT
        FROM_PREVIOUS

    ctypedef struct Slack:
        float duration, job_ready, machine_ready, job_needs, machine_needs

    ctypedef struct Swap:
        int early, late, forward, backward
        uint32_t lanes
        bint applied, is_tight
        int next_pick

    ctypedef struct Screen:
        uint8_t* critical
        uint64_t* refused
        uint64_t luck, most_luck
        int64_t evaluation, swaps_in_place
        uint8_t* verdicts
        bint is_tabulated

    ctypedef struct Draws:
        int operations, jobs, least_gap, sight
        const int* job
        const int* machine
        int* sequence
        uint8_t* job_at
        uint8_t* machine_at
        Slack* slack
        bint is_hot
        Screen screen
        uint64_t random
        int next_pick, drawn, lane_count
        Swap swaps[BATCH_SWAPS]
        int swap_in_lane[LANES + 1]

    ctypedef void (*Drawer)(Draws*, int) noexcept nogil

    void exchange(Draws* draws, int early, int late) noexcept
    void refuse_for_good(Screen* screen, const Swap* swap) noexcept
    void portable_draw(Draws* draws, int width) noexcept
    void avx2_draw(Draws* draws, int width) noexcept


cdef class Swaps(Owner):
    cdef Shop shop
    cdef Lanes lanes
    cdef Draws batch
    cdef Drawer draw
    cdef bint takes_idle
    cdef int* sequence
    cdef int* per_job

    cdef Step* steps
    cdef Step** holder
    cdef Step* extra_steps
    cdef int laid_out

    cdef int decided, next_lane  # how far the caller has got in the batch
    cdef double recent_lanes, recent_surprises
    cdef int heat  # rises with each tight swap that is accepted, and falls with each other
    cdef int batches_to_measure
    cdef float* rows  # a time for each job, and then for each machine
    cdef bint knows_critical
    cdef int64_t* ends  # likewise

    cdef void complete(self, int* sequence, int kept, bint chaotic, uint64_t* random) noexcept nogil
    cdef bint exist(self) noexcept nogil
    cdef void reset(self, const int* sequence) noexcept nogil
    cdef void set_uphill_chance(self, double most) noexcept nogil
    cdef void forget(self) noexcept nogil
    cdef void next_batch(self) noexcept nogil
    cdef void settle(self, int lane, bint accepted) noexcept nogil
    cdef void settle_last(self, bint accepted) noexcept nogil
    cdef void drop_undecided(self) noexcept nogil
