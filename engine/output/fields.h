/* What a frame shows of a simulation: the flow on its grid, and the points of its bodies. */
#ifndef IPD_OUTPUT_FIELDS_H
#define IPD_OUTPUT_FIELDS_H

#include <stdio.h>

#include "simulation/simulation.h"

/* Returns false without memory. A failed write shows in ferror(file). */
typedef bool FieldWriter(FILE *file, Simulation *sim, const IpdSpec *job, int threads);

FieldWriter fields_write_grid, fields_write_points;

#endif
