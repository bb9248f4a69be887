"""How much of a crew or a tool is free over time. A crew's shifts are spelt out when needed."""

from libc.stdint cimport int64_t

from jsspmo._core.floor.floor cimport NEVER, Staffing
from jsspmo._core.floor.track cimport Journal, Track, delete, insert, touch


cdef struct Segment:
    int64_t time, free  # until the next one's time
    int freed_by  # the operation that ends at that time, or -1


cdef inline void begin_profile(Track* track, const Staffing* staffing) noexcept nogil:
    (<Segment*>track.entries)[0] = Segment(0, staffing.levels[0], -1)
    track.extent.count, track.extent.row, track.extent.known_until = 1, 0, NEVER
    if staffing.period and staffing.rows > 1:
        track.extent.row, track.extent.known_until = 1, staffing.times[1]


cdef inline void spell_out(
    Journal* journal, Track* track, const Staffing* staffing, int64_t moment
) noexcept nogil:
    cdef Segment* segment
    cdef int row
    while track.extent.known_until <= moment:
        segment = <Segment*>insert(journal, track, track.extent.count, sizeof(Segment))
        if not segment:
            return
        row = track.extent.row
        segment[0] = Segment(track.extent.known_until, staffing.levels[row], -1)
        track.extent.known_until -= staffing.times[row]
        row += 1
        if row == staffing.rows:
            row = staffing.repeats_from
            track.extent.known_until += staffing.period
        track.extent.known_until += staffing.times[row]
        track.extent.row = row


cdef inline int segment_at(Track* track, int64_t moment) noexcept nogil:
    cdef const Segment* segments = <Segment*>track.entries
    cdef int count = track.extent.count, low = min(track.hint, count - 1), high, step = 1
    if segments[low].time <= moment:
        high = low + 1
        while high < count and segments[high].time <= moment:
            low, high, step = high, min(high + step, count), 2 * step
    else:
        high, low = low, low - 1
        while segments[low].time > moment:
            high, low, step = low, max(low - step, 0), 2 * step
    while high - low > 1:
        step = (low + high) >> 1
        if segments[step].time <= moment:
            low = step
        else:
            high = step
    track.hint = low
    return low


cdef inline int64_t shortage_end(
    Track* track, int64_t begin, int64_t end, int64_t amount, int* cause
) noexcept nogil:
    """When the last shortage between `begin` and `end` is over, or 0 if there is none."""
    cdef const Segment* segments = <Segment*>track.entries
    cdef int at = segment_at(track, end - 1)
    while segments[at].free >= amount:
        if segments[at].time <= begin:
            return 0
        at -= 1
    at += 1
    while at < track.extent.count and segments[at].free < amount:
        at += 1
    if at == track.extent.count:
        return track.extent.known_until
    if segments[at].freed_by >= 0:
        cause[0] = segments[at].freed_by
    return segments[at].time


cdef inline int split_at(Journal* journal, Track* track, int at, int64_t moment) noexcept nogil:
    """The segment that begins at `moment`, which lies in segment `at`."""
    cdef Segment* segment = <Segment*>track.entries + at
    if segment.time == moment:
        return at
    segment = <Segment*>insert(journal, track, at + 1, sizeof(Segment))
    if not segment:
        return at
    segment[0] = Segment(moment, (segment - 1).free, -1)
    return at + 1


cdef inline void take(
    Journal* journal, Track* track, int64_t begin, int64_t end, int64_t amount, int operation
) noexcept nogil:
    """A negative amount gives back."""
    cdef int last = split_at(journal, track, segment_at(track, end), end), first = last, at
    while (<Segment*>track.entries)[first].time > begin:
        first -= 1
    at = split_at(journal, track, first, begin)
    first, last = at, last + at - first
    touch(journal, track, first, sizeof(Segment))
    cdef Segment* segments = <Segment*>track.entries
    for at in range(first, last):
        segments[at].free -= amount
    if amount > 0:
        segments[last].freed_by = operation
    if last > first and segments[last].free == segments[last - 1].free:
        delete(journal, track, last, sizeof(Segment))
    if first and segments[first].free == segments[first - 1].free:
        delete(journal, track, first, sizeof(Segment))
