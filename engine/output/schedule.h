/* When rows and frames are due. */
#ifndef IPD_OUTPUT_SCHEDULE_H
#define IPD_OUTPUT_SCHEDULE_H

#include <math.h>

#include "simulation/simulation.h"

/* How many of a run's equal intervals are over. The last ends only with the run. */
static inline int schedule_mark(SimulationClock clock, double end, int intervals) {
    /* Ten steps of 0.1 reach 1, though their sum falls short of it by rounding. */
    const double rounding = 1e-11;
    if (clock.finished || intervals == 0)
        return intervals;
    return (int)fmin(floor(clock.time / end * intervals * (1 + rounding)), intervals - 1);
}

/* Whether a step reached the end of an interval. It has no memory, so going back and resuming
 * need none restored. */
static inline bool schedule_due(SimulationClock before, SimulationClock after, double end,
                                int intervals) {
    return schedule_mark(after, end, intervals) > schedule_mark(before, end, intervals);
}

#endif
