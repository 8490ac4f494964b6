/* Vectors and boxes, passed by value. In 2D the third component is 0. */
#ifndef IPD_GEOMETRY_VECTOR_H
#define IPD_GEOMETRY_VECTOR_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double at[3];
} Vec;

typedef struct {
    Vec min, max;
} Box;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

static inline double side_of_cube(double volume, int dim) {
    return dim == 2 ? sqrt(volume) : cbrt(volume);
}

static inline Vec vec(const double a[3]) {
    return (Vec){{a[0], a[1], a[2]}};
}

/* a + t b */
static inline Vec vec_step(Vec a, double t, Vec b) {
    return (Vec){{a.at[0] + t * b.at[0], a.at[1] + t * b.at[1], a.at[2] + t * b.at[2]}};
}

static inline Vec vec_add(Vec a, Vec b) {
    return vec_step(a, 1, b);
}

static inline Vec vec_sub(Vec a, Vec b) {
    return vec_step(a, -1, b);
}

static inline Vec vec_scale(double t, Vec a) {
    return (Vec){{t * a.at[0], t * a.at[1], t * a.at[2]}};
}

static inline Vec vec_between(Vec a, Vec b, double t) {
    return vec_step(a, t, vec_sub(b, a));
}

static inline double vec_dot(Vec a, Vec b) {
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline Vec vec_cross(Vec a, Vec b) {
    return (Vec){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                  a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline double vec_norm(Vec a) {
    return sqrt(vec_dot(a, a));
}

static inline double vec_distance(Vec a, Vec b) {
    return vec_norm(vec_sub(a, b));
}

/* The zero vector stays zero. */
static inline Vec vec_unit(Vec a) {
    double norm = vec_norm(a);
    return norm > 0 ? vec_scale(1 / norm, a) : a;
}

static inline double segment_distance(Vec x, Vec a, Vec b) {
    Vec along = vec_sub(b, a);
    double square = vec_dot(along, along);
    double t = square > 0 ? clamp(vec_dot(vec_sub(x, a), along) / square, 0, 1) : 0;
    return vec_distance(x, vec_step(a, t, along));
}

static inline Box box_empty(void) {
    return (Box){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}};
}

static inline Box box_at(Vec x) {
    return (Box){x, x};
}

static inline Box box_join(Box a, Box b) {
    for (int i = 0; i < 3; i++) {
        a.min.at[i] = lesser(a.min.at[i], b.min.at[i]);
        a.max.at[i] = greater(a.max.at[i], b.max.at[i]);
    }
    return a;
}

static inline Box box_grow(Box box, int dim, double margin) {
    for (int i = 0; i < dim; i++) {
        box.min.at[i] -= margin;
        box.max.at[i] += margin;
    }
    return box;
}

static inline Vec box_center(Box box) {
    return vec_between(box.min, box.max, 0.5);
}

static inline Vec box_size(Box box) {
    return vec_sub(box.max, box.min);
}

static inline int box_longest_axis(Box box) {
    Vec size = box_size(box);
    int axis = size.at[1] > size.at[0];
    return size.at[2] > size.at[axis] ? 2 : axis;
}

/* The place in a box that is nearest to x. */
static inline Vec box_nearest(Box box, Vec x) {
    for (int axis = 0; axis < 3; axis++)
        x.at[axis] = clamp(x.at[axis], box.min.at[axis], box.max.at[axis]);
    return x;
}

/* The square of the distance between two boxes, which is 0 if they touch. */
static inline double box_gap_squared(const Box *a, const Box *b) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        double gap = greater(greater(a->min.at[i] - b->max.at[i], b->min.at[i] - a->max.at[i]), 0);
        sum += gap * gap;
    }
    return sum;
}

#endif
