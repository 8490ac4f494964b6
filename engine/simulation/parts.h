/* The inside of a Simulation, shared by the files that step it and measure it. */
#ifndef IPD_SIMULATION_PARTS_H
#define IPD_SIMULATION_PARTS_H

#include "coupling/coupling.h"
#include "simulation/simulation.h"
#include "simulation/snapshots.h"
#include "simulation/watch.h"

/* A column of the series shows one number among the latest measurements. */
typedef struct {
    const char *name;
    const double *value;
} Column;

typedef struct {
    PointMeasures point;
    double velocity[3], pressure;
} ProbeMeasures;

typedef struct {
    double time, step, dt;
    FluidMeasures fluid;
    double strain_energy, tether_slip;
    ProbeMeasures *probes;
    BodyMeasures *bodies;
    Column *columns;
    size_t column_count;
} Gauges;

struct Simulation {
    Arena arena;
    const IpdSpec *job;
    const Spec *spec;
    Fluid *fluid;
    Solid *solid;
    Coupling *coupling;
    Vectors velocity, mean_velocity; /* of the points */
    bool velocity_is_current;        /* a frame has found it for the present state */
    Pace pace;
    PhaseClock phases;
    Gauges gauges;

    /* These go back with the fluid and the solid. */
    Timeline timeline;
    Watch watch;

    /* These do not. */
    Snapshots snapshots;
    Setbacks setbacks;
    int64_t steps_taken;
    bool failed;
};

/* Lays out the columns. Fails as the arena does. */
void gauges_create(Gauges *gauges, const Spec *spec, Arena *arena);

#endif
