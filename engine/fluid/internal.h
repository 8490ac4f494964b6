/* The inside of a Fluid, shared by the files that set it up, advance it and read it. */
#ifndef IPD_FLUID_INTERNAL_H
#define IPD_FLUID_INTERNAL_H

#include <stdint.h>

#include "fluid/fluid.h"
#include "fluid/helmholtz.h"
#include "fluid/stencils.h"

/* The part of the state that is not a field. */
typedef struct {
    double time;          /* of the velocity */
    double pressure_time; /* half a step earlier */
    double last_dt;
    double speed_sum;
    int64_t steps;
} FluidHistory;

/* A box of whole rows, which is one item of work, and what was last found in it. */
typedef struct {
    CellBox box;
    double speed_sum;
    FluidMeasures measures;
} Tile;

struct Fluid {
    Arena arena;
    const Domain *domain;
    Grid grid;
    double density, viscosity;
    int threads;
    const Stencils *stencils;
    Images images[QUANTITIES];
    Helmholtz *solvers[QUANTITIES];

    /* The tiles cover the cells, and one layer more at an upper side whose faces are unknowns. */
    Tile *tiles;
    size_t tile_count;
    double *scratch;
    size_t scratch_each;

    FluidHistory history;
    Faces velocity, advection;
    double *pressure;

    Faces previous;    /* in a step, the next velocity is built here */
    Faces change;      /* of the velocity in a step, before it is projected */
    double *potential; /* whose difference projects it; free between steps */
};

typedef void TileTask(Fluid *fluid, Tile *tile, const void *context, int thread);

void fluid_each_tile(Fluid *fluid, TileTask *task, const void *context);

/* Fills the ghosts of the velocity and the pressure, for the times in the history. */
void fluid_refresh_images(Fluid *fluid);
void fluid_refresh_pressure_images(Fluid *fluid);

/* Adds the harmonic pressure that has the values `rise` on the pressure sides. */
void fluid_raise_pressure(Fluid *fluid, const Given *rise);

/* Takes the divergence out of the velocity, whose ghosts must be filled, and adds to the pressure
 * as a Correction does. Fills the ghosts of both, for the times in the history. */
void fluid_project(Fluid *fluid, double gain, double viscous);

#endif
