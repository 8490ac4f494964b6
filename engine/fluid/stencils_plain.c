/* The stencils, as the equations have them. */
#include <math.h>

#include "fluid/stencils.h"

static double laplacian(const Grid *grid, const double *u) {
    double sum = 0;
    for (int b = 0; b < grid->dim; b++)
        sum += u[-grid->stride[b]] - 2 * u[0] + u[grid->stride[b]];
    return sum;
}

static double median(double a, double b, double c) {
    double low = a < b ? a : b, high = a < b ? b : a;
    return c < low ? low : (c > high ? high : c);
}

/* The value between u[0] and u[s]: of fourth order, but never beyond those two. */
static double edge(const double *u, ptrdiff_t s) {
    return median(u[0], u[s], (7 * (u[0] + u[s]) - (u[-s] + u[2 * s])) / 12);
}

/* The parabola of u[0], at its edge towards u[s]. It is monotone if neither edge is more than
 * twice as far from the mean as the other, and it is flat at an extremum. */
static double parabola_edge(const double *u, ptrdiff_t s) {
    return median(u[0], edge(u, s), 3 * u[0] - 2 * edge(u, -s));
}

/* The flux of component a along b, between the face `at` and the one below it. */
static double flux(const Grid *grid, const Faces *velocity, int a, int b, ptrdiff_t at) {
    const double *u = velocity->axis[a] + at, *carrier = velocity->axis[b] + at;
    const ptrdiff_t s = grid->stride[b];
    double speed = (carrier[0] + carrier[-grid->stride[a]]) / 2;
    return speed * (speed > 0 ? parabola_edge(u - s, s) : parabola_edge(u, -s));
}

static void momentum_at(const Grid *grid, const Momentum *terms, int a, ptrdiff_t at) {
    double advection = 0;
    for (int b = 0; b < grid->dim; b++)
        advection += flux(grid, &terms->velocity, a, b, at + grid->stride[b]) -
                     flux(grid, &terms->velocity, a, b, at);
    const double *p = terms->pressure + at;
    terms->change.axis[a][at] = terms->a * laplacian(grid, terms->velocity.axis[a] + at) -
                                terms->push * (p[0] - p[-grid->stride[a]]) -
                                terms->now * advection -
                                terms->before * terms->advection.axis[a][at];
    terms->advection.axis[a][at] = advection;
}

static void momentum(const Grid *grid, const Momentum *terms, CellBox box,
                     double *scratch __attribute__((unused))) {
    for (int a = 0; a < grid->dim; a++) {
        FOR_EACH_CELL (grid, box, at)
            momentum_at(grid, terms, a, at);
        if (!terms->force)
            continue;
        CellBox forced = cell_box_overlap(box, terms->force->extent);
        FOR_EACH_CELL (grid, forced, at)
            terms->change.axis[a][at] += terms->force_factor * terms->force->faces.axis[a][at];
    }
}

static void sweep(const Grid *grid, const Sweep *terms, CellBox box) {
    for (int a = 0; a < grid->dim; a++) {
        const double *u = terms->velocity.axis[a], *change = terms->change.axis[a];
        FOR_EACH_CELL (grid, box, at)
            terms->next.axis[a][at] =
                u[at] + (change[at] + terms->factor * laplacian(grid, change + at));
    }
}

static void divergence(const Grid *grid, const Faces *velocity, double *result, CellBox box) {
    FOR_EACH_CELL (grid, box, at) {
        result[at] = 0;
        for (int a = 0; a < grid->dim; a++)
            result[at] += velocity->axis[a][at + grid->stride[a]] - velocity->axis[a][at];
    }
}

static double correct(const Grid *grid, const Correction *terms, CellBox box) {
    double largest = 0;
    FOR_EACH_CELL (grid, box, at) {
        const double *q = terms->potential + at;
        double sum = 0;
        for (int a = 0; a < grid->dim; a++) {
            terms->velocity.axis[a][at] -= q[0] - q[-grid->stride[a]];
            sum += fabs(terms->velocity.axis[a][at]);
        }
        terms->pressure[at] += terms->gain * (q[0] - terms->viscous * laplacian(grid, q));
        if (!isfinite(sum))
            largest = NAN;
        else if (sum > largest)
            largest = sum;
    }
    return largest;
}

static FlowTotals total(const Grid *grid, const Faces *velocity, CellBox box) {
    FlowTotals totals = {0};
    FOR_EACH_CELL (grid, box, at) {
        double speed_squared = 0, outflow = 0;
        for (int a = 0; a < grid->dim; a++) {
            double lower = velocity->axis[a][at], upper = velocity->axis[a][at + grid->stride[a]];
            totals.squares += (lower * lower + upper * upper) / 2;
            speed_squared += (lower + upper) * (lower + upper) / 4;
            outflow += upper - lower;
        }
        totals.divergence = fmax(totals.divergence, fabs(outflow));
        if (speed_squared > totals.speed_squared) {
            totals.speed_squared = speed_squared;
            totals.fastest_cell = at;
        }
    }
    return totals;
}

const Stencils stencils_plain = {momentum, sweep, divergence, correct, total};
