/* The few things the kernels need that Cython cannot say, for GCC, Clang and MSVC. */
#ifndef GEODCORE_COMPILER_H
#define GEODCORE_COMPILER_H

#include <float.h>
#include <stdint.h>
#include <string.h>
#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* The kernels round to an integer by adding a large constant, and take angles apart exactly. Both
   go wrong by thousands of kilometres if the compiler keeps more digits than a double has, as on
   the x87, or reorders sums. Methods 16 and 32 concern only the types narrower than double. */
#if defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 1 && \
    FLT_EVAL_METHOD != 16 && FLT_EVAL_METHOD != 32
#error "geodcore needs arithmetic in plain doubles (FLT_EVAL_METHOD 0): use -msse2 -mfpmath=sse"
#endif
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "geodcore needs IEEE arithmetic: build without -ffast-math, -Ofast or /fp:fast"
#endif

/* Doubles in one vector register. */
#if defined(__AVX512F__)
#define GEODCORE_LANES 8
#elif defined(__AVX2__)
#define GEODCORE_LANES 4
#else
#define GEODCORE_LANES 2
#endif

/* Whether a dozen fused multiplications are quicker than a square root and a division. */
#define GEODCORE_SLOW_DIVIDER (GEODCORE_LANES == 8)

#if defined(__GNUC__)
#define geodcore_prefetch(address) __builtin_prefetch(address)
#else
#define geodcore_prefetch(address) ((void)(address))
#endif

/* The call under sizeof is never made, but its types are checked. */
#if defined(__GNUC__)
#pragma GCC diagnostic error "-Wincompatible-pointer-types"
#elif defined(_MSC_VER)
#pragma warning(error : 4133)
#endif
#define GEODCORE_BIND(kernel, constants)                       \
    ((void)sizeof(kernel(NULL, constants), 0),                 \
     Py_BuildValue("NN", PyLong_FromSize_t((size_t)(kernel)),  \
                   PyBytes_FromStringAndSize((const char *)(constants), sizeof *(constants))))

/* The place of the lowest bit that is set. There must be one. */
static inline int geodcore_lowest_bit(uint64_t word) {
#if defined(__GNUC__)
    return __builtin_ctzll(word);
#else
    int place = 0;
    while (!(word >> place & 1)) place++;
    return place;
#endif
}

static inline int geodcore_count_bits(uint64_t word) {
#if defined(__GNUC__)
    return __builtin_popcountll(word);
#else
    int count = 0;
    for (; word; word &= word - 1) count++;
    return count;
#endif
}

static inline uint64_t geodcore_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double geodcore_from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The first value if the highest bit of `word` is set, and otherwise the second. With AVX2 the
   test vectorises into one instruction. Elsewhere masks keep it from becoming a branch. */
static inline double geodcore_select(uint64_t word, double if_set, double otherwise) {
#if defined(__AVX2__) && defined(__GNUC__)
    return (int64_t)word < 0 ? if_set : otherwise;
#else
    uint64_t set = 0 - (word >> 63);
    return geodcore_from_bits((geodcore_bits(if_set) & set) | (geodcore_bits(otherwise) & ~set));
#endif
}

/* A bit for each of up to 64 values whose sign is set. `count` is a whole number of vectors. */
static inline uint64_t geodcore_negatives(const double *values, int64_t count) {
    uint64_t found = 0;
#if defined(__AVX2__)
    for (int64_t i = count - 4; i >= 0; i -= 4) {
        found = found << 4 | (uint64_t)_mm256_movemask_pd(_mm256_loadu_pd(values + i));
    }
#else
    for (int64_t i = 0; i < count; i++) found |= geodcore_bits(values[i]) >> 63 << i;
#endif
    return found;
}

#endif
