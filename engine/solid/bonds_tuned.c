/* The bond kernels, with a point in each lane.
 *
 * They are written once for both layouts, which differ only in how the far ends of a bundle are
 * fetched: by one load on a lattice, and by a gather off it. */
#include "solid/bonds.h"
#include "solid/matrix_lanes.h"

/* Known at compile time in each copy of a kernel. */
typedef struct {
    int dim;
    bool lattice;
} Layout;

/* Calls function(layout, ...) with the layout as a constant. */
#define FOR_LAYOUT(bonds, function, ...)                                                           \
    ((bonds)->dim == 2 ? ((bonds)->stencil ? function((Layout){2, true}, __VA_ARGS__)              \
                                           : function((Layout){2, false}, __VA_ARGS__))            \
                       : ((bonds)->stencil ? function((Layout){3, true}, __VA_ARGS__)              \
                                           : function((Layout){3, false}, __VA_ARGS__)))

#define FOR_BUNDLES(b, l)                                                                          \
    for (size_t b = bonds->first_bundle[(l) / BLOCK], end = bonds->first_bundle[(l) / BLOCK + 1];  \
         (b) < end; (b)++)

/* Where the lanes of the points from l begin within their block. */
SPECIALIZED size_t first_lane(size_t l) {
    return LANES == BLOCK ? 0 : l % BLOCK;
}

SPECIALIZED unsigned live_lanes(const Bonds *bonds, size_t b, size_t l) {
    return (unsigned)bonds->live[b] >> first_lane(l) & ALL_LANES;
}

/* A quantity at the far ends. A lane with no bond gets that of some other point. */
SPECIALIZED Vec far(const Layout layout, const Bonds *bonds, size_t b, size_t l, const double *of) {
    if (layout.lattice)
        return vec_load(of + l + bonds->bundles[b].reach);
    return vec_gather(of, bonds->far_end + b * BLOCK + first_lane(l));
}

/* w V_m xi, and zero where there is no live bond. */
SPECIALIZED void find_moment(const Layout layout, const Bonds *bonds, size_t b, size_t l,
                             Vec moment[3]) {
    const int dim = layout.dim;
    Vec factor = layout.lattice ? far(layout, bonds, b, l, bonds->volume) : vec_all(1);
    if (bonds->health)
        factor *= vec_load(bonds->health + b * BLOCK + first_lane(l));
    factor = vec_keep(live_lanes(bonds, b, l), factor);
    FOR_AXES(a) {
        if (layout.lattice)
            moment[a] = factor * bonds->stencil[bonds->bundles[b].stencil].moment[a];
        else
            moment[a] = factor * vec_load(bonds->moment + (b * dim + a) * BLOCK + first_lane(l));
    }
}

SPECIALIZED Vec rest_length2(const Layout layout, const Bonds *bonds, size_t b, size_t l) {
    return layout.lattice ? vec_all(bonds->stencil[bonds->bundles[b].stencil].length2)
                          : vec_load(bonds->length2 + b * BLOCK + first_lane(l));
}

/* The lesser of a quantity at the two ends. */
SPECIALIZED Vec weaker_end(const Layout layout, const Bonds *bonds, size_t b, size_t l,
                           const double *of) {
    return vec_min(vec_load(of + l), far(layout, bonds, b, l, of));
}

/* sum w V_m (x_m - x_l) (x) xi. With `limit`, a stretch at each point, it also says whether any
 * live bond is stretched beyond that of its weaker end. */
SPECIALIZED bool second_moment(const Layout layout, const Bonds *bonds, const Vectors *x, size_t l,
                               const double *limit, Matrices *sum) {
    const int dim = layout.dim;
    unsigned beyond = 0;
    Vec here[3];
    FOR_AXES(a) here[a] = vec_load(x->axis[a] + l);
    *sum = (Matrices){0};
    FOR_BUNDLES(b, l) {
        Vec moment[3], length2 = {0};
        find_moment(layout, bonds, b, l, moment);
        FOR_AXES(i) {
            Vec dx = far(layout, bonds, b, l, x->axis[i]) - here[i];
            FOR_AXES(j) sum->at[i][j] += dx * moment[j];
            length2 += dx * dx;
        }
        if (limit) {
            /* A hair short, so that wear_lanes alone decides what happens at the limit itself. */
            Vec stretch = weaker_end(layout, bonds, b, l, limit);
            Vec limit2 = stretch * stretch * ((1 - 1e-12) * rest_length2(layout, bonds, b, l));
            beyond |= vec_above(length2, limit2) & live_lanes(bonds, b, l);
        }
    }
    return beyond != 0;
}

