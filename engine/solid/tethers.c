/* The tethers' part of a step. */
#include "solid/tethers.h"

#include <math.h>

#include "base/isa.h"
#include "spec/ramp.h"

/* The dashpot, relative to the spring, in steps. */
#define DASHPOT 0.3

/* To a steady load the memory is up to this many times as stiff as the plain spring. */
#define MEMORY_STIFFNESS 2.0

/* Where the memory is too slow to help, the slip is more than a plain spring's. A start or a blow
 * causes that once, and it fades. The guard trips when it has come back so many times, each time
 * worse, at any size above rounding: in a stiff body, a tiny slip is a great force. */
enum { MOST_STRIKES = 4 };
#define ROUNDING_SLIP 1e-10 /* in cells */

/* Rodrigues' formula, less the identity, so that a target at rest is exactly the first position. */
static Pose pose_at(const Motion *motion, double time) {
    Pose pose = {.turns = motion->type == MOTION_ROTATION};
    double progress = motion->type == MOTION_NONE ? 0 : ramp_value(&motion->ramp, time);
    for (int i = 0; i < 3 && motion->type == MOTION_TRANSLATION; i++)
        pose.shift[i] = progress * motion->by[i];
    for (int i = 0; i < 3 && pose.turns; i++) {
        const double *n = motion->axis, angle = progress * motion->radians;
        for (int j = 0; j < 3; j++)
            pose.turn[i][j] = (1 - cos(angle)) * (n[i] * n[j] - (i == j));
        pose.turn[i][(i + 1) % 3] -= sin(angle) * n[(i + 2) % 3];
        pose.turn[i][(i + 2) % 3] += sin(angle) * n[(i + 1) % 3];
        pose.center[i] = motion->center[i];
    }
    return pose;
}

static void set_poses(const Tethers *all, double time) {
    for (size_t c = 0; c < all->body->constraint_count; c++)
        all->poses[c] = pose_at(&all->body->constraints[c].motion, time);
}

/* The target, less the position. */
SPECIALIZED double slip_along(const Tethers *all, const Tether *tether, const Vectors *x, int a) {
    const Pose *pose = &all->poses[tether->constraint];
    double slip = tether->rest[a] - x->axis[a][tether->point] + pose->shift[a];
    for (int b = 0; b < 3 && pose->turns; b++)
        slip += pose->turn[a][b] * (tether->rest[b] - pose->center[b]);
    return slip;
}

void tethers_prepare(const Tethers *all, double time, double dt) {
    set_poses(all, time);
    for (size_t c = 0; c < all->body->constraint_count; c++) {
        double share = pow(all->rule_step / dt, 2) / all->body->constraints[c].stiffness;
        /* At a fixed step beyond their reach, they yield to the body, which is near its own limit.
         */
        share *= fmin(cbrt(share * TETHER_REACH * TETHER_REACH), 1);
        all->shares[c] = share < 1 - 1e-9 ? share : 1;
    }
}

SPECIALIZED void read_one(const int dim, const Tethers *all, size_t t, const Vectors *x,
                          const double *mobility) {
    const Tether *tether = &all->tethers[t];
    TetherState *state = &all->states[t];
    TetherReading *reading = &all->readings[t];
    const double share = all->shares[tether->constraint];
    const double rate = all->rates[tether->constraint];
    const double gain = all->guard.tripped ? 0 : rate * (1 - share);
    reading->mobility = mobility[tether->point];
    for (int a = 0; a < dim; a++) {
        double slip = slip_along(all, tether, x, a), k = share * tether->stiffness[a];
        reading->spring[a] = k * (slip + DASHPOT * (1 - share) * (slip - state->slip[a]));
        reading->memory[a] =
            (1 - rate * share / MEMORY_STIFFNESS) * state->memory[a] + gain * k * slip;
        state->slip[a] = slip;
    }
}

