"""Recognising that the machine has run out of memory or threads, however that is reported."""

import errno

NO_MEMORY = "memory ran out: close other programs, or use fewer threads or a smaller shop"
NO_THREAD = "a thread could not start: raise the limit on processes (ulimit -u) or on memory"

_SIGNS = {
    "can't start new thread": NO_THREAD,
    "can't allocate lock": NO_MEMORY,
    "failed to map segment": NO_MEMORY,
    "cannot map zero-fill pages": NO_MEMORY,
    "cannot allocate memory": NO_MEMORY,
    "bad_alloc": NO_MEMORY,
}


class Shortage(MemoryError, RuntimeError):
    """Python raises the first of these for memory, and the second for a thread."""


def shortage_behind(error: BaseException | None) -> str | None:
    """A line that names the cause, if a shortage led to `error`."""
    for _ in range(20):
        if isinstance(error, Shortage):
            return str(error)
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return NO_MEMORY
        if isinstance(error, ImportError | RuntimeError):
            for sign, cause in _SIGNS.items():
                if sign in str(error).lower():
                    return cause
        error = error and (error.__cause__ or error.__context__)
    return None
