/* The lanes' instructions: one walk over a list of steps builds many schedules at once.
 *
 * Every job and machine has a row of ready times, one for each lane. All arithmetic on times is in
 * integers, so every kernel gives the same answer. 16-bit times saturate instead of wrapping.
 */
#ifndef JSSPMO_LANES_H
#define JSSPMO_LANES_H

#include <stddef.h>
#include <stdint.h>

#include "support/processor.h"

#define ROW_BYTES 64

typedef struct Step {
    struct Step *next; /* a list, so that a lane's extra step goes in without moving the rest */
    int64_t duration;
    uint32_t job_row, machine_row; /* byte offsets */
    uint32_t lanes;                /* bit l is set if lane l takes this step */
    int operation;
} Step;

typedef struct {
    int lanes;
    /* Builds lanes [first_lane, first_lane + lanes) and returns their latest completion. */
    int64_t (*walk)(const Step *, char *rows, int first_lane, const int64_t *release, int jobs,
                    int machines);
    /* The sum or maximum over jobs of max(0, slope * completion - offset); it must fit 32 bits. */
    void (*total)(const char *rows, int jobs, const int32_t *slope, const int32_t *offset,
                  int is_sum, int32_t *out);
    /* The same of weight * max(0, slope * completion - date), rounded as Shop.score does. */
    void (*wide_total)(const char *rows, int jobs, double slope, const double *weight,
                       const double *date, int is_sum, double *out);
} Walker;

/* A kernel has six walkers: 8, 16 and 32 lanes of 16 bits, 8 and 16 of 32 bits, 8 of 64 bits. */
enum { WALKERS = 6 };

#if defined(__clang__)
#define EACH_LANE(count) _Pragma("clang loop unroll(disable)") for (int l = 0; l < (count); l++)
#elif defined(__GNUC__) /* unrolled, these loops are no longer seen as vectors */
#define EACH_LANE(count) _Pragma("GCC unroll 1") for (int l = 0; l < (count); l++)
#else
#define EACH_LANE(count) for (int l = 0; l < (count); l++)
#endif

/* `STEP` advances `WIDTH` lanes of one job and one machine. */
#define DEFINE_WALKER(NAME, TARGET, T, LANES, STEP, WIDTH)                                        \
    TARGET static int64_t NAME##_walk(const Step *step, char *rows, int first_lane,               \
                                      const int64_t *release, int jobs, int machines) {           \
        T latest[LANES] = {0}, last = 0;                                                          \
        for (int r = 0; r < jobs + machines; r++) {                                               \
            T *row = (T *)(rows + (size_t)r * ROW_BYTES), ready = r < jobs ? (T)release[r] : 0;   \
            EACH_LANE(LANES) row[l] = ready;                                                      \
        }                                                                                         \
        for (; step; step = step->next) {                                                         \
            T *job = (T *)(rows + step->job_row), *machine = (T *)(rows + step->machine_row);     \
            T duration = (T)step->duration;                                                       \
            uint32_t lanes = step->lanes >> (LANES == 32 ? 0 : first_lane);                       \
            for (int l = 0; l < LANES; l += WIDTH) STEP(job + l, machine + l, duration, lanes >> l); \
        }                                                                                         \
        for (int r = jobs; r < jobs + machines; r++) {                                            \
            const T *row = (const T *)(rows + (size_t)r * ROW_BYTES);                             \
            EACH_LANE(LANES) latest[l] = LARGER(latest[l], row[l]);                               \
        }                                                                                         \
        EACH_LANE(LANES) last = LARGER(last, latest[l]);                                          \
        return last;                                                                              \
    }                                                                                             \
    TARGET static void NAME##_total(const char *rows, int jobs, const int32_t *slope,             \
                                    const int32_t *offset, int is_sum, int32_t *out) {            \
        int32_t total[LANES] = {0};                                                               \
        for (int j = 0; j < jobs; j++) {                                                          \
            const T *end = (const T *)(rows + (size_t)j * ROW_BYTES);                             \
            int32_t a = slope[j], b = offset[j];                                                  \
            if (is_sum) {                                                                         \
                EACH_LANE(LANES) total[l] += LARGER(a * (int32_t)end[l] - b, 0);                  \
            } else {                                                                              \
                EACH_LANE(LANES) total[l] = LARGER(a * (int32_t)end[l] - b, total[l]);            \
            }                                                                                     \
        }                                                                                         \
        EACH_LANE(LANES) out[l] = total[l];                                                       \
    }                                                                                             \
    TARGET static void NAME##_wide_total(const char *rows, int jobs, double slope,                \
                                         const double *weight, const double *date, int is_sum,    \
                                         double *out) {                                           \
        double total[LANES] = {0};                                                                \
        for (int j = 0; j < jobs; j++) {                                                          \
            const T *end = (const T *)(rows + (size_t)j * ROW_BYTES);                             \
            double w = weight[j], d = date[j];                                                    \
            if (is_sum) {                                                                         \
                EACH_LANE(LANES) total[l] += LARGER(w * (slope * end[l] - d), 0);                 \
            } else {                                                                              \
                EACH_LANE(LANES) total[l] = LARGER(w * (slope * end[l] - d), total[l]);           \
            }                                                                                     \
        }                                                                                         \
        EACH_LANE(LANES) out[l] = total[l];                                                       \
    }

