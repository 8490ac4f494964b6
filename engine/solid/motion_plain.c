#include <math.h>

#include "solid/motion.h"

static void predict(const Run *run, const double *x, double dt, double *to) {
    for (size_t l = 0; l < run->count; l++)
        to[l] = x[l] + dt * run->mobility[l] * run->velocity[l];
}

static void damp(const Run *run, double damping, double *force) {
    for (size_t l = 0; l < run->count; l++)
        force[l] -= damping * run->mobility[l] * run->volume[l] * run->velocity[l];
}

static Advance advance(const Run *run, const double *mean_velocity, double dt, double *x,
                       double *surge) {
    Advance outcome = {.least = INFINITY, .greatest = -INFINITY};
    for (size_t l = 0; l < run->count; l++) {
        double now = run->mobility[l] * (mean_velocity[l] - run->velocity[l]);
        outcome.surge += run->volume[l] * now * now;
        outcome.surge_overlap += run->volume[l] * now * surge[l];
        surge[l] = now;
        if (run->mobility[l] > 0) {
            x[l] += dt * mean_velocity[l];
            outcome.least = fmin(outcome.least, x[l]);
            outcome.greatest = fmax(outcome.greatest, x[l]);
        }
    }
    return outcome;
}

const MotionKernels motion_kernels_plain = {predict, damp, advance};
