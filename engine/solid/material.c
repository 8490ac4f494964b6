/* The materials, as their equations read. A model is two functions and a row of MODELS; its tuned
 * twin is in stress_tuned.c. With C = F^T F: I1 = tr C, I2 = (I1^2 - tr C^2)/2 and J = det F. */
#include "solid/material.h"

#include <math.h>

typedef struct {
    Matrix F, C;
    double I1, I2, J;
} Strain;

static double bulk_modulus(double shear, double poisson_ratio) {
    return 2 * shear * (1 + poisson_ratio) / (3 * (1 - 2 * poisson_ratio));
}

static Law neo_hookean_law(const Material *material) {
    double G = material->shear_modulus;
    return (Law){.shear = G, .bulk = bulk_modulus(G, material->poisson_ratio), .c1 = G / 2};
}

/* The paper takes c1 + c2, half of the true shear modulus, for the G in the bulk modulus. */
static Law mooney_rivlin_law(const Material *material) {
    double c1 = material->c1, c2 = material->c2;
    return (Law){.shear = 2 * (c1 + c2),
                 .bulk = bulk_modulus(c1 + c2, material->poisson_ratio),
                 .c1 = c1,
                 .c2 = c2};
}

static Law saint_venant_kirchhoff_law(const Material *material) {
    double G = material->shear_modulus;
    return (Law){.shear = G, .bulk = bulk_modulus(G, material->poisson_ratio)};
}

/* W = c1 (J^(-2/3) I1 - 3) + c2 (J^(-4/3) I2 - 3) + kappa/2 (ln J)^2. Neo-Hookean has no c2. */
static Response mooney_rivlin(const Law *law, const Strain *s) {
    double w1 = law->c1 * pow(s->J, -2.0 / 3), w2 = law->c2 * pow(s->J, -4.0 / 3), ln_J = log(s->J);
    Matrix inverse_transpose = matrix_inverse_transpose(s->F);
    Matrix first = matrix_mix(1, s->F, -s->I1 / 3, inverse_transpose);
    Matrix second = matrix_mix(1, matrix_mix(s->I1, s->F, -1, matrix_product(s->F, s->C)),
                               -2 * s->I2 / 3, inverse_transpose);
    return (Response){
        .energy = w1 * s->I1 + w2 * s->I2 - 3 * (law->c1 + law->c2) + law->bulk / 2 * ln_J * ln_J,
        .stress = matrix_mix(1, matrix_mix(2 * w1, first, 2 * w2, second), law->bulk * ln_J,
                             inverse_transpose),
        .modulus = law->bulk + 2 * w1 * (s->I1 - 5.0 / 3) + 2 * w2 * (s->I2 - 5.0 / 3),
    };
}

/* W = lambda/2 (tr E)^2 + mu tr E^2, with E = (C - 1)/2. */
static Response saint_venant_kirchhoff(const Law *law, const Strain *s) {
    double mu = law->shear, lambda = law->bulk - 2 * mu / 3;
    Matrix E = matrix_mix(0.5, s->C, -0.5, matrix_identity());
    double trace = matrix_trace(E), stretch2 = fmax(s->I1 - 2, 1);
    return (Response){
        .energy = lambda / 2 * trace * trace + mu * matrix_trace(matrix_product(E, E)),
        .stress = matrix_product(s->F, matrix_mix(lambda * trace, matrix_identity(), 2 * mu, E)),
        .modulus = (lambda + 2 * mu) * stretch2 * (3 * stretch2 - 1) / 2,
    };
}

static const struct {
    Law (*constants)(const Material *material);
    Response (*respond)(const Law *law, const Strain *strain);
} MODELS[] = {
    [MATERIAL_NEO_HOOKEAN] = {neo_hookean_law, mooney_rivlin},
    [MATERIAL_MOONEY_RIVLIN] = {mooney_rivlin_law, mooney_rivlin},
    [MATERIAL_SAINT_VENANT_KIRCHHOFF] = {saint_venant_kirchhoff_law, saint_venant_kirchhoff},
};

/* Gasser, Ogden and Holzapfel: W = k1/(2 k2) (exp(k2 E^2) - 1) while E is positive, where
 * E = d (I1 - 3) + (1 - 3 d)(I4 - 1), d is the dispersion and I4 = a . C a. A slack family counts
 * towards the modulus all the same, since it may be taut a step later. */
static void add_fibers(const FiberFamily *family, const double a[3], const Strain *s,
                       Response *response) {
    double d = family->dispersion;
    Matrix H = matrix_mix(d, matrix_identity(), 1 - 3 * d, matrix_outer(a, a));
    double E = fmax(matrix_trace(matrix_product(H, s->C)) - 1, 0);
    double exponent = fmin(family->k2 * E * E, GREATEST_FIBER_EXPONENT);
    double tangent = family->k1 * exp(exponent);
    response->energy += family->k1 / 2 * E * E * (exponent > 0 ? expm1(exponent) / exponent : 1);
    response->stress = matrix_mix(1, response->stress, 2 * tangent * E, matrix_product(s->F, H));
    response->modulus += tangent * (1 + E) * (4 * (1 + 2 * exponent) * (1 + E) + 2 * E);
}

Law law_from_material(const Material *material) {
    Law law = MODELS[material->model].constants(material);
    law.model = material->model;
    law.fiber_count = material->fiber_count;
    for (size_t f = 0; f < law.fiber_count; f++)
        law.fibers[f] = material->fibers[f];
    return law;
}

/* A helix about the axis. On the axis itself there is no hoop direction, and it runs straight. */
static void wind(const FiberFamily *family, const double place[3], double direction[3]) {
    const double *axis = family->direction;
    double hoop[3], length2 = 0, distance2 = 0;
    for (int a = 0; a < 3; a++) {
        int b = (a + 1) % 3, c = (a + 2) % 3;
        hoop[a] =
            axis[b] * (place[c] - family->center[c]) - axis[c] * (place[b] - family->center[b]);
        length2 += hoop[a] * hoop[a];
        distance2 += place[a] * place[a] + family->center[a] * family->center[a];
    }
    for (int a = 0; a < 3 && length2 > 1e-24 * distance2; a++)
        direction[a] =
            cos(family->radians) * hoop[a] / sqrt(length2) + sin(family->radians) * axis[a];
}

FiberDirections law_fiber_directions(const Law *law, const double place[3]) {
    FiberDirections directions = {0};
    for (size_t f = 0; f < law->fiber_count; f++) {
        for (int a = 0; a < 3; a++)
            directions.family[f][a] = law->fibers[f].direction[a];
        if (law->fibers[f].winds)
            wind(&law->fibers[f], place, directions.family[f]);
    }
    return directions;
}

Response law_respond(const Law *law, Matrix F, const FiberDirections *directions) {
    Strain strain = {.F = F, .C = matrix_product(matrix_transpose(F), F)};
    strain.I1 = matrix_trace(strain.C);
    strain.I2 = (strain.I1 * strain.I1 - matrix_trace(matrix_product(strain.C, strain.C))) / 2;
    strain.J = matrix_determinant(F);
    Response response = MODELS[law->model].respond(law, &strain);
    for (size_t f = 0; f < law->fiber_count; f++)
        add_fibers(&law->fibers[f], directions->family[f], &strain, &response);
    return response;
}

double law_modulus_at_rest(const Law *law) {
    FiberDirections directions = law_fiber_directions(law, (double[3]){0});
    return law_respond(law, matrix_identity(), &directions).modulus;
}
