/* The AVX-512 walkers of lanes.h on any processor: their three instructions are plain loops here. */
#include <stdint.h>

#define JSSPMO_PROCESSOR_H
#define ANY_PROCESSOR
#define AVX512
#define HAS_AVX512_KERNEL
#define LARGER(a, b) ((a) > (b) ? (a) : (b))

typedef struct { char bytes[16]; } __m128i;
typedef struct { char bytes[32]; } __m256i;
typedef struct { char bytes[64]; } __m512i;

#define LANE(T, vector) ((T *)&(vector))[l]
#define ALL(V, T) for (unsigned l = 0; l < sizeof(V) / sizeof(T); l++)
#define adds(sum) ((sum) > INT16_MAX ? INT16_MAX : (sum))
#define add(sum) (sum)
#define EMULATE(V, P, T, BITS, ADD)                                                               \
    static V P##_set1_epi##BITS(T value) {                                                        \
        V out;                                                                                    \
        ALL(V, T) LANE(T, out) = value;                                                           \
        return out;                                                                               \
    }                                                                                             \
    static V P##_max_epi##BITS(V a, V b) {                                                        \
        ALL(V, T) LANE(T, a) = LARGER(LANE(T, a), LANE(T, b));                                    \
        return a;                                                                                 \
    }                                                                                             \
    static V P##_mask_##ADD##_epi##BITS(V kept, uint32_t mask, V a, V b) {                        \
        ALL(V, T) if (mask >> l & 1) LANE(T, kept) = ADD((int64_t)LANE(T, a) + LANE(T, b));       \
        return kept;                                                                              \
    }
EMULATE(__m128i, _mm, int16_t, 16, adds)
EMULATE(__m256i, _mm256, int16_t, 16, adds)
EMULATE(__m512i, _mm512, int16_t, 16, adds)
EMULATE(__m256i, _mm256, int32_t, 32, add)
EMULATE(__m512i, _mm512, int32_t, 32, add)
EMULATE(__m512i, _mm512, int64_t, 64, add)

#include "base/lanes.h"

/* `table` has a row of a job, a machine, a duration and lanes for each step. */
int64_t walk(int walker, const int64_t *table, int count, char *rows, int first_lane,
             const int64_t *release, int jobs, int machines) {
    Step steps[count];
    for (int at = 0; at < count; at++, table += 4) {
        Step *next = at + 1 < count ? &steps[at + 1] : NULL;
        steps[at] = (Step){next, table[2], table[0] * ROW_BYTES, (jobs + table[1]) * ROW_BYTES,
                           table[3], 0};
    }
    return avx512_kernel[walker].walk(steps, rows, first_lane, release, jobs, machines);
}
