"""What a delay of each operation of a plant would cost, and which lie on critical paths.

A job's price flows back from its end, at each operation to whatever that waited for. Where job and
machine were ready at nearly one time it is shared, since either could soon be the cause.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memset

from jsspmo._core.base.arcs cimport last_to_arrive
from jsspmo._core.base.calendars cimport Calendar
from jsspmo._core.base.placing cimport in_working_time
from jsspmo._core.plant.tally cimport Tally
from jsspmo._core.plant.timeline cimport (
    Activity,
    PlantTimeline,
    arrival_of,
    operation_at,
    times_apart,
)
from jsspmo._core.support.rng cimport uniform


cdef inline int set_prices(
    Tally tally, double softness, uint64_t* random, int* is_critical, int* critical
) noexcept nogil:
    """Lists the critical operations, and returns their number. `is_critical` is scratch."""
    cdef Activity* activities = tally.timeline.activities
    cdef Activity* activity
    cdef int place, operation, cause, count = 0, none = tally.timeline.none
    cdef double idle, of_job
    price_jobs(tally, random, is_critical)
    for place in reversed(range(none)):
        operation = operation_at(tally.timeline, place, -1)
        activity, idle = &activities[operation], idle_time_before(tally.timeline, operation)
        of_job = min(max(0.5 + idle / (2 * softness), 0), 1)
        activity.machine_price = activity.price * (1 - of_job)
        activities[activity.previous].price += activity.machine_price
        cause = last_to_arrive(
            &tally.timeline.arcs, operation, &activities.timing.ready, times_apart()
        )
        if cause >= 0:
            activities[cause].price += activity.price * of_job
        activity.price *= clock_ticks(activity.mode.calendar)
        activity.machine_price *= clock_ticks(activity.mode.calendar)
        if is_critical[operation]:
            critical[count] = operation
            count += 1
            cause = activity.previous if idle < 0 else cause
            if 0 <= cause < none:
                is_critical[cause] = True
    activities[none].price = 0
    return count


cdef inline void price_jobs(Tally tally, uint64_t* random, int* is_critical) noexcept nogil:
    """A job's path is critical with a chance that follows its price."""
    cdef Activity* activities = tally.timeline.activities
    cdef int job, operation
    cdef double most = 0
    memset(is_critical, 0, tally.shop.operations * sizeof(int))
    for operation in range(tally.shop.operations):
        activities[operation].price = 0
    for job in range(tally.shop.jobs):
        operation = tally.shop.first[job + 1] - 1
        activities[operation].price = tally.marginal(job)
        most = max(most, activities[operation].price)
    for job in range(tally.shop.jobs):
        operation = tally.shop.first[job + 1] - 1
        is_critical[operation] = activities[operation].price > most * uniform(random)


cdef inline double idle_time_before(PlantTimeline timeline, int operation) noexcept nogil:
    """In working time. It is negative if the job waited for the machine."""
    cdef const Activity* activity = &timeline.activities[operation]
    return (
        in_working_time(activity.mode.calendar, arrival_of(timeline, operation))
        - timeline.activities[activity.previous].timing.done.worked
        - activity.timing.setup
    )


cdef inline double clock_ticks(const Calendar* calendar) noexcept nogil:
    """For each working tick, in the long run."""
    return <double>calendar.period / calendar.work_per_period if calendar else 1
