/* The stencils, a vector of cells at a time.
 *
 * Advection finds each edge and each flux once. It moves a front through the box along every axis,
 * which holds what the cells behind it have in common with those ahead. The front along x stays in
 * registers, the one along y is a row of scratch, and the one along z is a plane of it. */
#include "fluid/lanes.h"
#include "fluid/stencils.h"

/* On reaching a cell: the edges on its two sides, and twice the flux through the lower. */
typedef struct {
    Vec lower, upper, flux;
} Front;

/* A copy of the strides, which the compiler can see that no store changes. */
typedef struct {
    ptrdiff_t along[3];
} Strides;

SPECIALIZED Strides strides_of(const Grid *grid) {
    return (Strides){{1, grid->stride[1], grid->stride[2]}};
}

SPECIALIZED Vec median(Vec a, Vec b, Vec c) {
    return vec_max(vec_min(a, b), vec_min(vec_max(a, b), c));
}

SPECIALIZED Vec laplacian(const int dim, Strides s, const double *u) {
    Vec sum = vec_load(u - 1) + vec_load(u + 1);
    for (int b = 1; b < dim; b++)
        sum += vec_load(u - s.along[b]) + vec_load(u + s.along[b]);
    return sum - 2.0 * dim * vec_load(u);
}

/* Between u[0] and u[s]. */
SPECIALIZED Vec edge(const double *u, ptrdiff_t s) {
    Vec left = vec_load(u), right = vec_load(u + s), outer = vec_load(u - s) + vec_load(u + 2 * s);
    return median(left, right, 7.0 / 12 * (left + right) - 1.0 / 12 * outer);
}

/* Twice the flux between u[0] and u[s], from the edge there and those on either side of it. The
 * speed is the mean of carrier[s] and its neighbour, `across` below it. */
SPECIALIZED Vec flux(const double *u, const double *carrier, ptrdiff_t s, ptrdiff_t across,
                     Vec lower, Vec middle, Vec upper) {
    Vec speed = vec_load(carrier + s) + vec_load(carrier + s - across);
    VecMask rising = speed > 0;
    Vec upwind = vec_select(rising, vec_load(u), vec_load(u + s));
    return speed * median(upwind, middle, 3 * upwind - 2 * vec_select(rising, lower, upper));
}

SPECIALIZED Front front_at(const double *u, const double *carrier, ptrdiff_t s, ptrdiff_t across) {
    Vec lower = edge(u - s, s), upper = edge(u, s);
    return (Front){lower, upper,
                   flux(u - s, carrier - s, s, across, edge(u - 2 * s, s), lower, upper)};
}

/* Moves a front past the cells at `u`, along y or z, and returns twice their net outflow. */
SPECIALIZED Vec advance(Front *front, const double *u, const double *carrier, ptrdiff_t s,
                        ptrdiff_t across) {
    const Front here = *front;
    Vec next = edge(u + s, s), out = flux(u, carrier, s, across, here.lower, here.upper, next);
    *front = (Front){here.upper, next, out};
    return out - here.flux;
}

/* Along x, neighbours are lanes, so the front is the last vector of edges and of fluxes. */
SPECIALIZED Vec advance_x(Front *front, const double *u, const double *carrier, ptrdiff_t across) {
    const Front behind = *front;
    front->upper = edge(u + 1, 1);
    front->flux = flux(u, carrier, 1, across, vec_straddle(behind.upper, front->upper, 2),
                       vec_straddle(behind.upper, front->upper, 1), front->upper);
    return front->flux - vec_straddle(behind.flux, front->flux, 1);
}

/* Sets up the fronts along y or z for a row of component a. */
SPECIALIZED void start_fronts(Front *fronts, const Momentum *terms, Strides s, int a, int b,
                              ptrdiff_t row, int length) {
    const double *u = terms->velocity.axis[a] + row, *carrier = terms->velocity.axis[b] + row;
    for (int i = 0; i < length; i += LANES)
        *fronts++ = front_at(u + i, carrier + i, s.along[b], s.along[a]);
}

