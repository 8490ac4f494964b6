/* One step: take it, judge it, and either keep it or go back. */
#include <math.h>

#include "simulation/parts.h"

/* Steps 1 and 2 of the midpoint rule: moves the points half a step, and spreads their force there.
 */
static const FluidForce *push_on_fluid(Simulation *sim, double dt, const Vectors **midpoints) {
    coupling_interpolate(sim->coupling, fluid_velocity(sim->fluid), solid_positions(sim->solid),
                         &sim->velocity);
    *midpoints = solid_predict(sim->solid, &sim->velocity, dt / 2);
    phase_clock_lap(&sim->phases, PHASE_INTERPOLATE);

    const Vectors *force = solid_force(sim->solid, *midpoints, &sim->velocity,
                                       sim->timeline.time + dt / 2, sim->timeline.next_dt);
    phase_clock_lap(&sim->phases, PHASE_BONDS);

    FluidForce *spread = coupling_spread(sim->coupling, *midpoints, force);
    fluid_fold(sim->fluid, spread);
    phase_clock_lap(&sim->phases, PHASE_SPREAD);
    return spread;
}

/* Step 4: moves the points a whole step, with the mean of the old and the new flow. */
static void move_with_fluid(Simulation *sim, double dt, const Vectors *midpoints) {
    const Faces *mean = coupling_mean(sim->coupling, fluid_previous_velocity(sim->fluid),
                                      fluid_velocity(sim->fluid));
    coupling_interpolate(sim->coupling, mean, midpoints, &sim->mean_velocity);
    solid_advance(sim->solid, &sim->velocity, &sim->mean_velocity, dt);
    phase_clock_lap(&sim->phases, PHASE_INTERPOLATE);
}

/* Advances the fluid and its bodies by dt, with the midpoint rule. */
static void advance(Simulation *sim, double dt) {
    if (sim->spec->body_count == 0) {
        fluid_step(sim->fluid, sim->timeline.time, dt, NULL, &sim->phases);
        return;
    }
    const Vectors *midpoints = NULL;
    const FluidForce *force = push_on_fluid(sim, dt, &midpoints);
    fluid_step(sim->fluid, sim->timeline.time, dt, force, &sim->phases);
    move_with_fluid(sim, dt, midpoints);
}

static Pulse take_pulse(const Simulation *sim) {
    Pulse pulse = {fluid_pulse(sim->fluid), solid_pulse(sim->solid), sim->timeline.next_dt, 0};
    pulse.limit = step_limit(&sim->pace.bounds, pulse.fluid.speed_sum, pulse.solid.modulus);
    if (pulse.solid.slack)
        pulse.limit = fmin(pulse.limit, sim->pace.bounds.plain_step);
    return pulse;
}

static StepOutcome keep_step(Simulation *sim, const Pulse *pulse) {
    pace_advance(&sim->pace, pulse->limit, &sim->timeline, &sim->setbacks);
    snapshots_offer(&sim->snapshots, sim->timeline.step);
    return STEP_TAKEN;
}

static void find_place(Simulation *sim, Trouble trouble, const Pulse *pulse, Scene *scene) {
    size_t point = 0;
    if (trouble_point(trouble, pulse, &point)) {
        scene->body = &sim->spec->bodies[solid_locate(sim->solid, point, scene->place)];
        return;
    }
    FluidMeasures flow = fluid_measure(sim->fluid);
    for (int a = 0; a < 3; a++)
        scene->place[a] = flow.fastest_at[a];
}

/* Goes back to try a smaller step, or else ends the run at its last sound one. */
static StepOutcome meet_trouble(Simulation *sim, Trouble trouble, const Pulse *pulse,
                                IpdError *why) {
    const Timeline last_sound = sim->timeline;
    if (trouble == TROUBLE_OVERFLOW) /* no numbers are left to tell a place or a summary by */
        snapshots_go_back(&sim->snapshots);
    Scene scene = {.time = last_sound.time + pace_step(&sim->pace, &last_sound)};
    find_place(sim, trouble, pulse, &scene);

    if (!pace_retreat(&sim->pace, scene.time, pulse->dt, &sim->setbacks)) {
        sim->timeline = last_sound;
        sim->failed = true;
        trouble_describe(trouble, &scene, sim->spec, pulse->dt, 0, why);
        return STEP_FAILED;
    }
    snapshots_go_back(&sim->snapshots);
    pace_resume(&sim->setbacks, &sim->timeline);
    trouble_describe(trouble, &scene, sim->spec, pulse->dt, sim->timeline.next_dt, why);
    return STEP_WENT_BACK;
}

StepOutcome simulation_step(Simulation *sim, IpdError *why) {
    phase_clock_start(&sim->phases);
    advance(sim, pace_step(&sim->pace, &sim->timeline));
    sim->steps_taken++;
    sim->velocity_is_current = false;

    Pulse pulse = take_pulse(sim);
    Trouble trouble = watch_step(&sim->watch, sim->spec, &sim->pace, &pulse);
    StepOutcome outcome =
        trouble == TROUBLE_NONE ? keep_step(sim, &pulse) : meet_trouble(sim, trouble, &pulse, why);
    phase_clock_lap(&sim->phases, PHASE_CONTROL);
    return outcome;
}
