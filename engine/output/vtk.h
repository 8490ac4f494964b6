/* VTK XML files, with their arrays appended raw and compressed.
 *
 * An array is produced and compressed a few blocks at a time, so it need never be whole in memory.
 * The blocks do not depend on the thread count, and so neither does the file. */
#ifndef IPD_OUTPUT_VTK_H
#define IPD_OUTPUT_VTK_H

#include <stdbool.h>
#include <stdio.h>

#include "base/arena.h"

enum { VTK_VALUE_BYTES = 4 }; /* of Float32 and of Int32 alike */

/* Writes `count` tuples, from `first` on. Several threads call it at once. */
typedef void VtkFill(const void *source, size_t first, size_t count, void *values, int thread);

typedef struct {
    const char *name;
    int components;
    bool integer;
    const void *source;
    VtkFill *fill; /* NULL if `source` is the array itself */
} VtkArray;

typedef struct {
    double time;
    int cells[3]; /* 0 along z in 2D */
    double origin[3], spacing;
} VtkGrid;

/* The compressors and their buffers, kept from file to file. */
typedef struct VtkWriter VtkWriter;

/* For grids of up to `width` cells along x. It lives in the arena. NULL without memory. */
VtkWriter *vtk_writer_create(Arena *arena, int width, int threads);

/* Both need a file that can seek. A failure shows in ferror(file). */

/* A .vti of cell data, with up to three components. Each block, and so each call of a fill, is of
 * whole rows along x. */
void vtk_write_grid(VtkWriter *writer, FILE *file, const VtkGrid *grid, const VtkArray *arrays,
                    size_t array_count);

/* A .vtp with a vertex for each point. The first array holds the positions. */
void vtk_write_points(VtkWriter *writer, FILE *file, double time, size_t points,
                      const VtkArray *arrays, size_t array_count);

#endif