#define WALKER(NAME, LANES) {LANES, NAME##_walk, NAME##_total, NAME##_wide_total}
#define DEFINE_KERNEL(NAME)                                                                       \
    static const Walker NAME##_kernel[WALKERS] = {                                                \
        WALKER(NAME##_16x8, 8), WALKER(NAME##_16x16, 16), WALKER(NAME##_16x32, 32),               \
        WALKER(NAME##_32x8, 8), WALKER(NAME##_32x16, 16), WALKER(NAME##_64x8, 8)};

/* Portable: plain loops, which compilers turn into SSE2 or NEON. An end is never before the times
 * it replaces, so a lane that skips the step can take the maximum with zero. */
#define DEFINE_PLAIN_STEP(NAME, T, CEILING)                                                       \
    static inline void NAME(T *__restrict job, T *__restrict machine, T duration, uint32_t lanes) { \
        static const T bit[8] = {1, 2, 4, 8, 16, 32, 64, 128};                                    \
        T taken = (T)(lanes & 255), room = (T)(CEILING - duration);                               \
        EACH_LANE(8) {                                                                            \
            T start = LARGER(job[l], machine[l]);                                                 \
            if (sizeof(T) == 2) start = start < room ? start : room;                              \
            T end = (T)(start + duration) & (T)-((T)(taken & bit[l]) == bit[l]);                  \
            job[l] = LARGER(job[l], end);                                                         \
            machine[l] = LARGER(machine[l], end);                                                 \
        }                                                                                         \
    }
DEFINE_PLAIN_STEP(plain_16, int16_t, INT16_MAX)
DEFINE_PLAIN_STEP(plain_32, int32_t, INT32_MAX)
DEFINE_PLAIN_STEP(plain_64, int64_t, INT64_MAX)

DEFINE_WALKER(portable_16x8, ANY_PROCESSOR, int16_t, 8, plain_16, 8)
DEFINE_WALKER(portable_16x16, ANY_PROCESSOR, int16_t, 16, plain_16, 8)
DEFINE_WALKER(portable_16x32, ANY_PROCESSOR, int16_t, 32, plain_16, 8)
DEFINE_WALKER(portable_32x8, ANY_PROCESSOR, int32_t, 8, plain_32, 8)
DEFINE_WALKER(portable_32x16, ANY_PROCESSOR, int32_t, 16, plain_32, 8)
DEFINE_WALKER(portable_64x8, ANY_PROCESSOR, int64_t, 8, plain_64, 8)
DEFINE_KERNEL(portable)

#ifdef HAS_X86_KERNELS
#define DEFINE_AVX2_STEP(NAME, T, V, P, ADD, BITS, ...)                                           \
    AVX2 static inline void NAME(T *job, T *machine, T duration, uint32_t lanes) {                \
        V bit = P##_setr_epi##BITS(__VA_ARGS__), j = *(V *)job, m = *(V *)machine;                \
        V taken = P##_cmpeq_epi##BITS(P##_set1_epi##BITS((T)lanes) & bit, bit);                   \
        V end = P##_##ADD##_epi##BITS(P##_max_epi##BITS(j, m), P##_set1_epi##BITS(duration));     \
        *(V *)job = P##_max_epi##BITS(j, end & taken);                                            \
        *(V *)machine = P##_max_epi##BITS(m, end & taken);                                        \
    }
DEFINE_AVX2_STEP(avx2_16_half, int16_t, __m128i, _mm, adds, 16, 1, 2, 4, 8, 16, 32, 64, 128)
DEFINE_AVX2_STEP(avx2_16, int16_t, __m256i, _mm256, adds, 16, 1, 2, 4, 8, 16, 32, 64, 128, 256,
                 512, 1024, 2048, 4096, 8192, 16384, INT16_MIN)
DEFINE_AVX2_STEP(avx2_32, int32_t, __m256i, _mm256, add, 32, 1, 2, 4, 8, 16, 32, 64, 128)

DEFINE_WALKER(avx2_16x8, AVX2, int16_t, 8, avx2_16_half, 8)
DEFINE_WALKER(avx2_16x16, AVX2, int16_t, 16, avx2_16, 16)
DEFINE_WALKER(avx2_16x32, AVX2, int16_t, 32, avx2_16, 16)
DEFINE_WALKER(avx2_32x8, AVX2, int32_t, 8, avx2_32, 8)
DEFINE_WALKER(avx2_32x16, AVX2, int32_t, 16, avx2_32, 8)
DEFINE_WALKER(avx2_64x8, AVX2, int64_t, 8, plain_64, 8)
DEFINE_KERNEL(avx2)
#endif

#ifdef HAS_AVX512_KERNEL
/* Blends in registers, then whole stores: a masked store cannot be forwarded to the next load. */
#define DEFINE_AVX512_STEP(NAME, T, V, P, ADD, BITS)                                              \
    AVX512 static inline void NAME(T *job, T *machine, T duration, uint32_t lanes) {              \
        V j = *(V *)job, m = *(V *)machine;                                                       \
        V start = P##_max_epi##BITS(j, m), length = P##_set1_epi##BITS(duration);                 \
        *(V *)job = P##_mask_##ADD##_epi##BITS(j, lanes, start, length);                          \
        *(V *)machine = P##_mask_##ADD##_epi##BITS(m, lanes, start, length);                      \
    }
DEFINE_AVX512_STEP(avx512_16_quarter, int16_t, __m128i, _mm, adds, 16)
DEFINE_AVX512_STEP(avx512_16_half, int16_t, __m256i, _mm256, adds, 16)
DEFINE_AVX512_STEP(avx512_16, int16_t, __m512i, _mm512, adds, 16)
DEFINE_AVX512_STEP(avx512_32_half, int32_t, __m256i, _mm256, add, 32)
DEFINE_AVX512_STEP(avx512_32, int32_t, __m512i, _mm512, add, 32)
DEFINE_AVX512_STEP(avx512_64, int64_t, __m512i, _mm512, add, 64)

DEFINE_WALKER(avx512_16x8, AVX512, int16_t, 8, avx512_16_quarter, 8)
DEFINE_WALKER(avx512_16x16, AVX512, int16_t, 16, avx512_16_half, 16)
DEFINE_WALKER(avx512_16x32, AVX512, int16_t, 32, avx512_16, 32)
DEFINE_WALKER(avx512_32x8, AVX512, int32_t, 8, avx512_32_half, 8)
DEFINE_WALKER(avx512_32x16, AVX512, int32_t, 16, avx512_32, 16)
DEFINE_WALKER(avx512_64x8, AVX512, int64_t, 8, avx512_64, 8)
DEFINE_KERNEL(avx512)
#endif

#ifdef HAS_X86_KERNELS
static inline const Walker *avx2_if_supported(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? avx2_kernel : NULL;
}

static inline const Walker *avx512_if_supported(void) {
    int supported = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq");
    return supported ? avx512_kernel : NULL;
}
#else
static inline const Walker *avx2_if_supported(void) { return NULL; }
static inline const Walker *avx512_if_supported(void) { return NULL; }
#endif

#endif
