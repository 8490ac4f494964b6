/* Every cost is linear in the counts of cells, points and bonds, with the coefficients below. */
#include "spec/estimate.h"

#include <math.h>

#include "fluid/fluid.h"
#include "simulation/step_rule.h"

typedef struct {
    double cell_seconds, point_seconds, bond_seconds; /* in one step, on one thread */
    double point_bytes, bond_bytes;                   /* in memory, snapshots included */
    double cell_frame_bytes, point_frame_bytes;       /* in one frame, compressed */
} Costs;

static const Costs COSTS[] = {
    [2] = {12e-9, 25e-9, 0.7e-9, 400, 10, 11, 40},
    [3] = {20e-9, 70e-9, 0.7e-9, 700, 10, 14, 56},
};

static const double MESH_BOND_FACTOR = 3;      /* in time and memory, over a bond of a lattice */
static const double PROGRAM_BYTES = 12e6;      /* code, libraries and buffers */
static const double SNAPSHOTS = 2;             /* copies of the state that a run can go back to */
static const double SECONDS_A_THREAD = 100e-6; /* of a step, for another thread to pay off */
static const double COLUMN_BYTES = 20;
enum { MOST_THREADS = 256, COLUMNS_A_JOB = 8, COLUMNS_A_BODY = 11, COLUMNS_A_PROBE = 4 };

double estimate_cells(const Domain *domain) {
    return (double)domain->cells[0] * domain->cells[1] * domain->cells[2];
}

double estimate_grid_memory(const Domain *domain) {
    /* No machine holds such a grid, and its layout would overflow the fluid's indices. */
    const double countable = 1e15, doubles_a_cell = 30;
    if (estimate_cells(domain) > countable)
        return estimate_cells(domain) * doubles_a_cell * sizeof(double);
    return PROGRAM_BYTES + fluid_memory(domain) + SNAPSHOTS * fluid_state_memory(domain);
}

static double bond_work(CloudSize size) {
    return size.bonds * (size.on_lattice ? 1 : MESH_BOND_FACTOR);
}

double estimate_body_memory(const Domain *domain, CloudSize size) {
    const Costs *costs = &COSTS[domain->dim];
    return size.points * costs->point_bytes + bond_work(size) * costs->bond_bytes;
}

static int64_t whole(double number) {
    const double largest = 0x1p62;
    return number < largest ? (int64_t)ceil(number) : (int64_t)largest;
}

/* There is at most one row and one frame a step, and there are two checkpoints. */
static double disk_bytes(const Spec *spec, double points, double steps) {
    const Costs *costs = &COSTS[spec->domain.dim];
    double columns = (double)(COLUMNS_A_JOB + COLUMNS_A_BODY * spec->body_count +
                              COLUMNS_A_PROBE * spec->probe_count);
    double rows = fmin(spec->samples, steps) + 1;
    double frames = spec->frames ? fmin(spec->frames, steps) + 1 : 0;
    double frame =
        estimate_cells(&spec->domain) * costs->cell_frame_bytes + points * costs->point_frame_bytes;
    double checkpoint = (1 + SNAPSHOTS) * fluid_state_memory(&spec->domain);
    return rows * columns * COLUMN_BYTES + frames * frame + 2 * checkpoint;
}

IpdEstimate estimate_job(const Spec *spec, const CloudSize *sizes) {
    const Domain *domain = &spec->domain;
    const Costs *costs = &COSTS[domain->dim];
    double points = 0, bonds = 0, memory = estimate_grid_memory(domain);
    double step_seconds = estimate_cells(domain) * costs->cell_seconds;
    for (size_t b = 0; b < spec->body_count; b++) {
        CloudSize size = sizes[b];
        points += size.points;
        bonds += size.bonds;
        memory += estimate_body_memory(domain, size);
        step_seconds += size.points * costs->point_seconds + bond_work(size) * costs->bond_seconds;
    }
    /* Rounding must not add a step when a fixed one divides the run. */
    double step = step_expected(spec), steps = ceil(spec->end_time / step * (1 - 1e-12));
    int paying = (int)fmin(fmax(step_seconds / SECONDS_A_THREAD, 1), MOST_THREADS);
    return (IpdEstimate){
        .dimension = domain->dim,
        .threads = spec->threads ? spec->threads : paying,
        .cells = whole(estimate_cells(domain)),
        .points = whole(points),
        .bonds = whole(bonds),
        .steps = whole(steps),
        .memory_bytes = whole(memory),
        .disk_bytes = whole(disk_bytes(spec, points, steps)),
        .step = step,
        .seconds = steps * step_seconds,
        .time_limit = spec->time_limit,
    };
}
