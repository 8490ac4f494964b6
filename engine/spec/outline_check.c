#include "spec/outline_check.h"

#include <math.h>
#include <stdlib.h>

#include "spec/caps.h"

/* Both are fractions of the outline's extent. Flatness allows for vertices typed with few digits.
 */
static const double THINNEST = 1e-9, FLATNESS = 1e-4;

typedef struct {
    double from[2], to[2], left, right;
    size_t ring, index;
} Edge;

/* A ring of vertices, seen along a coordinate axis. */
static Edge edge_of(const Outline *ring, size_t index, int along) {
    const double *from = ring->vertices[index], *to = ring->vertices[(index + 1) % ring->count];
    int u = (along + 1) % 3, v = (along + 2) % 3;
    return (Edge){.from = {from[u], from[v]},
                  .to = {to[u], to[v]},
                  .left = fmin(from[u], to[u]),
                  .right = fmax(from[u], to[u]),
                  .index = index};
}

static double extent_of(const Outline *outline) {
    double extent = 0;
    for (size_t i = 1; i < outline->count; i++)
        for (int a = 0; a < 3; a++)
            extent = fmax(extent, fabs(outline->vertices[i][a] - outline->vertices[0][a]));
    return extent;
}

/* The area, and the normal times that, as a sum over a fan of triangles. */
static double vector_area(const Outline *ring, double normal[3]) {
    const double *origin = ring->vertices[0];
    normal[0] = normal[1] = normal[2] = 0;
    for (size_t i = 1; i + 1 < ring->count; i++) {
        const double *p = ring->vertices[i], *q = ring->vertices[i + 1];
        for (int a = 0; a < 3; a++) {
            int u = (a + 1) % 3, v = (a + 2) % 3;
            normal[a] += ((p[u] - origin[u]) * (q[v] - origin[v]) -
                          (p[v] - origin[v]) * (q[u] - origin[u])) /
                         2;
        }
    }
    return hypot(hypot(normal[0], normal[1]), normal[2]);
}

static bool check_area(const Node *vertices, const Outline *ring) {
    double normal[3], extent = extent_of(ring);
    if (extent >= SMALLEST_NUMBER && vector_area(ring, normal) > THINNEST * extent * extent)
        return true;
    fault(vertices,
          "%s encloses no area. Give the corners in order round the polygon, and not all "
          "on one line.",
          shown(vertices->value).text);
    return false;
}

/* 1 if the point is to the left of the edge, -1 if to the right, 0 if on its line. */
static int side_of(const Edge *edge, const double at[2]) {
    double dx = edge->to[0] - edge->from[0], dy = edge->to[1] - edge->from[1];
    double cross = dx * (at[1] - edge->from[1]) - dy * (at[0] - edge->from[0]);
    return fabs(cross) <= THINNEST * (dx * dx + dy * dy) ? 0 : cross > 0 ? 1 : -1;
}

static bool edges_cross(const Edge *a, const Edge *b) {
    return side_of(a, b->from) * side_of(a, b->to) < 0 &&
           side_of(b, a->from) * side_of(b, a->to) < 0;
}

static int by_left_end(const void *first, const void *second) {
    const Edge *a = first, *b = second;
    if (a->left != b->left)
        return a->left < b->left ? -1 : 1;
    if (a->ring != b->ring)
        return a->ring < b->ring ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* Sweeps from left to right, so an edge meets only those that overlap it along that axis. */
static bool find_crossing(Edge *edges, size_t count, Edge pair[2]) {
    qsort(edges, count, sizeof *edges, by_left_end);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i + 1; j < count && edges[j].left <= edges[i].right; j++) {
            if (edges_cross(&edges[i], &edges[j])) {
                bool ordered = edges[i].ring != edges[j].ring ? edges[i].ring < edges[j].ring
                                                              : edges[i].index < edges[j].index;
                pair[!ordered] = edges[i];
                pair[ordered] = edges[j];
                return true;
            }
        }
    }
    return false;
}

static size_t vertex_count(const Shape *polygon) {
    size_t count = 0;
    for (size_t ring = 0; ring <= polygon->hole_count; ring++)
        count += polygon_ring(polygon, ring)->count;
    return count;
}

