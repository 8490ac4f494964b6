/* Bringing the pressure to where a projection is accurate, when viscosity dominates.
 *
 * A projection knows nothing of viscosity, so its correction D q slips along walls. In creeping
 * flow that error is not small, and in a long channel it would take hundreds of steps to fade. So
 * while the slip matters, the pressure and u* are first moved together towards the solution of the
 * coupled problem, by conjugate gradients on
 *
 *     D . (1 - theta a L)^-1 D x = D . u*,       x = dt (p' - p) / (rho h).
 *
 * The preconditioner is the projection's own update, q - theta a L q (Cahouet and Chabard, 1988).
 * A flow that changes little in a step needs no iteration. */
#include <math.h>

#include "fluid/internal.h"

/* The slip that is let pass: a part of the largest speed, or in a fluid at rest, what the rounding
 * of its pressure would drive. */
static const double SLIP_TOLERANCE = 1e-4, PRESSURE_NOISE = 1e-12;

/* A few are the rule. What is left after this many goes on to the next step. */
enum { MAX_ITERATIONS = 200 };

typedef struct {
    double gain, viscous; /* as in a Correction */
    double kept;          /* of the last search direction, in the next */
    double distance;      /* to go along it */
    Given given[3];
} Search;

void fluid_solve_viscosity(const Fluid *fluid, double viscous) {
    for (int a = 0; a < fluid->grid.dim; a++) {
        HelmholtzProblem problem = {fluid->change.axis[a], .shift = 1 / viscous,
                                    .scale = 1 / viscous};
        helmholtz_solve(fluid->solvers[a], &problem);
    }
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

static void find_slip(const Fluid *fluid, Tile *tile) {
    const Grid *grid = &fluid->grid;
    const double *q = fluid->potential;
    Tally slip = {0};
    for (int side = 0; side < 2 * grid->dim; side++) {
        const int b = side / 2, end = side % 2;
        const SideType type = fluid->domain->sides[b][end].type;
        if (type != SIDE_WALL && type != SIDE_INFLOW)
            continue;
        const CellBox cells = tile_cells(fluid, tile);
        const CellBox beside =
            cell_box_overlap(cells, cell_box_layer(cells, b, end * (grid->cells[b] - 1)));
        for (int a = (b + 1) % grid->dim; a != b; a = (a + 1) % grid->dim)
            FOR_EACH_CELL (grid, beside, at)
                slip.largest = larger(slip.largest, fabs(q[at] - q[at - grid->stride[a]]));
    }
    tile->tally = slip;
}

static double divergence(const Grid *grid, const Faces *u, ptrdiff_t at) {
    double sum = 0;
    for (int a = 0; a < grid->dim; a++)
        sum += u->axis[a][at + grid->stride[a]] - u->axis[a][at];
    return sum;
}

/* Sums the residual times its preconditioned self, and finds the slip that may pass. */
static void weigh_residual(const Fluid *fluid, Tile *tile) {
    const Search *search = tile->context;
    const Grid *grid = &fluid->grid;
    const CellBox cells = tile_cells(fluid, tile);
    double sum = 0, speed = 0, pressure = 0;
    FOR_EACH_CELL (grid, cells, at) {
        double residual = divergence(grid, &fluid->velocity, at);
        sum += residual * (fluid->potential[at] - search->viscous * residual);
        pressure = larger(pressure, fabs(fluid->pressure[at]));
        for (int a = 0; a < grid->dim; a++)
            speed = larger(speed, fabs(fluid->velocity.axis[a][at]));
    }
    double noise = PRESSURE_NOISE * pressure / (search->gain * search->viscous);
    tile->tally = (Tally){sum, larger(SLIP_TOLERANCE * speed, noise)};
}

static void turn_direction(const Fluid *fluid, Tile *tile) {
    const Search *search = tile->context;
    const CellBox cells = tile_cells(fluid, tile);
    double *d = fluid->direction;
    FOR_EACH_CELL (&fluid->grid, cells, at) {
        double residual = divergence(&fluid->grid, &fluid->velocity, at);
        double kept = search->kept > 0 ? search->kept * d[at] : 0;
        d[at] = fluid->potential[at] - search->viscous * residual + kept;
    }
    images_fill(&fluid->images[PRESSURE], d, NULL, NEAREST_GHOSTS, cells);
}

static void push_along_direction(const Fluid *fluid, Tile *tile) {
    const double *d = fluid->direction;
    for (int a = 0; a < fluid->grid.dim; a++)
        FOR_EACH_CELL (&fluid->grid, tile->box, at)
            fluid->change.axis[a][at] = d[at] - d[at - fluid->grid.stride[a]];
}

static void fill_response(const Fluid *fluid, Tile *tile) {
    for (int a = 0; a < fluid->grid.dim; a++)
        images_fill(&fluid->images[a], fluid->change.axis[a], NULL, NEAREST_GHOSTS, tile->box);
}

static void weigh_response(const Fluid *fluid, Tile *tile) {
    const CellBox cells = tile_cells(fluid, tile);
    Tally tally = {0};
    FOR_EACH_CELL (&fluid->grid, cells, at)
        tally.sum += fluid->direction[at] * divergence(&fluid->grid, &fluid->change, at);
    tile->tally = tally;
}

static void move_along_direction(const Fluid *fluid, Tile *tile) {
    const Search *search = tile->context;
    const double distance = search->distance, rise = search->gain * distance;
    FOR_EACH_CELL (&fluid->grid, tile->box, at)
        fluid->pressure[at] += rise * fluid->direction[at];
    for (int a = 0; a < fluid->grid.dim; a++) {
        FOR_EACH_CELL (&fluid->grid, tile->box, at)
            fluid->velocity.axis[a][at] -= distance * fluid->change.axis[a][at];
        images_fill(&fluid->images[a], fluid->velocity.axis[a], &search->given[a], NEAREST_GHOSTS,
                    tile->box);
    }
}

void fluid_settle_pressure(Fluid *fluid, double gain, double viscous) {
    Search search = {.gain = gain, .viscous = viscous};
    for (int a = 0; a < fluid->grid.dim; a++)
        search.given[a] = sides_given(fluid->domain, a, fluid->history.time);
    double last_product = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        double slip = fluid_tally(fluid, find_slip, NULL).largest;
        if (slip <= SLIP_TOLERANCE * fluid->history.speed_sum / fluid->grid.dim)
            return;
        Tally residual = fluid_tally(fluid, weigh_residual, &search);
        if (!(slip > residual.largest && residual.sum < 0))
            return;
        search.kept = iteration > 0 ? residual.sum / last_product : 0;
        last_product = residual.sum;
        fluid_each_tile(fluid, turn_direction, &search);
        fluid_each_tile(fluid, push_along_direction, NULL);
        fluid_solve_viscosity(fluid, viscous);
        fluid_each_tile(fluid, fill_response, NULL);
        search.distance = residual.sum / fluid_tally(fluid, weigh_response, NULL).sum;
        fluid_each_tile(fluid, move_along_direction, &search);
        fluid_find_potential(fluid);
    }
}
