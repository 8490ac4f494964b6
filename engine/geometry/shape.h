/* What can be told of a shape from the spec alone. */
#ifndef IPD_GEOMETRY_SHAPE_H
#define IPD_GEOMETRY_SHAPE_H

#include "spec/spec.h"

/* The box around a shape; that of a difference is its first part's. Returns false if it depends on
 * a file, and then cloud_create checks that the body lies in the domain. */
bool shape_bounds(const Shape *shape, int dim, double min[3], double max[3]);

#endif
