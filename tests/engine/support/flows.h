/* Boxes and flows for the tests of the fluid. */
#ifndef IPD_TESTS_FLOWS_H
#define IPD_TESTS_FLOWS_H

#include <stdint.h>

#include "fluid/fluid.h"

/* Walls at rest, around cells of the given size. With no cells along z, it is 2D. */
Domain walled_box(int nx, int ny, int nz, double spacing);

/* The pairs of sides that an axis can have, and every way to give a pair to each axis. */
int side_mixes(int dim);

/* Gives a box one of those mixes, with random speeds and pressures of up to 1, and ramps. Where
 * fluid would have no way out, an inflow has no speed. */
void mix_sides(Domain *domain, int mix, uint64_t *seed);

/* One thread, and the best kernels. */
Compute alone(void);

/* A fluid of density 1. */
Fluid *unit_fluid(const Domain *domain, double viscosity, Compute compute);

/* Values between -1 and 1 on every face, ghosts included. */
FluidForce random_force(const Grid *grid, uint64_t *seed, Arena *arena);

/* Takes equal steps from `time`, and returns the time at their end. */
double take_steps(Fluid *fluid, double time, double dt, int steps, const FluidForce *force);

/* Every index that exists, ghosts included. */
CellBox with_ghosts(const Grid *grid);

/* The largest difference of velocity or pressure, ghosts included. NaN if there is one. */
double flow_difference(const Fluid *a, const Fluid *b);

#endif
