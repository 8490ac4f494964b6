/* A run in progress, as its loop, its recovery and its summary share it. */
#ifndef IPD_OUTPUT_RUN_H
#define IPD_OUTPUT_RUN_H

#include "output/claim.h"
#include "output/frames.h"
#include "output/series.h"

/* Seconds, summed over every start of the run. */
typedef struct {
    double wall, stepping, output, checkpoints;
    double phases[PHASE_COUNT];
} Costs;

typedef struct {
    const IpdSpec *job;
    const IpdRunOptions *options;
    Compute compute;
    Claim claim;

    Simulation *sim;
    Series *series;
    Frames *frames;

    Costs costs;    /* but for the wall time and phases of this start: see run_costs */
    double started; /* on clock_seconds */
    IpdProgress progress;
} Run;

Costs run_costs(const Run *run);
void run_notice(const Run *run, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
