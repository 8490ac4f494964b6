#include "base/vectors.h"

/* The distance between components: an odd number of cache lines, so that they fall into different
 * sets of the cache. */
static size_t pitch(size_t count) {
    return ((whole_blocks(count) / BLOCK + 2) | 1) * BLOCK;
}

static Vectors carve(double *storage, int dim, size_t count, int row) {
    Vectors vectors = {0};
    for (int a = 0; a < dim && storage; a++)
        vectors.axis[a] = storage + BLOCK + (size_t)(row * dim + a) * pitch(count);
    return vectors;
}

double *scalars_create(Arena *arena, size_t count) {
    return vectors_create(arena, 1, count).axis[0];
}

Vectors vectors_create(Arena *arena, int dim, size_t count) {
    return carve(ARENA_ARRAY(arena, double, pitch(count) * dim), dim, count, 0);
}

Tensors tensors_create(Arena *arena, int dim, size_t count) {
    double *storage = ARENA_ARRAY(arena, double, pitch(count) * dim * dim);
    Tensors tensors = {0};
    for (int i = 0; i < dim; i++)
        tensors.row[i] = carve(storage, dim, count, i);
    return tensors;
}

Vectors vectors_from(const Vectors *vectors, size_t first) {
    Vectors view = {0};
    for (int a = 0; a < 3 && vectors->axis[a]; a++)
        view.axis[a] = vectors->axis[a] + first;
    return view;
}

void vectors_visit(const Vectors *vectors, size_t count, const char *name,
                   const StateVisitor *visitor) {
    for (int a = 0; a < 3 && vectors->axis[a]; a++)
        state_visit(visitor, name, vectors->axis[a], count * sizeof(double));
}