void tethers_read(const Tethers *all, const Vectors *x, const double *mobility, Span span) {
    const size_t end = all->first_of_block[span.end / BLOCK];
    for (size_t t = all->first_of_block[span.first / BLOCK]; t < end; t++) {
        if (all->dim == 2)
            read_one(2, all, t, x, mobility);
        else
            read_one(3, all, t, x, mobility);
    }
}

SPECIALIZED TetherPulse pull_one(const int dim, const Tethers *all, size_t t,
                                 const Vectors *force) {
    const Tether *tether = &all->tethers[t];
    const TetherReading *own = &all->readings[t];
    const double share = all->shares[tether->constraint];
    double laplace_spring[3] = {0}, laplace_memory[3] = {0};
    for (size_t n = tether->first_link; n < tether[1].first_link && share < 1; n++) {
        const TetherReading *other = &all->readings[all->links[n].other];
        for (int a = 0; a < dim; a++) {
            double weight = other->mobility * all->links[n].weight[a];
            laplace_spring[a] += weight * (other->spring[a] - own->spring[a]);
            laplace_memory[a] += weight * (other->memory[a] - own->memory[a]);
        }
    }
    TetherState *state = &all->states[t];
    TetherPulse pulse = {0};
    for (int a = 0; a < dim; a++) {
        state->memory[a] = own->memory[a] + all->diffusion * laplace_memory[a];
        state->force[a] = own->mobility * (own->spring[a] + state->memory[a] -
                                           all->blur2 * (1 - share) * laplace_spring[a]);
        force->axis[a][tether->point] += tether->volume * state->force[a];
        double slip = tether->stiffness[a] > 0 ? own->mobility * state->slip[a] : 0;
        double plain_slip = tether->compliance[a] * state->force[a];
        pulse.slip2 += slip * slip;
        pulse.plain_slip2 += plain_slip * plain_slip;
    }
    return pulse;
}

TetherPulse tethers_pull(const Tethers *all, Span span, const Vectors *force) {
    const size_t end = all->first_of_block[span.end / BLOCK];
    TetherPulse pulse = {0};
    for (size_t t = all->first_of_block[span.first / BLOCK]; t < end; t++)
        pulse = tether_pulse_join(pulse, all->dim == 2 ? pull_one(2, all, t, force)
                                                       : pull_one(3, all, t, force));
    return pulse;
}

void tethers_judge(Tethers *all, TetherPulse pulse, double time) {
    TetherGuard *guard = &all->guard;
    bool record = pulse.slip2 > guard->greatest.slip2;
    if (record)
        guard->greatest_time = time;
    guard->greatest = tether_pulse_join(guard->greatest, pulse);
    double allowed = fmax(sqrt(guard->greatest.plain_slip2), ROUNDING_SLIP * all->spacing);
    if (sqrt(pulse.slip2) <= allowed) {
        guard->in_strike = false;
    } else if (record && !guard->in_strike) {
        guard->in_strike = true;
        guard->tripped |= ++guard->strikes >= MOST_STRIKES;
    }
}

void tethers_measure(const Tethers *all, const Vectors *x, const double *mobility, double time,
                     double *slip, double reaction[3]) {
    set_poses(all, time);
    double greatest2 = *slip * *slip;
    for (size_t t = 0; t < all->count; t++) {
        const Tether *tether = &all->tethers[t];
        double distance2 = 0;
        for (int a = 0; a < all->dim; a++) {
            double along = tether_holds(all, tether, a) ? slip_along(all, tether, x, a) : 0;
            distance2 += mobility[tether->point] * along * along;
            reaction[a] -= tether->volume * all->states[t].force[a];
        }
        greatest2 = distance2 > greatest2 ? distance2 : greatest2;
    }
    *slip = sqrt(greatest2);
}

void tethers_visit_state(Tethers *all, const StateVisitor *visitor) {
    state_visit(visitor, "tethers.guard", &all->guard, sizeof all->guard);
    state_visit(visitor, "tethers", all->states, all->count * sizeof(TetherState));
}
