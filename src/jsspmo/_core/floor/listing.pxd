cimport cython
from libc.stdint cimport int64_t

from jsspmo._core.base.arcs cimport Arcs
from jsspmo._core.floor.board cimport Board, Placement
from jsspmo._core.support.memory cimport Owner


cdef struct Keyed:
    int64_t key, group
    int position, operation


cdef struct Genes:
    int operation, choice, mate
    int64_t not_before


cdef struct Stretch:
    int first, last


@cython.final
cdef class Listing(Owner):
    cdef Board board
    cdef const Arcs* arcs  # the board's
    cdef int count
    cdef int* order
    cdef int* position
    cdef int* former  # the order before the last rearrangement, at its positions
    cdef Stretch changed
    cdef int* key
    cdef int* is_edited  # its place in `edits`, from 1
    cdef Genes* edits
    cdef int edit_count, next_mate
    cdef Keyed* keyed
    cdef Keyed* spare
    cdef int* stack
    cdef int* lacking

    cdef int read(self, order, choices, mates) except -1
    cdef void set_order(self, const int* order) noexcept nogil
    cdef void choose(self, int operation, int mode) noexcept nogil
    cdef void set_mate(self, int operation, int mate) noexcept nogil
    cdef void delay(self, int operation, int64_t until) noexcept nogil
    cdef void move(self, int operation, int key) noexcept nogil
    cdef void pull_inputs(self, int operation, int key) noexcept nogil
    cdef Stretch unit_of(self, int operation, bint with_load) noexcept nogil
    cdef void rearrange(self) noexcept nogil
    cdef void sort_by_start(self, const Placement* plan) noexcept nogil
    cdef void sort_in_place(self, const Placement* plan) noexcept nogil
    cdef void reverse(self) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil


# An operation that stays has four times its position as its key, which leaves room on either side.
cdef inline int key_before(int position) noexcept nogil:
    return 4 * position - 1


cdef inline int key_after(int position) noexcept nogil:
    return 4 * position + 1
