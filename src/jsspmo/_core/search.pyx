"""What a run needs of every search: run it without the GIL, watch it and stop it."""


cdef class Search(Owner):
    """One piece of work for one thread. It leaves what it finds in its own archive."""

    def __cinit__(self, Shop shop not None, uint64_t seed, *options, **keywords):
        self.shop, self.random = shop, seed
        self.builder, self.archive = Builder(shop), Archive(shop)

    cdef void search(self) noexcept nogil:
        pass

    def run(self, int64_t allowance):
        """Searches until done, stopped, or `allowance` evaluations are spent."""
        self.allowance = allowance
        with nogil:
            self.search()

    def stop(self):
        """May be called from any thread."""
        self.stop_requested = True
