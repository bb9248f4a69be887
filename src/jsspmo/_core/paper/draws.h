/* Drawing a batch of the paper's swaps.
 *
 * The jobs and machines along the sequence are kept as bytes, so a few comparisons of vectors say
 * whether a swap is feasible and whether it changes a machine's order.
 */
#ifndef JSSPMO_DRAWS_H
#define JSSPMO_DRAWS_H

#include <stddef.h>
#include <stdint.h>

#include "support/bits.h"
#include "support/processor.h"

enum { BATCH_SWAPS = 256, MOVING_SWAPS = 96, PICKS = 2048, SIGHT = 64 };
/* An operation's arcs on its machine. A swap may reverse one of each of its operations. */
enum { TO_NEXT = 1, FROM_PREVIOUS = 2 };

/* The screen's verdicts. Luck takes a swap one up, and from OPEN on it needs a lane. */
enum { INFEASIBLE, REFUSED, NEEDS_LUCK, OPEN };

/* When an operation's job and machine are ready for it, and need it done. For guesses only. */
typedef struct {
    float duration, job_ready, machine_ready, job_needs, machine_needs;
} Slack;

typedef struct {
    int early, late;       /* positions */
    int forward, backward; /* the operations that leave them */
    int is_tight;          /* whether it looks as if it would delay a job */
    uint32_t lanes;        /* those in which it is made */
    int applied;
    int next_pick;
} Swap;

/* What shows, without a lane, that the published rule will refuse a swap. */
typedef struct {
    uint8_t *critical;  /* by position: which of its arcs lie on the path to some job's end */
    uint64_t *refused;  /* by late position: a bit for each gap that is refused for good */
    uint64_t luck;      /* the stream of the decisions' random numbers */
    int64_t evaluation; /* of the batch's first swap */
    uint64_t most_luck; /* with a greater number, a swap that gains nothing is refused */
    uint8_t *verdicts;  /* by pick; NULL on a large shop */
    int is_tabulated;   /* whether they are filled in */
    int64_t swaps_in_place; /* drawn since the sequence last changed */
} Screen;

typedef struct {
    int operations, jobs, least_gap;
    int sight; /* how many bytes a pick looks at first; 0 if bytes cannot tell the jobs apart */
    const int *job, *machine;
    /* By position. Before the first of the bytes are SIGHT of no job. */
    int *sequence;
    uint8_t *job_at, *machine_at;
    Slack *slack;       /* of each operation, not long ago */
    int is_hot;         /* whether even tight swaps are mostly accepted */
    Screen screen;
    uint64_t random;
    int next_pick, picked_position[PICKS], picked_job[PICKS];
    int drawn, lane_count;
    Swap swaps[BATCH_SWAPS];
    int swap_in_lane[33];
} Draws;

/* Up to `width` lanes. With a least gap of 1, each swap that is expected to be accepted is made at
 * once; with 2, as published, none is expected to be. */
typedef void (*Drawer)(Draws *, int width);

static inline void exchange(Draws *d, int early, int late) {
    int *sequence = d->sequence, operation = sequence[early];
    uint8_t *jobs = d->job_at, *machines = d->machine_at;
    uint8_t job = jobs[early], machine = machines[early];
    sequence[early] = sequence[late], jobs[early] = jobs[late], machines[early] = machines[late];
    sequence[late] = operation, jobs[late] = job, machines[late] = machine;
}

static inline int is_lucky_at(const Screen *screen, int index) {
    return bits_at(screen->luck, screen->evaluation + index) <= screen->most_luck;
}

/* No job ends sooner unless a critical arc is among the `reversed`. */
static inline int verdict_on(const Screen *screen, int early, int late, int reversed) {
    int arcs = (screen->critical[early] & TO_NEXT) | (screen->critical[late] & FROM_PREVIOUS);
    int is_alive = ~(screen->refused[late] >> SMALLER(late - early, 63)) & (reversed != 0);
    return REFUSED + is_alive + (is_alive & ((arcs & reversed) != 0));
}

/* A sequence that has stood still for long is likely to go on so. */
static inline int table_pays(const Draws *d) {
    const Screen *screen = &d->screen;
    return screen->verdicts && screen->most_luck != UINT64_MAX &&
           2 * screen->swaps_in_place > (int64_t)d->operations * d->jobs;
}

static inline void refuse_for_good(Screen *screen, const Swap *swap) {
    int gap = swap->late - swap->early;
    screen->refused[swap->late] |= (uint64_t)(gap < 63) << (gap & 63);
}

static inline float end_after(const Slack *operation, float machine_ready) {
    return LARGER(operation->job_ready, machine_ready) + operation->duration;
}

/* Whether two neighbours on a machine would delay a job by changing places. */
static inline int delays(const Slack *ahead, const Slack *behind) {
    float end = end_after(ahead, end_after(behind, ahead->machine_ready));
    return (end > ahead->job_needs) | (end > behind->machine_needs);
}

/* Bit k is set if bytes[k] is `value`, for 32 of them. */
static inline uint32_t portable_matches(const uint8_t *bytes, uint8_t value) {
    uint32_t found = 0;
#ifdef HAS_SSE2
    for (int k = 0; k < 32; k += 16) {
        __m128i some = _mm_loadu_si128((const __m128i *)(bytes + k));
        found |= (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(some, _mm_set1_epi8(value))) << k;
    }
#else
    for (int k = 0; k < 32; k += 8) {
        uint64_t word = 0, low = 0x7F7F7F7F7F7F7F7F;
        for (int b = 0; b < 8; b++) word |= (uint64_t)bytes[k + b] << 8 * b;
        word ^= value * 0x0101010101010101ULL;
        uint64_t zeros = ~(((word & low) + low) | word | low); /* as each byte's top bit */
        found |= (uint32_t)(zeros * 0x0002040810204081ULL >> 56) << k;
    }
#endif
    return found;
}

static inline uint32_t mixed(uint32_t bits) {
    bits = (bits ^ bits >> 16) * 0x85EBCA6BU;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35U;
    return bits ^ bits >> 16;
}

#define NAME(name) portable_##name
#define TARGET ANY_PROCESSOR
#define MATCHES portable_matches
#include "draw_kernel.h"

#ifdef HAS_X86_KERNELS
AVX2 static inline uint32_t avx2_matches(const uint8_t *bytes, uint8_t value) {
    __m256i all = _mm256_loadu_si256((const __m256i *)bytes);
    return _mm256_movemask_epi8(_mm256_cmpeq_epi8(all, _mm256_set1_epi8(value)));
}

#define NAME(name) avx2_##name
#define TARGET AVX2
#define MATCHES avx2_matches
#include "draw_kernel.h"
#else
#define avx2_draw portable_draw
#endif

#endif
