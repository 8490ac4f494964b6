/* Setting a fluid up, and sharing its grid among threads. */
#include <cblas.h>

#include "base/error.h"
#include "fluid/internal.h"

/* The most rows and planes in a tile, by dimension. Advection does some work twice where tiles
 * meet, so they are as large as still leaves every core of a large machine a few. */
static const int TILE_SIZE[4][3] = {[2] = {0, 16, 1}, [3] = {0, 16, 8}};

static void cut_tiles(Fluid *fluid) {
    const Grid *grid = &fluid->grid;
    const int *size = TILE_SIZE[grid->dim];
    const CellBox cells = images_interior(&fluid->images[PRESSURE]);
    const int rows = parts_of(grid->cells[1], size[1]), planes = parts_of(grid->cells[2], size[2]);
    fluid->tile_count = (size_t)rows * (size_t)planes;
    fluid->tiles = ARENA_ARRAY(&fluid->arena, Tile, fluid->tile_count);
    for (int t = 0; fluid->tiles && t < rows * planes; t++) {
        CellBox box = cell_box_part(cell_box_part(cells, 1, t % rows, rows), 2, t / rows, planes);
        for (int a = 0; a < grid->dim; a++)
            if (box.high[a] == grid->cells[a])
                box.high[a] = line_end(&fluid->images[a].axes[a].line);
        fluid->tiles[t].box = box;
    }
    fluid->scratch_each = momentum_scratch(grid, size[1] + 1);
    fluid->scratch =
        ARENA_ARRAY(&fluid->arena, double, fluid->scratch_each *(size_t)fluid->threads);
}

typedef struct {
    Fluid *fluid;
    TileTask *task;
    const void *context;
} TileLoop;

static void run_tiles(void *context, size_t begin, size_t end, int thread) {
    const TileLoop *loop = context;
    for (size_t t = begin; t < end; t++)
        loop->task(loop->fluid, &loop->fluid->tiles[t], loop->context, thread);
}

void fluid_each_tile(Fluid *fluid, TileTask *task, const void *context) {
    parallel_for(fluid->threads, fluid->tile_count, run_tiles, &(TileLoop){fluid, task, context});
}

static void allocate(Fluid *fluid, Compute compute) {
    const Grid *grid = &fluid->grid;
    Arena *arena = &fluid->arena;
    fluid->velocity = grid_faces(grid, arena);
    fluid->previous = grid_faces(grid, arena);
    fluid->advection = grid_faces(grid, arena);
    fluid->change = grid_faces(grid, arena);
    fluid->pressure = grid_field(grid, arena);
    fluid->potential = grid_field(grid, arena);
    for (int quantity = 0; quantity < QUANTITIES; quantity++) {
        if (quantity >= grid->dim && quantity != PRESSURE)
            continue;
        fluid->images[quantity] = images_describe(fluid->domain, grid, quantity, arena);
        fluid->solvers[quantity] = helmholtz_create(&fluid->images[quantity], compute, arena);
    }
    cut_tiles(fluid);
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
    fluid_refresh_images(fluid);
    fluid_project(fluid, 0, 0);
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
                    for (int b = 0; b < grid->dim; b++)
                        at[b] = grid->origin[b] + (at[b] + (b == a ? 0 : 0.5)) * grid->spacing;
                    fluid->velocity.axis[a][grid_index(grid, i, j, k)] = flow(a, at);
                }
            }
        }
    }
    fluid_refresh_images(fluid);
    fluid_project(fluid, 0, 0);
}

double fluid_memory(const Domain *domain) {
    const Grid grid = grid_describe(domain);
    return (4.0 * grid.dim + 2) * (double)grid.length * sizeof(double);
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
            images_fill(&fluid->images[a], field->axis[a], NULL, fluid->tiles[t].box);
}

const char *fluid_blas_kernel(void) {
    return openblas_get_corename();
}
