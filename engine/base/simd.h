/* A vector of doubles, as wide as the instruction set that the file is compiled for.
 *
 * Arithmetic and comparisons are the compiler's own operators. Only what those lack is here. */
#ifndef IPD_BASE_SIMD_H
#define IPD_BASE_SIMD_H

#include <math.h>
#include <stdint.h>

#include "base/isa.h"

#if defined(__AVX512F__)
#include <immintrin.h>
#define LANES 8
#define NATIVE(operation) _mm512_##operation##_pd
#elif defined(__AVX2__)
#include <immintrin.h>
#define LANES 4
#define NATIVE(operation) _mm256_##operation##_pd
#elif defined(__SSE2__)
#include <emmintrin.h>
#define LANES 2
#define NATIVE(operation) _mm_##operation##_pd
#else
#define LANES 2
#endif

typedef double Vec __attribute__((vector_size(8 * LANES)));
typedef int64_t VecMask __attribute__((vector_size(8 * LANES))); /* what a comparison gives */
typedef double UnalignedVec __attribute__((vector_size(8 * LANES), aligned(8)));

SPECIALIZED Vec vec_load(const double *from) {
    return *(const UnalignedVec *)from;
}

SPECIALIZED void vec_store(double *to, Vec value) {
    *(UnalignedVec *)to = value;
}

SPECIALIZED Vec vec_all(double value) {
    return value - (Vec){0};
}

SPECIALIZED Vec vec_select(VecMask mask, Vec yes, Vec no) {
    return (Vec)((mask & (VecMask)yes) | (~mask & (VecMask)no));
}

SPECIALIZED Vec vec_abs(Vec value) {
    return (Vec)((VecMask)value & INT64_MAX);
}

/* Where either is a NaN, vec_min and vec_max give `b`. */
SPECIALIZED Vec vec_min(Vec a, Vec b) {
#ifdef NATIVE
    return NATIVE(min)(a, b);
#else
    return vec_select(a < b, a, b);
#endif
}

SPECIALIZED Vec vec_max(Vec a, Vec b) {
#ifdef NATIVE
    return NATIVE(max)(a, b);
#else
    return vec_select(a > b, a, b);
#endif
}

SPECIALIZED Vec vec_sqrt(Vec value) {
#ifdef NATIVE
    return NATIVE(sqrt)(value);
#else
    return (Vec){sqrt(value[0]), sqrt(value[1])};
#endif
}

#endif
