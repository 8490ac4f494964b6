/* A round cylinder with flat ends, along any direction. */
#include "geometry/figure.h"

/* A place as seen from the middle of the cylinder's axis. */
typedef struct {
    double along;
    Vec across;
} Offset;

static Vec axis_of(const Shape *shape) {
    return vec_sub(vec(shape->to), vec(shape->from));
}

static Offset offset_of(const Shape *shape, Vec x) {
    Vec axis = vec_unit(axis_of(shape));
    Vec offset = vec_sub(x, vec_between(vec(shape->from), vec(shape->to), 0.5));
    double along = vec_dot(offset, axis);
    return (Offset){along, vec_step(offset, -along, axis)};
}

static bool bounds(const Shape *shape, int dim, Box *box) {
    Vec axis = vec_unit(axis_of(shape));
    *box = box_join(box_at(vec(shape->from)), box_at(vec(shape->to)));
    for (int i = 0; i < dim; i++) {
        double rim = shape->radius * hypot(axis.at[(i + 1) % 3], axis.at[(i + 2) % 3]);
        box->min.at[i] -= rim;
        box->max.at[i] += rim;
    }
    return true;
}

static double distance(const Figure *figure, Vec x, double reach) {
    (void)reach;
    const Shape *shape = figure->shape;
    Offset offset = offset_of(shape, x);
    return greater(fabs(offset.along) - vec_norm(axis_of(shape)) / 2,
                   vec_norm(offset.across) - shape->radius);
}

static void crossings(const Figure *figure, Vec from, Vec to, Crossings *found) {
    const Shape *shape = figure->shape;
    Offset start = offset_of(shape, from), end = offset_of(shape, to);
    double half = vec_norm(axis_of(shape)) / 2;
    crossings_add_root(found, start.along - half, end.along - half);
    crossings_add_root(found, start.along + half, end.along + half);
    crossings_add_sphere(found, start.across, end.across, shape->radius);
}

const FigureKind CYLINDER_KIND = {
    .convex = true,
    .bounds = bounds,
    .distance = distance,
    .crossings = crossings,
};
