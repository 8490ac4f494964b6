/* A polygon, which may have holes. Each ring may run either way round. */
#include "geometry/figure.h"

static bool bounds(const Shape *shape, int dim, Box *box) {
    (void)dim;
    *box = box_empty();
    for (size_t i = 0; i < shape->outline.count; i++)
        *box = box_join(*box, box_at(vec(shape->outline.vertices[i])));
    return true;
}

static bool prepare(Figure *figure, Arena *arena) {
    size_t count = 0;
    for (size_t ring = 0; ring <= figure->shape->hole_count; ring++)
        count += polygon_ring(figure->shape, ring)->count;
    Vec *corners = ARENA_ARRAY(arena, Vec, 2 * count), *next = corners;
    if (!corners)
        return false;
    for (size_t ring = 0; ring <= figure->shape->hole_count; ring++) {
        const Outline *outline = polygon_ring(figure->shape, ring);
        for (size_t i = 0; i < outline->count; i++) {
            *next++ = vec(outline->vertices[i]);
            *next++ = vec(outline->vertices[(i + 1) % outline->count]);
        }
    }
    return surface_init(&figure->surface, arena, 2, corners, count);
}

/* The mean of clamp(x, 0, 1) as x goes evenly from a to b. */
static double mean_clamped(double a, double b) {
    double low = lesser(a, b), high = greater(a, b);
    if (high <= 0 || low >= 1 || low == high)
        return clamp(low, 0, 1);
    double start = greater(low, 0), end = lesser(high, 1);
    return ((end - start) * (start + end) / 2 + (high - end)) / (high - low);
}

/* With the box as the unit square, Green's theorem gives the area of a ring within it as the
 * integral of clamp(x) d clamp(y) around the ring. */
static double ring_fills(const Outline *ring, Box box) {
    Vec size = box_size(box);
    double sum = 0;
    for (size_t i = 0, before = ring->count - 1; i < ring->count; before = i++) {
        Vec a = vec_sub(vec(ring->vertices[before]), box.min);
        Vec b = vec_sub(vec(ring->vertices[i]), box.min);
        double start = clamp(a.at[1], 0, size.at[1]), end = clamp(b.at[1], 0, size.at[1]);
        if (start == end)
            continue;
        double slope = (b.at[0] - a.at[0]) / (b.at[1] - a.at[1]);
        sum += (end - start) * mean_clamped((a.at[0] + slope * (start - a.at[1])) / size.at[0],
                                            (a.at[0] + slope * (end - a.at[1])) / size.at[0]);
    }
    return fabs(sum) / size.at[1];
}

static double filled(const Figure *figure, Box box) {
    double part = ring_fills(&figure->shape->outline, box);
    for (size_t i = 0; i < figure->shape->hole_count; i++)
        part -= ring_fills(&figure->shape->holes[i], box);
    return greater(part, 0);
}

const FigureKind POLYGON_KIND = {
    .bounds = bounds,
    .prepare = prepare,
    .distance = enclosed_distance,
    .crossings = enclosed_crossings,
    .filled = filled,
};
