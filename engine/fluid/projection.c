/* Keeping the velocity free of divergence, and the pressure in step with the sides. */
#include <math.h>

#include "fluid/internal.h"

typedef struct {
    Fluid *fluid;
    Correction terms;
    Given given[QUANTITIES];
} Projection;

static Projection projection_of(Fluid *fluid) {
    Projection projection = {.fluid = fluid,
                             .terms = {fluid->velocity, fluid->potential, fluid->pressure, 0, 0}};
    for (int a = 0; a < fluid->grid.dim; a++)
        projection.given[a] = sides_given(fluid->domain, a, fluid->history.time);
    projection.given[PRESSURE] = sides_given(fluid->domain, PRESSURE, fluid->history.pressure_time);
    return projection;
}

static void fill_pressure(Fluid *fluid, Tile *tile, const void *given,
                          int thread __attribute__((unused))) {
    images_fill(&fluid->images[PRESSURE], fluid->pressure, given, tile->box);
}

void fluid_refresh_pressure_images(Fluid *fluid) {
    Given given = sides_given(fluid->domain, PRESSURE, fluid->history.pressure_time);
    fluid_each_tile(fluid, fill_pressure, &given);
}

static void fill_tile(Fluid *fluid, Tile *tile, const void *context, int thread) {
    const Projection *projection = context;
    for (int a = 0; a < fluid->grid.dim; a++)
        images_fill(&fluid->images[a], fluid->velocity.axis[a], &projection->given[a], tile->box);
    fill_pressure(fluid, tile, &projection->given[PRESSURE], thread);
}

void fluid_refresh_images(Fluid *fluid) {
    Projection projection = projection_of(fluid);
    fluid_each_tile(fluid, fill_tile, &projection);
}

static void find_divergence(void *context, CellBox slab) {
    const Projection *projection = context;
    const Fluid *fluid = projection->fluid;
    fluid->stencils->divergence(&fluid->grid, &projection->terms.velocity, fluid->potential, slab);
}

static void fill_potential(void *context, CellBox slab) {
    const Fluid *fluid = ((const Projection *)context)->fluid;
    images_fill(&fluid->images[PRESSURE], fluid->potential, NULL, slab);
}

static void correct_tile(Fluid *fluid, Tile *tile, const void *context, int thread) {
    const Projection *projection = context;
    tile->speed_sum = fluid->stencils->correct(&fluid->grid, &projection->terms, tile->box);
    fill_tile(fluid, tile, context, thread);
}

/* L q = D . u*,  u = u* - D q */
void fluid_project(Fluid *fluid, double gain, double viscous) {
    Projection projection = projection_of(fluid);
    projection.terms.gain = gain;
    projection.terms.viscous = viscous;
    helmholtz_solve(fluid->solvers[PRESSURE], &(HelmholtzProblem){.field = fluid->potential,
                                                                  .scale = -1,
                                                                  .before = find_divergence,
                                                                  .after = fill_potential,
                                                                  .context = &projection});
    fluid_each_tile(fluid, correct_tile, &projection);
    double largest = 0;
    for (const Tile *tile = fluid->tiles; tile < fluid->tiles + fluid->tile_count; tile++)
        if (isnan(tile->speed_sum) || tile->speed_sum > largest)
            largest = tile->speed_sum;
    fluid->history.speed_sum = largest;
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
