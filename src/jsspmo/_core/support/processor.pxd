cdef extern from "support/processor.h" nogil:
    void prefetch "PREFETCH"(const void* address) noexcept

cdef enum:
    FORESIGHT = 12  # how many turns ahead a walk asks for what it will need
