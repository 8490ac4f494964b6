#include "simulation/pace.h"

#include <math.h>

enum { RUNGS_TO_DOUBLE = 8 };

/* The step climbs only with this much to spare, so that it does not dither between two rungs. */
#define CLIMBING_MARGIN 1.03

/* A run gives up after so many halvings for one trouble, or once its step is far below both the
 * rule's and its own first, which allows for all that the loads could do from rest. */
enum { MOST_SETBACKS_IN_A_ROW = 5 };
#define LEAST_SHARE_OF_RULE (1.0 / 256)
#define LEAST_SHARE_OF_FIRST (1.0 / 8)

/* A trouble is past after this many steps. The ceiling then doubles in so many for each setback
 * that the run has had, so that it does not walk into the same trouble again and again. */
enum { CALM_STEPS = 400, STEPS_TO_DOUBLE_CEILING = 2000 };

/* The highest rung that is no more than `limit`, but for rounding. */
static double rung_under(const Pace *pace, double limit) {
    double rung = floor(RUNGS_TO_DOUBLE * log2(limit / pace->bounds.rule) + 1e-6);
    return pace->bounds.rule * exp2(rung / RUNGS_TO_DOUBLE);
}

static double first_step(const Pace *pace) {
    return fmin(pace->bounds.cap, rung_under(pace, step_first_limit(&pace->bounds)));
}

Pace pace_create(const Spec *spec) {
    Pace pace = {step_bounds(spec), spec->end_time, spec->fixed_step, 0};
    pace.least_step = fmin(LEAST_SHARE_OF_RULE * fmin(pace.bounds.rule, pace.bounds.cap),
                           LEAST_SHARE_OF_FIRST * first_step(&pace));
    return pace;
}

Timeline pace_start(const Pace *pace, Setbacks *setbacks) {
    *setbacks = (Setbacks){.ceiling = pace->bounds.cap};
    double dt = pace->fixed_step > 0 ? pace->fixed_step : first_step(pace);
    return (Timeline){.last_dt = fmin(dt, pace->end_time), .next_dt = dt};
}

/* A sliver of a step is never left over: the last one may be a millionth too long instead. */
static bool is_last(const Pace *pace, const Timeline *timeline) {
    return pace->end_time - timeline->time <= (1 + 1e-6) * timeline->next_dt;
}

double pace_step(const Pace *pace, const Timeline *timeline) {
    double left = pace->end_time - timeline->time;
    return left < (1 - 1e-6) * timeline->next_dt ? left : timeline->next_dt;
}

static void change_step(Timeline *timeline, double dt) {
    if (dt == timeline->next_dt)
        return;
    timeline->next_dt = dt;
    timeline->anchor_time = timeline->time;
    timeline->anchor_step = timeline->step;
}

static void lift_ceiling(const Pace *pace, double time, Setbacks *setbacks) {
    if (setbacks->in_all == 0 || time <= setbacks->trouble_time ||
        ++setbacks->calm_steps < CALM_STEPS)
        return;
    setbacks->in_a_row = 0;
    if (setbacks->calm_steps % (setbacks->in_all * STEPS_TO_DOUBLE_CEILING / RUNGS_TO_DOUBLE) == 0)
        setbacks->ceiling = fmin(pace->bounds.cap, setbacks->ceiling * exp2(1.0 / RUNGS_TO_DOUBLE));
}

void pace_advance(const Pace *pace, double limit, Timeline *timeline, Setbacks *setbacks) {
    double dt = timeline->next_dt;
    bool last = is_last(pace, timeline);
    timeline->last_dt = pace_step(pace, timeline);
    timeline->step++;
    timeline->time =
        last ? pace->end_time
             : timeline->anchor_time + (double)(timeline->step - timeline->anchor_step) * dt;
    if (pace->fixed_step > 0)
        return;
    lift_ceiling(pace, timeline->time, setbacks);
    double higher = fmin(rung_under(pace, dt * exp2(1.0 / RUNGS_TO_DOUBLE)), setbacks->ceiling);
    if (limit < (1 - 1e-6) * dt)
        change_step(timeline, rung_under(pace, limit));
    else if (limit >= fmin(CLIMBING_MARGIN * higher, (1 - 1e-6) * pace->bounds.cap))
        change_step(timeline, higher);
}

bool pace_retreat(const Pace *pace, double time, double dt, Setbacks *setbacks) {
    if (pace->fixed_step > 0 || setbacks->in_a_row == MOST_SETBACKS_IN_A_ROW ||
        dt / 2 < pace->least_step)
        return false;
    setbacks->ceiling = dt / 2;
    setbacks->trouble_time = fmax(setbacks->trouble_time, time);
    setbacks->calm_steps = 0;
    setbacks->in_a_row++;
    setbacks->in_all++;
    return true;
}

void pace_resume(const Setbacks *setbacks, Timeline *timeline) {
    change_step(timeline, fmin(timeline->next_dt, setbacks->ceiling));
}
