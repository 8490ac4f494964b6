/* VTK XML files, with their arrays appended raw and compressed. */
#ifndef IPD_OUTPUT_VTK_H
#define IPD_OUTPUT_VTK_H

#include "output/vtk_array.h"

typedef struct {
    double time;
    int cells[3]; /* 0 along z in 2D */
    double origin[3], spacing;
} VtkGrid;

/* Both need a file that can seek. A failure shows in ferror(file). */

/* A .vti of cell data, with up to three components. Each block, and so each call of a fill, is of
 * whole rows along x. */
void vtk_write_grid(VtkWriter *writer, FILE *file, const VtkGrid *grid, const VtkArray *arrays,
                    size_t array_count);

/* A .vtp with a vertex for each point. The first array holds the positions. */
void vtk_write_points(VtkWriter *writer, FILE *file, double time, size_t points,
                      const VtkArray *arrays, size_t array_count);

#endif
