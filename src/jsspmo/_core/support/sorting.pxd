"""A stable sort of items by their keys, which is quick on what is nearly in order."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy


cdef inline void sort_by(const int64_t* key, int* items, int count, int* spare) noexcept nogil:
    cdef int width = 1, low
    while width < count:
        low = 0
        while low + width < count:
            merge_runs(key, items, low, low + width, min(low + 2 * width, count), spare)
            low += 2 * width
        width *= 2


cdef inline void merge_runs(
    const int64_t* key, int* items, int low, int right, int end, int* spare
) noexcept nogil:
    cdef int left = 0, first = right
    while first > low and key[items[first - 1]] > key[items[right]]:
        first -= 1
    cdef int count = right - first
    if count:
        memcpy(spare, items + first, count * sizeof(int))
    while left < count:
        if right < end and key[items[right]] < key[spare[left]]:
            items[first] = items[right]
            right += 1
        else:
            items[first] = spare[left]
            left += 1
        first += 1
