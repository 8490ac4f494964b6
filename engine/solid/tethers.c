#include "solid/tethers.h"

#include <math.h>
#include <stdlib.h>

#include "spec/ramp.h"

/* A lone point, or one beside a wall, hardly answers a force. Its stiffness stops growing here. */
#define LEAST_RESPONSE 0.05

#define MEMORY_RATE 0.004
#define DASHPOT 0.2
#define EXTRA_HOLD 0.5

static int by_point(const void *a, const void *b) {
    const Tether *first = a, *second = b;
    return first->point != second->point ? first->point - second->point
                                         : first->constraint - second->constraint;
}

Tethers tethers_create(const Body *body, const Cloud *cloud, double rule_step, Arena *arena) {
    size_t count = 0, blocks = whole_blocks(cloud->count) / BLOCK;
    for (size_t c = 0; c < body->constraint_count; c++)
        count += cloud->held[c].count;
    Tethers all = {
        .body = body,
        .dim = cloud->dim,
        .rule_step = rule_step,
        .tethers = ARENA_ARRAY(arena, Tether, count),
        .states = ARENA_ARRAY(arena, TetherState, count),
        .first_of_block = ARENA_ARRAY(arena, size_t, blocks + 1),
        .poses = ARENA_ARRAY(arena, Pose, body->constraint_count),
        .gains = ARENA_ARRAY(arena, TetherGains, body->constraint_count),
    };
    if (arena->failed)
        return all;
    for (size_t c = 0; c < body->constraint_count; c++) {
        for (size_t i = 0; i < cloud->held[c].count; i++) {
            Tether *tether = &all.tethers[all.count++];
            *tether = (Tether){.point = cloud->held[c].points[i], .constraint = (int32_t)c};
            for (int a = 0; a < cloud->dim; a++)
                tether->rest[a] = cloud->position[a][tether->point];
            all.first_of_block[tether->point / BLOCK + 1]++;
        }
    }
    qsort(all.tethers, count, sizeof(Tether), by_point);
    for (size_t block = 0; block < blocks; block++)
        all.first_of_block[block + 1] += all.first_of_block[block];
    return all;
}

static bool holds(const Tethers *all, const Tether *tether, int a) {
    return all->body->constraints[tether->constraint].axes[a];
}

void tethers_mark(const Tethers *all, const double *volume, const Vectors *force) {
    for (const Tether *tether = all->tethers; tether < all->tethers + all->count; tether++)
        for (int a = 0; a < all->dim; a++)
            if (holds(all, tether, a))
                force->axis[a][tether->point] = volume[tether->point];
}

/* Constraints that hold the same point on the same axis share one spring's worth of stiffness. */
static int sharers(const Tethers *all, int32_t point, int a) {
    const size_t *block = &all->first_of_block[point / BLOCK];
    int count = 0;
    for (size_t t = block[0]; t < block[1]; t++)
        count += all->tethers[t].point == point && holds(all, &all->tethers[t], a);
    return count;
}

void tethers_tune(const Tethers *all, const double *volume, const Vectors *response,
                  double density) {
    for (Tether *tether = all->tethers; tether < all->tethers + all->count; tether++) {
        double factor = all->body->constraints[tether->constraint].stiffness;
        for (int a = 0; a < all->dim; a++) {
            if (!holds(all, tether, a))
                continue;
            double m = fmax(response->axis[a][tether->point], LEAST_RESPONSE);
            double k = factor * 2 * density / (all->rule_step * all->rule_step * m);
            tether->stiffness[a] = k * volume[tether->point] / sharers(all, tether->point, a);
        }
    }
}

/* Rodrigues' formula, less the identity, so that a target at rest is exactly the first position. */
static Pose pose_at(const Motion *motion, double time) {
    Pose pose = {0};
    double progress = motion->type == MOTION_NONE ? 0 : ramp_value(&motion->ramp, time);
    for (int i = 0; i < 3 && motion->type == MOTION_TRANSLATION; i++)
        pose.shift[i] = progress * motion->by[i];
    for (int i = 0; i < 3 && motion->type == MOTION_ROTATION; i++) {
        const double *n = motion->axis, angle = progress * motion->radians;
        for (int j = 0; j < 3; j++)
            pose.turn[i][j] = (1 - cos(angle)) * (n[i] * n[j] - (i == j));
        pose.turn[i][(i + 1) % 3] -= sin(angle) * n[(i + 2) % 3];
        pose.turn[i][(i + 2) % 3] += sin(angle) * n[(i + 1) % 3];
        pose.center[i] = motion->center[i];
    }
    return pose;
}

/* The target, less the position. */
static inline double slip_along(const Tethers *all, const Tether *tether, const Vectors *x, int a) {
    const Pose *pose = &all->poses[tether->constraint];
    double slip = tether->rest[a] - x->axis[a][tether->point] + pose->shift[a];
    if (all->body->constraints[tether->constraint].motion.type == MOTION_ROTATION)
        for (int b = 0; b < 3; b++)
            slip += pose->turn[a][b] * (tether->rest[b] - pose->center[b]);
    return slip;
}

static void set_poses(const Tethers *all, double time) {
    for (size_t c = 0; c < all->body->constraint_count; c++)
        all->poses[c] = pose_at(&all->body->constraints[c].motion, time);
}

void tethers_prepare(const Tethers *all, double time, double dt) {
    set_poses(all, time);
    for (size_t c = 0; c < all->body->constraint_count; c++) {
        double ratio = all->rule_step / dt;
        double share = fmin(ratio * ratio / all->body->constraints[c].stiffness, 1);
        all->gains[c] = (TetherGains){
            .spring = share,
            .dashpot = DASHPOT * share * (1 - share),
            .remembered = (1 + EXTRA_HOLD) * (1 - share),
        };
    }
}

void tethers_pull(const Tethers *all, const Vectors *x, const double *mobility, Span span,
                  const Vectors *force) {
    size_t end = all->first_of_block[span.end / BLOCK];
    const double rate = all->first_of_block[span.first / BLOCK] < end ? MEMORY_RATE : 0;
    for (size_t t = all->first_of_block[span.first / BLOCK]; t < end; t++) {
        const Tether *tether = &all->tethers[t];
        const TetherGains gains = all->gains[tether->constraint];
        TetherState *state = &all->states[t];
        for (int a = 0; a < all->dim; a++) {
            double slip = slip_along(all, tether, x, a);
            state->memory[a] += rate * (gains.remembered * slip - state->memory[a]);
            double stretch =
                gains.spring * slip + gains.dashpot * (slip - state->slip[a]) + state->memory[a];
            state->slip[a] = slip;
            state->force[a] = mobility[tether->point] * tether->stiffness[a] * stretch;
            force->axis[a][tether->point] += state->force[a];
        }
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
            double along = holds(all, tether, a) ? slip_along(all, tether, x, a) : 0;
            distance2 += mobility[tether->point] * along * along;
            reaction[a] -= all->states[t].force[a];
        }
        greatest2 = distance2 > greatest2 ? distance2 : greatest2;
    }
    *slip = sqrt(greatest2);
}

void tethers_visit_state(const Tethers *all, const StateVisitor *visitor) {
    state_visit(visitor, "tethers", all->states, all->count * sizeof(TetherState));
}
