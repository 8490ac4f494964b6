/* The stress of a vector of points at a time. material.c has the energies.
 *
 * An isotropic energy W(I1, I2, J) has the stress
 *
 *     P = 2 W_1 F + 2 W_2 (I1 F - F C) + W_J cof F
 *
 * so a model need only give its three slopes. */
#include "solid/matrix_lanes.h"
#include "solid/stress.h"

typedef struct {
    Vec ln_J, isochoric, inverse; /* ln J, J^(-2/3) and 1/J */
} Dilation;

typedef struct {
    Matrices F, cofactors;
    Vec I1, I2, J;
    Dilation dilation;
    unsigned sound; /* the lanes that bear stress; J is 1 in the others */
} Strain;

typedef struct {
    Vec energy, modulus;
    Vec W_1, W_2, W_J;
} Slopes;

typedef struct {
    Vec energy, modulus;
    Matrices P;
} Responses;

SPECIALIZED void find_strain(const int dim, const Tensors *gradients, size_t l, Strain *s) {
    matrices_load(dim, gradients, l, &s->F);
    Vec J = matrices_cofactors(dim, &s->F, &s->cofactors), I1 = {0}, I2 = {0};
    FOR_AXES(i) FOR_AXES(j) {
        I1 += s->F.at[i][j] * s->F.at[i][j];
        I2 += s->cofactors.at[i][j] * s->cofactors.at[i][j];
    }
    s->I1 = dim == 2 ? I1 + 1 : I1;
    s->I2 = dim == 2 ? I1 + J * J : I2;
    s->sound = vec_above(J, vec_all(LEAST_JACOBIAN));
    s->J = vec_select(J > LEAST_JACOBIAN, J, vec_all(1));
}

/* Each is one long chain of operations. In a short loop of their own, several chains overlap. */
SPECIALIZED void find_dilations(const int dim, const Tensors *gradients, Span span, Dilation *all) {
    size_t count = (span.end - span.first) / LANES;
    for (size_t n = 0; n < count; n++) {
        Strain strain;
        find_strain(dim, gradients, span.first + n * LANES, &strain);
        all[n].ln_J = vec_log(strain.J);
        all[n].inverse = 1 / strain.J;
    }
    for (size_t n = 0; n < count; n++)
        all[n].isochoric = vec_exp(all[n].ln_J * (-2 / 3.));
}

SPECIALIZED Slopes mooney_rivlin(const Law *law, const Strain *s) {
    Vec ln_J = s->dilation.ln_J, isochoric = s->dilation.isochoric;
    Vec w1 = law->c1 * isochoric, w2 = law->c2 * isochoric * isochoric;
    return (Slopes){
        .energy = w1 * s->I1 + w2 * s->I2 - 3 * (law->c1 + law->c2) + law->bulk / 2 * ln_J * ln_J,
        .modulus = law->bulk + 2 * w1 * (s->I1 - 5 / 3.) + 2 * w2 * (s->I2 - 5 / 3.),
        .W_1 = w1,
        .W_2 = w2,
        .W_J = (law->bulk * ln_J - 2 / 3. * (w1 * s->I1 + 2 * w2 * s->I2)) * s->dilation.inverse,
    };
}

SPECIALIZED Slopes saint_venant_kirchhoff(const Law *law, const Strain *s) {
    double mu = law->shear, lambda = law->bulk - 2 / 3. * mu;
    Vec excess = s->I1 - 3, stretch2 = vec_max(s->I1 - 2, vec_all(1));
    return (Slopes){
        .energy = (lambda + 2 * mu) / 8 * excess * excess + mu * (excess - 0.5 * (s->I2 - 3)),
        .modulus = (lambda + 2 * mu) / 2 * stretch2 * (3 * stretch2 - 1),
        .W_1 = (lambda + 2 * mu) / 4 * excess + mu,
        .W_2 = vec_all(-mu / 2),
    };
}

SPECIALIZED void add_fibers(const int dim, const FiberFamily *family, const Vectors *directions,
                            size_t l, const Strain *s, Responses *r) {
    Vec a[3], Fa[3] = {0}, I4 = {0};
    UNROLL for (int i = 0; i < 3; i++) a[i] = vec_load(directions->axis[i] + l);
    FOR_AXES(i) FOR_AXES(j) Fa[i] += s->F.at[i][j] * a[j];
    UNROLL for (int i = 0; i < 3; i++) I4 += i < dim ? Fa[i] * Fa[i] : a[i] * a[i];

    double d = family->dispersion;
    Vec E = vec_max(d * (s->I1 - 3) + (1 - 3 * d) * (I4 - 1), vec_all(0));
    Vec exponent = vec_min(family->k2 * E * E, vec_all(GREATEST_FIBER_EXPONENT));
    Vec growth = vec_exp(exponent), tangent = family->k1 * growth, slope = 2 * tangent * E;
    r->energy += family->k1 / 2 * E * E *
                 vec_select(exponent < M_LN2 / 2, vec_exp_slope(exponent), (growth - 1) / exponent);
    r->modulus += tangent * (1 + E) * (4 * (1 + 2 * exponent) * (1 + E) + 2 * E);
    FOR_AXES(i) FOR_AXES(j) {
        r->P.at[i][j] += slope * (d * s->F.at[i][j] + (1 - 3 * d) * Fa[i] * a[j]);
    }
}

