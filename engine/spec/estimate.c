/* Every cost is linear in the counts of cells, points and bonds, with the coefficients below. */
#include "spec/estimate.h"

#include <math.h>

#include "fluid/fluid.h"
#include "simulation/step_rule.h"

typedef struct {
    double cell_seconds, point_seconds, bond_seconds; /* in one step, on one thread */
    double point_bytes;                               /* in memory, snapshots included */
    double bond_bytes, mesh_bond_bytes;               /* likewise, on a lattice and off one */
    double cell_frame_bytes, point_frame_bytes;       /* in one frame, compressed */
} Costs;

/* As `make bench ONLY=predictions` finds them, on the machine of docs/performance.md. */
static const Costs COSTS[] = {
    [2] = {9e-9, 24e-9, 1.2e-9, 480, 12, 55, 11, 40},
    [3] = {27e-9, 85e-9, 2e-9, 750, 12, 75, 14, 56},
};

static const double MESH_BOND_FACTOR = 3;   /* in time, over a bond of a lattice */
static const double SOFTENING_BYTES = 52;   /* more for each bond: its health at both ends */
static const double PROGRAM_BYTES = 12e6;   /* code, libraries and buffers */
static const double PROGRAM_SECONDS = 0.05; /* to start and to finish */
static const double STEP_SECONDS = 4e-6;    /* in a step of any size */
static const double STEPS_A_ROW = 0.5, SECONDS_A_FRAME_BYTE = 8e-9;
static const double SNAPSHOTS = 2;             /* copies of the state that a run can go back to */
static const double SECONDS_A_THREAD = 100e-6; /* of a step, for another thread to pay off */
static const double LAYERS_A_THREAD = 4;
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

static bool softens(const Body *body) {
    bool found = body->failure.softening_from < body->failure.critical_stretch;
    for (size_t z = 0; z < body->zone_count; z++)
        found |= body->zones[z].failure.softening_from < body->zones[z].failure.critical_stretch;
    return found;
}

double estimate_body_memory(const Domain *domain, const Body *body, CloudSize size) {
    const Costs *costs = &COSTS[domain->dim];
    double bond_bytes = (size.on_lattice ? costs->bond_bytes : costs->mesh_bond_bytes) +
                        (softens(body) ? SOFTENING_BYTES : 0);
    return size.points * costs->point_bytes + size.bonds * bond_bytes;
}

/* A viscous fluid takes a direct solve for each component, and a creeping one several. */
static double fluid_seconds(const Spec *spec, double step) {
    const Domain *domain = &spec->domain;
    double a = spec->viscosity * step / (spec->density * pow(domain->spacing, 2));
    double factor = a > 1 ? 4 : a * domain->dim > 0.4 ? 2 : 1;
    return factor * estimate_cells(domain) * COSTS[domain->dim].cell_seconds;
}

static double body_seconds(const Domain *domain, CloudSize size) {
    const Costs *costs = &COSTS[domain->dim];
    return size.points * costs->point_seconds +
           size.bonds * costs->bond_seconds * (size.on_lattice ? 1 : MESH_BOND_FACTOR);
}

static int64_t whole(double number) {
    const double largest = 0x1p62;
    return number < largest ? (int64_t)ceil(number) : (int64_t)largest;
}

/* There is at most one row and one frame a step. */
static double row_count(const Spec *spec, double steps) {
    return fmin(spec->samples, steps) + 1;
}

static double frames_bytes(const Spec *spec, double points, double steps) {
    const Costs *costs = &COSTS[spec->domain.dim];
    double frames = spec->frames ? fmin(spec->frames, steps) + 1 : 0;
    return frames * (estimate_cells(&spec->domain) * costs->cell_frame_bytes +
                     points * costs->point_frame_bytes);
}

/* Two checkpoints are kept. */
static double disk_bytes(const Spec *spec, double points, double steps) {
    double columns = (double)(COLUMNS_A_JOB + COLUMNS_A_BODY * spec->body_count +
                              COLUMNS_A_PROBE * spec->probe_count);
    double checkpoint = (1 + SNAPSHOTS) * fluid_state_memory(&spec->domain);
    return row_count(spec, steps) * columns * COLUMN_BYTES + frames_bytes(spec, points, steps) +
           2 * checkpoint;
}

static double seconds_a_step(const Spec *spec, const CloudSize *sizes) {
    double seconds = STEP_SECONDS + fluid_seconds(spec, step_expected(spec));
    for (size_t b = 0; b < spec->body_count; b++)
        seconds += body_seconds(&spec->domain, sizes[b]);
    return seconds;
}

int estimate_thread_limit(const Spec *spec, const CloudSize *sizes) {
    return (int)fmax(fmin(seconds_a_step(spec, sizes) / SECONDS_A_THREAD, MOST_THREADS), 1);
}

/* Threads share the grid in slabs, and one thinner than a kernel repeats its neighbours' work. */
static int paying_threads(const Spec *spec, const CloudSize *sizes) {
    double slabs = fmax(spec->domain.cells[1], spec->domain.cells[2]) / LAYERS_A_THREAD;
    return (int)fmin(estimate_thread_limit(spec, sizes), fmax(slabs, 1));
}

IpdEstimate estimate_job(const Spec *spec, const CloudSize *sizes) {
    const Domain *domain = &spec->domain;
    /* Rounding must not add a step when a fixed one divides the run. */
    double step = step_expected(spec), steps = ceil(spec->end_time / step * (1 - 1e-12));
    double points = 0, bonds = 0, memory = estimate_grid_memory(domain);
    double step_seconds = seconds_a_step(spec, sizes);
    for (size_t b = 0; b < spec->body_count; b++) {
        points += sizes[b].points;
        bonds += sizes[b].bonds;
        memory += estimate_body_memory(domain, &spec->bodies[b], sizes[b]);
    }
    double seconds = PROGRAM_SECONDS +
                     (steps + STEPS_A_ROW * row_count(spec, steps)) * step_seconds +
                     SECONDS_A_FRAME_BYTE * frames_bytes(spec, points, steps);
    return (IpdEstimate){
        .dimension = domain->dim,
        .threads = spec->threads ? spec->threads : paying_threads(spec, sizes),
        .cells = whole(estimate_cells(domain)),
        .points = whole(points),
        .bonds = whole(bonds),
        .steps = whole(steps),
        .memory_bytes = whole(memory),
        .disk_bytes = whole(disk_bytes(spec, points, steps)),
        .step = step,
        .seconds = seconds,
        .time_limit = spec->time_limit,
    };
}
