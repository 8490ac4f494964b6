/* The box, its cells and its sides. */
#include <math.h>

#include "spec/forms.h"

const char *const AXIS_NAMES[] = {"x", "y", "z", NULL};
static const char *const SIDE_NAMES[3][2] = {
    {"x_min", "x_max"}, {"y_min", "y_max"}, {"z_min", "z_max"}};

/* Doubles resolve a cell to 1e-7 this many cells from zero, which CELL_TOLERANCE allows for. */
static const double FARTHEST_ORIGIN = 1e9;

bool domain_holds(const Domain *domain, const double at[3]) {
    double tolerance = CELL_TOLERANCE * domain->spacing;
    for (int a = 0; a < domain->dim; a++)
        if (at[a] < domain->origin[a] - tolerance ||
            at[a] > domain->origin[a] + domain->size[a] + tolerance)
            return false;
    return true;
}

Phrase domain_in_words(const Domain *domain) {
    double corner[3];
    for (int a = 0; a < 3; a++)
        corner[a] = domain->origin[a] + domain->size[a];
    Phrase words = {""};
    phrase_add(&words, "from %s to %s", shown_vector(domain->origin, domain->dim).text,
               shown_vector(corner, domain->dim).text);
    return words;
}

/* ---- Sides -------------------------------------------------------------------------------- */

static json_t *read_mean_speed(const Node *node, const Field *field, void *target) {
    json_t *clean = read_number(node, field, target);
    if (*(double *)target >= 0)
        return clean;
    json_decref(clean);
    return fault(node, "%s is negative. Inflow points into the box on every side, so give %.9g.",
                 shown(node->value).text, -*(double *)target);
}

static const char *const SIDE_TYPES[] = {"wall", "slip", "periodic", "pressure", "inflow", NULL};
static const char *const PROFILES[] = {"uniform", "parabolic", NULL};

static const Field SIDE_FIELDS[] = {
    {WORD("type", Side, type, SIDE_TYPES), .fallback = "\"wall\""},
    {VECTOR("velocity", Side, velocity), .only = TAG(SIDE_WALL), .fallback = ZERO_VECTOR},
    {NUMBER("value", Side, pressure), .range = ANY_NUMBER, .only = TAG(SIDE_PRESSURE),
     .needed = "the pressure on this side"},
    {FIELD("mean_speed", read_mean_speed, Side, mean_speed), .range = ANY_NUMBER,
     .only = TAG(SIDE_INFLOW), .needed = "the mean speed into the box"},
    {WORD("profile", Side, profile, PROFILES), .only = TAG(SIDE_INFLOW), .fallback = "\"uniform\""},
    {OBJECT("ramp", Side, ramp, &RAMP_FORM),
     .only = TAG(SIDE_WALL) | TAG(SIDE_PRESSURE) | TAG(SIDE_INFLOW)},
    {0},
};

static const Form SIDE_FORM = {SIDE_FIELDS, .tagged = true};

static void check_side(const Node *boundaries, const json_t *clean, const Domain *domain, int axis,
                       int end) {
    const Side *side = &domain->sides[axis][end], *opposite = &domain->sides[axis][!end];
    Node node = node_member(boundaries, SIDE_NAMES[axis][end]);
    Node velocity = node_member(&node, "velocity");
    if (side->velocity[axis] != 0)
        fault(&velocity,
              "%s would move the wall through itself. A wall slides in its own plane, so its %s "
              "component must be 0; to let fluid in, use \"inflow\".",
              shown(velocity.value).text, AXIS_NAMES[axis]);
    if (side->type == SIDE_PERIODIC && opposite->type != SIDE_PERIODIC &&
        has(clean, SIDE_NAMES[axis][!end]))
        fault(&node,
              "%s is \"periodic\" but %s is \"%s\". Periodic sides come in pairs: make both "
              "periodic, or neither.",
              node.key, SIDE_NAMES[axis][!end], SIDE_TYPES[opposite->type]);
}

static void finish_boundaries(const Node *node, json_t *clean, void *target) {
    const Domain *domain = target;
    const char *inflow = NULL;
    bool may_leave = false;
    for (int axis = 0; axis < domain->dim; axis++) {
        for (int end = 0; end < 2; end++) {
            SideType type = domain->sides[axis][end].type;
            bool sound = has(clean, SIDE_NAMES[axis][end]);
            if (type == SIDE_INFLOW && !inflow)
                inflow = SIDE_NAMES[axis][end];
            /* A side with a fault may have been meant as the outlet. */
            may_leave |= type == SIDE_PRESSURE || (!sound && type != SIDE_INFLOW);
            check_side(node, clean, domain, axis, end);
        }
    }
    if (inflow && !may_leave) {
        Node side = node_member(node, inflow);
        fault(&side, "this inflow has no way out, and the fluid is incompressible. Make another "
                     "side an outlet: {\"type\": \"pressure\", \"value\": 0}.");
    }
}

#define SIDE(name, axis, end) OBJECT(name, Domain, sides[axis][end], &SIDE_FORM), .fallback = "{}"

