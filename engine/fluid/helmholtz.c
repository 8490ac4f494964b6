#include "fluid/helmholtz.h"

#include "fluid/transform.h"

struct Helmholtz {
    const Grid *grid;
    const Transforms *kernels;
    int threads;
    int last;  /* the axis that crosses the slabs */
    int slabs; /* how many */
    CellBox box;
    int counts[3];
    const void *plans[3]; /* NULL for the last axis, unless it is periodic */
    double *decays[3];
    Tridiagonal matrix;
    bool singular; /* the first mode of every axis is the constant */
    double *scratch;
    size_t scratch_each;
};

typedef struct {
    const Helmholtz *solver;
    const HelmholtzProblem *problem;
} Solve;

static int least(int a, int b) {
    return a < b ? a : b;
}

/* The neighbour beyond an end is an image of an unknown, and its coefficient goes to that one. */
static Tridiagonal second_difference(const Line *line, Arena *arena) {
    const int count = line_count(line), first = line_first(line);
    double *bands[3];
    for (int band = 0; band < 3; band++)
        bands[band] = ARENA_ARRAY(arena, double, (size_t)count);
    for (int i = 0; i < count && !arena->failed; i++) {
        bands[1][i] = 2;
        for (int step = -1; step <= 1; step += 2) {
            Image image = line_image(line, first + i + step);
            int offset = image.source - first - i;
            if (image.sign != 0)
                bands[1 + offset][i] += offset == 0 ? -image.sign : image.sign;
        }
    }
    return (Tridiagonal){count, bands[0], bands[1], bands[2]};
}

static void prepare_axis(Helmholtz *solver, int a, const Line *line, Arena *arena) {
    const int count = solver->counts[a] = line_count(line);
    size_t scratch = (size_t)count * ELIMINATION_WIDTH;
    if (a == solver->last && line->ends[0] != END_WRAPS)
        solver->matrix = second_difference(line, arena);
    else
        solver->plans[a] = solver->kernels->plan(line, &scratch, arena);
    if (scratch > solver->scratch_each)
        solver->scratch_each = (size_t)whole_lines((ptrdiff_t)scratch);
    solver->decays[a] = ARENA_ARRAY(arena, double, (size_t)count);
    for (int k = 0; k < count && !arena->failed; k++)
        solver->decays[a][k] = line_mode(line, k).decay;
    solver->singular &= line_mode(line, 0).decay == 0;
}

Helmholtz *helmholtz_create(const Images *images, Compute compute, Arena *arena) {
    Helmholtz *solver = ARENA_ARRAY(arena, Helmholtz, 1);
    if (!solver)
        return NULL;
    const Grid *grid = images->grid;
    *solver = (Helmholtz){.grid = grid,
                          .kernels = ISA_CHOOSE(compute.isa, &transforms),
                          .threads = compute.threads,
                          .last = grid->dim - 1,
                          .box = images_interior(images),
                          .singular = true};
    for (int a = 0; a < grid->dim; a++)
        if (solver->box.low[a] == solver->box.high[a])
            return solver; /* one cell between two walls has no unknown face */
    for (int a = 0; a < grid->dim; a++)
        prepare_axis(solver, a, &images->axes[a].line, arena);
    solver->slabs =
        grid->dim == 3 ? solver->counts[2] : parts_of(solver->counts[1], TRANSFORM_WIDTH);
    solver->scratch_each += THREAD_GAP / sizeof(double);
    solver->scratch = ARENA_ARRAY(arena, double, solver->scratch_each *(size_t)compute.threads);
    return arena->failed ? NULL : solver;
}

static double *scratch_of(const Helmholtz *solver, int thread) {
    return solver->scratch + (size_t)thread * solver->scratch_each;
}

static double *corner_of(const Solve *solve, CellBox box) {
    return solve->problem->field +
           grid_index(solve->solver->grid, box.low[0], box.low[1], box.low[2]);
}

/* Transforms every line of a slab along x or y. */
static void transform_slab(const Solve *solve, CellBox slab, int a, Direction direction,
                           int thread) {
    const Helmholtz *solver = solve->solver;
    const ptrdiff_t along = solver->grid->stride[a], across = solver->grid->stride[1 - a];
    const int lines = slab.high[1 - a] - slab.low[1 - a];
    for (int l = 0; l < lines; l += TRANSFORM_WIDTH) {
        Bundle bundle = {corner_of(solve, slab) + l * across, along, across,
                         least(lines - l, TRANSFORM_WIDTH)};
        solver->kernels->transform(solver->plans[a], direction, bundle, scratch_of(solver, thread));
    }
}

