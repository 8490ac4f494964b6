#include "base/phases.h"

#include <time.h>

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void phase_clock_start(PhaseClock *clock) {
    clock->lap_start = clock_seconds();
}

void phase_clock_lap(PhaseClock *clock, Phase phase) {
    double now = clock_seconds();
    clock->seconds[phase] += now - clock->lap_start;
    clock->lap_start = now;
}

const char *phase_name(Phase phase) {
    static const char *const NAMES[PHASE_COUNT] = {
        "interpolate", "bonds", "spread", "advection", "viscosity", "pressure", "control",
    };
    return NAMES[phase];
}