SPECIALIZED void weigh_lanes(const Layout layout, const Bonds *bonds, size_t l) {
    const int dim = layout.dim;
    Matrices K, cofactors, inverse;
    second_moment(layout, bonds, &bonds->rest, l, NULL, &K);
    Vec determinant = matrices_cofactors(dim, &K, &cofactors);
    Vec scale =
        vec_keep(vec_above(determinant, vec_load(bonds->least_determinant + l)), 1 / determinant);
    FOR_AXES(i) FOR_AXES(j) inverse.at[i][j] = scale * cofactors.at[j][i];
    matrices_store(dim, &bonds->inverse_shape, l, &inverse);

    Vec sum[3] = {0};
    FOR_BUNDLES(b, l) {
        Vec moment[3];
        find_moment(layout, bonds, b, l, moment);
        FOR_AXES(a) sum[a] += moment[a];
    }
    FOR_AXES(a) vec_store(bonds->moment_sum.axis[a] + l, sum[a]);
}

static void weigh(const Bonds *bonds, Span span) {
    for (size_t l = span.first; l < span.end; l += LANES)
        FOR_LAYOUT(bonds, weigh_lanes, bonds, l);
}

SPECIALIZED bool wear_lanes(const Layout layout, const Bonds *bonds, const Vectors *x, size_t l) {
    const int dim = layout.dim;
    bool broke = false;
    FOR_BUNDLES(b, l) {
        Vec length2 = {0};
        FOR_AXES(a) {
            Vec dx = far(layout, bonds, b, l, x->axis[a]) - vec_load(x->axis[a] + l);
            length2 += dx * dx;
        }
        Vec stretch = vec_sqrt(length2 / rest_length2(layout, bonds, b, l));
        Vec critical = weaker_end(layout, bonds, b, l, bonds->critical_stretch);
        unsigned breaking = vec_above(stretch, critical) & live_lanes(bonds, b, l);
        bonds->unbroken[b] &= (uint8_t) ~(breaking << first_lane(l));
        bonds->live[b] &= bonds->unbroken[b];
        broke |= breaking != 0;
        if (bonds->health) {
            double *health = bonds->health + b * BLOCK + first_lane(l);
            Vec onset = weaker_end(layout, bonds, b, l, bonds->softening_from);
            Vec loss = vec_keep(vec_above(stretch, onset) & live_lanes(bonds, b, l),
                                (stretch - onset) / (critical - onset));
            vec_store(health, vec_min(1 - loss, vec_load(health)));
        }
    }
    return broke;
}

/* Out of line: it is rare, and the common loop keeps its registers. */
static __attribute__((noinline)) bool wear_and_weigh(const Bonds *bonds, const Vectors *x,
                                                     size_t l) {
    bool broke = FOR_LAYOUT(bonds, wear_lanes, bonds, x, l);
    FOR_LAYOUT(bonds, weigh_lanes, bonds, l);
    return broke;
}

SPECIALIZED bool deform_span(const Layout layout, const Bonds *bonds, const Vectors *x, bool wear,
                             Span span, const Tensors *F) {
    const double *limit = bonds->health ? bonds->softening_from : bonds->critical_stretch;
    bool broke = false;
    for (size_t l = span.first; l < span.end; l += LANES) {
        Matrices moment, K_inverse, gradient;
        bool stale = !wear || !limit;
        if (!stale && second_moment(layout, bonds, x, l, limit, &moment)) {
            broke |= wear_and_weigh(bonds, x, l);
            stale = true;
        }
        if (stale)
            second_moment(layout, bonds, x, l, NULL, &moment);
        matrices_load(layout.dim, &bonds->inverse_shape, l, &K_inverse);
        matrices_multiply(layout.dim, AS_IS, &moment, &K_inverse, &gradient);
        matrices_store(layout.dim, F, l, &gradient);
    }
    return broke;
}

static bool deform(const Bonds *bonds, const Vectors *x, bool wear, Span span, const Tensors *F) {
    return FOR_LAYOUT(bonds, deform_span, bonds, x, wear, span, F);
}

SPECIALIZED void pull_span(const Layout layout, const Bonds *bonds, const Tensors *A, Span span,
                           const Vectors *force) {
    const int dim = layout.dim;
    for (size_t l = span.first; l < span.end; l += LANES) {
        Matrices terms; /* kept apart until the end, so that no sum waits for another */
        matrices_load(dim, A, l, &terms);
        FOR_AXES(i) FOR_AXES(j) terms.at[i][j] *= vec_load(bonds->moment_sum.axis[j] + l);
        FOR_BUNDLES(b, l) {
            Vec moment[3];
            find_moment(layout, bonds, b, l, moment);
            FOR_AXES(i) FOR_AXES(j) {
                terms.at[i][j] += far(layout, bonds, b, l, A->row[i].axis[j]) * moment[j];
            }
        }
        FOR_AXES(i) {
            Vec f = {0};
            FOR_AXES(j) f += terms.at[i][j];
            vec_store(force->axis[i] + l, f * vec_load(bonds->volume + l));
        }
    }
}

static void pull(const Bonds *bonds, const Tensors *A, Span span, const Vectors *force) {
    FOR_LAYOUT(bonds, pull_span, bonds, A, span, force);
}

const BondKernels ISA_NAME(bond_kernels) = {weigh, deform, pull};
