/* An element's nodes lie on a grid of splits + 1 sites along each axis. A product of lines fills
 * the grid. A simplex fills the part i >= j >= k, and is cut as in Freudenthal's triangulation: a
 * piece is a path across one cell of the grid, with one step along each axis. */
#include "geometry/refine.h"

/* The orders in which a path may take the axes. The first dim! suit a lower dimension. */
static const uint8_t PATHS[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

typedef struct {
    int at[3];
} Site;

typedef struct {
    Refinement *refinement;
    const Element *element;
    const int32_t *nodes;
    uint8_t order[4]; /* of a simplex's corners along the grid */
} Splitter;

Refinement *refinement_create(const BodyFile *file, int splits) {
    Arena *arena = &file->builder->scratch;
    Refinement *refinement = ARENA_ARRAY(arena, Refinement, 1);
    int32_t *grid = ARENA_ARRAY(arena, int32_t, (size_t)pow(splits + 1, file->builder->dim));
    if (!refinement || !grid)
        return NULL;
    *refinement = (Refinement){.file = file, .splits = splits, .grid = grid};
    return refinement;
}

static Vec file_node(const Splitter *splitter, int index) {
    return splitter->refinement->file->places.items[splitter->nodes[index]];
}

/* The pieces of a tetrahedron have a new edge, from the middle of edge 02 to that of edge 13. They
 * are roundest when it is the shortest of the three that it could be. */
static void order_corners(Splitter *splitter) {
    static const uint8_t ORDERS[3][4] = {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 1, 3, 2}};
    double shortest = INFINITY;
    memcpy(splitter->order, ORDERS[0], sizeof splitter->order);
    for (int i = 0; i < 3 && splitter->element->kind == &TETRAHEDRON; i++) {
        const uint8_t *order = ORDERS[i];
        double length =
            vec_distance(vec_add(file_node(splitter, order[0]), file_node(splitter, order[2])),
                         vec_add(file_node(splitter, order[1]), file_node(splitter, order[3])));
        if (length < shortest * (1 - TOLERANCE)) {
            shortest = length;
            memcpy(splitter->order, order, sizeof splitter->order);
        }
    }
}

/* The weights of the corners at a site. In every kind of element they add up to splits^3. Returns
 * false for a site outside the element. */
static bool weigh_corners(const Splitter *splitter, Site site, int64_t *weights) {
    const ElementKind *kind = splitter->element->kind;
    int64_t n = splitter->refinement->splits;
    for (int c = 0; c < kind->corner_count; c++) {
        if (kind->simplex) {
            int64_t weight = (c == 0 ? n : site.at[c - 1]) - (c == 3 ? 0 : site.at[c]);
            if (weight < 0)
                return false;
            weights[splitter->order[c]] = weight * n * n;
        } else {
            weights[c] = 1;
            for (int axis = 0; axis < 3; axis++)
                weights[c] *= CUBE_CORNERS[c][axis] ? site.at[axis] : n - site.at[axis];
        }
    }
    return true;
}

/* The linear map, plus the bulge of each edge of a second-order element times its shape function.
 */
static Vec position_at(const Splitter *splitter, const int64_t *weights) {
    const ElementKind *kind = splitter->element->kind;
    double total = pow(splitter->refinement->splits, 3);
    int heaviest = 0; /* the sum starts there, so that a corner keeps its coordinates exactly */
    for (int c = 1; c < kind->corner_count; c++)
        heaviest = weights[c] > weights[heaviest] ? c : heaviest;
    Vec start = file_node(splitter, heaviest), x = start;
    for (int c = 0; c < kind->corner_count; c++)
        x = vec_step(x, (double)weights[c] / total, vec_sub(file_node(splitter, c), start));
    for (int e = 0; e < kind->edge_count && splitter->element->curved; e++) {
        int from = kind->edges[e][0], to = kind->edges[e][1];
        double a = (double)weights[from] / total, b = (double)weights[to] / total;
        Vec bulge = vec_sub(file_node(splitter, kind->corner_count + e),
                            vec_between(file_node(splitter, from), file_node(splitter, to), 0.5));
        if (a > 0 && b > 0)
            x = vec_step(x, 4 * a * b / (kind->simplex ? 1 : a + b), bulge);
    }
    return x;
}

static int32_t node_at(const Splitter *splitter, Site site) {
    Refinement *refinement = splitter->refinement;
    Arena *arena = &refinement->file->builder->scratch;
    int64_t weights[MAX_CORNERS] = {0};
    if (!weigh_corners(splitter, site, weights))
        return NOT_LISTED;
    Key key = {0};
    for (int c = 0; c < splitter->element->kind->corner_count; c++)
        key = key_add(key, (uint64_t)splitter->nodes[c], (uint64_t)weights[c]);
    if (!splitter->element->is_cell)
        return catalog_find(&refinement->numbers, key);
    int32_t *number = catalog_entry(&refinement->numbers, arena, key);
    if (number && *number == NOT_LISTED &&
        LIST_ADD(arena, &refinement->nodes, (Node){.position = position_at(splitter, weights)}))
        *number = (int32_t)refinement->nodes.count - 1;
    return number ? *number : NOT_LISTED;
}

static int32_t *grid_at(const Refinement *refinement, Site site) {
    size_t side = (size_t)refinement->splits + 1;
    return &refinement->grid[((size_t)site.at[2] * side + (size_t)site.at[1]) * side +
                             (size_t)site.at[0]];
}

/* The piece that starts at a site and follows a path. False if it is not within the element. */
static bool make_piece(const Refinement *refinement, Site start, const uint8_t *path,
                       Piece *piece) {
    Site site = start;
    for (int c = 0; c < piece->kind->corner_count; c++) {
        if (!piece->kind->simplex)
            for (int axis = 0; axis < 3; axis++)
                site.at[axis] = start.at[axis] + CUBE_CORNERS[c][axis];
        else if (c > 0)
            site.at[path[c - 1]]++;
        piece->nodes[c] = *grid_at(refinement, site);
        if (piece->nodes[c] == NOT_LISTED)
            return false;
        piece->corners[c] = refinement->nodes.items[piece->nodes[c]].position;
    }
    return true;
}

/* Steps through a grid of `side` sites along each of `dim` axes. False after the last. */
static bool next_site(Site *site, int dim, int side) {
    for (int axis = 0; axis < dim; axis++) {
        if (++site->at[axis] < side)
            return true;
        site->at[axis] = 0;
    }
    return false;
}

void refine(Refinement *refinement, const Element *element, const int32_t *nodes,
            PieceVisitor *visit, void *context) {
    const ElementKind *kind = element->kind;
    Splitter splitter = {.refinement = refinement, .element = element, .nodes = nodes};
    order_corners(&splitter);
    Site site = {0};
    do
        *grid_at(refinement, site) = node_at(&splitter, site);
    while (next_site(&site, kind->dim, refinement->splits + 1));

    Piece piece = {.kind = kind};
    do
        for (int path = 0; path < kind->per_node; path++)
            if (make_piece(refinement, site, PATHS[path], &piece))
                visit(context, &piece);
    while (next_site(&site, kind->dim, refinement->splits));
}
