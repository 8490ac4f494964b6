/* The table of shapes, and what is worked out alike for all of them. */
#include "geometry/figure.h"

#include <string.h>

#include "geometry/shape.h"

static const FigureKind *const KINDS[] = {
    [SHAPE_BOX] = &BOX_KIND,       [SHAPE_POLYGON] = &POLYGON_KIND,
    [SHAPE_BALL] = &BALL_KIND,     [SHAPE_CYLINDER] = &CYLINDER_KIND,
    [SHAPE_UNION] = &BOOLEAN_KIND, [SHAPE_DIFFERENCE] = &BOOLEAN_KIND,
    [SHAPE_FILE] = &ENCLOSED_KIND,
};

bool shape_bounds(const Shape *shape, int dim, double min[3], double max[3]) {
    Box bounds;
    if (!KINDS[shape->type]->bounds(shape, dim, &bounds))
        return false;
    memcpy(min, bounds.min.at, sizeof bounds.min.at);
    memcpy(max, bounds.max.at, sizeof bounds.max.at);
    return true;
}

bool figure_init(Figure *figure, Arena *arena, const Shape *shape, int dim, double tolerance) {
    const FigureKind *kind = KINDS[shape->type];
    *figure = (Figure){.kind = kind, .shape = shape, .dim = dim, .tolerance = tolerance};
    return kind->bounds(shape, dim, &figure->bounds) &&
           (!kind->prepare || kind->prepare(figure, arena));
}

double figure_part_of_segment(const Figure *figure, Vec from, Vec to) {
    Crossings crossings;
    crossings.count = 0;
    figure->kind->crossings(figure, from, to, &crossings);
    double outside = 0, start = 0;
    for (int i = 0; i <= crossings.count; i++) {
        double end = i < crossings.count ? crossings.at[i] : 1;
        if (!figure_contains(figure, vec_between(from, to, (start + end) / 2)))
            outside += end - start;
        start = end;
    }
    return 1 - outside;
}

typedef struct {
    const Figure *figure;
    int axes[3], axis_count; /* those along which the box extends */
    double finest;
} Gauge;

/* Of the lines through a small box's centre, one along each axis, the one that is most evenly cut
 * runs nearest to the outline's normal. It is exact for a face, and second order for a curve. */
static double filled_by_lines(const Gauge *gauge, Box box) {
    double best = 0;
    for (int i = 0; i < gauge->axis_count; i++) {
        int axis = gauge->axes[i];
        Vec from = box_center(box), to = from;
        from.at[axis] = box.min.at[axis];
        to.at[axis] = box.max.at[axis];
        double part = figure_part_of_segment(gauge->figure, from, to);
        if (i == 0 || fabs(part - 0.5) < fabs(best - 0.5))
            best = part;
    }
    return best;
}

/* As accurate, and cheaper, where the distance is the true one. */
static double filled_by_distance(const Gauge *gauge, Vec size, double distance) {
    double side = INFINITY;
    for (int i = 0; i < gauge->axis_count; i++)
        side = lesser(side, size.at[gauge->axes[i]]);
    return clamp(0.5 - distance / side, 0, 1);
}

static double filled_by_halving(const Gauge *gauge, Box box) {
    const Figure *figure = gauge->figure;
    Vec center = box_center(box), size = box_size(box);
    double radius = vec_norm(size) / 2 + figure->tolerance;
    double distance = figure_distance(figure, center, radius);
    if (fabs(distance) >= radius)
        return distance < 0;
    if (size.at[box_longest_axis(box)] <= gauge->finest + figure->tolerance)
        return figure->kind->true_distance && gauge->axis_count == figure->dim
                   ? filled_by_distance(gauge, size, distance)
                   : filled_by_lines(gauge, box);

    int parts = 1 << gauge->axis_count;
    double sum = 0;
    for (int part = 0; part < parts; part++) {
        Box half = box;
        for (int i = 0; i < gauge->axis_count; i++)
            (part >> i & 1 ? &half.min : &half.max)->at[gauge->axes[i]] = center.at[gauge->axes[i]];
        sum += filled_by_halving(gauge, half);
    }
    return sum / parts;
}

double figure_measure(const Figure *figure, Box box, int flat_axis, double finest) {
    Gauge gauge = {.figure = figure, .finest = finest};
    double measure = 1;
    for (int axis = 0; axis < figure->dim; axis++) {
        double low = greater(box.min.at[axis], figure->bounds.min.at[axis]);
        double high = lesser(box.max.at[axis], figure->bounds.max.at[axis]);
        if (high - low <= (axis == flat_axis ? -figure->tolerance : 0))
            return 0;
        if (axis != flat_axis) {
            box.min.at[axis] = low;
            box.max.at[axis] = high;
            measure *= high - low;
            gauge.axes[gauge.axis_count++] = axis;
        }
    }
    bool exact = figure->kind->filled && (flat_axis == NO_AXIS || figure->kind == &BOX_KIND);
    return measure * (exact ? figure->kind->filled(figure, box) : filled_by_halving(&gauge, box));
}
