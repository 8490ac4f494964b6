/* A study's `vary`: an object from dotted paths to lists of values, none of them empty.
 *
 * Combinations are numbered from 0 like the readings of an odometer, with the last path turning
 * fastest. */
#ifndef IPD_STUDIES_VARY_H
#define IPD_STUDIES_VARY_H

#include "util/buffer.h"

enum { MAX_COMBINATIONS = 1000 };

/* A real, since a request may ask for more than any integer holds. */
double vary_count(const json_t *vary);

/* Which item of a path's list a combination takes. */
size_t vary_index(const json_t *vary, size_t combination, const char *path);

/* A new object from each path to its value. */
json_t *vary_values(const json_t *vary, size_t combination);

/* Adds "domain.cells=32, fluid.viscosity=0.1", with long values cut short. */
void values_describe(const json_t *values, Buffer *out);

#endif
