/* Sharing the grid among threads, in tiles that depend on the grid alone. */
#include <math.h>

#include "fluid/internal.h"

/* Advection does some work twice where tiles meet, so they are as large as still leaves a tile or
 * more for every core of a large machine. */
enum { TILE_ROWS = 16, TILE_PLANES = 8 };

void fluid_cut_tiles(Fluid *fluid) {
    const Grid *grid = &fluid->grid;
    const CellBox cells = images_interior(&fluid->images[PRESSURE]);
    const int rows = parts_of(grid->cells[1], TILE_ROWS),
              planes = parts_of(grid->cells[2], TILE_PLANES);
    fluid->tile_count = (size_t)rows * (size_t)planes;
    fluid->tiles = ARENA_ARRAY(&fluid->arena, Tile, fluid->tile_count);
    for (int t = 0; fluid->tiles && t < rows * planes; t++) {
        CellBox box = cell_box_part(cell_box_part(cells, 1, t % rows, rows), 2, t / rows, planes);
        for (int a = 0; a < grid->dim; a++)
            if (box.high[a] == grid->cells[a])
                box.high[a] = line_end(&fluid->images[a].axes[a].line);
        fluid->tiles[t].box = box;
    }
    fluid->scratch_each = momentum_scratch(grid, TILE_ROWS + 1) + THREAD_GAP / sizeof(double);
    fluid->scratch =
        arena_take(&fluid->arena, (size_t)fluid->threads, fluid->scratch_each * sizeof(double));
}

typedef struct {
    Fluid *fluid;
    TileTask *task;
    const void *context;
} TileLoop;

static void run_tiles(void *context, size_t begin, size_t end, int thread) {
    const TileLoop *loop = context;
    Fluid *fluid = loop->fluid;
    for (Tile *tile = fluid->tiles + begin; tile < fluid->tiles + end; tile++) {
        tile->context = loop->context;
        tile->scratch = fluid->scratch + (size_t)thread * fluid->scratch_each;
        loop->task(fluid, tile);
    }
}

void fluid_each_tile(Fluid *fluid, TileTask *task, const void *context) {
    parallel_for(fluid->threads, fluid->tile_count, run_tiles, &(TileLoop){fluid, task, context});
}

Tally fluid_tally(Fluid *fluid, TileTask *task, const void *context) {
    fluid_each_tile(fluid, task, context);
    Tally total = {0};
    for (const Tile *tile = fluid->tiles; tile < fluid->tiles + fluid->tile_count; tile++) {
        total.sum += tile->tally.sum;
        if (isnan(tile->tally.largest) || tile->tally.largest > total.largest)
            total.largest = tile->tally.largest;
    }
    return total;
}
