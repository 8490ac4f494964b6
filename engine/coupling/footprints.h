/* Which faces a run of points touches, and with what weights: found a vector of points at a time.
 *
 * Along each axis a point has only two sets of weights, whatever the dimension: one for the
 * component whose faces cross that axis, and one for all the others. Finding them again for each
 * transfer costs less than fetching them from memory would. */
#ifndef IPD_COUPLING_FOOTPRINTS_H
#define IPD_COUPLING_FOOTPRINTS_H

#include "base/simd_math.h"
#include "coupling/transfer.h"

enum { BATCH = 32 }; /* points */
enum { ACROSS, ALONG };

typedef struct {
    _Alignas(CACHE_LINE) double weight[3][2][KERNEL_WIDTH][BATCH]; /* by axis, ACROSS or ALONG */
    int64_t layer[3][2][BATCH];                                    /* that of the first weight */
    int64_t corner[3][BATCH]; /* by component: the index of the first face */
} Footprints;

/* Places along an axis, in cells from the origin: from 0 to the cell count, even for a NaN. */
SPECIALIZED Vec places_in_cells(const Grid *grid, int a, const double *x) {
    Vec s = (vec_load(x) - grid->origin[a]) * (1 / grid->spacing);
    double n = grid->cells[a];
    if (grid->periodic[a])
        s -= n * vec_round(s * (1 / n) - 0.5);
    return vec_min(vec_max(s, vec_all(0)), vec_all(n));
}

/* Each of these gives the weights of four layers for a point at s, and returns the first layer. */

SPECIALIZED Vec peskin_weights(Vec s, Vec w[KERNEL_WIDTH]) {
    Vec below = vec_round(s - 0.5), r = s - below;
    Vec root = vec_sqrt(1 / 64. + (r - r * r) * (1 / 16.));
    Vec falling = 0.375 - 0.25 * r, rising = 0.125 + 0.25 * r;
    w[0] = falling - root;
    w[1] = falling + root;
    w[2] = rising + root;
    w[3] = rising - root;
    return below - 1;
}

SPECIALIZED Vec linear_weights(Vec s, Vec w[KERNEL_WIDTH]) {
    Vec below = vec_round(s - 0.5), r = s - below;
    w[0] = w[3] = vec_all(0);
    w[1] = 1 - r;
    w[2] = r;
    return below - 1;
}

SPECIALIZED Vec quadratic_weights(Vec s, Vec w[KERNEL_WIDTH]) {
    Vec nearest = vec_round(s), r = s - nearest;
    w[0] = 0.5 * (0.5 - r) * (0.5 - r);
    w[1] = 0.75 - r * r;
    w[2] = 0.5 * (0.5 + r) * (0.5 + r);
    w[3] = vec_all(0);
    return nearest - 1;
}

SPECIALIZED Vec cubic_weights(Vec s, Vec w[KERNEL_WIDTH]) {
    Vec below = vec_round(s - 0.5), r = s - below, q = 1 - r;
    w[0] = q * q * q * (1 / 6.);
    w[1] = 2 / 3. - r * r * (1 - 0.5 * r);
    w[2] = 2 / 3. - q * q * (1 - 0.5 * q);
    w[3] = r * r * r * (1 / 6.);
    return below - 1;
}

SPECIALIZED Vec kernel_weights(KernelType kernel, const int way, Vec s, Vec w[KERNEL_WIDTH]) {
    if (kernel == KERNEL_IB4)
        return peskin_weights(s, w);
    if (kernel == KERNEL_CBS43)
        return way == ALONG ? cubic_weights(s, w) : quadratic_weights(s, w);
    return way == ALONG ? quadratic_weights(s, w) : linear_weights(s, w);
}

/* For the `count` points from `first`: whole blocks, and no more than a batch. */
SPECIALIZED void footprints_find(const int dim, const Grid *grid, KernelType kernel,
                                 const Vectors *at, size_t first, size_t count,
                                 Footprints *restrict prints) {
    for (size_t p = 0; p < count; p += LANES) {
        Vec corner[3] = {0};
        UNROLL for (int a = 0; a < dim; a++) {
            Vec s = places_in_cells(grid, a, at->axis[a] + first + p);
            UNROLL for (int way = ACROSS; way <= ALONG; way++) {
                Vec w[KERNEL_WIDTH];
                Vec layer = kernel_weights(kernel, way, way == ALONG ? s : s - 0.5, w);
                UNROLL for (int i = 0; i < KERNEL_WIDTH; i++) {
                    vec_store(&prints->weight[a][way][i][p], w[i]);
                }
                *(VecMask *)&prints->layer[a][way][p] = vec_to_whole(layer);
                UNROLL for (int c = 0; c < dim; c++) {
                    if ((c == a) == way)
                        corner[c] += layer * (double)grid->stride[a];
                }
            }
        }
        UNROLL for (int c = 0; c < dim; c++) {
            *(VecMask *)&prints->corner[c][p] = vec_to_whole(corner[c]);
        }
    }
}

#endif