SPECIALIZED void respond_by_law(const int dim, const Tissue *tissue, const Law *law, size_t l,
                                const Strain *s, Responses *r) {
    Slopes w = law->model == MATERIAL_SAINT_VENANT_KIRCHHOFF ? saint_venant_kirchhoff(law, s)
                                                             : mooney_rivlin(law, s);
    r->energy = w.energy;
    r->modulus = w.modulus;
    FOR_AXES(i) FOR_AXES(j) {
        r->P.at[i][j] = 2 * w.W_1 * s->F.at[i][j] + w.W_J * s->cofactors.at[i][j];
    }
    if (law->model != MATERIAL_NEO_HOOKEAN) {
        Matrices C, FC;
        matrices_multiply(dim, FIRST_TRANSPOSED, &s->F, &s->F, &C);
        matrices_multiply(dim, AS_IS, &s->F, &C, &FC);
        FOR_AXES(i) FOR_AXES(j) r->P.at[i][j] += 2 * w.W_2 * (s->I1 * s->F.at[i][j] - FC.at[i][j]);
    }
    for (size_t f = 0; f < law->fiber_count; f++)
        add_fibers(dim, &law->fibers[f], &tissue->fibers[f], l, s, r);
}

SPECIALIZED unsigned lanes_in_zone(const Tissue *tissue, size_t l, uint8_t zone) {
    if (tissue->law_count == 1)
        return ALL_LANES;
    unsigned lanes = 0;
    for (int lane = 0; lane < LANES; lane++)
        lanes |= (unsigned)(tissue->zone[l + lane] == zone) << lane;
    return lanes;
}

/* Tries each law that a sound lane has, on all lanes, and keeps its own lanes of the outcome. */
SPECIALIZED void respond(const int dim, const Tissue *tissue, size_t l, const Strain *s,
                         Responses *total) {
    *total = (Responses){0};
    for (unsigned left = s->sound; left != 0;) {
        uint8_t zone = tissue->zone[l + (size_t)__builtin_ctz(left)];
        unsigned lanes = left & lanes_in_zone(tissue, l, zone);
        Responses r;
        respond_by_law(dim, tissue, &tissue->laws[zone], l, s, &r);
        total->energy += vec_keep(lanes, r.energy);
        total->modulus += vec_keep(lanes, r.modulus);
        FOR_AXES(i) FOR_AXES(j) total->P.at[i][j] += vec_keep(lanes, r.P.at[i][j]);
        left &= ~lanes;
    }
}

SPECIALIZED StressPulse stress_in(const int dim, const Tissue *tissue, const Tensors *inverse_shape,
                                  Span span, const Tensors *gradients) {
    Vec modulus = {0}, stretch2 = {0};
    size_t inverted = 0;
    Dilation dilations[CHUNK / LANES];
    find_dilations(dim, gradients, span, dilations);
    for (size_t l = span.first; l < span.end; l += LANES) {
        Strain strain;
        Responses responses;
        Matrices K_inverse, PK;
        find_strain(dim, gradients, l, &strain);
        strain.dilation = dilations[(l - span.first) / LANES];
        respond(dim, tissue, l, &strain, &responses);
        matrices_load(dim, inverse_shape, l, &K_inverse);
        matrices_multiply(dim, SECOND_TRANSPOSED, &responses.P, &K_inverse, &PK);
        matrices_store(dim, gradients, l, &PK);
        modulus = vec_max(responses.modulus, modulus);
        stretch2 = vec_max(strain.I1, stretch2);
        if (strain.sound != ALL_LANES)
            inverted += (size_t)__builtin_popcount(vec_above(K_inverse.at[0][0], vec_all(0)) &
                                                   ~strain.sound);
    }
    return (StressPulse){vec_greatest(modulus), vec_greatest(stretch2), inverted};
}

static StressPulse stress(const Tissue *tissue, const Tensors *inverse_shape, Span span,
                          const Tensors *gradients) {
    return tissue->dim == 2 ? stress_in(2, tissue, inverse_shape, span, gradients)
                            : stress_in(3, tissue, inverse_shape, span, gradients);
}

SPECIALIZED void observe_in(const int dim, const Tissue *tissue, const Tensors *gradients,
                            Span span, double *jacobian, double *energy) {
    Dilation dilations[CHUNK / LANES];
    find_dilations(dim, gradients, span, dilations);
    for (size_t l = span.first; l < span.end; l += LANES) {
        Strain strain;
        Responses responses;
        find_strain(dim, gradients, l, &strain);
        strain.dilation = dilations[(l - span.first) / LANES];
        respond(dim, tissue, l, &strain, &responses);
        vec_store(jacobian + (l - span.first), strain.J);
        vec_store(energy + (l - span.first), responses.energy);
    }
}

static void observe(const Tissue *tissue, const Tensors *gradients, Span span, double *jacobian,
                    double *energy) {
    if (tissue->dim == 2)
        observe_in(2, tissue, gradients, span, jacobian, energy);
    else
        observe_in(3, tissue, gradients, span, jacobian, energy);
}

const StressKernels ISA_NAME(stress_kernels) = {stress, observe};
