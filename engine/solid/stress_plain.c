/* A body's materials, and its stress one point at a time. */
#include <math.h>

#include "solid/stress.h"

static void lay_fibers(Tissue *tissue, const Cloud *cloud, size_t l) {
    double place[3] = {0};
    for (int a = 0; a < cloud->dim; a++)
        place[a] = cloud->position[a][l];
    const Law *law = &tissue->laws[tissue->zone[l]];
    FiberDirections directions = law_fiber_directions(law, place);
    for (size_t f = 0; f < MAX_FIBER_FAMILIES; f++)
        for (int a = 0; a < 3 && tissue->fibers[f].axis[a]; a++)
            tissue->fibers[f].axis[a][l] = directions.family[f][a];
}

Tissue tissue_create(const Body *body, const Cloud *cloud, Arena *arena) {
    size_t count = whole_blocks(cloud->count);
    Tissue tissue = {
        .dim = cloud->dim,
        .law_count = 1 + body->zone_count,
        .laws = ARENA_ARRAY(arena, Law, 1 + body->zone_count),
        .zone = ARENA_ARRAY(arena, uint8_t, count),
    };
    for (size_t z = 0; z < tissue.law_count && !arena->failed; z++) {
        tissue.laws[z] = law_from_material(z == 0 ? &body->material : &body->zones[z - 1].material);
        for (size_t f = 0; f < tissue.laws[z].fiber_count; f++)
            if (!tissue.fibers[f].axis[0])
                tissue.fibers[f] = vectors_create(arena, 3, count);
    }
    for (size_t l = 0; l < cloud->count && !arena->failed; l++) {
        tissue.zone[l] = cloud->zone ? cloud->zone[l] : 0;
        lay_fibers(&tissue, cloud, l);
    }
    return tissue;
}

Response tissue_respond(const Tissue *tissue, size_t l, Matrix F) {
    if (!(matrix_determinant(F) > LEAST_JACOBIAN))
        return (Response){0};
    const Law *law = &tissue->laws[tissue->zone[l]];
    FiberDirections directions = {0};
    for (size_t f = 0; f < law->fiber_count; f++)
        for (int a = 0; a < 3; a++)
            directions.family[f][a] = tissue->fibers[f].axis[a][l];
    return law_respond(law, F, &directions);
}

static StressPulse stress(const Tissue *tissue, const Tensors *inverse_shape, Span span,
                          const Tensors *gradients) {
    StressPulse pulse = {0};
    for (size_t l = span.first; l < span.end; l++) {
        Matrix F = matrix_load(gradients, tissue->dim, l);
        Matrix K_inverse = matrix_load(inverse_shape, tissue->dim, l);
        Response response = tissue_respond(tissue, l, F);
        matrix_store(gradients, tissue->dim, l,
                     matrix_product(response.stress, matrix_transpose(K_inverse)));
        pulse.modulus = fmax(pulse.modulus, response.modulus);
        pulse.stretch2 = fmax(pulse.stretch2, matrix_trace(matrix_product(matrix_transpose(F), F)));
        pulse.inverted += K_inverse.at[0][0] > 0 && !(matrix_determinant(F) > LEAST_JACOBIAN);
    }
    return pulse;
}

static void observe(const Tissue *tissue, const Tensors *gradients, Span span, double *jacobian,
                    double *energy) {
    for (size_t l = span.first; l < span.end; l++) {
        Matrix F = matrix_load(gradients, tissue->dim, l);
        double J = matrix_determinant(F);
        jacobian[l - span.first] = J > LEAST_JACOBIAN ? J : 1;
        energy[l - span.first] = tissue_respond(tissue, l, F).energy;
    }
}

const StressKernels stress_kernels_plain = {stress, observe};
