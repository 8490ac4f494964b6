/* Linked into a copy of the program in the place of parallel_for, this adds up the time spent in
 * loops that threads share, and prints it at exit. The rest is serial on any number of cores. */
#include <stdio.h>

#include "base/phases.h"
#include "base/threads.h"

void __real_parallel_for(int threads, size_t count, RangeTask *task, void *context);
void __wrap_parallel_for(int threads, size_t count, RangeTask *task, void *context);

static double seconds;

void __wrap_parallel_for(int threads, size_t count, RangeTask *task, void *context) {
    double start = clock_seconds();
    __real_parallel_for(threads, count, task, context);
    if (threads > 1 && count > 1)
        seconds += clock_seconds() - start;
}

__attribute__((destructor)) static void print_seconds(void) {
    printf("parallel_seconds %.6f\n", seconds);
}
