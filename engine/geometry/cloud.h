/* A body at rest, as points and bonds: what the solid needs from the geometry. */
#ifndef IPD_GEOMETRY_CLOUD_H
#define IPD_GEOMETRY_CLOUD_H

#include <stdint.h>

#include "base/arena.h"
#include "ipd.h"
#include "spec/spec.h"

typedef struct {
    size_t count;
    int32_t *points; /* rising */
    double *areas;   /* for a load: the part of the region that each point takes */
} PointSet;

/* Points that are near in space are near in the arrays, and the last axis varies slowest. On a
 * lattice they are sorted by site: by z, then y, then x. */
typedef struct {
    Arena arena;
    int dim;
    size_t count;
    double *position[3]; /* by axis, up to dim */
    double *volume;
    double horizon;        /* in spacings */
    double spacing;        /* dX of a lattice; the mean otherwise */
    double *local_spacing; /* of each point; NULL on a lattice */
    int32_t *site[3];      /* whole lattice coordinates, by axis; NULL off a lattice */

    /* Point l is bonded to neighbour[first_bond[l]] up to neighbour[first_bond[l + 1] - 1], rising.
     * Every bond is listed at both of its ends. */
    size_t *first_bond;
    int32_t *neighbour;

    PointSet *held;   /* one for each constraint */
    PointSet *loaded; /* one for each load */
    uint8_t *zone;    /* 0 for the body's own material, or 1 + the index of a zone */
} Cloud;

static inline double cloud_spacing_at(const Cloud *cloud, size_t l) {
    return cloud->local_spacing ? cloud->local_spacing[l] : cloud->spacing;
}

/* The points that a probe follows: those nearest to it, all of one body. */
typedef struct {
    size_t body;
    PointSet nearest;
} ProbeSite;

typedef struct {
    double points, bonds; /* a bond counts once */
    bool on_lattice;
} CloudSize;

/* Roughly how large a body's cloud would be, found quickly and in little memory. Returns false,
 * with a fault in the report, if its file cannot be read. */
bool cloud_estimate(const Spec *spec, size_t body, IpdReport *report, CloudSize *size);

/* Builds a body, and reports every geometric fault and warning. NULL after a fault. */
Cloud *cloud_create(const Spec *spec, size_t body, IpdReport *report);
void cloud_destroy(Cloud *cloud);

/* The weight w of the bond between two points: the same, to the bit, from either end. On a lattice
 * it depends only on the difference of their sites. */
double cloud_bond_weight(const Cloud *cloud, size_t l, size_t m);

/* Finds the points of a probe that is not a fluid probe, or reports why there are none. */
bool probe_locate(const Spec *spec, Cloud *const *clouds, size_t probe, Arena *arena,
                  IpdReport *report, ProbeSite *site);

#endif
