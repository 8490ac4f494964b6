/* Initial cracks: a polyline in 2D, and a flat polygon in 3D.
 *
 * Cracks are often drawn through points, so each is moved aside by a hair, and made longer by
 * somewhat more. A point on it then lies to one side, and a bond through its very tip is cut. */
#include "geometry/builder.h"

static const double TIP = 100; /* how much longer, in hairs */

/* A hair's move along the crack for each one across it, so that no other leg of a polyline is
 * moved along itself. Any slope that nobody draws will do. */
static const double SKEW = 0.3183;

typedef struct Crack {
    size_t count;
    Vec *vertices;
    Vec normal;
    Box bounds;
    double tip;
    bool cuts;
} Crack;

static Vec normal_of(const Crack *crack, int dim) {
    Vec sum = {0}, *v = crack->vertices;
    if (dim == 2)
        return vec_unit(vec_cross((Vec){{0, 0, 1}}, vec_sub(v[1], v[0])));
    for (size_t i = 2; i < crack->count; i++)
        sum = vec_add(sum, vec_cross(vec_sub(v[i - 1], v[0]), vec_sub(v[i], v[0])));
    return vec_unit(sum);
}

/* Points on a crack stay with the side that holds the middle of the body, or else with the side
 * towards (1, 1, 1). Neither depends on the order of the vertices or of the axes. */
static Vec towards_kept_side(const Builder *builder, const Crack *crack) {
    double side = vec_dot(crack->normal, vec_sub(box_center(builder->bounds), crack->vertices[0]));
    if (fabs(side) <= builder->tolerance)
        side = vec_dot(crack->normal, (Vec){{1, 1, 1}}) + TOLERANCE;
    return vec_scale(side < 0 ? -1 : 1, crack->normal);
}

static void lengthen(Vec *tip, Vec before, double by) {
    *tip = vec_step(*tip, by, vec_unit(vec_sub(*tip, before)));
}

static void move_aside(const Builder *builder, Crack *crack) {
    Vec *v = crack->vertices, *last = v + crack->count - 1;
    double hair = TOLERANCE * builder->spacing;
    crack->tip = TIP * hair;
    crack->normal = normal_of(crack, builder->dim);
    Vec kept = vec_step(towards_kept_side(builder, crack), SKEW, vec_unit(vec_sub(v[1], v[0])));
    if (builder->dim == 2 && vec_distance(*v, *last) > hair) {
        lengthen(v, v[1], crack->tip);
        lengthen(last, last[-1], crack->tip);
    }
    crack->bounds = box_empty();
    for (size_t i = 0; i < crack->count; i++) {
        v[i] = vec_step(v[i], -hair, kept);
        crack->bounds = box_join(crack->bounds, box_at(v[i]));
    }
    crack->bounds = box_grow(crack->bounds, builder->dim, crack->tip);
}

bool cracks_prepare(Builder *builder) {
    builder->cracks = ARENA_ARRAY(&builder->scratch, Crack, builder->body->crack_count);
    for (size_t c = 0; c < builder->body->crack_count && builder->cracks; c++) {
        const Outline *outline = &builder->body->cracks[c];
        Crack *crack = &builder->cracks[c];
        crack->vertices = ARENA_ARRAY(&builder->scratch, Vec, outline->count);
        if (!crack->vertices)
            return false;
        for (size_t i = 0; i < outline->count; i++) {
            Vec x = vec(outline->vertices[i]);
            if (i == 0 || vec_distance(x, crack->vertices[crack->count - 1]) > 0)
                crack->vertices[crack->count++] = x;
        }
        if (crack->count >= 2)
            move_aside(builder, crack);
    }
    return builder->cracks;
}

static bool left_of(Vec a, Vec b, Vec x, Vec up) {
    return vec_dot(vec_cross(vec_sub(b, a), vec_sub(x, a)), up) > 0;
}

static bool polyline_cuts(const Crack *crack, Vec from, Vec to) {
    const Vec up = {{0, 0, 1}};
    for (size_t i = 1; i < crack->count; i++) {
        Vec a = crack->vertices[i - 1], b = crack->vertices[i];
        if (left_of(a, b, from, up) != left_of(a, b, to, up) &&
            left_of(from, to, a, up) != left_of(from, to, b, up))
            return true;
    }
    return false;
}

static bool polygon_cuts(const Crack *crack, Vec from, Vec to) {
    double start = vec_dot(vec_sub(from, crack->vertices[0]), crack->normal);
    double end = vec_dot(vec_sub(to, crack->vertices[0]), crack->normal);
    if ((start > 0) == (end > 0))
        return false;
    Vec x = vec_between(from, to, start / (start - end));
    Vec across = vec_sub(crack->vertices[1], crack->vertices[0]);
    bool inside = false;
    for (size_t i = 0, before = crack->count - 1; i < crack->count; before = i++) {
        Vec a = crack->vertices[before], b = crack->vertices[i];
        if (segment_distance(x, a, b) <= crack->tip)
            return true;
        bool a_beyond = vec_dot(vec_sub(a, x), across) > 0;
        bool b_beyond = vec_dot(vec_sub(b, x), across) > 0;
        if (a_beyond != b_beyond && left_of(a, b, x, crack->normal) == b_beyond)
            inside = !inside;
    }
    return inside;
}

bool cracks_cut(Builder *builder, size_t l, size_t m) {
    if (builder->body->crack_count == 0)
        return false;
    /* The lower point comes first, so that both ends of a bond get the same answer. */
    Vec from = cloud_point(builder->cloud, l < m ? l : m);
    Vec to = cloud_point(builder->cloud, l < m ? m : l);
    Box bond = box_join(box_at(from), box_at(to));
    bool cut = false;
    for (size_t c = 0; c < builder->body->crack_count; c++) {
        Crack *crack = &builder->cracks[c];
        if (crack->count >= 2 && box_gap_squared(&bond, &crack->bounds) == 0 &&
            (builder->dim == 2 ? polyline_cuts : polygon_cuts)(crack, from, to))
            cut = crack->cuts = true;
    }
    return cut;
}

void cracks_warn_if_idle(const Builder *builder) {
    for (size_t c = 0; c < builder->body->crack_count; c++)
        if (!builder->cracks[c].cuts)
            report_warning(builder->report, BODY_POINTER(builder, "/cracks/%zu", c),
                           "this crack cuts no bond, so it has no effect. The body lies between "
                           "%s and %s.",
                           place_text(builder->bounds.min, builder->dim).text,
                           place_text(builder->bounds.max, builder->dim).text);
}
