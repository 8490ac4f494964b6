/* Choosing each step from the state.
 *
 * Steps come from a ladder, dt0 2^(n/8). The step drops at once to a rung that the state allows,
 * and climbs one rung at a time. So it stays put for long stretches, which the viscous solver and
 * the midpoint rule both like, and rounding in the state does not leak into the time.
 *
 * After a setback a ceiling holds the step down, and lifts slowly. */
#ifndef IPD_SIMULATION_PACE_H
#define IPD_SIMULATION_PACE_H

#include <stdint.h>

#include "simulation/step_rule.h"

/* Where a run is in time. It is part of every snapshot. */
typedef struct {
    double time;
    int64_t step;
    double last_dt, next_dt;
    /* When the step last changed. Time is counted from there, so that it does not drift. */
    double anchor_time;
    int64_t anchor_step;
} Timeline;

/* What a run has learned from going back. It outlives the snapshots. */
typedef struct {
    double ceiling;
    double trouble_time; /* the furthest that the latest run of setbacks has come */
    int64_t calm_steps;  /* since passing it */
    int64_t in_a_row, in_all;
} Setbacks;

typedef struct {
    StepBounds bounds;
    double end_time, fixed_step;
    double least_step; /* below this, a run has run away */
} Pace;

Pace pace_create(const Spec *spec);
Timeline pace_start(const Pace *pace, Setbacks *setbacks);

/* The step to take now: next_dt, or what is left of the run. */
double pace_step(const Pace *pace, const Timeline *timeline);

/* Counts that step as taken, and chooses the next from the state's `limit`. */
void pace_advance(const Pace *pace, double limit, Timeline *timeline, Setbacks *setbacks);

/* Notes trouble at `time` with a step of `dt`, and lowers the ceiling. False if that is no use. */
bool pace_retreat(const Pace *pace, double time, double dt, Setbacks *setbacks);

/* Brings a timeline from a snapshot under the ceiling. */
void pace_resume(const Setbacks *setbacks, Timeline *timeline);

#endif
