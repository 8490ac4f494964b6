/* Checks that an STL file's facets enclose a volume: every edge must lie between two of them.
 *
 * The format repeats each corner, and tools round the copies differently along a seam. So corners
 * that all but coincide are first made one. */
#include "base/forest.h"
#include "geometry/catalog.h"
#include "geometry/file.h"

/* As a part of the largest coordinate: a few steps of single precision. */
static const double WELD = 1e-6;

typedef struct {
    LIST_OF(Vec) places; /* those that differ at all */
    int32_t *leader;     /* of each: 1 + the one that stands for it, or 0 while there is none */
    int32_t current;
} Welder;

static void join_if_near(TreeSearch *search, int32_t item) {
    Welder *welder = search->context;
    if (!welder->leader[item] &&
        vec_distance(welder->places.items[item], search->box.min) <= search->reach)
        welder->leader[item] = welder->current + 1;
}

static bool list_distinct(const BodyFile *file, Arena *arena, Welder *welder, int32_t *vertex) {
    Catalog seen = {0};
    for (size_t i = 0; i < file->places.count; i++) {
        Vec x = file->places.items[i];
        int32_t *number = catalog_entry(&seen, arena, key_of_place(x));
        if (!number)
            return false;
        if (*number == NOT_LISTED) {
            *number = (int32_t)welder->places.count;
            if (!LIST_ADD(arena, &welder->places, x))
                return false;
        }
        vertex[i] = *number;
    }
    return true;
}

/* Gives each corner the number of its vertex, and moves it there. */
static bool weld(BodyFile *file, Arena *arena, int32_t *vertex) {
    Welder welder = {0};
    Tree tree;
    if (!list_distinct(file, arena, &welder, vertex) || !welder.places.items)
        return false;
    welder.leader = ARENA_ARRAY(arena, int32_t, welder.places.count);
    if (!welder.leader || !tree_of_places(&tree, arena, welder.places.count, welder.places.items))
        return false;
    double largest = greater(vec_norm(file->bounds.min), vec_norm(file->bounds.max));
    double reach = WELD * largest * file->builder->body->shape.scale;
    for (size_t i = 0; i < file->places.count; i++) {
        welder.current = vertex[i];
        if (!welder.leader[vertex[i]])
            tree_search(&tree,
                        &(TreeSearch){box_at(file->places.items[i]), reach, join_if_near, &welder});
        vertex[i] = welder.leader[vertex[i]] - 1;
        file->places.items[i] = welder.places.items[vertex[i]];
    }
    return true;
}

/* The corner that follows another around its facet. */
static size_t next_corner(size_t corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

static bool check_closed(const BodyFile *file, Arena *arena, const int32_t *vertex) {
    /* An edge's number is NOT_LISTED when it has been met an even number of times. */
    Catalog edges = {0};
    size_t open = 0, example = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < file->places.count; i++) {
            uint64_t from = (uint64_t)vertex[i], to = (uint64_t)vertex[next_corner(i)];
            int32_t *last = catalog_entry(&edges, arena, key_add(key_of(from), to, 1));
            if (!last)
                return false;
            if (pass == 0)
                *last = *last == NOT_LISTED && from != to ? (int32_t)i : NOT_LISTED;
            else if (*last == (int32_t)i && open++ == 0)
                example = i;
        }
    return open == 0 ||
           file_fault(file,
                      "is an open surface, so it has no inside to fill: %zu edges lack a second "
                      "facet, such as the one from %s to %s. Close its holes, so that it is "
                      "watertight. A sheet needs a thickness.",
                      open, place_text(file->places.items[example], 3).text,
                      place_text(file->places.items[next_corner(example)], 3).text);
}

/* Sorts the facets into shells, which share no vertex. Returns where each one's facets end, or NULL
 * if memory runs out. */
static size_t *sort_into_shells(BodyFile *file, Arena *arena, const int32_t *vertex,
                                size_t *shell_count) {
    const size_t corners = file->places.count;
    int32_t *roots = ARENA_ARRAY(arena, int32_t, corners);
    size_t *next = ARENA_ARRAY(arena, size_t, corners); /* by root: a size, and then a place */
    size_t *ends = ARENA_ARRAY(arena, size_t, corners / 3);
    Vec *sorted = ARENA_ARRAY(arena, Vec, corners);
    if (!roots || !next || !ends || !sorted)
        return NULL;
    for (size_t i = 0; i < corners; i++)
        roots[i] = (int32_t)i;
    for (size_t i = 0; i < corners; i++)
        forest_join(roots, vertex[i], vertex[next_corner(i)]);
    for (size_t i = 0; i < corners; i++)
        next[forest_root(roots, vertex[i])]++;
    for (size_t root = 0, start = 0; start < corners; root++) {
        size_t size = next[root];
        next[root] = start;
        start += size;
        if (size > 0)
            ends[(*shell_count)++] = start / 3;
    }
    for (size_t i = 0; i < corners; i++)
        sorted[next[forest_root(roots, vertex[i])]++] = file->places.items[i];
    memcpy(file->places.items, sorted, corners * sizeof *sorted);
    return ends;
}

static bool make_figure(BodyFile *file, Arena *arena, const int32_t *vertex) {
    Builder *builder = file->builder;
    size_t shells = 0, *ends = sort_into_shells(file, arena, vertex, &shells);
    Surface surface;
    if (!ends ||
        !surface_init(&surface, &builder->scratch, 3, file->places.items, file->places.count / 3))
        return false;
    builder->figure = figure_within(surface, builder->tolerance);
    return shells == 1 ||
           figure_split_into_shells(&builder->figure, &builder->scratch, ends, shells);
}

bool closure_build(BodyFile *file) {
    Arena arena = {0};
    int32_t *vertex = ARENA_ARRAY(&arena, int32_t, file->places.count);
    bool built = vertex && weld(file, &arena, vertex) && check_closed(file, &arena, vertex) &&
                 make_figure(file, &arena, vertex);
    file->builder->scratch.failed |= arena.failed;
    arena_free(&arena);
    return built;
}
