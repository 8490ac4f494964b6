/* Reading the flow: totals, probes and rows for frames. */
#include <math.h>

#include "fluid/internal.h"

/* In a tile, the energy is a sum of squares, the speed is squared and the divergence is D . u. */
static void measure_row(const Fluid *fluid, int j, int k, FluidMeasures *found) {
    const Grid *grid = &fluid->grid;
    const ptrdiff_t row = grid_index(grid, 0, j, k);
    double energy = 0, max_divergence = found->max_divergence;
    for (int i = 0; i < grid->cells[0]; i++) {
        double squares = 0, speed = 0, divergence = 0;
        for (int a = 0; a < grid->dim; a++) {
            const double *u = fluid->velocity.axis[a] + row + i;
            double lower = u[0], upper = u[grid->stride[a]];
            squares += lower * lower + upper * upper;
            speed += (lower + upper) * (lower + upper) / 4;
            divergence += upper - lower;
        }
        energy += squares / 2;
        if (fabs(divergence) > max_divergence)
            max_divergence = fabs(divergence);
        if (speed > found->max_speed)
            *found = (FluidMeasures){found->kinetic_energy, speed, 0, {i, j, k}};
    }
    found->kinetic_energy += energy;
    found->max_divergence = max_divergence;
}

static void measure_tile(Fluid *fluid, Tile *tile, const void *context __attribute__((unused)),
                         int thread __attribute__((unused))) {
    const CellBox box = cell_box_overlap(tile->box, images_interior(&fluid->images[PRESSURE]));
    FluidMeasures found = {0};
    for (int k = box.low[2]; k < box.high[2]; k++)
        for (int j = box.low[1]; j < box.high[1]; j++)
            measure_row(fluid, j, k, &found);
    tile->measures = found;
}

FluidMeasures fluid_measure(Fluid *fluid) {
    const Grid *grid = &fluid->grid;
    fluid_each_tile(fluid, measure_tile, NULL);
    const FluidMeasures *fastest = &fluid->tiles[0].measures;
    double squares = 0, divergence = 0;
    for (const Tile *tile = fluid->tiles; tile < fluid->tiles + fluid->tile_count; tile++) {
        squares += tile->measures.kinetic_energy;
        divergence = fmax(divergence, tile->measures.max_divergence);
        if (tile->measures.max_speed > fastest->max_speed)
            fastest = &tile->measures;
    }
    FluidMeasures measures = {
        .kinetic_energy = fluid->density / 2 * squares * pow(grid->spacing, grid->dim),
        .max_speed = sqrt(fastest->max_speed),
        .max_divergence = divergence / grid->spacing,
    };
    for (int a = 0; a < grid->dim; a++)
        measures.fastest_at[a] = grid->origin[a] + (fastest->fastest_at[a] + 0.5) * grid->spacing;
    return measures;
}

static double interpolate(const Images *images, const double *field, const double at[3]) {
    const Grid *grid = images->grid;
    double fraction[3] = {0}, sum = 0;
    for (int a = 0; a < grid->dim; a++) {
        double x = fmin(fmax((at[a] - grid->origin[a]) / grid->spacing, 0), grid->cells[a]);
        x -= line_position(&images->axes[a].line, 0);
        fraction[a] = x - floor(x);
        field += (ptrdiff_t)floor(x) * grid->stride[a];
    }
    for (int corner = 0; corner < 1 << grid->dim; corner++) {
        const int step[3] = {corner & 1, corner >> 1 & 1, corner >> 2};
        double weight = 1;
        for (int a = 0; a < 3; a++)
            weight *= step[a] ? fraction[a] : 1 - fraction[a];
        sum += weight * field[grid_index(grid, step[0], step[1], step[2])];
    }
    return sum;
}

void fluid_probe(const Fluid *fluid, const double at[3], double velocity[3], double *pressure) {
    for (int a = 0; a < 3; a++)
        velocity[a] =
            a < fluid->grid.dim ? interpolate(&fluid->images[a], fluid->velocity.axis[a], at) : 0;
    *pressure = interpolate(&fluid->images[PRESSURE], fluid->pressure, at);
}

void fluid_sample_row(const Fluid *fluid, int j, int k, float *velocity, float *pressure) {
    const Grid *grid = &fluid->grid;
    const ptrdiff_t row = grid_index(grid, 0, j, k);
    for (ptrdiff_t i = 0; i < grid->cells[0]; i++) {
        velocity[3 * i + 2] = 0;
        for (int a = 0; a < grid->dim; a++) {
            const double *u = fluid->velocity.axis[a] + row + i;
            velocity[3 * i + a] = (float)((u[0] + u[grid->stride[a]]) / 2);
        }
        pressure[i] = (float)fluid->pressure[row + i];
    }
}
