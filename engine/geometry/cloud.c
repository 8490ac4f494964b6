/* Builds a body stage by stage: its points, their bonds, and then its regions. */
#include "geometry/cloud.h"

#include <stdio.h>

#include "geometry/builder.h"

Place place_text(Vec x, int dim) {
    Place place;
    x = vec_add(x, (Vec){0}); /* -0 becomes 0 */
    if (dim == 2)
        (void)snprintf(place.text, sizeof place.text, "(%g, %g)", x.at[0], x.at[1]);
    else
        (void)snprintf(place.text, sizeof place.text, "(%g, %g, %g)", x.at[0], x.at[1], x.at[2]);
    return place;
}

bool cloud_reserve(Cloud *cloud, size_t count) {
    cloud->count = count;
    for (int axis = 0; axis < cloud->dim; axis++)
        cloud->position[axis] = ARENA_ARRAY(&cloud->arena, double, count);
    cloud->volume = ARENA_ARRAY(&cloud->arena, double, count);
    cloud->first_bond = ARENA_ARRAY(&cloud->arena, size_t, count + 1);
    return !cloud->arena.failed;
}

size_t cloud_first_piece_size(const Cloud *cloud) {
    Arena arena = {0};
    bool *reached = ARENA_ARRAY(&arena, bool, cloud->count);
    int32_t *queue = ARENA_ARRAY(&arena, int32_t, cloud->count);
    size_t count = 0;
    if (reached && queue)
        reached[count++] = true;
    for (size_t i = 0; i < count; i++)
        for (size_t b = cloud->first_bond[queue[i]]; b < cloud->first_bond[queue[i] + 1]; b++)
            if (!reached[cloud->neighbour[b]]) {
                reached[cloud->neighbour[b]] = true;
                queue[count++] = cloud->neighbour[b];
            }
    arena_free(&arena);
    return count;
}

static Builder builder_for(const Spec *spec, size_t body, IpdReport *report) {
    double spacing = spec->bodies[body].lattice.spacing * spec->domain.spacing;
    return (Builder){.spec = spec,
                     .body = &spec->bodies[body],
                     .index = body,
                     .report = report,
                     .dim = spec->domain.dim,
                     .spacing = spacing,
                     .tolerance = TOLERANCE * spacing};
}

static void builder_finish(Builder *builder) {
    if (builder->scratch.failed || (builder->cloud && builder->cloud->arena.failed))
        report_fault(builder->report, BODY_POINTER(builder, ""),
                     "there is not enough memory for this body's points and bonds. Use fewer "
                     "cells, or a smaller horizon.");
    arena_free(&builder->scratch);
}

static const PointSource *load_shape(Builder *builder) {
    const Shape *shape = &builder->body->shape;
    if (shape->type == SHAPE_FILE)
        return file_load(builder);
    if (!figure_init(&builder->figure, &builder->scratch, shape, builder->dim, builder->tolerance))
        return NULL;
    builder->bounds = builder->figure.bounds;
    return &LATTICE_SOURCE;
}

bool cloud_estimate(const Spec *spec, size_t body, IpdReport *report, CloudSize *size) {
    Builder builder = builder_for(spec, body, report);
    const PointSource *source = load_shape(&builder);
    if (source)
        *size = source->estimate(&builder);
    builder_finish(&builder);
    return source;
}

static bool build(Builder *builder) {
    const PointSource *source = load_shape(builder);
    if (!source || !cracks_prepare(builder) || !source->build(builder))
        return false;
    cracks_warn_if_idle(builder);
    check_thickness(builder);
    check_spacing_divides(builder);
    bool bonded = check_bonds(builder);
    return regions_build(builder) && bonded;
}

Cloud *cloud_create(const Spec *spec, size_t body, IpdReport *report) {
    Builder builder = builder_for(spec, body, report);
    Arena arena = {0};
    Cloud *cloud = builder.cloud = ARENA_ARRAY(&arena, Cloud, 1);
    if (cloud)
        *cloud = (Cloud){.arena = arena, .dim = builder.dim, .horizon = builder.body->horizon};
    builder.scratch.failed = !cloud;
    bool built = cloud && build(&builder) && !builder.scratch.failed;
    builder_finish(&builder);
    if (built)
        return cloud;
    cloud_destroy(cloud);
    return NULL;
}

void cloud_destroy(Cloud *cloud) {
    if (cloud)
        arena_free(&cloud->arena);
}

/* The cubic B-spline, which ends at r = 2. */
static double influence(double r) {
    double rest = greater(2 - r, 0);
    return r < 1 ? 2.0 / 3 - r * r + r * r * r / 2 : rest * rest * rest / 6;
}

/* A bond's length in spacings. Off a lattice, its spacing is the mean of those at its ends. */
static double bond_length(const Cloud *cloud, size_t l, size_t m) {
    if (cloud->local_spacing)
        return 2 * vec_distance(cloud_point(cloud, l), cloud_point(cloud, m)) /
               (cloud->local_spacing[l] + cloud->local_spacing[m]);
    double square = 0;
    for (int axis = 0; axis < cloud->dim; axis++) {
        double steps = cloud->site[axis][m] - cloud->site[axis][l];
        square += steps * steps;
    }
    return sqrt(square);
}

/* w = omega(2 |xi| / eps) min(1, (eps - |xi|) / dX + 1/2) */
double cloud_bond_weight(const Cloud *cloud, size_t l, size_t m) {
    double length = bond_length(cloud, l, m);
    return influence(2 * length / cloud->horizon) * clamp(cloud->horizon - length + 0.5, 0, 1);
}
