/* Transforms as products with dense matrices, and elimination one line at a time. */
#include <cblas.h>
#include <math.h>

#include "fluid/transform.h"

typedef struct {
    int count;
    double *matrices[2]; /* by Direction */
} DensePlan;

static const void *plan_dense(const Line *line, size_t *scratch, Arena *arena) {
    const size_t n = (size_t)line_count(line);
    DensePlan *plan = ARENA_ARRAY(arena, DensePlan, 1);
    double *to = ARENA_ARRAY(arena, double, n *n), *from = ARENA_ARRAY(arena, double, n *n);
    if (arena->failed)
        return NULL;
    for (size_t k = 0; k < n; k++) {
        Mode mode = line_mode(line, (int)k);
        for (size_t i = 0; i < n; i++) {
            int index = line_first(line) + (int)i;
            from[i * n + k] = cos(mode_angle(&mode, line_position(line, index)));
            to[k * n + i] = from[i * n + k] * line_weight(line, index) / mode.norm;
        }
    }
    *plan = (DensePlan){(int)n, {[TO_MODES] = to, [FROM_MODES] = from}};
    *scratch = 2 * n * TRANSFORM_WIDTH;
    return plan;
}

static void transform(const void *opaque, Direction direction, Bundle bundle, double *scratch) {
    const DensePlan *plan = opaque;
    const int n = plan->count, width = bundle.width;
    double *in = scratch, *out = scratch + (ptrdiff_t)n * width;
    for (int i = 0; i < n; i++)
        for (int l = 0; l < width; l++)
            in[i * width + l] = bundle.first[i * bundle.along + l * bundle.across];
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, width, n, 1,
                plan->matrices[direction], n, in, width, 0, out, width);
    for (int i = 0; i < n; i++)
        for (int l = 0; l < width; l++)
            bundle.first[i * bundle.along + l * bundle.across] = out[i * width + l];
}

static void eliminate(const Tridiagonal *matrix, const double *shifts, double scale, Bundle bundle,
                      double *ratios) {
    const ptrdiff_t s = bundle.along;
    for (int l = 0; l < bundle.width; l++) {
        double *x = bundle.first + l, ratio = 0, last = 0;
        for (int i = 0; i < matrix->count; i++) {
            double pivot = shifts[l] + matrix->middle[i] - matrix->below[i] * ratio;
            double inverse = pivot > 0 ? 1 / pivot : 0;
            ratios[i] = ratio = matrix->above[i] * inverse;
            x[i * s] = last = (scale * x[i * s] + matrix->below[i] * last) * inverse;
        }
        for (int i = matrix->count - 2; i >= 0; i--)
            x[i * s] += ratios[i] * x[(i + 1) * s];
    }
}

const Transforms transforms_plain = {plan_dense, transform, eliminate};