SPECIALIZED void momentum_row(const int dim, const int a, const Momentum *terms, Strides s,
                              ptrdiff_t row, int length, Front *y_fronts, Front *z_fronts) {
    const Momentum t = *terms;
    const ptrdiff_t across = s.along[a];
    Front x_front = {0};
    for (ptrdiff_t at = row - (LANES > GHOSTS ? LANES : 2 * LANES); at < row; at += LANES)
        advance_x(&x_front, t.velocity.axis[a] + at, t.velocity.axis[0] + at, across);
    for (ptrdiff_t at = row; length > 0; at += LANES, length -= LANES) {
        const double *u = t.velocity.axis[a] + at, *p = t.pressure + at;
        Vec change = t.a * laplacian(dim, s, u) - t.push * (vec_load(p) - vec_load(p - across)) -
                     t.before * vec_load(t.advection.axis[a] + at);
        Vec outflow = advance_x(&x_front, u, t.velocity.axis[0] + at, across);
        outflow += advance(y_fronts++, u, t.velocity.axis[1] + at, s.along[1], across);
        if (dim == 3)
            outflow += advance(z_fronts++, u, t.velocity.axis[2] + at, s.along[2], across);
        Vec advection = 0.5 * outflow;
        vec_store(t.advection.axis[a] + at, advection); /* it has no ghosts to spoil */
        vec_store_first(t.change.axis[a] + at, change - t.now * advection, length);
    }
}

SPECIALIZED void momentum_of(const int dim, const int a, const Grid *grid, const Momentum *terms,
                             CellBox box, double *scratch) {
    const Strides s = strides_of(grid);
    const int length = box.high[0], vectors = parts_of(length, LANES);
    Front *y_fronts = (Front *)scratch;
    for (int k = box.low[2]; k < box.high[2]; k++) {
        Front *z_fronts = y_fronts + vectors;
        start_fronts(y_fronts, terms, s, a, 1, grid_index(grid, 0, box.low[1], k), length);
        for (int j = box.low[1]; j < box.high[1]; j++, z_fronts += dim == 3 ? vectors : 0) {
            const ptrdiff_t row = grid_index(grid, 0, j, k);
            if (dim == 3 && k == box.low[2])
                start_fronts(z_fronts, terms, s, a, 2, row, length);
            momentum_row(dim, a, terms, s, row, length, y_fronts, z_fronts);
        }
    }
}

static void add_force(const Grid *grid, const Momentum *terms, int a, CellBox box) {
    const double *restrict force = terms->force->faces.axis[a], factor = terms->force_factor;
    double *restrict change = terms->change.axis[a];
    box = cell_box_overlap(box, terms->force->extent);
    FOR_EACH_CELL (grid, box, at)
        change[at] += factor * force[at];
}

static void momentum(const Grid *grid, const Momentum *terms, CellBox box, double *scratch) {
    for (int a = 0; a < grid->dim; a++) {
        if (grid->dim == 2)
            momentum_of(2, a, grid, terms, box, scratch);
        else
            momentum_of(3, a, grid, terms, box, scratch);
        if (terms->force)
            add_force(grid, terms, a, box);
    }
}

/* Runs the statement that follows for each vector of a box that starts at x = 0. `left` counts the
 * cells from `at` to the end of the row. */
