/* Watching a run for signs that it is going wrong, and putting them into words. */
#ifndef IPD_SIMULATION_WATCH_H
#define IPD_SIMULATION_WATCH_H

#include "fluid/fluid.h"
#include "simulation/pace.h"
#include "solid/solid.h"

typedef enum {
    TROUBLE_NONE,
    TROUBLE_OVERFLOW,      /* a number is no longer finite */
    TROUBLE_FLUTTER,       /* the points swing back and forth at every step, ever harder */
    TROUBLE_OUTRUN,        /* the flow crosses more than a cell in a step */
    TROUBLE_CRUSHED,       /* much of a body that cannot fail is inside out */
    TROUBLE_OVERSTRETCHED, /* or is drawn out further than its points can follow */
    TROUBLE_RUNAWAY,       /* the step that the state allows has all but vanished */
} Trouble;

/* What the watch remembers from step to step. It is part of every snapshot. */
typedef struct {
    double surge;
    int64_t flutters; /* steps in a row */
} Watch;

typedef struct {
    FluidPulse fluid;
    SolidPulse solid;
    double dt;    /* the step that was just taken, before it was fitted to the end */
    double limit; /* on the next */
} Pulse;

Trouble watch_step(Watch *watch, const Spec *spec, const Pace *pace, const Pulse *pulse);

/* Where a trouble shows. */
typedef struct {
    double time, place[3];
    const Body *body; /* or NULL, for the fluid */
} Scene;

/* The point of the solid to blame, if there is one. */
bool trouble_point(Trouble trouble, const Pulse *pulse, size_t *point);

/* Says what happened, when and where; and then either the step that the run goes on with, or, if
 * `next_dt` is 0, what the user should change. */
void trouble_describe(Trouble trouble, const Scene *scene, const Spec *spec, double dt,
                      double next_dt, IpdError *error);

#endif
