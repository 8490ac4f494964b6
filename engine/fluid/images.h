/* The ghosts of one quantity, as images of its unknowns.
 *
 * Ghosts are pushed, not pulled: whoever has just written a box of unknowns writes their images
 * too. So filling ghosts is shared among the threads, and needs no barrier of its own.
 *
 * What a side gives is itself continued by images, as if the other sides were at rest. Corners so
 * come out the same in any order of the axes, and a moving lid drives nothing through a wall. */
#ifndef IPD_FLUID_IMAGES_H
#define IPD_FLUID_IMAGES_H

#include "fluid/grid.h"
#include "fluid/sides.h"

typedef struct {
    Line line;
    int count;
    Image images[2 * GHOSTS + 2]; /* of every index that is not an unknown, the nearest first */
    const double *shapes[2];      /* by InflowProfile, then by index; each has a mean of 1 */
} AxisImages;

typedef struct {
    const Grid *grid;
    AxisImages axes[3];
    InflowProfile profiles[3][2]; /* of the sides */
} Images;

Images images_describe(const Domain *domain, const Grid *grid, int quantity, Arena *arena);

/* The unknowns. */
CellBox images_interior(const Images *images);

/* L and D reach only the nearest layer beyond the unknowns. */
typedef enum { NEAREST_GHOSTS, ALL_GHOSTS } Depth;

/* Writes the images of the unknowns in `box`, which must span x. NULL gives zeros. */
void images_fill(const Images *images, double *field, const Given *given, Depth depth, CellBox box);

/* Adds `factor` times what the given values contribute to L, at the unknowns in `box`. */
void images_add_given(const Images *images, double *field, const Given *given, double factor,
                      CellBox box);

/* Moves what lies on ghosts within `extent` to their sources, and returns a box that holds both. */
CellBox images_fold(const Images *images, double *field, CellBox extent);

#endif
