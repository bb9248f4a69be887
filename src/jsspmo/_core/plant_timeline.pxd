cimport cython
from libc.stdint cimport int64_t, uint64_t

from jsspmo._core.memory cimport Owner
from jsspmo._core.plant cimport Cursor, Machine, Option
from jsspmo._core.shop cimport Shop

cdef enum:
    MOST_SHIFTS = 48


cdef struct Timing:
    Cursor done
    int64_t setup
    int64_t ready  # when its job may go on


cdef struct Node:
    Timing timing
    Option option
    int64_t lag
    double pressure  # about what each tick of its delay costs
    int chosen  # the option's number
    int previous, next  # on its machine
    int place  # in the order
    int slot  # its place, or one beyond all while it is being shifted
    int job
    bint is_first, is_last


cdef struct Shift:
    int operation, option
    int follows  # it goes in after this place
    int was_option, was_previous, was_next


cdef struct Change:
    int operation
    Timing was


cdef struct Queue:
    int* operations
    int size


@cython.final
cdef class PlantTimeline(Owner):
    cdef Shop shop
    cdef const int64_t* setups
    cdef const Machine* machines
    cdef Node* nodes  # one for each operation, and one for "none"
    cdef int none
    cdef int* order
    cdef int* sequence
    cdef Queue* queues
    cdef int* heads  # each machine's first operation
    cdef int64_t* completion
    cdef int64_t* load
    cdef int64_t total_setup
    # The trial: a few shifts, in the order of their places, and all that they changed.
    cdef Shift shifts[MOST_SHIFTS]
    cdef int shift_count
    cdef Change* changes
    cdef int change_count
    cdef const Change** finished  # those of jobs' last operations
    cdef int finished_count
    cdef int64_t setup_before
    cdef uint64_t* pending
    cdef int word  # of `pending`, with no mark before it
    cdef int last_gain  # the last marked place whose operation may end sooner
    cdef int* spare
    cdef int64_t* middle

    cdef void reset(self, const int* sequence) noexcept nogil
    cdef void try_shifts(self) noexcept nogil
    cdef bint spread_delays(self, double room) noexcept nogil
    cdef void write_trial(self, int* sequence) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void sort(self) noexcept nogil


cdef inline int64_t job_ready(PlantTimeline self, int operation) noexcept nogil:
    cdef const Node* node = &self.nodes[operation]
    if not node.is_first:
        return (node - 1).timing.ready
    cdef int64_t ready = self.shop.release[node.job]
    cdef const int* first = &self.shop.plant.first_predecessor[node.job]
    cdef int at
    for at in range(first[0], first[1]):
        ready = max(ready, self.completion[self.shop.plant.predecessor[at]])
    return ready


cdef inline int count_up_to(PlantTimeline self, const Queue* queue, int place) noexcept nogil:
    """How many of a machine's operations stand at `place` or before."""
    cdef int low = 0, high = queue.size, half
    while low < high:
        half = (low + high) >> 1
        if self.nodes[queue.operations[half]].place <= place:
            low = half + 1
        else:
            high = half
    return low
