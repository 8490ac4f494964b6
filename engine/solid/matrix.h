/* Three-by-three matrices, for the plain kernels. Plane strain is the case whose 33 entry is 1. */
#ifndef IPD_SOLID_MATRIX_H
#define IPD_SOLID_MATRIX_H

#include "base/vectors.h"

typedef struct {
    double at[3][3];
} Matrix;

static inline Matrix matrix_identity(void) {
    return (Matrix){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

/* a A + b B */
static inline Matrix matrix_mix(double a, Matrix A, double b, Matrix B) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            A.at[i][j] = a * A.at[i][j] + b * B.at[i][j];
    return A;
}

static inline Matrix matrix_scale(double a, Matrix A) {
    return matrix_mix(a, A, 0, (Matrix){0});
}

static inline Matrix matrix_outer(const double a[3], const double b[3]) {
    Matrix product;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            product.at[i][j] = a[i] * b[j];
    return product;
}

static inline Matrix matrix_transpose(Matrix A) {
    Matrix transpose;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            transpose.at[i][j] = A.at[j][i];
    return transpose;
}

static inline Matrix matrix_product(Matrix A, Matrix B) {
    Matrix product = {0};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++)
                product.at[i][j] += A.at[i][k] * B.at[k][j];
    return product;
}

static inline double matrix_trace(Matrix A) {
    return A.at[0][0] + A.at[1][1] + A.at[2][2];
}

/* det(A) A^-T */
static inline Matrix matrix_cofactors(Matrix A) {
    Matrix cofactors;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            const double *below = A.at[(i + 1) % 3], *beyond = A.at[(i + 2) % 3];
            cofactors.at[i][j] =
                below[(j + 1) % 3] * beyond[(j + 2) % 3] - below[(j + 2) % 3] * beyond[(j + 1) % 3];
        }
    }
    return cofactors;
}

static inline double matrix_determinant(Matrix A) {
    Matrix cofactors = matrix_cofactors(A);
    return A.at[0][0] * cofactors.at[0][0] + A.at[0][1] * cofactors.at[0][1] +
           A.at[0][2] * cofactors.at[0][2];
}

static inline Matrix matrix_inverse_transpose(Matrix A) {
    return matrix_scale(1 / matrix_determinant(A), matrix_cofactors(A));
}

static inline Matrix matrix_load(const Tensors *tensors, int dim, size_t l) {
    Matrix A = matrix_identity();
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            A.at[i][j] = tensors->row[i].axis[j][l];
    return A;
}

static inline void matrix_store(const Tensors *tensors, int dim, size_t l, Matrix A) {
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            tensors->row[i].axis[j][l] = A.at[i][j];
}

#endif
