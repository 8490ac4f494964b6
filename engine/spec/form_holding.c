/* Constraints and loads. */
#include <math.h>

#include "spec/forms.h"

static void finish_motion(const Node *node, json_t *clean, void *target) {
    Motion *motion = target;
    if (motion->type == MOTION_ROTATION && node_dim(node) == 2)
        motion->axis[2] = 1;
    if (has(clean, "type") && !node_member(node, "ramp").value)
        warning(node,
                "this motion has no ramp, so it jumps to its end at the start. Add one, as in "
                "{\"type\": \"linear\", \"time\": 1}.");
}

static const char *const MOTION_TYPES[] = {"", "rotation", "translation", NULL};

static const Field MOTION_FIELDS[] = {
    {WORD("type", Motion, type, MOTION_TYPES), .needed = "rotation or translation"},
    {VECTOR("center", Motion, center), .only = TAG(MOTION_ROTATION),
     .needed = "a point on the axis"},
    {FIELD("axis", read_direction, Motion, axis), .range = ANY_NUMBER, .only = TAG(MOTION_ROTATION),
     .only_dim = 3, .needed = "the direction of the axis"},
    {FIELD("degrees", read_degrees, Motion, radians), .range = ANY_NUMBER,
     .only = TAG(MOTION_ROTATION), .needed = "the angle, which is right-handed"},
    {VECTOR("by", Motion, by), .only = TAG(MOTION_TRANSLATION), .needed = "the displacement"},
    {OBJECT("ramp", Motion, ramp, &RAMP_FORM)},
    {0},
};

static const Form MOTION_FORM = {MOTION_FIELDS, .tagged = true, .finish = finish_motion};

static json_t *axes_in_order(const bool axes[3]) {
    json_t *clean = json_array();
    for (int a = 0; a < 3; a++)
        if (axes[a])
            json_array_append_new(clean, json_string(AXIS_NAMES[a]));
    return clean;
}

static json_t *read_axes(const Node *node, const Field *field, void *target) {
    static const char *const PLANE[] = {"x", "y", NULL};
    const Field axis = {.words = node_dim(node) == 2 ? PLANE : field->words};
    int chosen[3];
    json_t *names =
        list_fits(node, 1, 3) ? read_items(node, &axis, read_word, sizeof *chosen, chosen) : NULL;
    if (!names)
        return NULL;
    json_decref(names);
    bool *axes = target;
    for (size_t i = 0; i < json_array_size(node->value); i++) {
        if (axes[chosen[i]])
            return fault(node, "%s names %s twice. Give each axis once.", shown(node->value).text,
                         AXIS_NAMES[chosen[i]]);
        axes[chosen[i]] = true;
    }
    return axes_in_order(axes);
}

static void finish_constraint(const Node *node, json_t *clean, void *target) {
    Constraint *constraint = target;
    if (node_member(node, "axes").value)
        return;
    for (int a = 0; a < node_dim(node); a++)
        constraint->axes[a] = true;
    json_object_set_new(clean, "axes", axes_in_order(constraint->axes));
}

static const Field CONSTRAINT_FIELDS[] = {
    {FIELD("region", read_region, Constraint, region), .needed = "the part to hold: {min, max}"},
    {NUMBER("stiffness", Constraint, stiffness), .range = POSITIVE, .fallback = "1"},
    {OBJECT("motion", Constraint, motion, &MOTION_FORM)},
    {FIELD("axes", read_axes, Constraint, axes), .words = AXIS_NAMES},
    {0},
};

const Form CONSTRAINT_FORM = {CONSTRAINT_FIELDS, .finish = finish_constraint};

static int flat_axes(const Region *region, const Domain *domain) {
    int count = 0;
    for (int a = 0; a < domain->dim; a++)
        count += fabs(region->max[a] - region->min[a]) <= CELL_TOLERANCE * domain->spacing;
    return count;
}

static void finish_load(const Node *node, json_t *clean, void *target) {
    Region *region = &((Load *)target)->region;
    const Domain *domain = &node->reader->spec->domain;
    Node given = node_member(node, "region");
    if (!has(clean, "region") || region->type == REGION_GROUP || !domain->dim ||
        (region->type == REGION_BOX && flat_axes(region, domain) == 1))
        return;
    fault(&given,
          "%s is not a flat box. A traction acts on a surface: make min and max equal on "
          "exactly one axis, or name a mesh's group.",
          shown(given.value).text);
    *region = (Region){0};
}

static const Field LOAD_FIELDS[] = {
    {FIELD("region", read_region, Load, region), .needed = "the flat box to load: {min, max}"},
    {VECTOR("traction", Load, traction), .needed = "the force for each unit of area, a vector"},
    {OBJECT("ramp", Load, ramp, &RAMP_FORM)},
    {0},
};

const Form LOAD_FORM = {LOAD_FIELDS, .finish = finish_load};
