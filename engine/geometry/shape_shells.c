/* What several closed surfaces enclose together, as when an assembly is saved as one STL file.
 *
 * A shell that lies wholly within an odd number of others is a cavity, and any other is a solid. A
 * place belongs to the figure if more solids than cavities enclose it, so solids that overlap are
 * united. */
#include "geometry/figure.h"

typedef struct Shells {
    Surface *surfaces;
    int *signs; /* 1 for a solid, and -1 for a cavity */
    Tree tree;
    double tolerance;
} Shells;

/* A count over the shells around a place, or around one shell. */
typedef struct {
    const Shells *shells;
    const Surface *inner;
    int count;
} Census;

static bool box_holds(Box box, Vec x) {
    Box place = box_at(x);
    return box_gap_squared(&box, &place) == 0;
}

static void count_if_around_place(TreeSearch *search, int32_t shell) {
    Census *census = search->context;
    const Surface *surface = &census->shells->surfaces[shell];
    if (box_holds(surface->bounds, search->box.min) && surface_encloses(surface, search->box.min))
        census->count += census->shells->signs[shell];
}

/* It falls short near a facet that is buried in another solid. */
static double distance(const Figure *figure, Vec x, double reach) {
    Census census = {.shells = figure->shells};
    tree_search(&figure->shells->tree, &(TreeSearch){box_at(x), 0, count_if_around_place, &census});
    double nearest = surface_distance(&figure->surface, x, reach);
    return census.count > 0 ? -nearest : nearest;
}

static const FigureKind SHELLS_KIND = {.distance = distance, .crossings = enclosed_crossings};

/* The middles of the facets count too, since a strut may have all its corners buried. */
static bool lies_within(const Surface *inner, const Figure *outer) {
    for (const Vec *facet = inner->corners; facet < inner->corners + 3 * inner->count; facet += 3) {
        Vec middle = vec_scale(1.0 / 3, vec_add(vec_add(facet[0], facet[1]), facet[2]));
        if (!figure_contains(outer, middle) || !figure_contains(outer, facet[0]) ||
            !figure_contains(outer, facet[1]) || !figure_contains(outer, facet[2]))
            return false;
    }
    return true;
}

static void count_if_around_shell(TreeSearch *search, int32_t shell) {
    Census *census = search->context;
    const Surface *other = &census->shells->surfaces[shell];
    Figure outer = figure_within(*other, census->shells->tolerance);
    census->count += other != census->inner && lies_within(census->inner, &outer);
}

static Box shell_box(const void *surfaces, size_t shell) {
    return ((const Surface *)surfaces)[shell].bounds;
}

bool figure_split_into_shells(Figure *figure, Arena *arena, const size_t *ends, size_t count) {
    Shells *shells = ARENA_ARRAY(arena, Shells, 1);
    Surface *surfaces = ARENA_ARRAY(arena, Surface, count);
    int *signs = ARENA_ARRAY(arena, int, count);
    if (!shells || !surfaces || !signs)
        return false;
    *shells = (Shells){surfaces, signs, .tolerance = figure->tolerance};
    for (size_t s = 0, first = 0; s < count; first = ends[s++])
        if (!surface_init(&surfaces[s], arena, 3, figure->surface.corners + 3 * first,
                          ends[s] - first))
            return false;
    if (!tree_build(&shells->tree, arena, count, shell_box, surfaces))
        return false;
    for (size_t s = 0; s < count; s++) {
        Census census = {shells, &surfaces[s], 0};
        tree_search(&shells->tree, &(TreeSearch){box_at(surfaces[s].corners[0]), figure->tolerance,
                                                 count_if_around_shell, &census});
        signs[s] = census.count % 2 ? -1 : 1;
    }
    figure->kind = &SHELLS_KIND;
    figure->shells = shells;
    return true;
}
