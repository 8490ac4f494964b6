/* Finds the points of constraints, loads and zones. */
#include <string.h>

#include "geometry/nearest.h"
#include "geometry/shape.h"

/* The points of one region at a time, in room for all of the body's. */
typedef struct {
    Builder *builder;
    PointSet found;
    double *areas; /* by point */
} Selection;

static Box box_of(const Region *region) {
    return (Box){vec(region->min), vec(region->max)};
}

static bool is_flat(const Builder *builder, Box box, int axis) {
    return box_size(box).at[axis] <= TOLERANCE * builder->spacing;
}

/* How far a point is from a box along its flat axes; INFINITY if it lies outside along another, or
 * more than a spacing away. */
static double height_over(const Builder *builder, Box box, size_t l) {
    Vec x = cloud_point(builder->cloud, l), offset = vec_sub(x, box_nearest(box, x));
    for (int axis = 0; axis < builder->dim; axis++) {
        bool flat = is_flat(builder, box, axis);
        double allowed = builder->tolerance + (flat ? cloud_spacing_at(builder->cloud, l) : 0);
        if (fabs(offset.at[axis]) > allowed)
            return INFINITY;
        if (!flat)
            offset.at[axis] = 0;
    }
    return vec_norm(offset);
}

static void select_up_to(Selection *selection, Box box, double height) {
    const Builder *builder = selection->builder;
    PointSet *found = &selection->found;
    found->count = 0;
    for (size_t l = 0; l < builder->cloud->count; l++) {
        double own = height_over(builder, box, l);
        if (own < INFINITY && own <= height + builder->tolerance)
            found->points[found->count++] = (int32_t)l;
    }
}

/* Keeps the points that have no other between them and the box. */
static bool keep_front(Selection *selection, Box box) {
    Builder *builder = selection->builder;
    PointSet *found = &selection->found, all = *found;
    all.points = ARENA_ARRAY(&builder->scratch, int32_t, all.count);
    if (!all.points)
        return false;
    memcpy(all.points, found->points, all.count * sizeof *all.points);
    Finder finder;
    if (!finder_init(&finder, &builder->scratch, builder->cloud, all))
        return false;
    found->count = 0;
    for (size_t i = 0; i < all.count; i++) {
        Vec x = cloud_point(builder->cloud, (size_t)all.points[i]), foot = box_nearest(box, x);
        if (vec_distance(x, foot) <= finder_nearest(&finder, foot).distance + builder->tolerance)
            found->points[found->count++] = all.points[i];
    }
    return true;
}

/* The points in a box, or the nearest layer to a flat one. Scattered points may have no layer, and
 * then those in front stand for it. */
static bool select_box(Selection *selection, Box box) {
    const Builder *builder = selection->builder;
    double lowest = INFINITY;
    for (size_t l = 0; l < builder->cloud->count; l++)
        lowest = lesser(lowest, height_over(builder, box, l));
    select_up_to(selection, box, lowest);
    if (!builder->cloud->local_spacing)
        return true;

    size_t in_layer = selection->found.count;
    select_up_to(selection, box, INFINITY);
    if (selection->found.count > in_layer && !keep_front(selection, box))
        return false;
    if (2 * in_layer > selection->found.count)
        select_up_to(selection, box, lowest);
    return true;
}

static bool select_shape(Selection *selection, const Shape *shape) {
    Builder *builder = selection->builder;
    Figure figure;
    if (!figure_init(&figure, &builder->scratch, shape, builder->dim, builder->tolerance))
        return false;
    for (size_t l = 0; l < builder->cloud->count; l++)
        if (figure_contains(&figure, cloud_point(builder->cloud, l)))
            selection->found.points[selection->found.count++] = (int32_t)l;
    return true;
}

static bool report_empty(const Builder *builder, const Region *region, Pointer pointer) {
    int dim = builder->dim;
    Box box = box_of(region);
    if (region->type == REGION_SHAPE)
        shape_bounds(&region->shape, dim, box.min.at, box.max.at);
    return report_fault(builder->report, pointer,
                        "the region from %s to %s holds no point of the body, which lies between "
                        "%s and %s with its points %g apart. Move the region onto the body, or "
                        "widen it.",
                        place_text(box.min, dim).text, place_text(box.max, dim).text,
                        place_text(builder->bounds.min, dim).text,
                        place_text(builder->bounds.max, dim).text, builder->cloud->spacing);
}

