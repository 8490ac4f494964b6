/* The columns of the series: their names, and the measurements behind them. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "simulation/parts.h"

/* A measurement within a struct. A vector has a column for each axis, named with x, y or z added.
 */
typedef struct {
    const char *name;
    size_t offset;
    bool vector;
} Field;

static const Field CLOCK[] = {
    {"t", offsetof(Gauges, time), false},
    {"step", offsetof(Gauges, step), false},
    {"dt", offsetof(Gauges, dt), false},
};

static const Field POINT_PROBE[] = {
    {"u", offsetof(ProbeMeasures, point.displacement), true},
    {"damage", offsetof(ProbeMeasures, point.damage), false},
};

static const Field FLUID_PROBE[] = {
    {"v", offsetof(ProbeMeasures, velocity), true},
    {"p", offsetof(ProbeMeasures, pressure), false},
};

static const Field BODY[] = {
    {"volume_change", offsetof(BodyMeasures, volume_change), false},
    {"damage_max", offsetof(BodyMeasures, damage_max), false},
    {"damage_mean", offsetof(BodyMeasures, damage_mean), false},
    {"broken_bonds", offsetof(BodyMeasures, broken_bonds), false},
    {"fragments", offsetof(BodyMeasures, fragments), false},
    {"", offsetof(BodyMeasures, centroid), true},
    {"f", offsetof(BodyMeasures, reaction), true},
};

static const Field TOTALS[] = {
    {"kinetic_energy", offsetof(Gauges, fluid.kinetic_energy), false},
    {"strain_energy", offsetof(Gauges, strain_energy), false},
    {"max_speed", offsetof(Gauges, fluid.max_speed), false},
    {"max_divergence", offsetof(Gauges, fluid.max_divergence), false},
    {"tether_slip", offsetof(Gauges, tether_slip), false},
};

typedef struct {
    Gauges *gauges;
    Arena *arena;
    int dim;
} Layout;

/* `owner` is the name of a probe or a body, or NULL. */
static void add_columns(const Layout *layout, const char *owner, const void *measures,
                        const Field *fields, size_t count) {
    for (const Field *field = fields; field < fields + count; field++) {
        for (int a = 0; a < (field->vector ? layout->dim : 1); a++) {
            size_t size = (owner ? strlen(owner) : 0) + strlen(field->name) + sizeof ".x";
            char *name = ARENA_ARRAY(layout->arena, char, size);
            if (name)
                snprintf(name, size, "%s%s%s%.*s", owner ? owner : "", owner ? "." : "",
                         field->name, field->vector, &"xyz"[a]);
            const double *value = (const double *)((const char *)measures + field->offset) + a;
            layout->gauges->columns[layout->gauges->column_count++] = (Column){name, value};
        }
    }
}

void gauges_create(Gauges *gauges, const Spec *spec, Arena *arena) {
    size_t most = COUNT_OF(CLOCK) + COUNT_OF(TOTALS) + 3 * COUNT_OF(BODY) * spec->body_count +
                  3 * (COUNT_OF(POINT_PROBE) + COUNT_OF(FLUID_PROBE)) * spec->probe_count;
    gauges->probes = ARENA_ARRAY(arena, ProbeMeasures, spec->probe_count);
    gauges->bodies = ARENA_ARRAY(arena, BodyMeasures, spec->body_count);
    gauges->columns = ARENA_ARRAY(arena, Column, most);
    if (arena->failed)
        return;
    Layout layout = {gauges, arena, spec->domain.dim};
    add_columns(&layout, NULL, gauges, CLOCK, COUNT_OF(CLOCK));
    for (size_t p = 0; p < spec->probe_count; p++) {
        const Probe *probe = &spec->probes[p];
        if (probe->fluid)
            add_columns(&layout, probe->name, &gauges->probes[p], FLUID_PROBE,
                        COUNT_OF(FLUID_PROBE));
        else
            add_columns(&layout, probe->name, &gauges->probes[p], POINT_PROBE,
                        COUNT_OF(POINT_PROBE));
    }
    for (size_t b = 0; b < spec->body_count; b++)
        add_columns(&layout, spec->bodies[b].name, &gauges->bodies[b], BODY, COUNT_OF(BODY));
    add_columns(&layout, NULL, gauges, TOTALS, COUNT_OF(TOTALS));
}

char *ipd_spec_columns(const IpdSpec *spec) {
    Arena arena = {0};
    Gauges gauges = {0};
    gauges_create(&gauges, &spec->spec, &arena);
    char *text = NULL;
    size_t size = 0;
    FILE *out = arena.failed ? NULL : open_memstream(&text, &size);
    for (size_t c = 0; out && c < gauges.column_count; c++)
        fprintf(out, "%s%s", c ? "," : "", gauges.columns[c].name);
    if (out)
        fclose(out);
    arena_free(&arena);
    return text;
}

size_t simulation_column_count(const Simulation *sim) {
    return sim->gauges.column_count;
}

const char *simulation_column_name(const Simulation *sim, size_t column) {
    return sim->gauges.columns[column].name;
}

static void read_gauges(Simulation *sim) {
    const Spec *spec = sim->spec;
    Gauges *gauges = &sim->gauges;
    gauges->time = sim->timeline.time;
    gauges->step = (double)sim->timeline.step;
    gauges->dt = sim->timeline.last_dt;
    gauges->fluid = fluid_measure(sim->fluid);

    for (size_t p = 0; p < spec->probe_count; p++) {
        ProbeMeasures *probe = &gauges->probes[p];
        if (spec->probes[p].fluid)
            fluid_probe(sim->fluid, spec->probes[p].at, probe->velocity, &probe->pressure);
        else
            probe->point = solid_probe(sim->solid, &sim->job->probe_sites[p]);
    }

    solid_measure(sim->solid, gauges->time, gauges->bodies);
    gauges->strain_energy = gauges->tether_slip = 0;
    for (size_t b = 0; b < spec->body_count; b++) {
        gauges->strain_energy += gauges->bodies[b].strain_energy;
        gauges->tether_slip =
            fmax(gauges->tether_slip, gauges->bodies[b].slip / spec->domain.spacing);
    }
}

void simulation_measure(Simulation *sim, double *row) {
    read_gauges(sim);
    for (size_t c = 0; c < sim->gauges.column_count; c++)
        row[c] = *sim->gauges.columns[c].value + 0.0; /* which turns -0 into 0 */
}
