/* The bond kernels, one point and one bond at a time. */
#include <math.h>

#include "solid/bonds.h"
#include "solid/matrix.h"

#define FOR_LIVE_BONDS(b, l)                                                                       \
    for (size_t b = bonds->first_bundle[(l) / BLOCK]; (b) < bonds->first_bundle[(l) / BLOCK + 1];  \
         (b)++)                                                                                    \
        if (has_bond(bonds->live, b, l))

/* sum w V_m (x_m - x_l) (x) xi, which at rest is the shape tensor K. */
static Matrix second_moment(const Bonds *bonds, const Vectors *x, size_t l) {
    Matrix sum = {.at[2][2] = bonds->dim == 2};
    FOR_LIVE_BONDS(b, l) {
        Bond bond = bonds_get(bonds, b, l);
        for (int i = 0; i < bonds->dim; i++)
            for (int j = 0; j < bonds->dim; j++)
                sum.at[i][j] += (x->axis[i][bond.far_end] - x->axis[i][l]) * bond.moment[j];
    }
    return sum;
}

double bonds_shape_determinant(const Bonds *bonds, size_t l, double *trace) {
    Matrix K = second_moment(bonds, &bonds->rest, l);
    *trace = K.at[0][0] + K.at[1][1] + (bonds->dim == 3 ? K.at[2][2] : 0);
    return matrix_determinant(K);
}

static void weigh_point(const Bonds *bonds, size_t l) {
    Matrix K = second_moment(bonds, &bonds->rest, l), inverse = {0};
    if (matrix_determinant(K) > bonds->least_determinant[l])
        inverse = matrix_transpose(matrix_inverse_transpose(K));
    matrix_store(&bonds->inverse_shape, bonds->dim, l, inverse);
    for (int a = 0; a < bonds->dim; a++) {
        bonds->moment_sum.axis[a][l] = 0;
        FOR_LIVE_BONDS(b, l) {
            bonds->moment_sum.axis[a][l] += bonds_get(bonds, b, l).moment[a];
        }
    }
}

static void weigh(const Bonds *bonds, Span span) {
    for (size_t l = span.first; l < span.end; l++)
        weigh_point(bonds, l);
}

static double bond_stretch(const Bonds *bonds, const Vectors *x, size_t l, const Bond *bond) {
    double length2 = 0;
    for (int a = 0; a < bonds->dim; a++)
        length2 += pow(x->axis[a][bond->far_end] - x->axis[a][l], 2);
    return sqrt(length2 / bond->length2);
}

static bool wear_point(const Bonds *bonds, const Vectors *x, size_t l) {
    bool broke = false, softened = false;
    FOR_LIVE_BONDS(b, l) {
        Bond bond = bonds_get(bonds, b, l);
        double stretch = bond_stretch(bonds, x, l, &bond);
        double critical = fmin(bonds->critical_stretch[l], bonds->critical_stretch[bond.far_end]);
        double onset = bonds->health
                           ? fmin(bonds->softening_from[l], bonds->softening_from[bond.far_end])
                           : critical;
        if (stretch > critical) {
            bonds->unbroken[b] &= (uint8_t) ~(1U << l % BLOCK);
            bonds->live[b] &= bonds->unbroken[b];
            broke = true;
        } else if (bonds->health && stretch > onset) {
            double *health = &bonds->health[b * BLOCK + l % BLOCK];
            *health = fmin(*health, (critical - stretch) / (critical - onset));
            softened = true;
        }
    }
    if (broke || softened)
        weigh_point(bonds, l);
    return broke;
}

static bool deform(const Bonds *bonds, const Vectors *x, bool wear, Span span, const Tensors *F) {
    bool broke = false;
    for (size_t l = span.first; l < span.end; l++) {
        if (wear && bonds->critical_stretch)
            broke |= wear_point(bonds, x, l);
        Matrix K_inverse = matrix_load(&bonds->inverse_shape, bonds->dim, l);
        matrix_store(F, bonds->dim, l, matrix_product(second_moment(bonds, x, l), K_inverse));
    }
    return broke;
}

static void pull(const Bonds *bonds, const Tensors *A, Span span, const Vectors *force) {
    for (size_t l = span.first; l < span.end; l++) {
        double f[3] = {0};
        FOR_LIVE_BONDS(b, l) {
            Bond bond = bonds_get(bonds, b, l);
            for (int i = 0; i < bonds->dim; i++)
                for (int j = 0; j < bonds->dim; j++)
                    f[i] +=
                        (A->row[i].axis[j][l] + A->row[i].axis[j][bond.far_end]) * bond.moment[j];
        }
        for (int a = 0; a < bonds->dim; a++)
            force->axis[a][l] = bonds->volume[l] * f[a];
    }
}

const BondKernels bond_kernels_plain = {weigh, deform, pull};
