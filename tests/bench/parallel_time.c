/* Loaded with LD_PRELOAD, this adds up the time that a program spends inside OpenMP's parallel
 * regions, and prints it at exit. The rest of its time is serial on any number of cores. */
#include <dlfcn.h>
#include <omp.h>
#include <stdio.h>

/* What gcc turns `#pragma omp parallel` into. */
typedef void Parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags);

static Parallel *real_parallel;
static double seconds;

__attribute__((constructor)) static void find_real_parallel(void) {
    real_parallel = (Parallel *)dlsym(RTLD_NEXT, "GOMP_parallel");
}

void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) {
    double start = omp_get_wtime();
    real_parallel(body, data, threads, flags);
    if (omp_get_level() == 0)
        seconds += omp_get_wtime() - start;
}

__attribute__((destructor)) static void print_seconds(void) {
    printf("parallel_seconds %.6f\n", seconds);
}