static bool select_region(Selection *selection, const Region *region, Pointer pointer) {
    selection->found.count = 0;
    bool selected = region->type == REGION_BOX     ? select_box(selection, box_of(region))
                    : region->type == REGION_SHAPE ? select_shape(selection, &region->shape)
                                                   : group_select(selection->builder, region->group,
                                                                  pointer, &selection->found);
    return selected &&
           (selection->found.count > 0 || report_empty(selection->builder, region, pointer));
}

static bool keep(const Selection *selection, PointSet *set) {
    *set = selection->found;
    set->points = ARENA_ARRAY(&selection->builder->cloud->arena, int32_t, set->count);
    if (set->points)
        memcpy(set->points, selection->found.points, set->count * sizeof *set->points);
    return set->points;
}

/* A point just beyond the rim of a load's region may still be the nearest to a part of it. */
static bool share_box(Selection *selection, const Region *region, Pointer pointer) {
    Builder *builder = selection->builder;
    Box box = box_of(region), wider = box_grow(box, builder->dim, builder->cloud->spacing);
    int flat_axis = NO_AXIS, flat_count = 0;
    for (int axis = 0; axis < builder->dim && region->type == REGION_BOX; axis++)
        if (is_flat(builder, box, axis)) {
            flat_axis = axis;
            flat_count++;
        }
    if (flat_count != 1)
        return report_fault(builder->report, pointer,
                            "a load acts on an area, so its region is a group, or a box whose min "
                            "and max are equal along exactly one axis.");
    wider.min.at[flat_axis] = wider.max.at[flat_axis] = box.min.at[flat_axis];
    return select_box(selection, wider) &&
           load_share_box(builder, box, flat_axis, &selection->found, selection->areas);
}

static bool build_load(Selection *selection, size_t index) {
    Builder *builder = selection->builder;
    Cloud *cloud = builder->cloud;
    const Region *region = &builder->body->loads[index].region;
    Pointer pointer = BODY_POINTER(builder, "/loads/%zu/region", index);
    memset(selection->areas, 0, cloud->count * sizeof *selection->areas);
    if (!(region->type == REGION_GROUP
              ? group_share(builder, region->group, pointer, selection->areas)
              : share_box(selection, region, pointer)))
        return false;

    PointSet *found = &selection->found, *set = &cloud->loaded[index];
    double trace = TOLERANCE * TOLERANCE * pow(cloud->spacing, cloud->dim - 1);
    found->count = 0;
    for (size_t l = 0; l < cloud->count; l++)
        if (selection->areas[l] > trace)
            found->points[found->count++] = (int32_t)l;
    if (found->count == 0)
        return report_empty(builder, region, pointer);
    if (!keep(selection, set))
        return false;
    set->areas = ARENA_ARRAY(&cloud->arena, double, set->count);
    for (size_t i = 0; i < set->count && set->areas; i++)
        set->areas[i] = selection->areas[set->points[i]];
    return set->areas;
}

static bool build_constraint(Selection *selection, size_t index) {
    Builder *builder = selection->builder;
    return select_region(selection, &builder->body->constraints[index].region,
                         BODY_POINTER(builder, "/constraints/%zu/region", index)) &&
           keep(selection, &builder->cloud->held[index]);
}

static bool build_zone(Selection *selection, size_t index) {
    Builder *builder = selection->builder;
    if (!select_region(selection, &builder->body->zones[index].region,
                       BODY_POINTER(builder, "/regions/%zu/region", index)))
        return false;
    for (size_t i = 0; i < selection->found.count; i++)
        builder->cloud->zone[selection->found.points[i]] = (uint8_t)(index + 1);
    return true;
}

bool regions_build(Builder *builder) {
    Cloud *cloud = builder->cloud;
    const Body *body = builder->body;
    Selection selection = {builder,
                           {.points = ARENA_ARRAY(&builder->scratch, int32_t, cloud->count)},
                           ARENA_ARRAY(&builder->scratch, double, cloud->count)};
    cloud->held = ARENA_ARRAY(&cloud->arena, PointSet, body->constraint_count);
    cloud->loaded = ARENA_ARRAY(&cloud->arena, PointSet, body->load_count);
    cloud->zone = ARENA_ARRAY(&cloud->arena, uint8_t, cloud->count);
    if (builder->scratch.failed || cloud->arena.failed)
        return false;
    bool sound = true;
    for (size_t i = 0; i < body->constraint_count; i++)
        sound &= build_constraint(&selection, i);
    for (size_t i = 0; i < body->load_count; i++)
        sound &= build_load(&selection, i);
    for (size_t i = 0; i < body->zone_count; i++)
        sound &= build_zone(&selection, i);
    return sound;
}
