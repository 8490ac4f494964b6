/* Where a run's time goes. */
#ifndef IPD_BASE_PHASES_H
#define IPD_BASE_PHASES_H

typedef enum {
    PHASE_INTERPOLATE,
    PHASE_BONDS,
    PHASE_SPREAD,
    PHASE_ADVECTION,
    PHASE_VISCOSITY,
    PHASE_PRESSURE,
    PHASE_CONTROL, /* watching for instability, choosing the step, snapshots */
    PHASE_COUNT,
} Phase;

typedef struct {
    double seconds[PHASE_COUNT];
    double lap_start;
} PhaseClock;

/* Seconds on a clock that never jumps. */
double clock_seconds(void);

void phase_clock_start(PhaseClock *clock);
/* Charges the time since the start, or the last lap, to `phase`. */
void phase_clock_lap(PhaseClock *clock, Phase phase);
const char *phase_name(Phase phase);

#endif
