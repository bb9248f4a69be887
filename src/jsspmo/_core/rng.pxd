"""SplitMix64. Its state is a counter, so a search can rewind it to a neighbour it had drawn."""

from libc.stdint cimport uint32_t, uint64_t


cdef inline uint64_t scramble(uint64_t bits) noexcept nogil:
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint64_t next_bits(uint64_t* state) noexcept nogil:
    state[0] += 0x9E3779B97F4A7C15ULL
    return scramble(state[0])


cdef inline int scaled(uint32_t bits, int count) noexcept nogil:
    return <int>((<uint64_t>bits * <uint32_t>count) >> 32)


cdef inline int below(uint64_t* state, int count) noexcept nogil:
    return scaled(<uint32_t>next_bits(state), count)


cdef inline double fraction(uint64_t bits) noexcept nogil:
    """Strictly between 0 and 1."""
    return (<double><long long>(bits >> 12) + 0.5) * (1.0 / 4503599627370496.0)


cdef inline double uniform(uint64_t* state) noexcept nogil:
    return fraction(next_bits(state))