#define FOR_EACH_VECTOR(grid, box, at, left)                                                       \
    for (int at##_k = (box).low[2]; at##_k < (box).high[2]; at##_k++)                              \
        for (int at##_j = (box).low[1]; at##_j < (box).high[1]; at##_j++)                          \
            for (ptrdiff_t at = grid_index(grid, 0, at##_j, at##_k), (left) = (box).high[0];       \
                 (left) > 0; (at) += LANES, (left) -= LANES)

SPECIALIZED void sweep_in(const int dim, const Grid *grid, const Sweep *terms, CellBox box) {
    const Strides s = strides_of(grid);
    const double factor = terms->factor;
    for (int a = 0; a < dim; a++) {
        const double *u = terms->velocity.axis[a], *change = terms->change.axis[a];
        double *next = terms->next.axis[a];
        FOR_EACH_VECTOR (grid, box, at, left) {
            Vec swept = vec_load(change + at) + factor * laplacian(dim, s, change + at);
            vec_store_first(next + at, vec_load(u + at) + swept, left);
        }
    }
}

static void sweep(const Grid *grid, const Sweep *terms, CellBox box) {
    if (grid->dim == 2)
        sweep_in(2, grid, terms, box);
    else
        sweep_in(3, grid, terms, box);
}

SPECIALIZED void divergence_in(const int dim, const Grid *grid, Faces u, double *result,
                               CellBox box) {
    const Strides s = strides_of(grid);
    FOR_EACH_VECTOR (grid, box, at, left) {
        Vec sum = vec_load(u.axis[0] + at + 1) - vec_load(u.axis[0] + at);
        for (int a = 1; a < dim; a++)
            sum += vec_load(u.axis[a] + at + s.along[a]) - vec_load(u.axis[a] + at);
        vec_store_first(result + at, sum, left);
    }
}

static void divergence(const Grid *grid, const Faces *velocity, double *result, CellBox box) {
    if (grid->dim == 2)
        divergence_in(2, grid, *velocity, result, box);
    else
        divergence_in(3, grid, *velocity, result, box);
}

SPECIALIZED double correct_in(const int dim, const Grid *grid, Correction t, CellBox box) {
    const Strides s = strides_of(grid);
    Vec largest = {0}, sums = {0}; /* a maximum can lose a NaN, but a sum cannot */
    FOR_EACH_VECTOR (grid, box, at, left) {
        const double *q = t.potential + at;
        const Vec here = vec_load(q), rise = here - t.viscous * laplacian(dim, s, q);
        Vec sum = {0};
        for (int a = 0; a < dim; a++) {
            double *u = t.velocity.axis[a] + at;
            Vec projected = vec_load_first(u, left) - (here - vec_load(q - s.along[a]));
            vec_store_first(u, projected, left);
            sum += vec_abs(projected);
        }
        Vec pressure = vec_load_first(t.pressure + at, left) + t.gain * rise;
        vec_store_first(t.pressure + at, pressure, left);
        if (left < LANES)
            sum = vec_select(lane_numbers() < left, sum, vec_all(0));
        largest = vec_max(largest, sum);
        sums += sum;
    }
    double result = 0;
    for (int l = 0; l < LANES; l++) {
        if (!isfinite(sums[l]))
            return NAN;
        result = largest[l] > result ? largest[l] : result;
    }
    return result;
}

static double correct(const Grid *grid, const Correction *terms, CellBox box) {
    return grid->dim == 2 ? correct_in(2, grid, *terms, box) : correct_in(3, grid, *terms, box);
}

static FlowTotals total(const Grid *grid, const Faces *velocity, CellBox box) {
    Vec squares = {0}, divergences = {0}, speeds = {0}, cells = {0};
    FOR_EACH_VECTOR (grid, box, at, left) {
        Vec square = {0}, speed = {0}, outflow = {0};
        for (int a = 0; a < grid->dim; a++) {
            const double *u = velocity->axis[a] + at;
            Vec lower = vec_load_first(u, left), upper = vec_load_first(u + grid->stride[a], left);
            square += lower * lower + upper * upper;
            speed += (lower + upper) * (lower + upper);
            outflow += upper - lower;
        }
        squares += square;
        divergences = vec_max(vec_abs(outflow), divergences);
        cells = vec_select(speed > speeds, vec_all((double)at), cells);
        speeds = vec_max(speed, speeds);
    }
    FlowTotals totals = {0};
    for (int l = 0; l < LANES; l++)
        flow_totals_add(&totals, (FlowTotals){squares[l] / 2, divergences[l], speeds[l] / 4,
                                              (ptrdiff_t)cells[l] + l});
    return totals;
}

const Stencils ISA_NAME(stencils) = {momentum, sweep, divergence, correct, total};
