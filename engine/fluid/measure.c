/* Reading the flow: totals, probes and rows for frames. */
#include <math.h>

#include "fluid/internal.h"

static void total_tile(const Fluid *fluid, Tile *tile) {
    tile->totals = fluid->stencils->total(&fluid->grid, &fluid->velocity, tile_cells(fluid, tile));
}

FluidMeasures fluid_measure(Fluid *fluid) {
    const Grid *grid = &fluid->grid;
    fluid_each_tile(fluid, total_tile, NULL);
    FlowTotals totals = {0};
    for (size_t t = 0; t < fluid->tile_count; t++)
        flow_totals_add(&totals, fluid->tiles[t].totals);
    FluidMeasures measures = {
        .kinetic_energy = fluid->density / 2 * totals.squares * pow(grid->spacing, grid->dim),
        .max_speed = sqrt(totals.speed_squared),
        .max_divergence = totals.divergence / grid->spacing,
    };
    for (int a = grid->dim - 1; a >= 0; a--) {
        ptrdiff_t index = totals.fastest_cell / grid->stride[a];
        totals.fastest_cell %= grid->stride[a];
        measures.fastest_at[a] = grid->origin[a] + ((double)index + 0.5) * grid->spacing;
    }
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
