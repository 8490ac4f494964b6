/* The sites of a lattice: every place where it might have a point. */
#ifndef IPD_GEOMETRY_SITES_H
#define IPD_GEOMETRY_SITES_H

#include <stddef.h>
#include <stdint.h>

#include "geometry/vector.h"

typedef struct Sites {
    Vec origin;
    double spacing;
    int count[3];   /* 1 along z in 2D */
    int32_t *point; /* 1 + the point at each site, or 0 */
} Sites;

static inline Vec site_position(const Sites *sites, int i, int j, int k) {
    return vec_step(sites->origin, sites->spacing, (Vec){{i, j, k}});
}

static inline size_t site_index(const Sites *sites, int i, int j, int k) {
    return ((size_t)k * (size_t)sites->count[1] + (size_t)j) * (size_t)sites->count[0] + (size_t)i;
}

/* The point at a site, or -1. Any whole coordinates will do. */
static inline int32_t site_point(const Sites *sites, int i, int j, int k) {
    bool within = i >= 0 && i < sites->count[0] && j >= 0 && j < sites->count[1] && k >= 0 &&
                  k < sites->count[2];
    return within ? sites->point[site_index(sites, i, j, k)] - 1 : -1;
}

/* In spacings: how far a walk along a row looks for the outline, to pass the sites before it. */
enum { LOOK_AHEAD = 4 };

#endif
