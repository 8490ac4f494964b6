/* Puts a file's content in the domain, at x * scale + translate. Files carry no units, so a body
 * that is far too large or too small gets the power of ten that would suit it. */
#include <stdio.h>

#include "geometry/file.h"

static Vec placed(const Builder *builder, Vec x, double scale) {
    x = vec_step(vec(builder->body->shape.translate), scale, x);
    x.at[2] = builder->dim == 3 ? x.at[2] : 0;
    return x;
}

static Box placed_bounds(const BodyFile *file, double scale) {
    return (Box){placed(file->builder, file->bounds.min, scale),
                 placed(file->builder, file->bounds.max, scale)};
}

static Box domain_box(const Builder *builder) {
    const Domain *domain = &builder->spec->domain;
    return (Box){vec(domain->origin), vec_add(vec(domain->origin), vec(domain->size))};
}

static bool in_domain(const Builder *builder, Box box) {
    Box room = box_grow(domain_box(builder), builder->dim, builder->tolerance);
    for (int axis = 0; axis < builder->dim; axis++)
        if (box.min.at[axis] < room.min.at[axis] || box.max.at[axis] > room.max.at[axis])
            return false;
    return true;
}

/* The largest scale at which the body could be moved into the domain. */
static double largest_scale(const BodyFile *file) {
    const Builder *builder = file->builder;
    double scale = INFINITY;
    for (int axis = 0; axis < builder->dim; axis++)
        scale = lesser(scale, (builder->spec->domain.size[axis] + builder->tolerance) /
                                  box_size(file->bounds).at[axis]);
    return scale;
}

/* Prefers one that also brings the body into the domain. */
static double suggest_scale(const BodyFile *file) {
    double scale = pow(10, floor(log10(largest_scale(file))));
    bool smaller_is_better = !in_domain(file->builder, placed_bounds(file, scale)) &&
                             in_domain(file->builder, placed_bounds(file, scale / 10)) &&
                             scale / 10 != file->builder->body->shape.scale;
    return smaller_is_better ? scale / 10 : scale;
}

static bool check_flat(const BodyFile *file) {
    Vec size = box_size(file->bounds);
    if (file->builder->dim == 3 || size.at[2] <= TOLERANCE * vec_norm(size))
        return true;
    return file_fault(file,
                      "reaches from z = %g to %g, and domain.size makes this job 2D. Draw the "
                      "body in the xy plane, or give the domain a third size.",
                      file->bounds.min.at[2], file->bounds.max.at[2]);
}

static bool check_place(const BodyFile *file) {
    const Builder *builder = file->builder;
    const Shape *shape = &builder->body->shape;
    int dim = builder->dim;
    Box box = placed_bounds(file, shape->scale), domain = domain_box(builder);
    double extent = shape->scale * box_size(file->bounds).at[box_longest_axis(file->bounds)];
    if (!(extent > 1 / LARGEST_COORDINATE))
        return file_fault(file, "has no extent: all of it lies at %s.",
                          place_text(file->bounds.min, dim).text);
    bool tiny = extent < builder->spec->domain.spacing;
    if (!tiny && in_domain(builder, box))
        return true;

    char spans[320];
    (void)snprintf(spans, sizeof spans, "reaches from %s to %s, and the domain from %s to %s",
                   place_text(box.min, dim).text, place_text(box.max, dim).text,
                   place_text(domain.min, dim).text, place_text(domain.max, dim).text);
    if (tiny || shape->scale > largest_scale(file))
        return report_fault(builder->report, BODY_POINTER(builder, "/shape/scale"),
                            "at a scale of %g, \"%s\" %s, so the body %s. Is the file in other "
                            "units? Try \"scale\": %g.",
                            shape->scale, shape->label, spans,
                            tiny ? "is smaller than one cell" : "is too large, and lies outside it",
                            suggest_scale(file));
    Vec move = vec_add(vec(shape->translate), vec_sub(box_center(domain), box_center(box)));
    return report_fault(builder->report, BODY_POINTER(builder, "/shape/translate"),
                        "\"%s\" %s, so the body lies outside it. Check the file's units against "
                        "\"scale\", or move it: a \"translate\" of %s would centre it.",
                        shape->label, spans, place_text(move, dim).text);
}

bool placement_apply(BodyFile *file) {
    Builder *builder = file->builder;
    if (!check_flat(file) || !check_place(file))
        return false;
    double scale = builder->body->shape.scale;
    /* Rounding may have put a node that touches a side just beyond it. */
    Box domain = domain_box(builder);
    for (size_t i = 0; i < file->places.count; i++)
        file->places.items[i] = box_nearest(domain, placed(builder, file->places.items[i], scale));
    for (size_t i = 0; i < file->volumes.count; i++)
        file->volumes.items[i] *= pow(scale, builder->dim);
    Box box = placed_bounds(file, scale);
    builder->bounds = (Box){box_nearest(domain, box.min), box_nearest(domain, box.max)};
    return true;
}
