/* An array of a VTK file: a count of blocks, their sizes, and the blocks, each a zlib stream.
 *
 * It is produced and compressed a few blocks at a time, so it need never be whole in memory. The
 * blocks do not depend on the thread count, and so neither does the file. */
#ifndef IPD_OUTPUT_VTK_ARRAY_H
#define IPD_OUTPUT_VTK_ARRAY_H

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

/* The compressors and their buffers, kept from file to file. */
typedef struct VtkWriter VtkWriter;

/* For grids of up to `width` cells along x. It lives in the arena. NULL without memory. */
VtkWriter *vtk_writer_create(Arena *arena, int width, int threads);

/* Writes at `start`, where the file must stand, and returns where the array ends. A block is a
 * whole number of `grain` tuples. */
off_t vtk_append_array(VtkWriter *writer, FILE *file, off_t start, const VtkArray *array,
                       size_t tuples, size_t grain);

#endif
