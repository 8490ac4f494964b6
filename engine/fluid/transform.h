/* Taking lines of a field into the eigenvectors of their second difference, and back.
 *
 * The plain version multiplies by the matrix of eigenvectors. The tuned one factors that matrix:
 * see fourier.h. Both work on a bundle of lines at once, which is what fills the vectors. */
#ifndef IPD_FLUID_TRANSFORM_H
#define IPD_FLUID_TRANSFORM_H

#include "base/arena.h"
#include "base/isa.h"
#include "fluid/line.h"

/* The most lines in a bundle to transform, and in one to eliminate along. */
enum { TRANSFORM_WIDTH = 16, ELIMINATION_WIDTH = 64 };

/* Unknown i of line l is first[i * along + l * across]. One of the two strides is 1. */
typedef struct {
    double *first;
    ptrdiff_t along, across;
    int width;
} Bundle;

typedef enum { TO_MODES, FROM_MODES } Direction;

/* Row i of -L is -below[i] u[i-1] + middle[i] u[i] - above[i] u[i+1]. */
typedef struct {
    int count;
    double *below, *middle, *above;
} Tridiagonal;

typedef struct {
    /* Returns what `transform` needs to know of a line, and the doubles of scratch that it takes.
     */
    const void *(*plan)(const Line *line, size_t *scratch, Arena *arena);
    void (*transform)(const void *plan, Direction direction, Bundle bundle, double *scratch);
    /* Solves (shifts[l] - L) x = scale b in place, on lines that lie side by side. A singular line
     * ends in 0. Scratch is ELIMINATION_WIDTH doubles for each row. */
    void (*eliminate)(const Tridiagonal *matrix, const double *shifts, double scale, Bundle bundle,
                      double *scratch);
} Transforms;

ISA_DECLARE(extern const Transforms, transforms);

#endif
