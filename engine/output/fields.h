/* What a frame shows of a simulation: the flow on its grid, and the points of its bodies. */
#ifndef IPD_OUTPUT_FIELDS_H
#define IPD_OUTPUT_FIELDS_H

#include <stdio.h>

#include "simulation/simulation.h"

/* The room that writing a frame takes. The points are held whole, and the grid by blocks. */
typedef struct Fields Fields;

/* It lives in the arena. NULL without memory. */
Fields *fields_create(Arena *arena, const IpdSpec *job, int threads);

/* A failure shows in ferror(file). */
void fields_write_grid(Fields *fields, Simulation *sim, FILE *file);
void fields_write_points(Fields *fields, Simulation *sim, FILE *file);

#endif
