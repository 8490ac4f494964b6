/* Unions and differences.
 *
 * Where the outlines of two parts coincide, the usual min and max of their distances give 0 even if
 * the result has no outline there: a skin over the mouth of a tube, or a seam between two blocks.
 * So such a place is judged by its surroundings. */
#include "geometry/figure.h"
#include "geometry/shape.h"

static const double SURROUNDINGS = 32; /* their distance, in tolerances */

static bool bounds(const Shape *shape, int dim, Box *box) {
    *box = box_empty();
    for (size_t i = 0; i < shape->part_count; i++) {
        Box part;
        if (!shape_bounds(&shape->parts[i], dim, part.min.at, part.max.at))
            return false;
        if (i == 0 || shape->type == SHAPE_UNION)
            *box = box_join(*box, part);
    }
    return true;
}

static bool prepare(Figure *figure, Arena *arena) {
    const Shape *shape = figure->shape;
    figure->parts = ARENA_ARRAY(arena, Figure, shape->part_count);
    for (size_t i = 0; i < shape->part_count && figure->parts; i++)
        if (!figure_init(&figure->parts[i], arena, &shape->parts[i], figure->dim,
                         figure->tolerance))
            return false;
    return figure->parts;
}

/* The outside of a difference is a union too: of the first part's outside and the other parts. So
 * both are handled as unions, and this sign turns a distance from one into the figure's own. */
static double sense(const Figure *figure) {
    return figure->shape->type == SHAPE_UNION ? 1 : -1;
}

static double union_distance(const Figure *figure, Vec x, double reach, int *outlines) {
    double least = INFINITY;
    *outlines = 0;
    for (size_t i = 0; i < figure->shape->part_count; i++) {
        double part = figure_distance(&figure->parts[i], x, reach) * (i == 0 ? sense(figure) : 1);
        *outlines += fabs(part) <= figure->tolerance;
        least = lesser(least, part);
    }
    return least;
}

static bool union_surrounds(const Figure *figure, Vec x) {
    double step = SURROUNDINGS * figure->tolerance;
    int outlines;
    for (int k = figure->dim == 3 ? -1 : 0; k <= (figure->dim == 3); k++)
        for (int j = -1; j <= 1; j++)
            for (int i = -1; i <= 1; i++) {
                Vec near = vec_step(x, step, (Vec){{i, j, k}});
                if (union_distance(figure, near, step, &outlines) > figure->tolerance)
                    return false;
            }
    return true;
}

static double distance(const Figure *figure, Vec x, double reach) {
    int outlines;
    double least = union_distance(figure, x, greater(reach, 2 * figure->tolerance), &outlines);
    if (outlines > 1 && fabs(least) <= figure->tolerance && union_surrounds(figure, x))
        least = -2 * figure->tolerance;
    return sense(figure) * least;
}

static void crossings(const Figure *figure, Vec from, Vec to, Crossings *found) {
    for (size_t i = 0; i < figure->shape->part_count; i++)
        figure->parts[i].kind->crossings(&figure->parts[i], from, to, found);
}

const FigureKind BOOLEAN_KIND = {
    .bounds = bounds,
    .prepare = prepare,
    .distance = distance,
    .crossings = crossings,
};
