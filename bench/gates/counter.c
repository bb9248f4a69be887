/* Lets workloads.py tell callgrind what to count, so that Python's start-up is left out. */
#include <valgrind/callgrind.h>

void begin(void) {
    CALLGRIND_START_INSTRUMENTATION;
    CALLGRIND_ZERO_STATS;
}

void end(const char *name) { CALLGRIND_DUMP_STATS_AT(name); }
