/* What the kernels need to know of the processor and the compiler. */
#ifndef JSSPMO_PROCESSOR_H
#define JSSPMO_PROCESSOR_H

#define ANY_PROCESSOR
#define SMALLER(a, b) ((a) < (b) ? (a) : (b))
#define LARGER(a, b) ((a) > (b) ? (a) : (b))

#if defined(__x86_64__) || defined(_M_X64)
#include <immintrin.h>
#define HAS_SSE2
#endif

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_X86_KERNELS
#define HAS_AVX512_KERNEL /* apart, so that a test can emulate it */
#define AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512vl,avx512dq")))
#endif

#ifdef __GNUC__
#define INLINED static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define INLINED static __forceinline
#define UNLIKELY(condition) (condition)
#define PREFETCH(address) ((void)(address))
#endif

#endif
