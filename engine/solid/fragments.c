#include "solid/fragments.h"

#include "base/forest.h"

/* Just under 1%, so that rounding does not decide for a piece of exactly that size. */
#define LEAST_FRAGMENT (0.01 * (1 - 1e-9))

static void join_block(const Bonds *bonds, size_t block, int32_t *roots) {
    for (size_t b = bonds->first_bundle[block]; b < bonds->first_bundle[block + 1]; b++) {
        if (bonds->stencil && bonds->bundles[b].reach > 0)
            continue; /* the far end joins these */
        for (unsigned left = bonds->unbroken[b]; left; left &= left - 1) {
            size_t l = block * BLOCK + (size_t)__builtin_ctz(left);
            forest_join(roots, (int32_t)l, (int32_t)bond_far_end(bonds, b, l));
        }
    }
}

int64_t fragments_count(const Bonds *bonds, int32_t *roots, double *volumes) {
    for (size_t l = 0; l < bonds->count; l++) {
        roots[l] = (int32_t)l;
        volumes[l] = 0;
    }
    for (size_t block = 0; block < bonds->count / BLOCK; block++)
        join_block(bonds, block, roots);
    double total = 0;
    for (size_t l = 0; l < bonds->count; l++) {
        volumes[forest_root(roots, (int32_t)l)] += bonds->volume[l];
        total += bonds->volume[l];
    }
    int64_t fragments = 0;
    for (size_t l = 0; l < bonds->count; l++)
        fragments += volumes[l] >= LEAST_FRAGMENT * total;
    return fragments;
}
