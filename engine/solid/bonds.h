/* The bonds of one body, laid out for vector instructions.
 *
 * A block of points has a list of bundles. A bundle is one bond for each point of the block, with
 * a bit for each that says whether it is there. On a lattice the bonds of a bundle are the same
 * bond of the stencil, so their far ends are neighbours in memory and all else is shared: eight
 * bonds take a dozen bytes. Off a lattice each has its own far end and weight.
 *
 * Every bond is held at both of its ends. Each end judges it by the same arithmetic, so the two
 * agree on when it breaks without a word between threads. */
#ifndef IPD_SOLID_BONDS_H
#define IPD_SOLID_BONDS_H

#include "base/isa.h"
#include "base/vectors.h"
#include "geometry/cloud.h"

/* With less than this share of its first det K, a point has too few bonds to have a stress. */
#define LEAST_SHAPE_SHARE 0.02

typedef struct {
    double moment[3]; /* w xi */
    double length2;   /* |xi|^2 */
} StencilBond;

typedef struct {
    int32_t reach;   /* the far end's index, less the near end's */
    int32_t stencil; /* which StencilBond */
} LatticeBundle;

typedef struct {
    int dim;
    size_t count; /* points, filled up to whole blocks with some of no volume and no bonds */
    Vectors rest;
    double *volume;
    double *critical_stretch; /* of each point, or NULL; a bond has the lesser of its ends' */
    double *softening_from;   /* likewise */

    size_t *first_bundle; /* of each block, and then the count of all */
    /* On a lattice: */
    LatticeBundle *bundles;
    StencilBond *stencil;
    /* Off one, with BLOCK entries for each bundle: */
    int32_t *far_end;
    double *moment; /* w V_m xi, with dim rows for each bundle */
    double *length2;

    /* A bit for each bond of a bundle. */
    uint8_t *initial;
    uint8_t *unbroken;
    uint8_t *live;  /* unbroken, and neither end has been retired */
    double *health; /* the share of its weight that softening has left each bond, or NULL */

    /* These follow from the live bonds. */
    Tensors inverse_shape; /* K^-1, or zero at a point with too few bonds */
    Vectors moment_sum;    /* sum of w V_m xi */

    double *least_determinant; /* of K */
    double *family_volume;     /* of a point's neighbours at the start */
} Bonds;

/* One bond, as the plain code sees it. */
typedef struct {
    size_t far_end;
    double moment[3]; /* w V_m xi, softened */
    double length2;
} Bond;

typedef struct {
    /* Finds inverse_shape and moment_sum afresh. */
    void (*weigh)(const Bonds *bonds, Span span);
    /* F = (sum w V_m (x_m - x_l) (x) xi) K^-1. With `wear` it first softens and breaks the bonds
     * that x stretches too far, and returns whether any broke. */
    bool (*deform)(const Bonds *bonds, const Vectors *x, bool wear, Span span, const Tensors *F);
    /* The force on each point, V_l sum w V_m (A_l + A_m) xi, from A = P K^-T. */
    void (*pull)(const Bonds *bonds, const Tensors *A, Span span, const Vectors *force);
} BondKernels;

ISA_DECLARE(extern const BondKernels, bond_kernels);

/* Fails as the arena does. The caller then weighs every block. */
Bonds bonds_create(const Body *body, const Cloud *cloud, Arena *arena);

/* The bond that point l has in a bundle of its block. */
Bond bonds_get(const Bonds *bonds, size_t bundle, size_t l);

/* det K of point l, and its trace, from the bonds that are live. */
double bonds_shape_determinant(const Bonds *bonds, size_t l, double *trace);

/* 1 - (volume of unbroken neighbours)/(volume of all), from index 0. Returns the count of broken
 * bonds, each counted at both ends. */
size_t bonds_damage(const Bonds *bonds, Span span, double *damage);

/* Takes out of a block the bonds with an end whose `mobility` is 0, and says whether there were
 * any. */
bool bonds_release(const Bonds *bonds, size_t block, const double *mobility);

void bonds_visit_state(const Bonds *bonds, const StateVisitor *visitor);

static inline bool has_bond(const uint8_t *bits, size_t bundle, size_t l) {
    return bits[bundle] >> l % BLOCK & 1;
}

static inline size_t bond_far_end(const Bonds *bonds, size_t bundle, size_t l) {
    return bonds->stencil ? l + (size_t)(ptrdiff_t)bonds->bundles[bundle].reach
                          : (size_t)bonds->far_end[bundle * BLOCK + l % BLOCK];
}

#endif
