/* Whether lists of vertices make a polygon or a crack. */
#ifndef IPD_SPEC_OUTLINE_CHECK_H
#define IPD_SPEC_OUTLINE_CHECK_H

#include "spec/node.h"

/* Each ring must have an area, no edges may cross, and the holes must lie side by side within the
 * outline. Either orientation will do, and so will a last vertex that repeats the first. */
void polygon_check(const Node *node, const Shape *polygon);

/* A polyline with a length in 2D; a flat polygon in 3D. */
void crack_check(const Node *vertices, const Outline *crack);

#endif
