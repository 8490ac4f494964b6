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

typedef struct {
    double sum, largest;
} Tally;

/* A box of whole rows, which is one item of work. Each has its own cache lines. */
typedef struct {
    _Alignas(CACHE_LINE) CellBox box;
    const void *context; /* of the task at hand */
    double *scratch;     /* of the thread that runs it */
    Tally tally;         /* what the task found */
    FlowTotals totals;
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
    double *direction; /* of the search in stokes.c, and never touched without it */
};

/* tiles.c */

typedef void TileTask(const Fluid *fluid, Tile *tile);

void fluid_cut_tiles(Fluid *fluid);
void fluid_each_tile(Fluid *fluid, TileTask *task, const void *context);
/* Runs a task and joins the tiles' tallies, in their order. A NaN counts as the largest. */
Tally fluid_tally(Fluid *fluid, TileTask *task, const void *context);

static inline CellBox tile_cells(const Fluid *fluid, const Tile *tile) {
    return cell_box_overlap(tile->box, images_interior(&fluid->images[PRESSURE]));
}

/* projection.c. What the sides give is taken at the times in the history. */

void fluid_refresh_images(Fluid *fluid);
void fluid_refresh_pressure_images(Fluid *fluid);
/* Adds the harmonic pressure that has the values `rise` on the pressure sides. */
void fluid_raise_pressure(Fluid *fluid, const Given *rise);
/* Solves L q = D . u for the potential. The velocity's nearest ghosts must be filled. */
void fluid_find_potential(Fluid *fluid);
/* Applies the potential as a Correction does, and fills the ghosts of the velocity and pressure. */
void fluid_project(Fluid *fluid, double gain, double viscous);

/* stokes.c. `viscous` is theta a. */

/* Replaces the change by (1 - viscous L)^-1 times it, for sides at rest. */
void fluid_solve_viscosity(const Fluid *fluid, double viscous);
/* Adjusts the pressure, the velocity and its potential until projecting would hardly slip. */
void fluid_settle_pressure(Fluid *fluid, double gain, double viscous);

#endif
