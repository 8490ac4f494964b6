/* A vector or a tensor at each of many points, stored by component.
 *
 * Points come in whole blocks, the width of the widest instruction set, so no loop has a tail. Each
 * array is zeroed and has a block to spare at both ends, for loads that start beside a point. */
#ifndef IPD_BASE_VECTORS_H
#define IPD_BASE_VECTORS_H

#include "base/arena.h"
#include "base/state.h"

enum { BLOCK = 8 };

typedef struct {
    double *axis[3];
} Vectors;

typedef struct {
    Vectors row[3];
} Tensors;

/* The points from `first` up to `end`: whole blocks. */
typedef struct {
    size_t first, end;
} Span;

static inline size_t whole_blocks(size_t count) {
    return (count + BLOCK - 1) / BLOCK * BLOCK;
}

/* These fail as their arena does. */
double *scalars_create(Arena *arena, size_t count);
Vectors vectors_create(Arena *arena, int dim, size_t count);
Tensors tensors_create(Arena *arena, int dim, size_t count);

/* The same storage, with point `first` as point 0. */
Vectors vectors_from(const Vectors *vectors, size_t first);

void vectors_visit(const Vectors *vectors, size_t count, const char *name,
                   const StateVisitor *visitor);

#endif
