/* A closed surface of flat facets: segments in 2D, and triangles in 3D. Their order and the way
 * that each one faces do not matter. */
#ifndef IPD_GEOMETRY_SURFACE_H
#define IPD_GEOMETRY_SURFACE_H

#include "geometry/crossings.h"
#include "geometry/tree.h"

typedef struct {
    int dim;
    size_t count;
    const Vec *corners; /* `dim` for each facet */
    Box bounds;
    Tree tree;
} Surface;

/* Keeps `corners`. False if memory runs out. */
bool surface_init(Surface *surface, Arena *arena, int dim, const Vec *corners, size_t count);

/* The distance to the nearest facet, or `reach` if that is less. */
double surface_distance(const Surface *surface, Vec x, double reach);

/* A place on the surface may be given to either side. */
bool surface_encloses(const Surface *surface, Vec x);

void surface_crossings(const Surface *surface, Vec from, Vec to, Crossings *crossings);

#endif