static const Field BOUNDARIES_FIELDS[] = {
    {SIDE("x_min", 0, 0)},
    {SIDE("x_max", 0, 1)},
    {SIDE("y_min", 1, 0)},
    {SIDE("y_max", 1, 1)},
    {SIDE("z_min", 2, 0), .only_dim = 3},
    {SIDE("z_max", 2, 1), .only_dim = 3},
    {0},
};

static const Form BOUNDARIES_FORM = {BOUNDARIES_FIELDS, .finish = finish_boundaries};

/* ---- Cells -------------------------------------------------------------------------------- */

static json_t *read_size(const Node *node, const Field *field, void *target) {
    size_t count = json_array_size(node->value);
    if (count == 2 || count == 3)
        node->reader->spec->domain.dim = (int)count;
    return read_vector(node, field, target);
}

static json_t *read_cells(const Node *node, const Field *field, void *target) {
    if (!json_is_array(node->value))
        return read_whole(node, field, target);
    size_t count = json_array_size(node->value), dim = (size_t)node_dim(node);
    if (dim ? count != dim : count > 3)
        return fault(node,
                     "%s is not one count for each axis of domain.size. Give that, or just "
                     "the cells along x.",
                     shown(node->value).text);
    return read_items(node, field, read_whole, sizeof(int), target);
}

static double cells_along(const Domain *domain, int axis, double cells_along_x) {
    return axis < domain->dim ? cells_along_x * domain->size[axis] / domain->size[0] : 1;
}

static bool is_whole(double cells) {
    return fabs(cells - round(cells)) <= CELL_TOLERANCE * fmax(1, cells / 1000);
}

static bool cells_fit(const Domain *domain, double cells_along_x) {
    for (int a = 0; a < domain->dim; a++) {
        double cells = cells_along(domain, a, cells_along_x);
        if (!is_whole(cells) || round(cells) < MIN_CELLS)
            return false;
    }
    return true;
}

static Phrase cells_advice(const Domain *domain) {
    enum { SEARCH = 2000 };
    Phrase advice = {""};
    for (int i = 1; i < 2 * SEARCH && !advice.text[0]; i++) {
        int cells = domain->cells[0] + (i % 2 ? (i + 1) / 2 : -i / 2);
        if (cells_fit(domain, cells))
            phrase_add(&advice, "%d cells along x would fit.", cells);
    }
    if (!advice.text[0])
        phrase_add(&advice, "Change domain.size.");
    return advice;
}

static bool divide_axis(const Node *node, Domain *domain, int axis) {
    double cells = cells_along(domain, axis, domain->cells[0]);
    const char *name = AXIS_NAMES[axis];
    Phrase found = shown(node->value);
    if (cells > MAX_CELLS)
        fault(node,
              "%s gives %.3g cells along %s, too many for the memory of any machine. Use "
              "fewer, or a shorter box.",
              found.text, cells, name);
    else if (!is_whole(cells))
        fault(node,
              "%s gives %.9g cells along %s. Cells are cubes, so each side of the box must "
              "be a whole multiple of %.9g. %s",
              found.text, cells, name, domain->size[0] / domain->cells[0],
              cells_advice(domain).text);
    else if (domain->cells[axis] && domain->cells[axis] != round(cells))
        fault(node, "%s does not give cubes. With %d cells along x, this box takes %.0f along %s.",
              found.text, domain->cells[0], cells, name);
    else if (axis < domain->dim && round(cells) < MIN_CELLS)
        fault(node, "%s gives only %.0f along %s, where at least %d are needed. %s", found.text,
              cells, name, MIN_CELLS, cells_advice(domain).text);
    else
        return (domain->cells[axis] = (int)round(cells)) > 0;
    return false;
}

/* Sets the spacing only if the grid is sound, since the checks of bodies go by it. */
static void finish_domain(const Node *node, json_t *clean, void *target) {
    Domain *domain = target;
    if (!has(clean, "size") || !has(clean, "cells"))
        return;
    Node cells = node_member(node, "cells"), origin = node_member(node, "origin");
    if (!divide_axis(&cells, domain, 1) || !divide_axis(&cells, domain, 2) || !has(clean, "origin"))
        return;
    double spacing = domain->size[0] / domain->cells[0];
    for (int a = 0; a < domain->dim; a++) {
        if (fabs(domain->origin[a]) > FARTHEST_ORIGIN * spacing) {
            fault(&origin,
                  "%s is so far from zero that rounding would blur cells of %.3g. Move "
                  "the box to within %.3g of zero.",
                  shown(origin.value).text, spacing, FARTHEST_ORIGIN * spacing);
            return;
        }
    }
    domain->spacing = spacing;
}

static const Field DOMAIN_FIELDS[] = {
    {FIELD("size", read_size, Domain, size), .range = POSITIVE,
     .needed = "the lengths of the box: [x, y] for 2D, or [x, y, z] for 3D"},
    {VECTOR("origin", Domain, origin), .fallback = ZERO_VECTOR},
    {FIELD("cells", read_cells, Domain, cells), .range = FROM_TO(MIN_CELLS, MAX_CELLS),
     .needed = "the number of cells along x"},
    {SECTION("boundaries", &BOUNDARIES_FORM), .fallback = "{}"},
    {0},
};

const Form DOMAIN_FORM = {DOMAIN_FIELDS, .finish = finish_domain};
