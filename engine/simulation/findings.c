/* What a run has to say of its bodies: their fields, their summaries, and its warnings. */
#include <inttypes.h>

#include "base/report.h"
#include "simulation/parts.h"

void simulation_sample_body(Simulation *sim, size_t body, const PointFields *fields) {
    if (!sim->velocity_is_current)
        coupling_interpolate(sim->coupling, fluid_velocity(sim->fluid), solid_positions(sim->solid),
                             &sim->velocity);
    sim->velocity_is_current = true;
    solid_sample(sim->solid, body, &sim->velocity, fields);
}

BodySummary simulation_summarize_body(Simulation *sim, size_t body) {
    BodyMeasures measures = solid_measure_body(sim->solid, body, sim->timeline.time);
    BodyCensus census = solid_census(sim->solid, body);
    return (BodySummary){
        .first_break_time = census.first_break_time,
        .broken_bonds = (int64_t)measures.broken_bonds,
        .fragments = (int64_t)measures.fragments,
        .retired_points = (int64_t)census.retired,
        .stressless_points = (int64_t)(census.unbonded + census.inverted),
    };
}

static void warn_of_body(Simulation *sim, size_t body, IpdReport *report) {
    BodyCensus census = solid_census(sim->solid, body);
    const char *name = sim->spec->bodies[body].name;
    size_t count = sim->job->clouds[body]->count;
    Pointer pointer = pointer_format("/bodies/%zu", body);
    if (census.retired > 0)
        report_warning(
            report, pointer,
            "%zu of the %zu points of %s left the box through an open side, and were "
            "retired there with their bonds. Make the box larger to follow them further.",
            census.retired, count, name);
    if (census.first_break_time < 0 && census.inverted > 0)
        report_warning(report, pointer,
                       "%zu of the %zu points of %s are crushed or inside out, and bear no stress, "
                       "so the results near them are unsound. Lower the load, raise "
                       "numerical_poisson_ratio, or add cells.",
                       census.inverted, count, name);
    if (census.first_break_time >= 0 && 2 * (census.unbonded + census.inverted) > count)
        report_warning(
            report, pointer,
            "%s is ground to dust: %zu of its %zu points have too few bonds left to bear "
            "stress, and drift with the flow. If that was not meant, raise "
            "failure.critical_stretch or lower the load.",
            name, census.unbonded + census.inverted, count);
    double slip = census.worst_slip / sim->spec->domain.spacing;
    if (slip > 0.5)
        report_warning(
            report, pointer_format("/bodies/%zu/constraints", body),
            "A held point of %s slipped %.3g cells from its tether's target at t = %.6g, "
            "which is over half a cell. Raise the constraint's stiffness, or ramp its "
            "motion and the loads more gently.",
            name, slip, census.worst_slip_time);
}

void simulation_warn(Simulation *sim, IpdReport *report) {
    for (size_t b = 0; b < sim->spec->body_count; b++)
        warn_of_body(sim, b, report);
    if (sim->setbacks.in_all > 0)
        report_warning(
            report, pointer_format("/time"),
            "The run went back %" PRId64 " time%s to take a smaller step, as far on as t "
            "= %.6g. The results hold none of the steps that were taken back.",
            sim->setbacks.in_all, sim->setbacks.in_all == 1 ? "" : "s", sim->setbacks.trouble_time);
}
