/* Points off any lattice, each with a spacing of its own: those of a mesh or a point cloud. */
#ifndef IPD_GEOMETRY_SCATTER_H
#define IPD_GEOMETRY_SCATTER_H

#include "geometry/builder.h"

typedef struct {
    Vec position;
    Vec inward; /* a tiny step into the body, which tells the two lips of a slit apart */
    double volume, spacing;
    int32_t point; /* its place in the cloud, which scatter_build fills in */
} Node;

/* Makes the nodes the cloud's points, and bonds them. No bond crosses the builder's figure. */
bool scatter_build(Builder *builder, Node *nodes, size_t count);

#endif
