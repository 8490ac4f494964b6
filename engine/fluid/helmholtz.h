/* The direct solve of (shift - L) x = scale b, for the pressure and for stiff viscosity.
 *
 * L is a sum of one second difference for each axis. In the eigenvectors of all axes but the last,
 * it falls apart into tridiagonal systems along the last. If that axis is periodic, it is
 * transformed too. The work goes in three passes: into the modes slab by slab, across the slabs,
 * and back. A slab is a plane in 3D, and a bundle of rows in 2D. */
#ifndef IPD_FLUID_HELMHOLTZ_H
#define IPD_FLUID_HELMHOLTZ_H

#include "base/threads.h"
#include "fluid/images.h"

typedef struct Helmholtz Helmholtz;

typedef void SlabHook(void *context, CellBox slab);

/* The hooks, which may be NULL, let a caller write b and use x while a slab is in the cache. */
typedef struct {
    double *field; /* b on entry and x on return, at the unknowns */
    double shift, scale;
    SlabHook *before, *after;
    void *context;
} HelmholtzProblem;

/* For the quantity that `images` describes, with sides that give zero. NULL without memory. */
Helmholtz *helmholtz_create(const Images *images, Compute compute, Arena *arena);

/* Where the constant solves the homogeneous problem, x has a mean of zero. */
void helmholtz_solve(const Helmholtz *solver, const HelmholtzProblem *problem);

#endif
