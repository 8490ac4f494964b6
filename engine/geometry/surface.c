/* A place is enclosed if a ray from it passes through an odd number of facets. The ray takes the
 * shortest way out of the bounds, and the axes are renamed so that it runs along +x.
 *
 * Lattices and meshes line up, so rays through edges and corners are the rule. Ties are broken as
 * if the ray were moved a little along y, and far less along z: it then meets exactly one of two
 * facets that share an edge. */
#include "geometry/surface.h"

/* A segment this near to a facet's rim, as a part of the facet's size, meets it. */
static const double RIM = 1e-9;

typedef struct {
    const Surface *surface;
    Vec from, to;
    int axis, sense; /* of the ray */
    bool odd;
    Crossings *crossings;
} Question;

static const Vec *facet_of(const Surface *surface, size_t facet) {
    return surface->corners + facet * (size_t)surface->dim;
}

static Box facet_box(const void *context, size_t facet) {
    const Surface *surface = context;
    Box box = box_empty();
    for (int i = 0; i < surface->dim; i++)
        box = box_join(box, box_at(facet_of(surface, facet)[i]));
    return box;
}

bool surface_init(Surface *surface, Arena *arena, int dim, const Vec *corners, size_t count) {
    *surface = (Surface){.dim = dim, .count = count, .corners = corners, .bounds = box_empty()};
    for (size_t facet = 0; facet < count; facet++)
        surface->bounds = box_join(surface->bounds, facet_box(surface, facet));
    return tree_build(&surface->tree, arena, count, facet_box, surface);
}

/* The distance, or `reach` if that is less. */
static double triangle_distance(Vec x, const Vec *corners, double reach) {
    Vec normal = vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0]));
    double height = fabs(vec_dot(vec_sub(x, corners[0]), normal)), area = vec_norm(normal);
    if (height > reach * area)
        return reach;
    bool above = true;
    for (int i = 0; i < 3; i++) {
        Vec a = corners[i], b = corners[(i + 1) % 3];
        if (vec_dot(vec_cross(vec_sub(b, a), vec_sub(x, a)), normal) <= 0) {
            above = false;
            reach = lesser(reach, segment_distance(x, a, b));
        }
    }
    return above ? height / area : reach;
}

static void visit_for_distance(TreeSearch *search, int32_t facet) {
    const Question *question = search->context;
    const Vec *corners = facet_of(question->surface, (size_t)facet);
    search->reach =
        question->surface->dim == 3
            ? triangle_distance(question->from, corners, search->reach)
            : lesser(search->reach, segment_distance(question->from, corners[0], corners[1]));
}

double surface_distance(const Surface *surface, Vec x, double reach) {
    Question question = {.surface = surface, .from = x};
    TreeSearch search = {box_at(x), reach, visit_for_distance, &question};
    tree_search(&surface->tree, &search);
    return search.reach;
}

/* Whether the x axis lies to the left of the edge from a to b, with twice the area that the three
 * span in the yz plane. The ends are put in a fixed order, so that both facets round alike. */
static bool edge_passes_left(Vec a, Vec b, double *area) {
    bool swap = a.at[2] != b.at[2] ? a.at[2] < b.at[2] : a.at[1] > b.at[1];
    Vec first = swap ? b : a, second = swap ? a : b;
    double left = first.at[1] * second.at[2], right = first.at[2] * second.at[1];
    *area = fabs(left - right);
    return (left >= right) != swap;
}

/* The corners are relative to the ray's start. */
static bool ray_meets_triangle(const Vec *corners) {
    int lefts = 0;
    double depth = 0;
    for (int i = 0; i < 3; i++) {
        Vec a = corners[(i + 1) % 3], b = corners[(i + 2) % 3];
        if (a.at[1] == b.at[1] && a.at[2] == b.at[2])
            return false;
        double area;
        lefts += edge_passes_left(a, b, &area);
        depth += area * corners[i].at[0];
    }
    return lefts % 3 == 0 && depth > 0;
}

static bool ray_meets_segment(Vec a, Vec b) {
    return (a.at[1] > 0) != (b.at[1] > 0) && a.at[0] * fabs(b.at[1]) + b.at[0] * fabs(a.at[1]) > 0;
}

static void visit_for_parity(TreeSearch *search, int32_t facet) {
    Question *question = search->context;
    int dim = question->surface->dim;
    Vec corners[3] = {0};
    int x = question->axis, y = x + 1 < dim ? x + 1 : 0, z = 3 - x - y;
    for (int i = 0; i < dim; i++) {
        Vec offset = vec_sub(facet_of(question->surface, (size_t)facet)[i], question->from);
        corners[i] = (Vec){{question->sense * offset.at[x], offset.at[y], offset.at[z]}};
    }
    if (dim == 3 ? ray_meets_triangle(corners) : ray_meets_segment(corners[0], corners[1]))
        question->odd = !question->odd;
}

bool surface_encloses(const Surface *surface, Vec x) {
    Question question = {.surface = surface, .from = x};
    TreeSearch search = {box_at(x), 0, visit_for_parity, &question};
    double shortest = INFINITY;
    for (int axis = 0; axis < surface->dim; axis++) {
        double down = x.at[axis] - surface->bounds.min.at[axis];
        double up = surface->bounds.max.at[axis] - x.at[axis];
        if (lesser(down, up) < shortest) {
            shortest = lesser(down, up);
            question.axis = axis;
            question.sense = up < down ? 1 : -1;
        }
    }
    Vec *end = question.sense > 0 ? &search.box.max : &search.box.min;
    end->at[question.axis] = question.sense * (double)INFINITY;
    tree_search(&surface->tree, &search);
    return question.odd;
}

/* Solves from + t along = corner + u first + v second by Cramer's rule. A 2D facet is taken as a
 * wall along z, so that v = 0. */
static void visit_for_crossing(TreeSearch *search, int32_t facet) {
    const Question *question = search->context;
    const Vec *corners = facet_of(question->surface, (size_t)facet);
    Vec along = vec_sub(question->to, question->from), start = vec_sub(question->from, corners[0]);
    Vec first = vec_sub(corners[1], corners[0]);
    Vec second = question->surface->dim == 3 ? vec_sub(corners[2], corners[0]) : (Vec){{0, 0, 1}};
    Vec p = vec_cross(along, second), q = vec_cross(start, first);
    double determinant = vec_dot(first, p);
    if (determinant == 0)
        return;
    double u = vec_dot(start, p) / determinant, v = vec_dot(along, q) / determinant;
    if (u >= -RIM && v >= -RIM && u + v <= 1 + RIM)
        crossings_add(question->crossings, vec_dot(second, q) / determinant);
}

void surface_crossings(const Surface *surface, Vec from, Vec to, Crossings *crossings) {
    Question question = {.surface = surface, .from = from, .to = to, .crossings = crossings};
    TreeSearch search = {box_join(box_at(from), box_at(to)), 0, visit_for_crossing, &question};
    tree_search(&surface->tree, &search);
}
