"""A growing array whose changes since a mark can be undone.

Changes come near the end, so only the entries from the first changed one on are saved.
"""

from libc.stdint cimport INT32_MAX, int64_t
from libc.stdlib cimport realloc
from libc.string cimport memcpy, memmove


cdef struct Extent:
    int count
    # In a resource's profile: the next row of its staffing, and when that begins.
    int row
    int64_t known_until


cdef struct Track:
    char* entries
    char* saved
    Extent extent, saved_extent
    int room, saved_from, entry_size
    int hint  # where the last search ended
    int64_t mark


cdef struct Journal:
    Track** touched
    int count
    int64_t mark
    bint lacks_memory


cdef inline void touch(Journal* journal, Track* track, int at, size_t size) noexcept nogil:
    """Before the entries from `at` on, or the extent, are changed."""
    if track.mark != journal.mark:
        track.mark, track.saved_extent = journal.mark, track.extent
        track.saved_from = track.extent.count
        journal.touched[journal.count] = track
        journal.count += 1
    if at < track.saved_from:
        memcpy(track.saved + at * size, track.entries + at * size, (track.saved_from - at) * size)
        track.saved_from = at


cdef inline bint grow(Journal* journal, Track* track) noexcept nogil:
    cdef size_t room = 2 * <size_t>track.room + 16
    cdef char* entries = NULL
    cdef char* saved = NULL
    if room < INT32_MAX:
        entries = <char*>realloc(track.entries, room * track.entry_size)
    if entries:
        track.entries = entries
        saved = <char*>realloc(track.saved, room * track.entry_size)
    if saved:
        track.saved, track.room = saved, <int>room
    else:
        journal.lacks_memory = True
    return saved != NULL


cdef inline void* insert(Journal* journal, Track* track, int at, size_t size) noexcept nogil:
    """The new entry, or NULL if memory ran out."""
    if track.extent.count == track.room and not grow(journal, track):
        return NULL
    touch(journal, track, at, size)
    cdef char* entry = track.entries + at * size
    if at < track.extent.count:
        memmove(entry + size, entry, (track.extent.count - at) * size)
    track.extent.count += 1
    return entry


cdef inline void delete(Journal* journal, Track* track, int at, size_t size) noexcept nogil:
    cdef char* entry = track.entries + at * size
    touch(journal, track, at, size)
    track.extent.count -= 1
    if at < track.extent.count:
        memmove(entry, entry + size, (track.extent.count - at) * size)


cdef inline void set_mark(Journal* journal) noexcept nogil:
    journal.mark += 1
    journal.count = 0


cdef inline void undo_tracks(Journal* journal) noexcept nogil:
    cdef Track* track
    cdef size_t begin, end
    cdef int at
    for at in range(journal.count):
        track = journal.touched[at]
        track.extent = track.saved_extent
        begin = <size_t>track.saved_from * track.entry_size
        end = <size_t>track.extent.count * track.entry_size
        if begin < end:
            memcpy(track.entries + begin, track.saved + begin, end - begin)
    set_mark(journal)
