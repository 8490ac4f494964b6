/* The faults and warnings that only a body's points can show. */
#include <stdio.h>

#include "geometry/builder.h"

/* det K over the determinant of a round tensor with the same trace, below which K is singular. */
static const double SINGULAR = 1e-8;

/* A point with a singular K has no stress of its own. At a sharp tip that does no harm, since its
 * neighbours carry it. A body may have this part of such points, or this many if that is more. */
static const double WEAK_PART = 0.1;
enum { WEAK_COUNT = 4 };

/* The part of the points that may be weak with no sound neighbour, as at the cusp of a crescent. */
static const double LOOSE_PART = 0.02;

enum { THICKNESS_SAMPLES = 1000, CELLS_TRIED = 2000 };

static bool spans_space(const Cloud *cloud, size_t l) {
    Vec K[3] = {0}, x = cloud_point(cloud, l);
    for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++) {
        size_t m = (size_t)cloud->neighbour[bond];
        Vec xi = vec_scale(1 / cloud->spacing, vec_sub(cloud_point(cloud, m), x));
        double weight = cloud_bond_weight(cloud, l, m) * cloud->volume[m];
        for (int i = 0; i < 3; i++)
            K[i] = vec_step(K[i], weight * xi.at[i], xi);
    }
    double mean = (K[0].at[0] + K[1].at[1] + K[2].at[2]) / cloud->dim;
    if (cloud->dim == 2)
        K[2].at[2] = mean;
    return vec_dot(K[0], vec_cross(K[1], K[2])) > SINGULAR * mean * mean * mean;
}

static bool has_sound_neighbour(const Cloud *cloud, size_t l) {
    for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++)
        if (spans_space(cloud, (size_t)cloud->neighbour[bond]))
            return true;
    return false;
}

bool check_bonds(const Builder *builder) {
    const Cloud *cloud = builder->cloud;
    size_t weak = 0, loose = 0, worst = 0;
    for (size_t l = 0; l < cloud->count; l++) {
        if (spans_space(cloud, l))
            continue;
        bool is_loose = !has_sound_neighbour(cloud, l);
        if (weak == 0 || (is_loose && loose == 0))
            worst = l;
        weak++;
        loose += is_loose;
    }
    Place place = place_text(cloud_point(cloud, worst), cloud->dim);
    double count = (double)cloud->count;
    if ((double)weak > greater(WEAK_COUNT, WEAK_PART * count) || (double)loose > LOOSE_PART * count)
        return report_fault(
            builder->report, BODY_POINTER(builder, "/shape"),
            "%zu of the body's %zu points have too few bonds to measure a strain: the one at %s "
            "has %zu, and a point needs bonds in %d independent directions. The body must be at "
            "least two points thick, and they are %g apart: make it thicker, or use more cells.",
            weak, cloud->count, place.text, cloud->first_bond[worst + 1] - cloud->first_bond[worst],
            cloud->dim, cloud_spacing_at(cloud, worst));
    if (loose > 0)
        report_warning(builder->report, BODY_POINTER(builder, "/shape"),
                       "the body is so thin near %s that %zu of its points have too few bonds to "
                       "bear a stress, and will drift with the fluid. Blunt the tip, or use more "
                       "cells.",
                       place.text, loose);
    return true;
}

static Vec deepest_point(const Builder *builder, double reach) {
    const Cloud *cloud = builder->cloud;
    double least = INFINITY;
    Vec deepest = {0};
    size_t samples = cloud->count < THICKNESS_SAMPLES ? cloud->count : THICKNESS_SAMPLES;
    for (size_t i = 0; i < samples && least > -reach; i++) {
        /* A large prime, so that the samples do not keep step with the rows. */
        Vec x = cloud_point(cloud, i * 2654435761U % cloud->count);
        double distance = figure_distance(&builder->figure, x, reach);
        if (distance < least - builder->tolerance) {
            least = distance;
            deepest = x;
        }
    }
    return deepest;
}

/* The shortest chord, along an axis or a diagonal, through the deepest point; at most `enough`. */
static double thickness_of(const Builder *builder, double enough) {
    double thickness = enough;
    for (int axis = 0; axis < builder->dim; axis++)
        thickness = lesser(thickness, box_size(builder->bounds).at[axis]);
    if (!builder->figure.kind || builder->figure.kind == &BOX_KIND ||
        builder->figure.kind == &BALL_KIND)
        return thickness;
    Vec x = deepest_point(builder, enough);
    for (int k = 0; k <= (builder->dim == 3); k++)
        for (int j = -1; j <= 1; j++)
            for (int i = -1; i <= 1; i++) {
                Vec arm = vec_scale(enough, vec_unit((Vec){{i, j, k}}));
                double part =
                    figure_part_of_segment(&builder->figure, vec_sub(x, arm), vec_add(x, arm));
                thickness = lesser(thickness, 2 * enough * part);
            }
    return thickness;
}

void check_thickness(const Builder *builder) {
    const Domain *domain = &builder->spec->domain;
    double cells = thickness_of(builder, 2 * domain->spacing) / domain->spacing;
    if (cells > 0 && cells < 2 - builder->tolerance / domain->spacing)
        report_warning(builder->report, BODY_POINTER(builder, "/shape"),
                       "the body is only %.3g cells thick. Under two cells, the grid cannot tell "
                       "its sides apart, and it will leak and bend wrongly. Use at least %.0f "
                       "cells along x.",
                       cells, ceil(2 * domain->cells[0] / cells - TOLERANCE));
}

static bool is_whole(double number) {
    return fabs(number - round(number)) <= TOLERANCE;
}

/* The first axis along which the body would not be a whole number of spacings, or NO_AXIS. */
static int axis_not_divided(const Builder *builder, int cells) {
    double spacing = builder->spacing * builder->spec->domain.cells[0] / cells;
    for (int axis = 0; axis < builder->dim; axis++)
        if (!is_whole(box_size(builder->bounds).at[axis] / spacing))
            return axis;
    return NO_AXIS;
}

static bool cells_suit(const Builder *builder, int cells) {
    const Domain *domain = &builder->spec->domain;
    for (int axis = 1; axis < builder->dim; axis++)
        if (!is_whole((double)cells * domain->cells[axis] / domain->cells[0]))
            return false;
    return axis_not_divided(builder, cells) == NO_AXIS;
}

/* The suitable count that is nearest to the present one, or 0. */
static int suggest_cells(const Builder *builder) {
    int cells = builder->spec->domain.cells[0];
    for (int change = 1; change <= CELLS_TRIED && change < INT32_MAX - cells; change++) {
        if (cells_suit(builder, cells + change))
            return cells + change;
        if (change <= cells / 4 && cells_suit(builder, cells - change))
            return cells - change;
    }
    return 0;
}

void check_spacing_divides(const Builder *builder) {
    ShapeType type = builder->body->shape.type;
    int axis = axis_not_divided(builder, builder->spec->domain.cells[0]);
    if ((type != SHAPE_BOX && type != SHAPE_POLYGON) || axis == NO_AXIS)
        return;
    char remedy[80] = "Make the extent a whole number of spacings.";
    int cells = suggest_cells(builder);
    if (cells > 0)
        (void)snprintf(remedy, sizeof remedy, "With domain.cells = %d it would.", cells);
    double extent = box_size(builder->bounds).at[axis];
    report_warning(builder->report, BODY_POINTER(builder, "/lattice/spacing"),
                   "the point spacing, %g, does not divide the body's extent of %g along %c (it "
                   "goes %.6g times), so the points stop short of one side. %s",
                   builder->spacing, extent, "xyz"[axis], extent / builder->spacing, remedy);
}
