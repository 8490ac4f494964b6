/* Setting up a simulation, and its state. */
#include "base/error.h"
#include "simulation/parts.h"

/* Each tether is as stiff as its surroundings can bear: m = interpolate(spread(1)) says how much
 * the flow at a held point answers when all of them push at once. */
static void tune_tethers(Simulation *sim) {
    const Vectors *x = solid_positions(sim->solid);
    FluidForce *push = coupling_spread(sim->coupling, x, solid_held_volumes(sim->solid));
    fluid_fold(sim->fluid, push);
    fluid_fill_images(sim->fluid, &push->faces);
    coupling_interpolate(sim->coupling, &push->faces, x, &sim->velocity);
    solid_tune_tethers(sim->solid, &sim->velocity);
    for (int a = 0; a < sim->spec->domain.dim; a++) { /* the images may lie on any ghost */
        push->extent.low[a] = -GHOSTS;
        push->extent.high[a] = sim->spec->domain.cells[a] + GHOSTS + 1;
    }
}

static void visit_live_state(void *subject, const StateVisitor *visitor) {
    Simulation *sim = subject;
    state_visit(visitor, "timeline", &sim->timeline, sizeof sim->timeline);
    state_visit(visitor, "watch", &sim->watch, sizeof sim->watch);
    fluid_visit_state(sim->fluid, visitor);
    solid_visit_state(sim->solid, visitor);
}

/* All but the fluid. False if memory runs out. */
static bool build(Simulation *sim, Compute compute) {
    const Spec *spec = sim->spec;
    sim->solid = solid_create(spec, sim->job->clouds, sim->pace.bounds.rule, compute);
    if (!sim->solid)
        return false;
    size_t count = solid_point_count(sim->solid);
    sim->coupling = coupling_create(fluid_grid(sim->fluid), spec->kernel, count, compute);
    sim->velocity = vectors_create(&sim->arena, spec->domain.dim, count);
    sim->mean_velocity = vectors_create(&sim->arena, spec->domain.dim, count);
    gauges_create(&sim->gauges, spec, &sim->arena);
    if (!sim->coupling || sim->arena.failed)
        return false;
    if (count > 0)
        tune_tethers(sim);
    sim->timeline = pace_start(&sim->pace, &sim->setbacks);
    sim->snapshots = snapshots_create(visit_live_state, sim, compute.threads, &sim->arena);
    return !sim->arena.failed;
}

static Simulation *out_of_memory(Simulation *sim, IpdError *error) {
    simulation_destroy(sim);
    error_set(error, IPD_NO_MEMORY,
              "There is not enough free memory to set up the run. Use fewer cells, or wait for "
              "other work on this machine to end.");
    return NULL;
}

Simulation *simulation_create(const IpdSpec *job, Compute compute, IpdError *error) {
    const Spec *spec = &job->spec;
    Arena arena = {0};
    Simulation *sim = ARENA_ARRAY(&arena, Simulation, 1);
    if (!sim)
        return out_of_memory(sim, error);
    *sim = (Simulation){.arena = arena, .job = job, .spec = spec, .pace = pace_create(spec)};
    sim->fluid = fluid_create(&spec->domain, spec->density, spec->viscosity, compute, error);
    if (!sim->fluid) {
        simulation_destroy(sim);
        return NULL;
    }
    return build(sim, compute) ? sim : out_of_memory(sim, error);
}

void simulation_destroy(Simulation *sim) {
    if (!sim)
        return;
    coupling_destroy(sim->coupling);
    solid_destroy(sim->solid);
    fluid_destroy(sim->fluid);
    arena_free(&sim->arena);
}

SimulationClock simulation_clock(const Simulation *sim) {
    bool finished = sim->timeline.time >= sim->spec->end_time;
    bool may_go_back = !finished && !sim->failed && sim->spec->fixed_step == 0;
    return (SimulationClock){
        .time = sim->timeline.time,
        .dt = sim->timeline.last_dt,
        .step = sim->timeline.step,
        .settled_step = may_go_back ? snapshots_oldest_step(&sim->snapshots) : sim->timeline.step,
        .steps_taken = sim->steps_taken,
        .finished = finished,
    };
}

const PhaseClock *simulation_phases(const Simulation *sim) {
    return &sim->phases;
}

const Fluid *simulation_fluid(const Simulation *sim) {
    return sim->fluid;
}

void simulation_visit_state(Simulation *sim, const StateVisitor *visitor) {
    visit_live_state(sim, visitor);
    snapshots_visit_state(&sim->snapshots, visitor);
    state_visit(visitor, "setbacks", &sim->setbacks, sizeof sim->setbacks);
    state_visit(visitor, "steps_taken", &sim->steps_taken, sizeof sim->steps_taken);
    sim->velocity_is_current = false;
}