static void into_modes(void *context, size_t begin, size_t end, int thread) {
    const Solve *solve = context;
    const Helmholtz *solver = solve->solver;
    for (size_t s = begin; s < end; s++) {
        CellBox slab = cell_box_part(solver->box, solver->last, (int)s, solver->slabs);
        if (solve->problem->before)
            solve->problem->before(solve->problem->context, slab);
        for (int a = 0; a < solver->last; a++)
            transform_slab(solve, slab, a, TO_MODES, thread);
    }
}

static void out_of_modes(void *context, size_t begin, size_t end, int thread) {
    const Solve *solve = context;
    const Helmholtz *solver = solve->solver;
    for (size_t s = begin; s < end; s++) {
        CellBox slab = cell_box_part(solver->box, solver->last, (int)s, solver->slabs);
        for (int a = solver->last - 1; a >= 0; a--)
            transform_slab(solve, slab, a, FROM_MODES, thread);
        if (solve->problem->after)
            solve->problem->after(solve->problem->context, slab);
    }
}

static void solve_periodic(const Helmholtz *solver, const double *shifts, double scale,
                           Bundle bundle, double *scratch) {
    const int a = solver->last;
    solver->kernels->transform(solver->plans[a], TO_MODES, bundle, scratch);
    for (int k = 0; k < solver->counts[a]; k++) {
        double *row = bundle.first + k * bundle.along;
        for (int l = 0; l < bundle.width; l++) {
            double eigenvalue = shifts[l] + solver->decays[a][k];
            row[l] *= eigenvalue > 0 ? scale / eigenvalue : 0;
        }
    }
    solver->kernels->transform(solver->plans[a], FROM_MODES, bundle, scratch);
}

static void remove_mean(double *line, ptrdiff_t stride, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += line[i * stride];
    for (int i = 0; i < count; i++)
        line[i * stride] -= sum / count;
}

/* Solves along the last axis, for `width` modes of x from `kx` on, and the mode `ky` in 3D. */
static void solve_lines(const Solve *solve, int kx, int ky, int width, double *scratch) {
    const Helmholtz *solver = solve->solver;
    const HelmholtzProblem *problem = solve->problem;
    const Grid *grid = solver->grid;
    double shifts[ELIMINATION_WIDTH] = {0};
    for (int l = 0; l < width; l++)
        shifts[l] = problem->shift + solver->decays[0][kx + l] +
                    (grid->dim == 3 ? solver->decays[1][ky] : 0);
    Bundle bundle = {corner_of(solve, solver->box) + grid_index(grid, kx, ky, 0),
                     grid->stride[solver->last], 1, width};
    if (solver->plans[solver->last]) {
        solve_periodic(solver, shifts, problem->scale, bundle, scratch);
        return;
    }
    solver->kernels->eliminate(&solver->matrix, shifts, problem->scale, bundle, scratch);
    if (solver->singular && shifts[0] == 0)
        remove_mean(bundle.first, bundle.along, solver->matrix.count);
}

/* An item is so many lines. Transformed lines are paired, so they always go in the same bundles. */
static int item_width(const Helmholtz *solver) {
    return solver->plans[solver->last] ? TRANSFORM_WIDTH : LINE_DOUBLES;
}

/* Elimination treats each line alone, and hides the time of a division by taking many together. */
static void across_slabs(void *context, size_t begin, size_t end, int thread) {
    const Solve *solve = context;
    const Helmholtz *solver = solve->solver;
    const int width = item_width(solver), nx = solver->counts[0], in_row = parts_of(nx, width);
    const int most = solver->plans[solver->last] ? 1 : ELIMINATION_WIDTH / width;
    for (int item = (int)begin, taken = 0; item < (int)end; item += taken) {
        const int column = item % in_row, left = least(in_row - column, (int)end - item);
        taken = parts_of(left, parts_of(left, most));
        solve_lines(solve, column * width, item / in_row, least(nx - column * width, taken * width),
                    scratch_of(solver, thread));
    }
}

void helmholtz_solve(const Helmholtz *solver, const HelmholtzProblem *problem) {
    Solve solve = {solver, problem};
    size_t rows = solver->grid->dim == 3 ? (size_t)solver->counts[1] : 1;
    size_t items = rows * (size_t)parts_of(solver->counts[0], item_width(solver));
    parallel_for(solver->threads, (size_t)solver->slabs, into_modes, &solve);
    parallel_for(solver->threads, items, across_slabs, &solve);
    parallel_for(solver->threads, (size_t)solver->slabs, out_of_modes, &solve);
}
