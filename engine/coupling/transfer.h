/* The inner loops of the transfers, in a plain and a tuned version. */
#ifndef IPD_COUPLING_TRANSFER_H
#define IPD_COUPLING_TRANSFER_H

#include "base/isa.h"
#include "base/vectors.h"
#include "fluid/grid.h"

/* No kernel is wider than this many faces. */
enum { KERNEL_WIDTH = 4 };

/* The layers from low up to high across one axis, which is never x. */
typedef struct {
    int axis, low, high;
} Slab;

typedef struct {
    /* A box around the faces that the points reach. */
    CellBox (*reach)(const Grid *grid, const Vectors *at, Span span);
    void (*interpolate)(const Grid *grid, KernelType kernel, const Faces *field, const Vectors *at,
                        Span span, const Vectors *values);
    /* Adds to the faces within the slab, point after point, and touches no others. */
    void (*spread)(const Grid *grid, KernelType kernel, const Vectors *at, const Vectors *forces,
                   Span span, Slab slab, const Faces *field);
    void (*average)(const double *a, const double *b, int count, double *mean);
} Transfer;

ISA_DECLARE(extern const Transfer, transfer);

/* phi(r), along a component's own axis or across it. */
double kernel_value(KernelType kernel, bool along, double r);

/* The box of faces within reach of points from `least` to `greatest`, in cells from the origin. */
CellBox kernel_reach(int dim, const double least[3], const double greatest[3]);

#endif