/* `holes` is NULL if there are none. */
static bool check_crossings(const Node *vertices, const Node *holes, const Shape *polygon,
                            int along) {
    Arena scratch = {0};
    Edge *edges = ARENA_ARRAY(&scratch, Edge, vertex_count(polygon)), pair[2];
    size_t count = 0;
    for (size_t ring = 0; ring <= polygon->hole_count && edges; ring++) {
        for (size_t i = 0; i < polygon_ring(polygon, ring)->count; i++) {
            edges[count] = edge_of(polygon_ring(polygon, ring), i, along);
            edges[count++].ring = ring;
        }
    }
    bool crossed = edges && find_crossing(edges, count, pair);
    vertices->reader->arena->failed |= scratch.failed;
    arena_free(&scratch);
    if (!crossed)
        return true;
    Node blamed = pair[1].ring && holes ? node_item(holes, pair[1].ring - 1) : *vertices;
    if (pair[0].ring == pair[1].ring)
        fault(&blamed,
              "%s crosses itself: the edge from vertex %zu crosses the edge from vertex "
              "%zu. Give the corners in order round the polygon.",
              shown(blamed.value).text, pair[0].index, pair[1].index);
    else
        fault(&blamed,
              "%s crosses %s. Keep holes inside the outline and apart, or use a "
              "\"difference\".",
              shown(blamed.value).text, pair[0].ring ? "another hole" : "the outline");
    return false;
}

/* By the parity of the edges that a ray along +x meets. */
static bool ring_holds(const Outline *ring, const double at[2]) {
    bool inside = false;
    for (size_t i = 0; i < ring->count; i++) {
        const double *p = ring->vertices[i], *q = ring->vertices[(i + 1) % ring->count];
        if ((p[1] > at[1]) != (q[1] > at[1]))
            inside ^= at[0] < p[0] + (q[0] - p[0]) * (at[1] - p[1]) / (q[1] - p[1]);
    }
    return inside;
}

/* A place just inside a ring, by the middle of its first edge that has a length. */
static void place_within(const Outline *ring, double at[2]) {
    const double inset = 1e-6;
    double normal[3];
    vector_area(ring, normal);
    for (size_t i = 0; i < ring->count; i++) {
        Edge edge = edge_of(ring, i, 2);
        double dx = edge.to[0] - edge.from[0], dy = edge.to[1] - edge.from[1];
        at[0] = edge.from[0] + dx / 2 - copysign(inset, normal[2]) * dy;
        at[1] = edge.from[1] + dy / 2 + copysign(inset, normal[2]) * dx;
        if (dx != 0 || dy != 0)
            return;
    }
}

/* No edges cross, so one place tells where the whole hole is. */
static void check_hole(const Node *node, const Shape *polygon, size_t hole) {
    double at[2] = {0};
    place_within(&polygon->holes[hole], at);
    if (!ring_holds(&polygon->outline, at))
        fault(node, "%s lies outside the polygon. A hole goes inside the outline.",
              shown(node->value).text);
    for (size_t other = 0; other < polygon->hole_count; other++) {
        if (other != hole && ring_holds(&polygon->holes[other], at)) {
            fault(node, "%s overlaps hole %zu. Keep holes apart.", shown(node->value).text, other);
            return;
        }
    }
}

void polygon_check(const Node *node, const Shape *polygon) {
    Node vertices = node_member(node, "vertices"), holes = node_member(node, "holes");
    if (vertex_count(polygon) > MAX_VERTICES) {
        fault(&holes, "%zu vertices are too many. The limit is %d for a polygon and its holes.",
              vertex_count(polygon), MAX_VERTICES);
        return;
    }
    if (!check_crossings(&vertices, &holes, polygon, 2) ||
        !check_area(&vertices, &polygon->outline))
        return;
    for (size_t i = 0; i < polygon->hole_count; i++) {
        Node hole = node_item(&holes, i);
        if (check_area(&hole, &polygon->holes[i]))
            check_hole(&hole, polygon, i);
    }
}

void crack_check(const Node *vertices, const Outline *crack) {
    double extent = extent_of(crack);
    if (node_dim(vertices) == 2) {
        if (extent < SMALLEST_NUMBER)
            fault(vertices, "%s has no length. Give a polyline through at least two places.",
                  shown(vertices->value).text);
        return;
    }
    if (!check_area(vertices, crack))
        return;
    double normal[3], area = vector_area(crack, normal), warp = 0;
    for (size_t i = 1; i < crack->count; i++) {
        double height = 0;
        for (int a = 0; a < 3; a++)
            height += (crack->vertices[i][a] - crack->vertices[0][a]) * normal[a] / area;
        warp = fmax(warp, fabs(height));
    }
    int along = 0;
    for (int a = 1; a < 3; a++)
        along = fabs(normal[a]) > fabs(normal[along]) ? a : along;
    if (warp > FLATNESS * extent)
        fault(vertices,
              "%s is not flat: a vertex is %.3g out of the plane. Give a bent crack as "
              "several flat ones.",
              shown(vertices->value).text, warp);
    else
        check_crossings(vertices, NULL, &(Shape){.outline = *crack}, along);
}
