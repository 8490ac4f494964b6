/* Keeping the velocity free of divergence, and the pressure in step with the sides. */
#include "fluid/internal.h"

typedef struct {
    Given given[QUANTITIES];
    Correction terms;
} Projection;

static Projection projection_of(const Fluid *fluid, double gain, double viscous) {
    Projection projection = {
        .terms = {fluid->velocity, fluid->potential, fluid->pressure, gain, viscous}};
    for (int a = 0; a < fluid->grid.dim; a++)
        projection.given[a] = sides_given(fluid->domain, a, fluid->history.time);
    projection.given[PRESSURE] = sides_given(fluid->domain, PRESSURE, fluid->history.pressure_time);
    return projection;
}

static void fill_pressure(const Fluid *fluid, Tile *tile) {
    const Projection *projection = tile->context;
    images_fill(&fluid->images[PRESSURE], fluid->pressure, &projection->given[PRESSURE],
                NEAREST_GHOSTS, tile->box);
}

static void fill_tile(const Fluid *fluid, Tile *tile) {
    const Projection *projection = tile->context;
    for (int a = 0; a < fluid->grid.dim; a++)
        images_fill(&fluid->images[a], fluid->velocity.axis[a], &projection->given[a], ALL_GHOSTS,
                    tile->box);
    fill_pressure(fluid, tile);
}

void fluid_refresh_images(Fluid *fluid) {
    const Projection projection = projection_of(fluid, 0, 0);
    fluid_each_tile(fluid, fill_tile, &projection);
}

void fluid_refresh_pressure_images(Fluid *fluid) {
    const Projection projection = projection_of(fluid, 0, 0);
    fluid_each_tile(fluid, fill_pressure, &projection);
}

static void find_divergence(void *context, CellBox slab) {
    const Fluid *fluid = context;
    fluid->stencils->divergence(&fluid->grid, &fluid->velocity, fluid->potential, slab);
}

static void fill_potential(void *context, CellBox slab) {
    const Fluid *fluid = context;
    images_fill(&fluid->images[PRESSURE], fluid->potential, NULL, NEAREST_GHOSTS, slab);
}

void fluid_find_potential(Fluid *fluid) {
    const HelmholtzProblem problem = {.field = fluid->potential,
                                      .scale = -1,
                                      .before = find_divergence,
                                      .after = fill_potential,
                                      .context = fluid};
    helmholtz_solve(fluid->solvers[PRESSURE], &problem);
}

static void correct_tile(const Fluid *fluid, Tile *tile) {
    const Projection *projection = tile->context;
    tile->tally.largest = fluid->stencils->correct(&fluid->grid, &projection->terms, tile->box);
    fill_tile(fluid, tile);
}

void fluid_project(Fluid *fluid, double gain, double viscous) {
    const Projection projection = projection_of(fluid, gain, viscous);
    fluid->history.speed_sum = fluid_tally(fluid, correct_tile, &projection).largest;
}

typedef struct {
    Fluid *fluid;
    const Given *rise;
} Rise;

static void load_sides(void *context, CellBox slab) {
    const Rise *rise = context;
    const Fluid *fluid = rise->fluid;
    FOR_EACH_CELL (&fluid->grid, slab, at)
        fluid->potential[at] = 0;
    images_add_given(&fluid->images[PRESSURE], fluid->potential, rise->rise, 1, slab);
}

static void add_to_pressure(void *context, CellBox slab) {
    const Fluid *fluid = ((const Rise *)context)->fluid;
    FOR_EACH_CELL (&fluid->grid, slab, at)
        fluid->pressure[at] += fluid->potential[at];
}

void fluid_raise_pressure(Fluid *fluid, const Given *rise) {
    helmholtz_solve(fluid->solvers[PRESSURE], &(HelmholtzProblem){.field = fluid->potential,
                                                                  .scale = 1,
                                                                  .before = load_sides,
                                                                  .after = add_to_pressure,
                                                                  .context = &(Rise){fluid, rise}});
}
