/* The transfers, one point and one face at a time. */
#include <math.h>

#include "coupling/transfer.h"

/* A point's place along an axis, in cells from the origin: from 0 to the cell count. */
static double place_in_cells(const Grid *grid, int a, double x) {
    double s = (x - grid->origin[a]) / grid->spacing, n = grid->cells[a];
    if (grid->periodic[a])
        s -= n * floor(s / n);
    return fmin(fmax(s, 0), n);
}

/* The faces of one component that a point touches, and the kernel's factor for each layer. */
typedef struct {
    int first[3], count[3];
    double weight[3][KERNEL_WIDTH];
} Footprint;

static Footprint footprint(const Grid *grid, KernelType kernel, const Vectors *at, size_t l,
                           int component) {
    Footprint print = {.count = {1, 1, 1}, .weight = {{1}, {1}, {1}}};
    for (int a = 0; a < grid->dim; a++) {
        double s = place_in_cells(grid, a, at->axis[a][l]) - (a == component ? 0 : 0.5);
        print.first[a] = (int)floor(s) - 1;
        print.count[a] = KERNEL_WIDTH;
        for (int i = 0; i < KERNEL_WIDTH; i++)
            print.weight[a][i] = kernel_value(kernel, a == component, print.first[a] + i - s);
    }
    return print;
}

static CellBox reach(const Grid *grid, const Vectors *at, Span span) {
    double least[3] = {INFINITY, INFINITY, INFINITY}, greatest[3] = {0};
    for (int a = 0; a < grid->dim; a++) {
        for (size_t l = span.first; l < span.end; l++) {
            double s = place_in_cells(grid, a, at->axis[a][l]);
            least[a] = fmin(least[a], s);
            greatest[a] = fmax(greatest[a], s);
        }
    }
    return kernel_reach(grid->dim, least, greatest);
}

static double weighted_sum(const Grid *grid, const Footprint *print, const double *field) {
    const double *corner =
        field + grid_index(grid, print->first[0], print->first[1], print->first[2]);
    double sum = 0;
    for (int k = 0; k < print->count[2]; k++)
        for (int j = 0; j < print->count[1]; j++)
            for (int i = 0; i < print->count[0]; i++)
                sum += corner[grid_index(grid, i, j, k)] * print->weight[0][i] *
                       print->weight[1][j] * print->weight[2][k];
    return sum;
}

static void interpolate(const Grid *grid, KernelType kernel, const Faces *field, const Vectors *at,
                        Span span, const Vectors *values) {
    for (size_t l = span.first; l < span.end; l++) {
        for (int c = 0; c < grid->dim; c++) {
            Footprint print = footprint(grid, kernel, at, l, c);
            values->axis[c][l] = weighted_sum(grid, &print, field->axis[c]);
        }
    }
}

static void add_weighted(const Grid *grid, const Footprint *print, double amount, Slab slab,
                         double *field) {
    double *corner = field + grid_index(grid, print->first[0], print->first[1], print->first[2]);
    for (int k = 0; k < print->count[2]; k++) {
        for (int j = 0; j < print->count[1]; j++) {
            int layer = print->first[slab.axis] + (slab.axis == 1 ? j : k);
            if (layer < slab.low || layer >= slab.high)
                continue;
            for (int i = 0; i < print->count[0]; i++)
                corner[grid_index(grid, i, j, k)] +=
                    amount * print->weight[0][i] * print->weight[1][j] * print->weight[2][k];
        }
    }
}

static void spread(const Grid *grid, KernelType kernel, const Vectors *at, const Vectors *forces,
                   Span span, Slab slab, const Faces *field) {
    double cell_volume = pow(grid->spacing, grid->dim);
    for (size_t l = span.first; l < span.end; l++) {
        for (int c = 0; c < grid->dim; c++) {
            Footprint print = footprint(grid, kernel, at, l, c);
            add_weighted(grid, &print, forces->axis[c][l] / cell_volume, slab, field->axis[c]);
        }
    }
}

static void average(const double *a, const double *b, int count, double *mean) {
    for (int i = 0; i < count; i++)
        mean[i] = (a[i] + b[i]) / 2;
}

const Transfer transfer_plain = {reach, interpolate, spread, average};
