cimport cython

from jsspmo._core.base.scalarization cimport Scalarization
from jsspmo._core.base.shop cimport Point, Shop
from jsspmo._core.plant.order cimport Order
from jsspmo._core.plant.timeline cimport PlantTimeline
from jsspmo._core.support.memory cimport Owner


cdef struct Score:
    Point point
    double cost, guide


@cython.final
cdef class Tally(Owner):
    cdef Shop shop
    cdef PlantTimeline timeline
    cdef Scalarization scalarization
    cdef double guide_weight
    cdef double slight_lateness  # in ticks: a job so late draws half as many moves
    cdef Score now, trial
    cdef Order order  # if the shop has a kept one

    cdef void recount(self) noexcept nogil
    cdef double rise(self) noexcept nogil
    cdef double marginal(self, int job) noexcept nogil
