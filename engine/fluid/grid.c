#include "fluid/grid.h"

Grid grid_describe(const Domain *domain) {
    Grid grid = {.dim = domain->dim, .spacing = domain->spacing};
    for (int a = 0; a < 3; a++) {
        grid.cells[a] = a < grid.dim ? domain->cells[a] : 1;
        grid.periodic[a] = a < grid.dim && domain->sides[a][0].type == SIDE_PERIODIC;
        grid.origin[a] = domain->origin[a];
    }
    /* Every row starts a cache line, so its lower ghosts lie at the end of the row before. */
    const ptrdiff_t margin = 2 * GHOSTS + 1, z_ghosts = grid.dim == 3 ? GHOSTS : 0;
    grid.stride[0] = 1;
    grid.stride[1] = whole_lines(grid.cells[0] + margin);
    grid.stride[2] = grid.stride[1] * (grid.cells[1] + margin);
    size_t planes = grid.dim == 3 ? (size_t)(grid.cells[2] + margin) : 1;
    /* A spare line at each end lets a vector run past the first and the last ghost. */
    grid.lead = (size_t)(LINE_DOUBLES + GHOSTS * grid.stride[1] + z_ghosts * grid.stride[2]);
    grid.length = planes * (size_t)grid.stride[2] + 2 * (size_t)LINE_DOUBLES;
    return grid;
}

double *grid_field(const Grid *grid, Arena *arena) {
    double *memory = ARENA_ARRAY(arena, double, grid->length);
    return memory ? memory + grid->lead : NULL;
}

Faces grid_faces(const Grid *grid, Arena *arena) {
    Faces faces = {0};
    for (int a = 0; a < grid->dim; a++)
        faces.axis[a] = grid_field(grid, arena);
    return faces;
}
