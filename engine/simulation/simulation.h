/* A fluid and its bodies, stepped through time. It knows nothing of files. */
#ifndef IPD_SIMULATION_SIMULATION_H
#define IPD_SIMULATION_SIMULATION_H

#include "base/phases.h"
#include "base/state.h"
#include "base/threads.h"
#include "fluid/fluid.h"
#include "solid/measures.h"
#include "spec/job.h"

typedef struct Simulation Simulation;

typedef enum {
    STEP_TAKEN,
    STEP_WENT_BACK, /* to the settled step; whatever was measured after that step is void */
    STEP_FAILED,    /* for good; every earlier step is settled, and only a summary may follow */
} StepOutcome;

typedef struct {
    double time;
    double dt;            /* of the last step; before the first, the one that it will take */
    int64_t step;         /* steps from time 0 to this state */
    int64_t settled_step; /* the run can no longer go back past this one */
    int64_t steps_taken;  /* with those that were taken back */
    bool finished;        /* the time is time.end, and every step is settled */
} SimulationClock;

/* `job` must outlive the simulation. NULL on an error. */
Simulation *simulation_create(const IpdSpec *job, Compute compute, IpdError *error);
void simulation_destroy(Simulation *sim);

/* Tries one step. Unless it is taken, `why` says what happened, when and where. */
StepOutcome simulation_step(Simulation *sim, IpdError *why);

SimulationClock simulation_clock(const Simulation *sim);
const PhaseClock *simulation_phases(const Simulation *sim);
const Fluid *simulation_fluid(const Simulation *sim);

/* The live state and the snapshots. The phase clock is no part of it. */
void simulation_visit_state(Simulation *sim, const StateVisitor *visitor);

/* ---- Measurements: none changes the state ------------------------------------------------- */

size_t simulation_column_count(const Simulation *sim);
const char *simulation_column_name(const Simulation *sim, size_t column);
/* Fills one row of the series. Every value is finite. */
void simulation_measure(Simulation *sim, double *row);

void simulation_sample_body(Simulation *sim, size_t body, const PointFields *fields);

typedef struct {
    double first_break_time; /* negative if no bond has broken */
    int64_t broken_bonds, fragments;
    int64_t retired_points;    /* left through an open side */
    int64_t stressless_points; /* inverted, or with too few bonds left */
} BodySummary;

BodySummary simulation_summarize_body(Simulation *sim, size_t body);

/* Adds what the run so far should warn of: slip, retired points, steps taken back. */
void simulation_warn(Simulation *sim, IpdReport *report);

#endif
