/* An incompressible fluid in a box:
 *
 *     rho (du/dt + u . grad u) = -grad p + mu laplace u + g,    div u = 0 */
#ifndef IPD_FLUID_FLUID_H
#define IPD_FLUID_FLUID_H

#include "base/phases.h"
#include "base/state.h"
#include "base/threads.h"
#include "fluid/grid.h"
#include "ipd.h"

typedef struct Fluid Fluid;

/* A force for each volume, zero outside `extent`. Part of it may lie on ghost faces. */
typedef struct {
    Faces faces;
    CellBox extent;
} FluidForce;

/* What a step learns in passing, at no cost of its own. */
typedef struct {
    double speed_sum; /* the largest sum of |u_i| in a cell; not finite if any velocity is not */
} FluidPulse;

typedef struct {
    double kinetic_energy, max_speed, max_divergence;
    double fastest_at[3];
} FluidMeasures;

/* Starts from rest, but for the flow and the pressure that the sides impose at time 0. `domain`
 * must outlive the fluid. NULL on an error. */
Fluid *fluid_create(const Domain *domain, double density, double viscosity, Compute compute,
                    IpdError *error);
void fluid_destroy(Fluid *fluid);

/* About the bytes that fluid_create would take, and the part of them that is state. */
double fluid_memory(const Domain *domain);
double fluid_state_memory(const Domain *domain);

/* Replaces the velocity of a new fluid by the part of `flow` that has no divergence. */
typedef double FluidFlow(int axis, const double at[3]);
void fluid_start_from(Fluid *fluid, FluidFlow *flow);

const Grid *fluid_grid(const Fluid *fluid);

/* The velocity now, and before the last step. Ghosts, corners included, hold the images. The next
 * step moves both, and only the first is part of the state. */
const Faces *fluid_velocity(const Fluid *fluid);
const Faces *fluid_previous_velocity(const Fluid *fluid);

/* Adds what lies on ghost faces to the faces that they are images of, and widens the extent to
 * cover those. It is the adjoint of filling the ghosts of a box whose sides are at rest, when faces
 * are weighted by volume: one on a pressure side stands for half a cell, so its force is doubled.
 */
void fluid_fold(const Fluid *fluid, FluidForce *force);

/* Fills the ghosts of any face field with the images that sides at rest would give. */
void fluid_fill_images(const Fluid *fluid, const Faces *field);

/* Advances from `time` by `dt`, under a folded force or NULL. Charges its phases to `clock`. */
void fluid_step(Fluid *fluid, double time, double dt, const FluidForce *force, PhaseClock *clock);

FluidPulse fluid_pulse(const Fluid *fluid);

/* None of these three changes the state. */
FluidMeasures fluid_measure(Fluid *fluid);
/* Interpolates linearly to any place in the box, its sides included. */
void fluid_probe(const Fluid *fluid, const double at[3], double velocity[3], double *pressure);
/* The cell centres of the row (j, k): three components of velocity for each, and the pressure. */
void fluid_sample_row(const Fluid *fluid, int j, int k, float *velocity, float *pressure);

void fluid_visit_state(Fluid *fluid, const StateVisitor *visitor);

/* The name of the kernel that BLAS runs. */
const char *fluid_blas_kernel(void);

#endif
