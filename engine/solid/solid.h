/* All the bodies of a job, as one array of points that push on a fluid and move with it.
 *
 * A step calls solid_predict, solid_force and solid_advance, in that order. What they return is
 * the solid's own, and lasts until the next step or measurement. */
#ifndef IPD_SOLID_SOLID_H
#define IPD_SOLID_SOLID_H

#include "base/threads.h"
#include "base/vectors.h"
#include "geometry/cloud.h"

typedef struct Solid Solid;

/* What a step learns in passing. */
typedef struct {
    double modulus;  /* rho c^2 for the fastest wave */
    double stretch2; /* about the square of the greatest stretch in a body that cannot fail */
    double inverted; /* the greatest share of inverted points in such a body */
    bool slack;      /* the tethers hold only at the step of a plain spring */
    /* With a = the change of a point's velocity over half a step, sums of V a . a for this step,
     * and of V a . a' between this step and the last. */
    double surge, surge_overlap;
    /* Where those three are worst. */
    size_t most_stretched, most_inverted, most_surging;
} SolidPulse;

/* The spec and the clouds must outlive the solid. `rule_step` is dt0. NULL if memory runs out. */
Solid *solid_create(const Spec *spec, Cloud *const *clouds, double rule_step, Compute compute);
void solid_destroy(Solid *solid);

/* Each body takes whole blocks, so this counts a few points of no volume too. */
size_t solid_point_count(const Solid *solid);
const Vectors *solid_positions(const Solid *solid);
/* The body that a point belongs to, and where it is. */
size_t solid_locate(const Solid *solid, size_t point, double place[3]);

/* Before the first step: spread this force, interpolate it, and tune the tethers by the outcome. */
const Vectors *solid_held_volumes(Solid *solid);
void solid_tune_tethers(Solid *solid, const Vectors *response);

/* x + dt velocity */
const Vectors *solid_predict(Solid *solid, const Vectors *velocity, double dt);

/* Breaks bonds, and then finds the whole force on each point at `x`: that of its bonds, tethers,
 * loads and damping. `dt` is the step that the tethers must be able to carry. */
const Vectors *solid_force(Solid *solid, const Vectors *x, const Vectors *velocity, double time,
                           double dt);

/* Moves the points by dt `mean_velocity`, and retires those that have left the box. */
void solid_advance(Solid *solid, const Vectors *velocity, const Vectors *mean_velocity, double dt);

SolidPulse solid_pulse(const Solid *solid);

void solid_visit_state(Solid *solid, const StateVisitor *visitor);

#endif
