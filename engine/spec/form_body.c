/* A body, its lattice, and its regions with a material or a strength of their own. */
#include <math.h>

#include "spec/forms.h"

/* In point spacings. */
static const double SAFE_HORIZON = 2, SAFE_TEARING_HORIZON = 3;

/* ---- Lattice ------------------------------------------------------------------------------ */

static json_t *read_volumes(const Node *node, const Field *field, void *target) {
    int choice = 0;
    json_t *clean = read_word(node, field, &choice);
    *(bool *)target = choice == 1;
    return clean;
}

static void finish_lattice(const Node *node, json_t *clean, void *target) {
    Node spacing = node_member(node, "spacing");
    if (has(clean, "spacing") && ((Lattice *)target)->spacing > 1)
        warning(&spacing,
                "%s puts the points more than a cell apart, so fluid will leak between "
                "them. 0.5 is usually right.",
                shown(spacing.value).text);
}

static const char *const VOLUMES[] = {"clipped", "uniform", NULL};

static const Field LATTICE_FIELDS[] = {
    {NUMBER("spacing", Lattice, spacing), .range = POSITIVE, .fallback = "0.5"},
    {FIELD("offset", read_vector, Lattice, offset), .range = FROM_TO(-1, 1),
     .fallback = ZERO_VECTOR},
    {FIELD("volumes", read_volumes, Lattice, uniform_volumes), .words = VOLUMES,
     .fallback = "\"clipped\""},
    {0},
};

static const Form LATTICE_FORM = {LATTICE_FIELDS, .finish = finish_lattice};

/* ---- Regions ------------------------------------------------------------------------------ */

static void finish_zone(const Node *node, json_t *clean, void *target) {
    (void)clean;
    (void)target;
    if (!node_member(node, "material").value && !node_member(node, "failure").value)
        warning(node, "this region changes nothing. Give it a \"material\" or a \"failure\".");
}

static const Field ZONE_FIELDS[] = {
    {FIELD("region", read_region, Zone, region), .needed = "the part of the body: {min, max}"},
    {OBJECT("material", Zone, material, &MATERIAL_FORM)},
    {OBJECT("failure", Zone, failure, &FAILURE_FORM)},
    {0},
};

static const Form ZONE_FORM = {ZONE_FIELDS, .finish = finish_zone};

static void inherit(const Node *node, Body *body) {
    Node zones = node_member(node, "regions");
    if (!node_member(node, "failure").value)
        body->failure = (Failure){INFINITY, INFINITY};
    for (size_t i = 0; i < body->zone_count; i++) {
        Node zone = node_item(&zones, i);
        if (!node_member(&zone, "material").value)
            body->zones[i].material = body->material;
        if (!node_member(&zone, "failure").value)
            body->zones[i].failure = body->failure;
    }
}

/* ---- Bodies ------------------------------------------------------------------------------- */

static void check_horizon(const Node *node, const Body *body) {
    Node horizon = node_member(node, "horizon");
    if (body_can_fail(body) && body->horizon < SAFE_TEARING_HORIZON)
        warning(&horizon,
                "a horizon of %.9g is under 3 in a body that can fail, so a tear will "
                "follow the lattice. Use 3.015.",
                body->horizon);
    else if (body->horizon < SAFE_HORIZON)
        warning(&horizon,
                "a horizon of %.9g is under 2, which leaves each point so few bonds that "
                "the body may deform without resistance. Use 2.015.",
                body->horizon);
}

static void finish_body(const Node *node, json_t *clean, void *target) {
    Body *body = target;
    Reader *reader = node->reader;
    inherit(node, body);
    if (has(clean, "horizon"))
        check_horizon(node, body);
    if (!has(clean, "cracks"))
        body->crack_count = 0;
    reader->sound_shape[node->index] = has(clean, "shape") && reader->spec->domain.spacing > 0 &&
                                       has(clean, "horizon") && has(clean, "lattice");
}

/* A body without a name is called after its place in the list: body0, body1. */
static json_t *read_body_name(const Node *node, const Field *field, void *target) {
    if (node_member(node->parent, "name").value)
        return read_column_name(node, field, target);
    Node made = *node;
    made.value = json_sprintf("body%zu", node->parent->index);
    json_t *clean = read_column_name(&made, field, target);
    json_decref(made.value);
    return clean;
}

static const Field CRACK = {.read = read_object, .form = &CRACK_FORM};
static const Field CONSTRAINT = {.read = read_object, .form = &CONSTRAINT_FORM};
static const Field LOAD = {.read = read_object, .form = &LOAD_FORM};
static const Field ZONE = {.read = read_object, .form = &ZONE_FORM};

static const Field BODY_FIELDS[] = {
    {FIELD("name", read_body_name, Body, name), .range = FROM_TO(1, MAX_NAME), .fallback = "null"},
    {OBJECT("shape", Body, shape, &SHAPE_FORM),
     .needed = "a shape, such as {\"type\": \"box\", \"min\": [...], \"max\": [...]}"},
    {OBJECT("material", Body, material, &MATERIAL_FORM),
     .needed = "a material, such as {\"model\": \"neo_hookean\", \"shear_modulus\": 200}"},
    {NUMBER("horizon", Body, horizon), .range = {1, MAX_HORIZON, .above = true},
     .fallback = "2.015"},
    {OBJECT("lattice", Body, lattice, &LATTICE_FORM), .fallback = "{}"},
    {OBJECT("failure", Body, failure, &FAILURE_FORM)},
    {LIST("regions", Body, zones, zone_count, &ZONE, 0, MAX_ZONES), .fallback = "[]"},
    {LIST("cracks", Body, cracks, crack_count, &CRACK, 0, MAX_ENTRIES), .fallback = "[]"},
    {LIST("constraints", Body, constraints, constraint_count, &CONSTRAINT, 0, MAX_ENTRIES),
     .fallback = "[]"},
    {LIST("loads", Body, loads, load_count, &LOAD, 0, MAX_ENTRIES), .fallback = "[]"},
    {NUMBER("damping", Body, damping), .range = NOT_NEGATIVE, .fallback = "0"},
    {0},
};

const Form BODY_FORM = {BODY_FIELDS, .finish = finish_body};
