/* A dim-by-dim matrix in each lane, for the tuned kernels. */
#ifndef IPD_SOLID_MATRIX_LANES_H
#define IPD_SOLID_MATRIX_LANES_H

#include "base/simd_math.h"
#include "base/vectors.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): `i` is the name being declared
#define FOR_AXES(i) UNROLL for (int i = 0; (i) < dim; (i)++)

typedef struct {
    Vec at[3][3];
} Matrices;

SPECIALIZED void matrices_load(const int dim, const Tensors *tensors, size_t l, Matrices *A) {
    FOR_AXES(i) FOR_AXES(j) A->at[i][j] = vec_load(tensors->row[i].axis[j] + l);
}

SPECIALIZED void matrices_store(const int dim, const Tensors *tensors, size_t l,
                                const Matrices *A) {
    FOR_AXES(i) FOR_AXES(j) vec_store(tensors->row[i].axis[j] + l, A->at[i][j]);
}

typedef enum { AS_IS, FIRST_TRANSPOSED, SECOND_TRANSPOSED } ProductForm;

SPECIALIZED void matrices_multiply(const int dim, const ProductForm form, const Matrices *A,
                                   const Matrices *B, Matrices *product) {
    FOR_AXES(i) FOR_AXES(j) FOR_AXES(k) {
        Vec term = (form == FIRST_TRANSPOSED ? A->at[k][i] : A->at[i][k]) *
                   (form == SECOND_TRANSPOSED ? B->at[j][k] : B->at[k][j]);
        product->at[i][j] = k == 0 ? term : product->at[i][j] + term;
    }
}

/* Finds det(A) A^-T, and returns det(A). */
SPECIALIZED Vec matrices_cofactors(const int dim, const Matrices *A, Matrices *cofactors) {
    FOR_AXES(i) FOR_AXES(j) {
        const int i1 = (i + 1) % dim, i2 = (i + 2) % dim, j1 = (j + 1) % dim, j2 = (j + 2) % dim;
        if (dim == 2)
            cofactors->at[i][j] = i == j ? A->at[i1][j1] : -A->at[i1][j1];
        else
            cofactors->at[i][j] = A->at[i1][j1] * A->at[i2][j2] - A->at[i1][j2] * A->at[i2][j1];
    }
    Vec determinant = {0};
    FOR_AXES(j) determinant += A->at[0][j] * cofactors->at[0][j];
    return determinant;
}

#endif
