/* The constraints of one body: springs that tie points to targets.
 *
 * The stiffness k = 2 rho / (dt0^2 m) is about as much as an explicit step of dt0 can carry, and at
 * that step or less a tether is the plain spring f = k slip. A longer step can carry only a share
 * (dt0/dt)^2 of it. But that limit binds just where held points slip together, and quickly. Two
 * more terms give the stiffness back everywhere else:
 *
 *     q = share k (slip + a little of its last change)         the spring, with a dashpot
 *     f = q - r^2 laplace q + memory
 *
 * The Laplacian, taken among neighbouring held points, resists uneven slip. The kernel blurs such
 * forces over a width r, so they cannot shake the flow. The memory integrates the slip over some
 * dozens of steps, and so resists a steady load.
 *
 * The memory alone is not passive: a lagging force feeds slow oscillations. Uneven ones are slow,
 * so the memory diffuses among neighbours and stays smooth. A wide region that must push much
 * fluid aside is slow too, so its memory integrates more slowly. And should the tethers still begin
 * to ring, a guard gives up the memory for the rest of the run. */
#ifndef IPD_SOLID_TETHERS_H
#define IPD_SOLID_TETHERS_H

#include "base/vectors.h"
#include "geometry/cloud.h"

/* Up to this many times the step of a plain spring, 2^(10/8), a tether slips no more than one. */
#define TETHER_REACH 2.378414230005442

typedef struct {
    int32_t point, constraint;
    size_t first_link;
    double volume, rest[3];
    double stiffness[3], compliance[3]; /* k and 1/k; both 0 on an axis that is not held */
} Tether;

/* To a nearest neighbour in the same constraint. */
typedef struct {
    size_t other;     /* its tether */
    double weight[3]; /* in the Laplacian of each component, with a cell as the unit of length */
} TetherLink;

/* Forces here are for each volume. */
typedef struct {
    double slip[3]; /* at the last step */
    double memory[3];
    double force[3];
} TetherState;

/* What a tether shows its neighbours during a step. */
typedef struct {
    double spring[3], memory[3];
    double mobility;
} TetherReading;

/* Where a constraint's targets are at one time: X + turn (X - center) + shift. */
typedef struct {
    bool turns;
    double turn[3][3], center[3], shift[3];
} Pose;

/* The greatest squares among some tethers: of the slip, and of a plain spring's at the same force.
 */
typedef struct {
    double slip2, plain_slip2;
} TetherPulse;

typedef struct {
    TetherPulse greatest; /* at any step so far */
    double greatest_time; /* of that slip */
    int64_t strikes;
    int32_t in_strike, tripped;
} TetherGuard;

typedef struct {
    const Body *body;
    int dim;
    double rule_step, spacing;
    double blur2;     /* r^2, in cells */
    double diffusion; /* of the memory, in squared cells a step */
    size_t count;
    Tether *tethers; /* by point, and one more to end the last one's links */
    TetherLink *links;
    size_t *first_of_block;
    TetherState *states;
    TetherReading *readings;
    Pose *poses;    /* of each constraint */
    double *shares; /* likewise */
    double *rates;  /* likewise: of integration, for each step */
    TetherGuard guard;
} Tethers;

/* Fails as the arena does. They have no stiffness until tethers_tune. */
Tethers tethers_create(const Spec *spec, const Body *body, const Cloud *cloud, double rule_step,
                       Arena *arena);

/* Puts the volume of each held point on its held axes: a force of 1 for each volume. */
void tethers_mark(const Tethers *all, const Vectors *force);

/* `response` is m, what comes back when that force is spread and interpolated. */
void tethers_tune(const Tethers *all, const Vectors *response, double density);

/* A step sets the targets for `time` and the shares for `dt`, then has every tether read its slip,
 * and only then lets them pull. */
void tethers_prepare(const Tethers *all, double time, double dt);
void tethers_read(const Tethers *all, const Vectors *x, const double *mobility, Span span);
TetherPulse tethers_pull(const Tethers *all, Span span, const Vectors *force);

/* Shows the guard the greatest of a step's pulses. */
void tethers_judge(Tethers *all, TetherPulse pulse, double time);

/* Raises `slip` to the greatest distance from a target, along held axes, and adds the force on the
 * constraints to `reaction`. */
void tethers_measure(const Tethers *all, const Vectors *x, const double *mobility, double time,
                     double *slip, double reaction[3]);

void tethers_visit_state(Tethers *all, const StateVisitor *visitor);

static inline TetherPulse tether_pulse_join(TetherPulse a, TetherPulse b) {
    return (TetherPulse){a.slip2 > b.slip2 ? a.slip2 : b.slip2,
                         a.plain_slip2 > b.plain_slip2 ? a.plain_slip2 : b.plain_slip2};
}

static inline bool tether_holds(const Tethers *all, const Tether *tether, int axis) {
    return all->body->constraints[tether->constraint].axes[axis];
}

#endif
