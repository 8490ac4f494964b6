/* The places where a segment meets an outline, as parts of its length. */
#ifndef IPD_GEOMETRY_CROSSINGS_H
#define IPD_GEOMETRY_CROSSINGS_H

#include "geometry/vector.h"

/* Segments are a few spacings long, so this many are met only by detail far below the spacing. */
enum { MAX_CROSSINGS = 64 };

typedef struct {
    int count;
    double at[MAX_CROSSINGS]; /* rising, between 0 and 1 */
} Crossings;

/* Ignores a place that is not between 0 and 1. */
void crossings_add(Crossings *crossings, double at);

/* Where a linear function with these values at the segment's ends is 0. */
void crossings_add_root(Crossings *crossings, double start, double end);

/* Where the segment is `radius` from the origin. */
void crossings_add_sphere(Crossings *crossings, Vec from, Vec to, double radius);

#endif
