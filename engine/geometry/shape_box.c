/* A box with its sides along the axes. */
#include "geometry/figure.h"

static bool bounds(const Shape *shape, int dim, Box *box) {
    (void)dim;
    *box = (Box){vec(shape->min), vec(shape->max)};
    return true;
}

static double distance(const Figure *figure, Vec x, double reach) {
    (void)reach;
    const Box *box = &figure->bounds;
    double farthest = -INFINITY;
    for (int i = 0; i < figure->dim; i++)
        farthest = greater(farthest, greater(box->min.at[i] - x.at[i], x.at[i] - box->max.at[i]));
    return farthest;
}

static void crossings(const Figure *figure, Vec from, Vec to, Crossings *found) {
    const Box *box = &figure->bounds;
    for (int i = 0; i < figure->dim; i++) {
        crossings_add_root(found, from.at[i] - box->min.at[i], to.at[i] - box->min.at[i]);
        crossings_add_root(found, from.at[i] - box->max.at[i], to.at[i] - box->max.at[i]);
    }
}

static double filled(const Figure *figure, Box box) {
    (void)figure, (void)box;
    return 1;
}

const FigureKind BOX_KIND = {
    .convex = true,
    .bounds = bounds,
    .distance = distance,
    .crossings = crossings,
    .filled = filled,
};
