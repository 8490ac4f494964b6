/* Linked into a copy of the program in the place of parallel_for, this adds up the time that steps
 * spend in loops that threads share, and prints it at exit. The rest is serial on any number of
 * cores. */
#include <stdio.h>

#include "simulation/simulation.h"

void __real_parallel_for(int threads, size_t count, RangeTask *task, void *context);
void __wrap_parallel_for(int threads, size_t count, RangeTask *task, void *context);

StepOutcome __real_simulation_step(Simulation *sim, IpdError *why);
StepOutcome __wrap_simulation_step(Simulation *sim, IpdError *why);

static double seconds;
static bool stepping;

StepOutcome __wrap_simulation_step(Simulation *sim, IpdError *why) {
    stepping = true;
    StepOutcome outcome = __real_simulation_step(sim, why);
    stepping = false;
    return outcome;
}

void __wrap_parallel_for(int threads, size_t count, RangeTask *task, void *context) {
    double start = clock_seconds();
    __real_parallel_for(threads, count, task, context);
    if (stepping && threads > 1 && count > 1)
        seconds += clock_seconds() - start;
}

__attribute__((destructor)) static void print_seconds(void) {
    printf("parallel_seconds %.6f\n", seconds);
}
