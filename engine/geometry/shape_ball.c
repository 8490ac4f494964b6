/* A ball, which in 2D is a disc. */
#include "geometry/figure.h"

static bool bounds(const Shape *shape, int dim, Box *box) {
    *box = box_grow(box_at(vec(shape->center)), dim, shape->radius);
    return true;
}

static double distance(const Figure *figure, Vec x, double reach) {
    (void)reach;
    return vec_distance(x, vec(figure->shape->center)) - figure->shape->radius;
}

static void crossings(const Figure *figure, Vec from, Vec to, Crossings *found) {
    Vec center = vec(figure->shape->center);
    crossings_add_sphere(found, vec_sub(from, center), vec_sub(to, center), figure->shape->radius);
}

const FigureKind BALL_KIND = {
    .convex = true,
    .true_distance = true,
    .bounds = bounds,
    .distance = distance,
    .crossings = crossings,
};
