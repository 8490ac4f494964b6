/* Counting the pieces that a body is in. */
#ifndef IPD_SOLID_FRAGMENTS_H
#define IPD_SOLID_FRAGMENTS_H

#include "solid/bonds.h"

/* The sets of points, joined by unbroken bonds, that hold at least 1% of the body's volume. A
 * retired point stays in its set. `roots` and `volumes` are scratch, with room for each point. */
int64_t fragments_count(const Bonds *bonds, int32_t *roots, double *volumes);

#endif
