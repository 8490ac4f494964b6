#include "output/fields.h"

#include <string.h>

#include "output/vtk.h"

/* One of the two fields that sampling a row gives. The other lands in `spare`. */
typedef struct {
    const Fluid *fluid;
    bool is_velocity;
    float *spare; /* a row of vectors for each thread */
} FlowField;

static void fill_flow(const void *source, size_t first, size_t count, void *values, int thread) {
    const FlowField *field = source;
    const int *cells = fluid_grid(field->fluid)->cells;
    size_t width = (size_t)cells[0];
    float *spare = field->spare + 3 * width * (size_t)thread;
    for (size_t done = 0; done < count; done += width) {
        size_t row = (first + done) / width;
        int j = (int)(row % (size_t)cells[1]), k = (int)(row / (size_t)cells[1]);
        if (field->is_velocity)
            fluid_sample_row(field->fluid, j, k, (float *)values + 3 * done, spare);
        else
            fluid_sample_row(field->fluid, j, k, spare, (float *)values + done);
    }
}

bool fields_write_grid(FILE *file, Simulation *sim, const IpdSpec *job, int threads) {
    const Domain *domain = &job->spec.domain;
    VtkGrid grid = {.time = simulation_clock(sim).time, .spacing = domain->spacing};
    memcpy(grid.cells, domain->cells, (size_t)domain->dim * sizeof *grid.cells);
    memcpy(grid.origin, domain->origin, sizeof grid.origin);

    Arena arena = {0};
    float *spare = ARENA_ARRAY(&arena, float, 3 * (size_t)domain->cells[0] * (size_t)threads);
    const Fluid *fluid = simulation_fluid(sim);
    const VtkArray arrays[] = {
        {"velocity", 3, false, &(FlowField){fluid, true, spare}, fill_flow},
        {"pressure", 1, false, &(FlowField){fluid, false, spare}, fill_flow},
    };
    bool written = spare && vtk_write_grid(file, &grid, arrays, COUNT_OF(arrays), threads);
    arena_free(&arena);
    return written;
}

static void sample_bodies(Simulation *sim, const IpdSpec *job, const PointFields *all,
                          int32_t *owner) {
    size_t first = 0;
    for (size_t body = 0; body < job->spec.body_count; body++) {
        PointFields share = {.position = all->position + 3 * first,
                             .displacement = all->displacement + 3 * first,
                             .velocity = all->velocity + 3 * first,
                             .jacobian = all->jacobian + first,
                             .damage = all->damage + first,
                             .stress = all->stress + 6 * first};
        simulation_sample_body(sim, body, &share);
        for (size_t l = 0; l < job->clouds[body]->count; l++)
            owner[first++] = (int32_t)body;
    }
}

bool fields_write_points(FILE *file, Simulation *sim, const IpdSpec *job, int threads) {
    size_t points = 0;
    for (size_t body = 0; body < job->spec.body_count; body++)
        points += job->clouds[body]->count;

    Arena arena = {0};
    PointFields all = {.position = ARENA_ARRAY(&arena, float, 3 * points),
                       .displacement = ARENA_ARRAY(&arena, float, 3 * points),
                       .velocity = ARENA_ARRAY(&arena, float, 3 * points),
                       .jacobian = ARENA_ARRAY(&arena, float, points),
                       .damage = ARENA_ARRAY(&arena, float, points),
                       .stress = ARENA_ARRAY(&arena, float, 6 * points)};
    int32_t *owner = ARENA_ARRAY(&arena, int32_t, points);
    const VtkArray arrays[] = {
        {"position", 3, .source = all.position},
        {"displacement", 3, .source = all.displacement},
        {"velocity", 3, .source = all.velocity},
        {"J", 1, .source = all.jacobian},
        {"damage", 1, .source = all.damage},
        {"stress", 6, .source = all.stress},
        {"body", 1, .integer = true, .source = owner},
    };
    bool written = false;
    if (!arena.failed) {
        sample_bodies(sim, job, &all, owner);
        double time = simulation_clock(sim).time;
        written = vtk_write_points(file, time, points, arrays, COUNT_OF(arrays), threads);
    }
    arena_free(&arena);
    return written;
}
