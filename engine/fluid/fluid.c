/* Setting a fluid up, and the simple things that can be asked of it. */
#include <cblas.h>

#include "base/error.h"
#include "fluid/fourier.h"
#include "fluid/internal.h"

static size_t field_count(int dim) {
    return 4 * (size_t)dim + 2;
}

/* The fields share one block, which can then have huge pages. Each starts at another place in a
 * page, or the same cell of all of them would compete for one set of the cache. */
static void place_fields(Fluid *fluid) {
    enum { PAGE = 4096 / sizeof(double), STAGGER = 9 * LINE_DOUBLES };
    const Grid *grid = &fluid->grid;
    const size_t pitch = (grid->length + PAGE - 1) / PAGE * PAGE + STAGGER;
    const size_t count = field_count(grid->dim);
    double *block = arena_take(&fluid->arena, pitch, count * sizeof *block);
    if (!block)
        return;
    arena_prefer_huge_pages(block, pitch * count * sizeof *block);
    double *field = block + grid->lead;
    for (int a = 0; a < grid->dim; a++, field += 4 * pitch) {
        fluid->velocity.axis[a] = field;
        fluid->previous.axis[a] = field + pitch;
        fluid->advection.axis[a] = field + 2 * pitch;
        fluid->change.axis[a] = field + 3 * pitch;
    }
    fluid->pressure = field;
    fluid->potential = field + pitch;
}

static void allocate(Fluid *fluid, Compute compute) {
    const Grid *grid = &fluid->grid;
    Arena *arena = &fluid->arena;
    place_fields(fluid);
    for (int quantity = 0; quantity < QUANTITIES; quantity++) {
        if (quantity >= grid->dim && quantity != PRESSURE)
            continue;
        fluid->images[quantity] = images_describe(fluid->domain, grid, quantity, arena);
        fluid->solvers[quantity] = helmholtz_create(&fluid->images[quantity], compute, arena);
    }
    fluid->direction = grid_field(grid, arena);
    fluid_cut_tiles(fluid);
}

static void make_solenoidal(Fluid *fluid) {
    fluid_refresh_images(fluid);
    fluid_find_potential(fluid);
    fluid_project(fluid, 0, 0);
}

Fluid *fluid_create(const Domain *domain, double density, double viscosity, Compute compute,
                    IpdError *error) {
    Arena arena = {0};
    Fluid *fluid = ARENA_ARRAY(&arena, Fluid, 1);
    if (fluid) {
        *fluid = (Fluid){.arena = arena,
                         .domain = domain,
                         .grid = grid_describe(domain),
                         .density = density,
                         .viscosity = viscosity,
                         .threads = compute.threads,
                         .stencils = ISA_CHOOSE(compute.isa, &stencils)};
        allocate(fluid, compute);
    }
    if (!fluid || fluid->arena.failed) {
        fluid_destroy(fluid);
        error_set(error, IPD_NO_MEMORY,
                  "The grid needs %.0f MB, which this machine cannot give. Use fewer cells.",
                  fluid_memory(domain) / 1e6);
        return NULL;
    }
    /* Our own threads call BLAS. Its threads would change the bits with their number. */
    openblas_set_num_threads(1);
    Given pressure = sides_given(domain, PRESSURE, 0);
    fluid_raise_pressure(fluid, &pressure);
    make_solenoidal(fluid);
    return fluid;
}

void fluid_destroy(Fluid *fluid) {
    if (fluid)
        arena_free(&fluid->arena);
}

void fluid_start_from(Fluid *fluid, FluidFlow *flow) {
    const Grid *grid = &fluid->grid;
    for (int a = 0; a < grid->dim; a++) {
        const CellBox box = images_interior(&fluid->images[a]);
        for (int k = box.low[2]; k < box.high[2]; k++) {
            for (int j = box.low[1]; j < box.high[1]; j++) {
                for (int i = box.low[0]; i < box.high[0]; i++) {
                    double at[3] = {i, j, k};
                    for (int b = 0; b < 3; b++)
                        at[b] = grid->origin[b] + (at[b] + (b == a ? 0 : 0.5)) * grid->spacing;
                    fluid->velocity.axis[a][grid_index(grid, i, j, k)] = flow(a, at);
                }
            }
        }
    }
    make_solenoidal(fluid);
}

double fluid_memory(const Domain *domain) {
    const Grid grid = grid_describe(domain);
    double bytes = (double)field_count(grid.dim) * (double)grid.length * sizeof(double);
    for (int a = 0; a < grid.dim; a++)
        if (a < grid.dim - 1 || grid.periodic[a])
            bytes += (grid.dim + 1) * fourier_dense_memory(grid.cells[a]);
    return bytes;
}

const Grid *fluid_grid(const Fluid *fluid) {
    return &fluid->grid;
}

const Faces *fluid_velocity(const Fluid *fluid) {
    return &fluid->velocity;
}

const Faces *fluid_previous_velocity(const Fluid *fluid) {
    return &fluid->previous;
}

FluidPulse fluid_pulse(const Fluid *fluid) {
    return (FluidPulse){fluid->history.speed_sum};
}

void fluid_fold(const Fluid *fluid, FluidForce *force) {
    const CellBox spread = force->extent;
    for (int a = 0; a < fluid->grid.dim; a++)
        if (spread.low[a] >= spread.high[a])
            return;
    for (int a = 0; a < fluid->grid.dim; a++) {
        CellBox folded = images_fold(&fluid->images[a], force->faces.axis[a], spread);
        force->extent = cell_box_union(force->extent, folded);
    }
}

void fluid_fill_images(const Fluid *fluid, const Faces *field) {
    for (size_t t = 0; t < fluid->tile_count; t++)
        for (int a = 0; a < fluid->grid.dim; a++)
            images_fill(&fluid->images[a], field->axis[a], NULL, ALL_GHOSTS, fluid->tiles[t].box);
}

const char *fluid_blas_kernel(void) {
    return openblas_get_corename();
}
