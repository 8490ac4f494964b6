/* A body from a list of points and volumes. It has no outline, and cannot be refined.
 *
 * A point's spacing is the distance within which it has neighbours in every direction, or the side
 * of a cube of its volume if that is more. On a lattice both are dX. */
#include <stdlib.h>

#include "geometry/file.h"
#include "geometry/scatter.h"

/* The side of a typical point's volume, over the distance to its neighbour, must lie between these.
 */
static const double LEAST_FILL = 0.3, MOST_FILL = 8;

/* How far a point looks for a neighbour in a new direction, in the spacings that it has so far. */
static const double FARTHEST = 4;

/* Looks for the nearest point that lies at least 30 degrees out of the span of those before it. */
typedef struct {
    const Vec *places;
    Vec from;
    int rank;
    Vec basis[3];
} Span;

static void widen_if_nearer(TreeSearch *search, int32_t item) {
    Span *span = search->context;
    Vec offset = vec_sub(span->places[item], span->from);
    double distance = vec_norm(offset);
    for (int i = 0; i < span->rank; i++)
        offset = vec_step(offset, -vec_dot(offset, span->basis[i]), span->basis[i]);
    if (distance > 0 && distance < search->reach && 2 * vec_norm(offset) >= distance) {
        search->reach = distance;
        span->basis[span->rank] = vec_unit(offset);
    }
}

/* The distance within which a point's neighbours span `rank` directions, as far as it finds any. */
static double span_distance(const BodyFile *file, const Tree *tree, size_t point, int rank) {
    Span span = {file->places.items, .from = file->places.items[point]};
    double side = side_of_cube(file->volumes.items[point], file->builder->dim), distance = 0;
    for (; span.rank < rank; span.rank++) {
        double limit = span.rank == 0 ? INFINITY : FARTHEST * greater(distance, side);
        TreeSearch search = {box_at(span.from), limit, widen_if_nearer, &span};
        tree_search(tree, &search);
        if (search.reach == limit)
            break;
        distance = greater(distance, search.reach);
    }
    return distance;
}

static int compare_numbers(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static bool check_volumes(const BodyFile *file, const Tree *tree) {
    size_t count = file->places.count;
    int dim = file->builder->dim;
    double *fills = ARENA_ARRAY(&file->builder->scratch, double, count);
    if (!fills)
        return false;
    for (size_t i = 0; i < count; i++)
        fills[i] = side_of_cube(file->volumes.items[i], dim) / span_distance(file, tree, i, 1);
    qsort(fills, count, sizeof *fills, compare_numbers);
    double fill = fills[count / 2];
    return (fill >= LEAST_FILL && fill <= MOST_FILL) ||
           file_fault(file,
                      "has volumes that are about %.2g times the room between its points. Are they "
                      "in other units than the coordinates? Each is the %s that its point stands "
                      "for.",
                      pow(fill, dim), dim == 2 ? "area" : "volume");
}

static void warn_if_sparse(const Builder *builder) {
    double cells = builder->cloud->spacing / builder->spec->domain.spacing;
    if (cells > 1 + TOLERANCE)
        report_warning(builder->report, BODY_POINTER(builder, "/shape"),
                       "the points are %.3g cells apart, so fluid will leak between them, and a "
                       "point cloud cannot be refined. Give points about half a cell apart, or use "
                       "fewer cells.",
                       cells);
}

static CloudSize estimate(const Builder *builder) {
    double points = (double)builder->file->places.count;
    double neighbours = neighbours_within(builder->body->horizon, builder->dim);
    return (CloudSize){points, points * lesser(neighbours, points) / 2, false};
}

static bool build(Builder *builder) {
    const BodyFile *file = builder->file;
    size_t count = file->places.count;
    Node *nodes = ARENA_ARRAY(&builder->scratch, Node, count);
    Tree tree;
    if (!nodes || !tree_of_places(&tree, &builder->scratch, count, file->places.items) ||
        !check_volumes(file, &tree))
        return false;
    for (size_t i = 0; i < count; i++) {
        double volume = file->volumes.items[i];
        double spacing = greater(side_of_cube(volume, builder->dim),
                                 span_distance(file, &tree, i, builder->dim));
        nodes[i] = (Node){file->places.items[i], .volume = volume, .spacing = spacing};
    }
    if (!scatter_build(builder, nodes, count))
        return false;
    warn_if_sparse(builder);
    return true;
}

const PointSource POINT_CLOUD_SOURCE = {estimate, build};
