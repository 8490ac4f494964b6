#include "output/fields.h"

#include <string.h>

#include "output/vtk.h"

struct Fields {
    const IpdSpec *job;
    VtkWriter *writer;
    float *spare_rows; /* a row of vectors for each thread */
    size_t points;
    PointFields all; /* of body after body */
    int32_t *body;
};

Fields *fields_create(Arena *arena, const IpdSpec *job, int threads) {
    Fields *fields = ARENA_ARRAY(arena, Fields, 1);
    if (!fields)
        return NULL;
    int width = job->spec.domain.cells[0];
    size_t points = 0;
    for (size_t body = 0; body < job->spec.body_count; body++)
        points += job->clouds[body]->count;
    *fields = (Fields){.job = job,
                       .writer = vtk_writer_create(arena, width, threads),
                       .spare_rows = ARENA_ARRAY(arena, float, 3 * (size_t)width * (size_t)threads),
                       .points = points,
                       .all = {.position = ARENA_ARRAY(arena, float, 3 * points),
                               .displacement = ARENA_ARRAY(arena, float, 3 * points),
                               .velocity = ARENA_ARRAY(arena, float, 3 * points),
                               .jacobian = ARENA_ARRAY(arena, float, points),
                               .damage = ARENA_ARRAY(arena, float, points),
                               .stress = ARENA_ARRAY(arena, float, 6 * points)},
                       .body = ARENA_ARRAY(arena, int32_t, points)};
    return fields->writer && !arena->failed ? fields : NULL;
}

/* One of the two fields that sampling a row gives. The other lands in `spare`. */
typedef struct {
    const Fluid *fluid;
    bool is_velocity;
    float *spare;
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

void fields_write_grid(Fields *fields, Simulation *sim, FILE *file) {
    const Domain *domain = &fields->job->spec.domain;
    VtkGrid grid = {.time = simulation_clock(sim).time, .spacing = domain->spacing};
    memcpy(grid.cells, domain->cells, (size_t)domain->dim * sizeof *grid.cells);
    memcpy(grid.origin, domain->origin, sizeof grid.origin);
    const Fluid *fluid = simulation_fluid(sim);
    const VtkArray arrays[] = {
        {"velocity", 3, false, &(FlowField){fluid, true, fields->spare_rows}, fill_flow},
        {"pressure", 1, false, &(FlowField){fluid, false, fields->spare_rows}, fill_flow},
    };
    vtk_write_grid(fields->writer, file, &grid, arrays, COUNT_OF(arrays));
}

static void sample_bodies(Fields *fields, Simulation *sim) {
    const PointFields *all = &fields->all;
    size_t first = 0;
    for (size_t body = 0; body < fields->job->spec.body_count; body++) {
        PointFields share = {.position = all->position + 3 * first,
                             .displacement = all->displacement + 3 * first,
                             .velocity = all->velocity + 3 * first,
                             .jacobian = all->jacobian + first,
                             .damage = all->damage + first,
                             .stress = all->stress + 6 * first};
        simulation_sample_body(sim, body, &share);
        for (size_t l = 0; l < fields->job->clouds[body]->count; l++)
            fields->body[first++] = (int32_t)body;
    }
}

void fields_write_points(Fields *fields, Simulation *sim, FILE *file) {
    const PointFields *all = &fields->all;
    const VtkArray arrays[] = {
        {"position", 3, .source = all->position},
        {"displacement", 3, .source = all->displacement},
        {"velocity", 3, .source = all->velocity},
        {"J", 1, .source = all->jacobian},
        {"damage", 1, .source = all->damage},
        {"stress", 6, .source = all->stress},
        {"body", 1, .integer = true, .source = fields->body},
    };
    sample_bodies(fields, sim);
    vtk_write_points(fields->writer, file, simulation_clock(sim).time, fields->points, arrays,
                     COUNT_OF(arrays));
}
