/* Disjoint sets, as a union-find forest. `roots[i]` starts as i, and a set's root is its least
 * member. */
#ifndef IPD_BASE_FOREST_H
#define IPD_BASE_FOREST_H

#include <stdint.h>

static inline int32_t forest_root(int32_t *roots, int32_t i) {
    while (roots[i] != i)
        i = roots[i] = roots[roots[i]];
    return i;
}

static inline void forest_join(int32_t *roots, int32_t i, int32_t j) {
    if (roots[i] == roots[j])
        return;
    i = forest_root(roots, i);
    j = forest_root(roots, j);
    roots[i > j ? i : j] = i > j ? j : i;
}

#endif
