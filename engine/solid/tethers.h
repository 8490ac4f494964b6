/* The constraints of one body: springs that tie points to targets.
 *
 * The stiffness k = 2 rho / (dt0^2 m) is as much as an explicit step of dt0 can carry. A longer
 * step must have a softer spring, so what that spring lacks is made up by a memory, which follows
 * the slip over many steps:
 *
 *     f = share k slip + memory + dashpot,     memory -> (hold - share) k slip,
 *
 * with share = (dt0/dt)^2. To a steady or slowly changing load the tether is then at least as stiff
 * at any step. The memory lags, and the dashpot takes out the energy that a lag puts in. At a step
 * of dt0 or less both vanish, and the tether is a plain spring. */
#ifndef IPD_SOLID_TETHERS_H
#define IPD_SOLID_TETHERS_H

#include "base/vectors.h"
#include "geometry/cloud.h"

typedef struct {
    int32_t point, constraint;
    double rest[3];
    double stiffness[3]; /* k V; 0 on an axis that is not held */
} Tether;

typedef struct {
    double slip[3];   /* at the last step */
    double memory[3]; /* over k V, and so a length */
    double force[3];  /* on the point, at the last step */
} TetherState;

/* Where a constraint's targets are at one time: X + turn (X - center) + shift. */
typedef struct {
    double turn[3][3], center[3], shift[3];
} Pose;

/* The terms of a constraint's force at one step size, as multiples of k. */
typedef struct {
    double spring, dashpot, remembered;
} TetherGains;

typedef struct {
    const Body *body;
    int dim;
    double rule_step;
    size_t count;
    Tether *tethers; /* by point */
    TetherState *states;
    size_t *first_of_block;
    Pose *poses; /* of each constraint */
    TetherGains *gains;
} Tethers;

/* Fails as the arena does. They have no stiffness until tethers_tune. */
Tethers tethers_create(const Body *body, const Cloud *cloud, double rule_step, Arena *arena);

/* Puts the volume of each held point on its held axes: a force of 1 for each volume. */
void tethers_mark(const Tethers *tethers, const double *volume, const Vectors *force);

/* `response` is m, what comes back when that force is spread and interpolated. */
void tethers_tune(const Tethers *tethers, const double *volume, const Vectors *response,
                  double density);

/* Sets the targets for `time`, and the gains for steps of `dt`. */
void tethers_prepare(const Tethers *tethers, double time, double dt);
void tethers_pull(const Tethers *tethers, const Vectors *x, const double *mobility, Span span,
                  const Vectors *force);

/* The greatest distance from a target, along held axes; and the force on the constraints. Both are
 * added to what the arguments hold. */
void tethers_measure(const Tethers *tethers, const Vectors *x, const double *mobility, double time,
                     double *slip, double reaction[3]);

void tethers_visit_state(const Tethers *tethers, const StateVisitor *visitor);

#endif
