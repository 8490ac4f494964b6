/* Gives numbers to things that are met more than once: nodes, edges, faces and cells.
 *
 * A thing is known by a key: a weighted sum of the random 128-bit labels of its parts. So the order
 * of the parts does not matter, and two different things share a key with a chance of about 1e-30.
 */
#ifndef IPD_GEOMETRY_CATALOG_H
#define IPD_GEOMETRY_CATALOG_H

#include <stdint.h>

#include "base/arena.h"
#include "geometry/vector.h"

typedef struct {
    uint64_t low, high;
} Key;

/* A zeroed Catalog is empty. */
typedef struct {
    struct CatalogEntry *entries;
    size_t count, room;
} Catalog;

enum { NOT_LISTED = -1 };

/* Adds a part to a key, which starts from zero. */
Key key_add(Key key, uint64_t part, uint64_t weight);

static inline Key key_of(uint64_t part) {
    return key_add((Key){0}, part, 1);
}

/* The same only for places that are exactly equal. */
Key key_of_place(Vec x);

int32_t catalog_find(const Catalog *catalog, Key key);

/* The number kept for a key, to read or to set: NOT_LISTED at first. NULL if memory runs out. */
int32_t *catalog_entry(Catalog *catalog, Arena *arena, Key key);

#endif
