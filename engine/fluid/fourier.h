/* The eigenvector transform of a line, factored around a Fourier transform.
 *
 * Continued by its images, a line repeats, or repeats with a change of sign, and its modes are
 * cosines. So with v the samples of one period, and Z their discrete Fourier transform,
 *
 *     sum over m of v[m] cos(angle(0) + 2 pi waves m / length)
 *         = (exp(-i angle(0)) Z[waves] + exp(i angle(0)) Z[-waves]) / 2.
 *
 * Half a wave is taken up by turning v beforehand. The way back has the same three parts: mix rows
 * in, transform, mix rows out. The whole is real, so two lines ride as one complex line.
 *
 * The Fourier transform is Cooley and Tukey's, in place, and leaves its output in digit-reversed
 * order for the mix to pick from. Factors up to 31 are butterflies. Whatever is left of the length
 * is one dense stage, folded into its even and odd halves and multiplied by BLAS. */
#ifndef IPD_FLUID_FOURIER_H
#define IPD_FLUID_FOURIER_H

#include "fluid/transform.h"

enum { MAX_RADIX = 31, MAX_STAGES = 32 };

typedef struct {
    double re, im;
} Phasor;

/* One row of a mix: the sum of factors[t] times the row from[t], over its terms. */
typedef struct {
    int terms, from[2];
    Phasor factors[2];
} Mix;

/* Splits blocks of radix * span rows into `radix` blocks of `span`. */
typedef struct {
    int radix, span;
    Phasor *twiddles;        /* [j][k - 1] = exp(-2 pi i j k / (radix span)), for 0 < k < radix */
    double *cosines, *sines; /* of 2 pi k t / radix: [k][t], for k and t from 0 to radix / 2 */
} FourierStage;

typedef struct {
    int count;  /* of unknowns, and of modes */
    int length; /* of the Fourier transform */
    int stage_count;
    FourierStage stages[MAX_STAGES]; /* only the first can be dense */
    Mix *in[2], *out[2];             /* by Direction; `length` rows in, and `count` rows out */
} FourierPlan;

/* A FourierPlan, or NULL. */
const void *fourier_plan(const Line *line, size_t *scratch, Arena *arena);

/* The bytes of the dense stage, which is all of a plan that can be large. */
double fourier_dense_memory(int length);

#endif
