/* The two transfers between points and the grid, which are adjoint to each other:
 *
 *     spread:       g(face) = sum over points of  force phi((face - x)/h) / h^d
 *     interpolate:  U(x)    = sum over faces of   u(face) phi((face - x)/h)
 *
 * Both reach onto ghost faces; what those stand for is the fluid's business. Positions wrap along a
 * periodic axis. Along any other, a point beyond a side counts as lying on it. */
#ifndef IPD_COUPLING_COUPLING_H
#define IPD_COUPLING_COUPLING_H

#include "base/threads.h"
#include "base/vectors.h"
#include "fluid/fluid.h"

typedef struct Coupling Coupling;

/* For `count` points, in whole blocks. NULL if memory runs out. */
Coupling *coupling_create(const Grid *grid, KernelType kernel, size_t count, Compute compute);
void coupling_destroy(Coupling *coupling);

void coupling_interpolate(Coupling *coupling, const Faces *field, const Vectors *at,
                          const Vectors *values);

/* The result is the coupling's own, and lasts until the next spread or mean. The caller may change
 * it, within an extent that it may widen. */
FluidForce *coupling_spread(Coupling *coupling, const Vectors *at, const Vectors *forces);

/* (a + b)/2, on just the faces that the last spread reached. It takes that spread's place. */
const Faces *coupling_mean(Coupling *coupling, const Faces *a, const Faces *b);

#endif
