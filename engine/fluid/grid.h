/* The staggered grid, and how its fields lie in memory.
 *
 * Every field has the same layout, with x varying fastest and at least GHOSTS layers beyond each
 * side. A field is a pointer to its cell (0, 0, 0), so ghosts have negative indices. Component a
 * of a face field sits on the lower a-face of its cell, and so has cells[a] + 1 layers along a. */
#ifndef IPD_FLUID_GRID_H
#define IPD_FLUID_GRID_H

#include <stdbool.h>
#include <stddef.h>

#include "base/arena.h"
#include "spec/spec.h"

/* Indices from -GHOSTS to cells + GHOSTS, both included, exist along every axis up to dim. */
enum { GHOSTS = 3 };
enum { LINE_DOUBLES = CACHE_LINE / sizeof(double) };

typedef struct {
    int dim;
    int cells[3]; /* 1 along z in 2D, where z has no ghosts */
    bool periodic[3];
    double spacing, origin[3];
    ptrdiff_t stride[3]; /* stride[0] is 1 */
    size_t length;       /* the doubles that a field takes, ghosts and padding included */
    size_t lead;         /* those of them that come before cell (0, 0, 0) */
} Grid;

typedef struct {
    double *axis[3];
} Faces;

/* The indices from low up to, but not including, high. From 0 to 1 along z in 2D. */
typedef struct {
    int low[3], high[3];
} CellBox;

static inline CellBox cell_box_union(CellBox a, CellBox b) {
    for (int i = 0; i < 3; i++) {
        a.low[i] = b.low[i] < a.low[i] ? b.low[i] : a.low[i];
        a.high[i] = b.high[i] > a.high[i] ? b.high[i] : a.high[i];
    }
    return a;
}

static inline CellBox cell_box_overlap(CellBox a, CellBox b) {
    for (int i = 0; i < 3; i++) {
        a.low[i] = b.low[i] > a.low[i] ? b.low[i] : a.low[i];
        a.high[i] = b.high[i] < a.high[i] ? b.high[i] : a.high[i];
    }
    return a;
}

/* The box, moved and cut down to one index along an axis. */
static inline CellBox cell_box_layer(CellBox box, int axis, int index) {
    box.low[axis] = index;
    box.high[axis] = index + 1;
    return box;
}

/* How many parts of at most `size` it takes to hold `count`. */
static inline int parts_of(int count, int size) {
    return (count + size - 1) / size;
}

/* One of `parts` nearly equal slices across an axis. */
static inline CellBox cell_box_part(CellBox box, int axis, int part, int parts) {
    const long long low = box.low[axis], length = box.high[axis] - low;
    box.low[axis] = (int)(low + length * part / parts);
    box.high[axis] = (int)(low + length * (part + 1) / parts);
    return box;
}

Grid grid_describe(const Domain *domain);

/* A field of zeros, or NULL. */
double *grid_field(const Grid *grid, Arena *arena);
Faces grid_faces(const Grid *grid, Arena *arena);

/* A count of doubles, rounded up to fill cache lines. */
static inline ptrdiff_t whole_lines(ptrdiff_t count) {
    return (count + LINE_DOUBLES - 1) / LINE_DOUBLES * LINE_DOUBLES;
}

static inline ptrdiff_t grid_index(const Grid *grid, int i, int j, int k) {
    return i + j * grid->stride[1] + k * grid->stride[2];
}

/* Runs the statement that follows with `at` as the index of each cell of a box. */
#define FOR_EACH_CELL(grid, box, at)                                                               \
    for (int at##_k = (box).low[2]; at##_k < (box).high[2]; at##_k++)                              \
        for (int at##_j = (box).low[1]; at##_j < (box).high[1]; at##_j++)                          \
            for (ptrdiff_t at = grid_index(grid, (box).low[0], at##_j, at##_k),                    \
                           at##_end = grid_index(grid, (box).high[0], at##_j, at##_k);             \
                 (at) < at##_end; (at)++)

#endif
