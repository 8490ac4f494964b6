/* Lane masks, gathers and elementary functions for the vectors of base/simd.h. */
#ifndef IPD_BASE_SIMD_MATH_H
#define IPD_BASE_SIMD_MATH_H

#include "base/simd.h"

/* Loops over axes and lanes must unroll, so that small arrays of vectors live in registers. */
#define UNROLL _Pragma("GCC unroll 16")

enum { ALL_LANES = (1 << LANES) - 1 };

/* Zeroes each lane whose bit is clear. */
SPECIALIZED Vec vec_keep(unsigned bits, Vec value) {
#if LANES == 8
    return _mm512_maskz_mov_pd((__mmask8)bits, value);
#elif LANES == 4
    const VecMask lane = {1, 2, 4, 8};
    return (Vec)((VecMask)value & ((lane & (int64_t)bits) == lane));
#else
    static const VecMask KEEP[] = {{0, 0}, {-1, 0}, {0, -1}, {-1, -1}};
    return (Vec)((VecMask)value & KEEP[bits & ALL_LANES]);
#endif
}

/* A bit for each lane in which a > b. */
SPECIALIZED unsigned vec_above(Vec a, Vec b) {
#if LANES == 8
    return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
#elif defined(NATIVE)
    return (unsigned)NATIVE(movemask)((Vec)(a > b));
#else
    return (unsigned)(a[0] > b[0]) | (unsigned)(a[1] > b[1]) << 1;
#endif
}

/* By single loads, which beat the gather instruction on most processors. */
SPECIALIZED Vec vec_gather(const double *from, const int32_t *index) {
    Vec value = {0};
    UNROLL for (int lane = 0; lane < LANES; lane++) value[lane] = from[index[lane]];
    return value;
}

SPECIALIZED double vec_sum(Vec value) {
    double sum = 0;
    UNROLL for (int lane = 0; lane < LANES; lane++) sum += value[lane];
    return sum;
}

SPECIALIZED double vec_greatest(Vec value) {
    double greatest = value[0];
    UNROLL for (int lane = 1; lane < LANES; lane++) {
        greatest = value[lane] > greatest ? value[lane] : greatest;
    }
    return greatest;
}

/* Adding this leaves no bits for a fraction: it rounds, and the low bits are the whole number. */
#define ROUNDER 0x1.8p52

SPECIALIZED Vec vec_round(Vec value) {
    return (value + ROUNDER) - ROUNDER;
}

SPECIALIZED VecMask vec_to_whole(Vec value) {
    return (VecMask)(value + ROUNDER) - (VecMask)vec_all(ROUNDER);
}

/* For finite positive normal numbers, to about two units in the last place. With x = 2^e m and m
 * near 1, ln x = e ln 2 + 2 atanh s, where s = (m - 1)/(m + 1). */
SPECIALIZED Vec vec_log(Vec x) {
    typedef uint64_t Bits __attribute__((vector_size(8 * LANES)));
    const Bits one = (Bits)vec_all(1);
    Bits biased = ((Bits)x + (one - (Bits)vec_all(M_SQRT1_2))) >> 52;
    Vec m = (Vec)((Bits)x - (biased << 52) + one);
    Vec e = (Vec)(biased + (Bits)vec_all(ROUNDER)) - (ROUNDER + 1023);
    Vec s = (m - 1) / (m + 1), z = s * s, z2 = z * z, z4 = z2 * z2;
    Vec series = (1 / 3. + z * (1 / 5.)) + z2 * (1 / 7. + z * (1 / 9.)) +
                 z4 * ((1 / 11. + z * (1 / 13.)) + z2 * (1 / 15. + z * (1 / 17.)) + z4 * (1 / 19.));
    return e * M_LN2 + 2 * (s + s * z * series);
}

/* exp(x) - 1 over x, for |x| <= ln(2)/2: its Taylor series, summed in pairs to shorten the chain.
 */
SPECIALIZED Vec vec_exp_slope(Vec x) {
    Vec x2 = x * x, x4 = x2 * x2;
    Vec low = (1 + x * (1 / 2.)) + x2 * (1 / 6. + x * (1 / 24.));
    Vec middle = (1 / 120. + x * (1 / 720.)) + x2 * (1 / 5040. + x * (1 / 40320.));
    Vec high = (1 / 362880. + x * (1 / 3628800.)) + x2 * (1 / 39916800. + x * (1 / 479001600.));
    return low + x4 * (middle + x4 * (high + x4 * (1 / 6227020800.)));
}

/* For |x| < 700: 2^n exp(x - n ln 2), with ln 2 in two parts so that the remainder is exact. */
SPECIALIZED Vec vec_exp(Vec x) {
    typedef uint64_t Bits __attribute__((vector_size(8 * LANES)));
    Vec n = vec_round(x * M_LOG2E);
    Vec rest = (x - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33;
    return (1 + rest * vec_exp_slope(rest)) * (Vec)((Bits)(n + (ROUNDER + 1023)) << 52);
}

#endif
