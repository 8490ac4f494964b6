/* Reading and releasing bonds, outside the kernels. */
#include "solid/bonds.h"

Bond bonds_get(const Bonds *bonds, size_t bundle, size_t l) {
    size_t lane = l % BLOCK;
    Bond bond = {.far_end = bond_far_end(bonds, bundle, l)};
    double health = bonds->health ? bonds->health[bundle * BLOCK + lane] : 1;
    if (bonds->stencil) {
        const StencilBond *shared = &bonds->stencil[bonds->bundles[bundle].stencil];
        for (int a = 0; a < bonds->dim; a++)
            bond.moment[a] = health * bonds->volume[bond.far_end] * shared->moment[a];
        bond.length2 = shared->length2;
    } else {
        for (int a = 0; a < bonds->dim; a++)
            bond.moment[a] = health * bonds->moment[(bundle * bonds->dim + a) * BLOCK + lane];
        bond.length2 = bonds->length2 ? bonds->length2[bundle * BLOCK + lane] : 0;
    }
    return bond;
}

size_t bonds_damage(const Bonds *bonds, Span span, double *damage) {
    size_t broken = 0;
    for (size_t l = span.first; l < span.end; l++)
        damage[l - span.first] = 0;
    if (!bonds->critical_stretch)
        return 0;
    for (size_t block = span.first / BLOCK; block < span.end / BLOCK; block++) {
        for (size_t b = bonds->first_bundle[block]; b < bonds->first_bundle[block + 1]; b++) {
            for (unsigned lost = bonds->initial[b] ^ bonds->unbroken[b]; lost; lost &= lost - 1) {
                size_t l = block * BLOCK + (size_t)__builtin_ctz(lost);
                damage[l - span.first] += bonds->volume[bond_far_end(bonds, b, l)];
                broken++;
            }
        }
    }
    for (size_t l = span.first; l < span.end && broken > 0; l++) {
        double lost = damage[l - span.first], all = bonds->family_volume[l];
        if (lost > 0) /* the two sums differ in order, which must not keep a bare point from 1 */
            damage[l - span.first] = lost < (1 - 1e-12) * all ? lost / all : 1;
    }
    return broken;
}

bool bonds_release(const Bonds *bonds, size_t block, const double *mobility) {
    bool released = false;
    for (size_t b = bonds->first_bundle[block]; b < bonds->first_bundle[block + 1]; b++) {
        for (unsigned left = bonds->live[b]; left; left &= left - 1) {
            int lane = __builtin_ctz(left);
            size_t l = block * BLOCK + (size_t)lane;
            if (mobility[l] == 0 || mobility[bond_far_end(bonds, b, l)] == 0) {
                bonds->live[b] &= (uint8_t) ~(1U << lane);
                released = true;
            }
        }
    }
    return released;
}

void bonds_visit_state(const Bonds *bonds, const StateVisitor *visitor) {
    size_t bundles = bonds->first_bundle[bonds->count / BLOCK];
    state_visit(visitor, "bonds.unbroken", bonds->unbroken, bundles);
    state_visit(visitor, "bonds.live", bonds->live, bundles);
    if (bonds->health)
        state_visit(visitor, "bonds.health", bonds->health, bundles * BLOCK * sizeof(double));
    for (int i = 0; i < bonds->dim; i++)
        vectors_visit(&bonds->inverse_shape.row[i], bonds->count, "bonds.inverse_shape", visitor);
    vectors_visit(&bonds->moment_sum, bonds->count, "bonds.moment_sum", visitor);
}
