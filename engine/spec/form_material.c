/* Materials, their fibres, and how they fail. */
#include <math.h>

#include "spec/forms.h"

static const double LOCKING_POISSON_RATIO = 0.49;

/* ---- Fibres ------------------------------------------------------------------------------- */

static const Field WINDING_FIELDS[] = {
    {VECTOR("center", FiberFamily, center), .needed = "a point on the axis that they wind about"},
    {FIELD("axis", read_direction, FiberFamily, direction), .range = ANY_NUMBER, .only_dim = 3,
     .needed = "the direction of the axis that they wind about"},
    {FIELD("degrees", read_degrees, FiberFamily, radians), .range = FROM_TO(-180, 180),
     .fallback = "0"},
    {0},
};

static const Form WINDING_FORM = {.fields = WINDING_FIELDS};

static json_t *read_fiber_direction(const Node *node, const Field *field, void *target) {
    FiberFamily *family = target;
    family->winds = json_is_object(node->value);
    if (!family->winds)
        return read_direction(node, field, family->direction);
    family->direction[2] = 1;
    return read_form(node, &WINDING_FORM, family);
}

static const Field FIBER_FIELDS[] = {
    {"direction", read_fiber_direction, .range = ANY_NUMBER,
     .needed = "a vector, or {center, axis, degrees} for fibres that wind about an axis"},
    {NUMBER("k1", FiberFamily, k1), .range = NOT_NEGATIVE, .needed = "their stiffness, a stress"},
    {NUMBER("k2", FiberFamily, k2), .range = NOT_NEGATIVE,
     .needed = "how fast they stiffen, a pure number from 0 up"},
    {NUMBER("dispersion", FiberFamily, dispersion), .range = FROM_TO(0, 1.0 / 3), .fallback = "0"},
    {0},
};

static const Form FIBER_FORM = {.fields = FIBER_FIELDS};

/* The families lie in the material itself, and not behind a pointer as other lists do. */
static json_t *read_fibers(const Node *node, const Field *field, void *target) {
    Material *material = target;
    if (!list_fits(node, 0, MAX_FIBER_FAMILIES))
        return NULL;
    material->fiber_count = json_array_size(node->value);
    return read_items(node, field, read_object, sizeof(FiberFamily), material->fibers);
}

/* ---- Materials ---------------------------------------------------------------------------- */

static json_t *read_poisson_ratio(const Node *node, const Field *field, void *target) {
    json_t *clean = read_number(node, field, target);
    if (*(double *)target >= LOCKING_POISSON_RATIO)
        warning(node,
                "%s is so near 0.5 that the body may lock, which makes it too stiff, and the step "
                "will be small. The fluid already keeps the volume: 0.4 is usually right.",
                shown(node->value).text);
    return clean;
}

static void finish_material(const Node *node, json_t *clean, void *target) {
    const Material *material = target;
    Node c1 = node_member(node, "c1");
    if (has(clean, "c1") && has(clean, "c2") && material->c1 + material->c2 < SMALLEST_NUMBER)
        fault(&c1,
              "%s, with a c2 of %g, gives no stiffness. The shear modulus is 2 (c1 + c2), and "
              "must be above 0.",
              shown(c1.value).text, material->c2);
}

static const char *const MODELS[] = {"neo_hookean", "mooney_rivlin", "saint_venant_kirchhoff",
                                     NULL};

#define POISSON_RATIO(name)                                                                        \
    FIELD(name, read_poisson_ratio, Material, poisson_ratio), .range = {-1, 0.5, .below = true}

static const Field MATERIAL_FIELDS[] = {
    {WORD("model", Material, model, MODELS),
     .needed = "neo_hookean, mooney_rivlin or saint_venant_kirchhoff"},
    {NUMBER("shear_modulus", Material, shear_modulus), .range = POSITIVE,
     .only = ~TAG(MATERIAL_MOONEY_RIVLIN), .needed = "the shear modulus, above 0"},
    {NUMBER("c1", Material, c1), .range = NOT_NEGATIVE, .only = TAG(MATERIAL_MOONEY_RIVLIN),
     .needed = "the coefficient of the first invariant"},
    {NUMBER("c2", Material, c2), .range = NOT_NEGATIVE, .only = TAG(MATERIAL_MOONEY_RIVLIN),
     .needed = "the coefficient of the second invariant"},
    {POISSON_RATIO("numerical_poisson_ratio"), .only = ~TAG(MATERIAL_SAINT_VENANT_KIRCHHOFF),
     .fallback = "0.4"},
    {POISSON_RATIO("poisson_ratio"), .only = TAG(MATERIAL_SAINT_VENANT_KIRCHHOFF),
     .needed = "Poisson's ratio, from -1 up to, but not, 0.5"},
    {"fibers", read_fibers, .form = &FIBER_FORM, .fallback = "[]"},
    {0},
};

const Form MATERIAL_FORM = {MATERIAL_FIELDS, .tagged = true, .finish = finish_material};

/* ---- Failure ------------------------------------------------------------------------------ */

static json_t *refuse_strain(const Node *node, double stretch, const char *verb) {
    double strain = stretch > 0 ? stretch : 0.3;
    return fault(node,
                 "%s would %s every bond at once. It is the stretched length over the first "
                 "length, so a %g%% strain is %g.",
                 shown(node->value).text, verb, 100 * strain, 1 + strain);
}

static void finish_failure(const Node *node, json_t *clean, void *target) {
    Failure *failure = target;
    Node critical = node_member(node, "critical_stretch");
    Node softening = node_member(node, "softening_from");
    if (!has(clean, "critical_stretch"))
        failure->critical_stretch = INFINITY;
    else if (failure->critical_stretch <= 1)
        refuse_strain(&critical, failure->critical_stretch, "break");

    if (!has(clean, "softening_from"))
        failure->softening_from = failure->critical_stretch;
    else if (failure->softening_from < 1)
        refuse_strain(&softening, failure->softening_from, "soften");
    else if (!critical.value)
        fault(&softening, "%s needs a critical_stretch, at which the softening ends.",
              shown(softening.value).text);
    else if (failure->softening_from > failure->critical_stretch && failure->critical_stretch > 1)
        fault(&softening, "%s is past the critical stretch. Give a stretch from 1 up to %.9g.",
              shown(softening.value).text, failure->critical_stretch);
}

static const Field FAILURE_FIELDS[] = {
    {NUMBER("critical_stretch", Failure, critical_stretch), .range = ANY_NUMBER},
    {NUMBER("softening_from", Failure, softening_from), .range = ANY_NUMBER},
    {0},
};

const Form FAILURE_FORM = {FAILURE_FIELDS, .finish = finish_failure};
