/* What the fluid's tuned kernels need beside base/simd.h: the ends of rows, and moves across lanes.
 */
#ifndef IPD_FLUID_LANES_H
#define IPD_FLUID_LANES_H

#include <stddef.h>

#include "base/simd.h"

SPECIALIZED VecMask lane_numbers(void) {
#if LANES == 8
    return (VecMask){0, 1, 2, 3, 4, 5, 6, 7};
#elif LANES == 4
    return (VecMask){0, 1, 2, 3};
#else
    return (VecMask){0, 1};
#endif
}

#if LANES == 8
SPECIALIZED __mmask8 first_lanes(ptrdiff_t count) {
    return count >= LANES ? 0xff : count > 0 ? (1U << count) - 1 : 0;
}
#endif

/* These two touch only the first `count` doubles, if those are fewer than LANES. Others load as 0.
 */
SPECIALIZED Vec vec_load_first(const double *from, ptrdiff_t count) {
    if (__builtin_expect(count >= LANES, 1))
        return vec_load(from);
#if LANES == 8
    return _mm512_maskz_loadu_pd(first_lanes(count), from);
#elif LANES == 4
    return _mm256_maskload_pd(from, (__m256i)(lane_numbers() < count));
#else
    return (Vec){count > 0 ? *from : 0};
#endif
}

SPECIALIZED void vec_store_first(double *to, Vec value, ptrdiff_t count) {
    if (__builtin_expect(count >= LANES, 1)) {
        vec_store(to, value);
        return;
    }
#if LANES == 8
    _mm512_mask_storeu_pd(to, first_lanes(count), value);
#elif LANES == 4
    _mm256_maskstore_pd(to, (__m256i)(lane_numbers() < count), value);
#else
    if (count > 0)
        *to = value[0];
#endif
}

/* Lanes of `a` and then `b`, by number. It is one instruction or two when `picks` is a constant. */
SPECIALIZED Vec vec_pick(Vec a, Vec b, VecMask picks) {
#ifdef __clang__
    Vec picked = {0};
    for (int l = 0; l < LANES; l++)
        picked[l] = picks[l] < LANES ? a[picks[l]] : b[picks[l] - LANES];
    return picked;
#else
    return __builtin_shuffle(a, b, picks);
#endif
}

/* Of two vectors that follow each other in a row, the one that starts `back` before the second. */
SPECIALIZED Vec vec_straddle(Vec first, Vec second, const int back) {
    return vec_pick(first, second, lane_numbers() + (LANES - back));
}

SPECIALIZED void vec_transpose(Vec rows[LANES]) {
#pragma GCC unroll 3
    for (int half = 1; half < LANES; half *= 2) {
        const VecMask picks = lane_numbers() + (((lane_numbers() & half) != 0) & (LANES - half));
#pragma GCC unroll 8
        for (int r = 0; r < LANES; r++) {
            if (r & half)
                continue;
            Vec upper = rows[r], lower = rows[r + half];
            rows[r] = vec_pick(upper, lower, picks);
            rows[r + half] = vec_pick(upper, lower, picks + half);
        }
    }
}

#endif
