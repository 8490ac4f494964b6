/* Sharing an amount among the points that are nearest to a place. */
#ifndef IPD_GEOMETRY_NEAREST_H
#define IPD_GEOMETRY_NEAREST_H

#include "geometry/builder.h"

enum { MAX_TIES = 32 };

/* Searches some of a cloud's points. */
typedef struct {
    const Cloud *cloud;
    PointSet among;
    Tree tree;
} Finder;

typedef struct {
    double distance;
    int count;
    int32_t points[MAX_TIES];
} Nearest;

/* False if memory runs out. */
bool finder_init(Finder *finder, Arena *arena, const Cloud *cloud, PointSet among);
Nearest finder_nearest(const Finder *finder, Vec x);

/* Adds equal parts of `amount` to the totals of the nearest points. */
void nearest_share(const Nearest *nearest, double amount, double *totals);

#endif
