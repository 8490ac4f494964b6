/* A unit of time that moves with the machine, so that a timing made elsewhere can be used here.
 *
 * It relaxes Poisson's equation on 256 x 256 cells by Jacobi's method, in scalar code, and prints
 * the nanoseconds that one update of a cell takes, as the median of several trials. The peer's
 * costs in cases.mjs are multiples of this figure: neither the work nor the compiler's flags may
 * change. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { CELLS = 256, ITERATIONS = 1000, TRIALS = 9 };

typedef double Grid[CELLS + 2][CELLS + 2];

static void relax(Grid next, Grid u) {
    for (int y = 1; y <= CELLS; y++)
        for (int x = 1; x <= CELLS; x++)
            next[y][x] = (u[y][x - 1] + u[y][x + 1] + u[y - 1][x] + u[y + 1][x] + 1) / 4;
}

static double cpu_nanoseconds(void) {
    return 1e9 * (double)clock() / CLOCKS_PER_SEC;
}

static int compare(const void *left, const void *right) {
    const double *a = left, *b = right;
    return *a < *b ? -1 : *a > *b;
}

int main(void) {
    static Grid grids[2];
    double costs[TRIALS];
    for (int trial = 0; trial < TRIALS; trial++) {
        double before = cpu_nanoseconds();
        for (int i = 0; i < ITERATIONS; i++)
            relax(grids[i % 2], grids[1 - i % 2]);
        costs[trial] = (cpu_nanoseconds() - before) / ITERATIONS / (CELLS * CELLS);
    }
    qsort(costs, TRIALS, sizeof costs[0], compare);
    printf("%.4f\n", costs[TRIALS / 2]);

    /* Using the result keeps the compiler from dropping the work. */
    return grids[0][CELLS / 2][CELLS / 2] > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
