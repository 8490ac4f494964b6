/* Fluid and bodies together: the order of the step, what is measured, and going back. */
#include <stdio.h>
#include <string.h>

#include "simulation/simulation.h"
#include "simulation/step_rule.h"
#include "support/check.h"
#include "support/flows.h"
#include "support/job.h"

typedef struct {
    IpdSpec *job;
    Simulation *sim;
    int setbacks;
} Trial;

/* A soft block in a unit box. `body` adds to its fields, and `rest` to the spec's. */
static Trial block_trial(const char *sides, const char *body, const char *rest, Compute compute) {
    Trial trial = {.job = job_from_json(
                       "{'domain': {'size': [1, 1], 'cells': 20, 'boundaries': {%s}},"
                       " 'probes': [{'name': 'p', 'at': [0.7, 0.6]}], 'bodies': [{'name': 'b', %s,"
                       " 'shape': {'type': 'box', 'min': [0.3, 0.4], 'max': [0.7, 0.6]},"
                       " 'material': {'model': 'neo_hookean', 'shear_modulus': 50}}], %s}",
                       sides, body, rest)};
    IpdError error;
    trial.sim = simulation_create(trial.job, compute, &error);
    assert_non_null(trial.sim);
    return trial;
}

static void finish(Trial *trial) {
    while (!simulation_clock(trial->sim).finished) {
        IpdError why;
        int64_t settled = simulation_clock(trial->sim).settled_step;
        StepOutcome outcome = simulation_step(trial->sim, &why);
        if (outcome == STEP_FAILED)
            fail_msg("%s", why.message);
        if (outcome == STEP_WENT_BACK) {
            assert_int_equal(simulation_clock(trial->sim).step, settled);
            trial->setbacks++;
        }
    }
}

static double column(const Trial *trial, const char *name) {
    double row[32];
    simulation_measure(trial->sim, row);
    for (size_t c = 0; c < simulation_column_count(trial->sim); c++)
        if (strcmp(simulation_column_name(trial->sim, c), name) == 0)
            return row[c];
    fail_msg("no column %s", name);
    return NAN;
}

static void trial_destroy(Trial *trial) {
    simulation_destroy(trial->sim);
    ipd_spec_destroy(trial->job);
}

#define FLUID "'fluid': {'density': 2, 'viscosity': 0.5}"
#define PERIODIC_X "'x_min': {'type': 'periodic'}, 'x_max': {'type': 'periodic'}"
#define HELD_LEFT "{'region': {'min': [0.3, 0.4], 'max': [0.3, 0.6]}}"
#define PULLED_RIGHT(traction)                                                                     \
    "'loads': [{'region': {'min': [0.7, 0.4], 'max': [0.7, 0.6]}, 'traction': " traction           \
    ", 'ramp': {'type': 'cubic', 'time': 0.2}}]"
#define CANTILEVER(traction) "'constraints': [" HELD_LEFT "], " PULLED_RIGHT(traction)

TEST(the_rule_gives_half_a_cell_to_the_fastest_wave) {
    Trial trial = block_trial("'y_max': {'type': 'wall', 'velocity': [3, 0]}", "'damping': 0",
                              FLUID ", 'time': {'end': 1}", alone());
    double c = sqrt((2 * 50 * 1.4 / (3 * 0.2) + 4 * 50.0 / 3) / 2);
    assert_near(step_bounds(&trial.job->spec).rule, 0.5 * 0.05 / (c + 2 * 3), 1e-15);
    trial_destroy(&trial);
}

TEST(the_coupled_step_is_second_order_in_time) {
    double tips[3];
    for (int n = 0; n < 3; n++) {
        char rest[128];
        snprintf(rest, sizeof rest, FLUID ", 'time': {'end': 0.16, 'step': %g}", 0.0008 / (1 << n));
        Trial trial = block_trial("", CANTILEVER("[0, 3]"), rest, alone());
        finish(&trial);
        tips[n] = column(&trial, "p.uy");
        trial_destroy(&trial);
    }
    assert_near(log2((tips[0] - tips[1]) / (tips[1] - tips[2])), 2, 0.15);
}

/* With no wall to rub on, nothing else can bear it. */
TEST(at_rest_the_constraints_bear_the_whole_load_with_less_slip_at_the_longer_step) {
    static const char *const TIMES[] = {FLUID ", 'time': {'end': 6}",
                                        FLUID ", 'time': {'end': 6, 'step': 0.002}"};
    double slip[2], steps[2];
    for (int n = 0; n < 2; n++) {
        Trial trial =
            block_trial(PERIODIC_X ", 'y_min': {'type': 'slip'}, 'y_max': {'type': 'slip'}",
                        CANTILEVER("[10, 0]"), TIMES[n], alone());
        finish(&trial);
        assert_near(column(&trial, "b.fx"), 10 * 0.2, 0.001);
        assert_near(column(&trial, "b.fy"), 0, 1e-10);
        slip[n] = column(&trial, "tether_slip");
        steps[n] = column(&trial, "step");
        trial_destroy(&trial);
    }
    assert_true(slip[0] < slip[1] && 2 * steps[0] < steps[1]);
}

TEST(a_held_body_follows_its_constraint_round) {
    Trial trial = block_trial(
        "",
        "'constraints': [{'region': {'min': [0, 0], 'max': [1, 1]}, 'motion': {'type': 'rotation',"
        " 'center': [0.5, 0.5], 'degrees': 90, 'ramp': {'type': 'cubic', 'time': 1}}}]",
        FLUID ", 'time': {'end': 1.5}", alone());
    finish(&trial);
    assert_near(column(&trial, "p.ux"), 0.4 - 0.7, 1e-3);
    assert_near(column(&trial, "p.uy"), 0.7 - 0.6, 1e-3);
    assert_near(column(&trial, "b.volume_change"), 0, 0);
    trial_destroy(&trial);
}

#define STREAM(x_sides)                                                                            \
    x_sides ", 'y_min': {'type': 'wall', 'velocity': [1, 0]},"                                     \
            " 'y_max': {'type': 'wall', 'velocity': [1, 0]}"

TEST(a_body_crosses_a_periodic_side_whole_and_unwrapped) {
    Trial trial =
        block_trial(STREAM(PERIODIC_X), "'failure': {'critical_stretch': 1.05}",
                    "'fluid': {'density': 1, 'viscosity': 1}, 'time': {'end': 2.5}", alone());
    finish(&trial);
    /* It lags the walls by more than the mean flow, H^2/(12 nu), and less than the middle would,
     * H^2/(8 nu). */
    double lag = 0.5 + 2.5 - column(&trial, "b.x");
    assert_true(1.0 / 12 < lag && lag < 1.0 / 8);
    assert_near(column(&trial, "b.y"), 0.5, 1e-12);
    assert_near(column(&trial, "b.broken_bonds"), 0, 0);
    trial_destroy(&trial);
}

TEST(a_body_that_leaves_is_retired_whole_and_undamaged) {
    Trial trial =
        block_trial(STREAM("'x_min': {'type': 'inflow', 'mean_speed': 1}, 'x_max': {'type': "
                           "'pressure', 'value': 0}"),
                    "'failure': {'critical_stretch': 1.5}", FLUID ", 'time': {'end': 1}", alone());
    finish(&trial);
    BodySummary summary = simulation_summarize_body(trial.sim, 0);
    assert_int_equal(summary.retired_points, trial.job->clouds[0]->count);
    assert_int_equal(summary.fragments, 1);
    assert_near(column(&trial, "b.damage_max"), 0, 0);
    assert_near(column(&trial, "b.x"), 1, 0.05);
    assert_near(column(&trial, "max_speed"), 1, 1e-9);
    trial_destroy(&trial);
}

/* A pressure that leaps from nothing outruns the step that a still fluid allowed. */
TEST(a_run_goes_back_from_a_sudden_blow_and_gets_the_answer_of_small_steps) {
    static const char *const TIMES[] = {FLUID ", 'time': {'end': 0.4}",
                                        FLUID ", 'time': {'end': 0.4, 'step': 0.0001}"};
    double shift[2];
    for (int n = 0; n < 2; n++) {
        Trial trial = block_trial(
            "'x_max': {'type': 'pressure', 'value': 0}, 'x_min': {'type': 'pressure', 'value': 2e4,"
            " 'ramp': {'type': 'table', 'points': [[0.395, 0], [0.396, 1]]}}",
            "'failure': {'critical_stretch': 3}", TIMES[n], alone());
        finish(&trial);
        assert_true(n == 0 ? trial.setbacks > 0 : trial.setbacks == 0);
        shift[n] = column(&trial, "b.x") - 0.5;
        trial_destroy(&trial);
    }
    assert_near(shift[0], shift[1], 0.05 * shift[1]);
}

TEST(every_instruction_set_gives_the_plain_answer_and_threads_change_no_bit) {
    double plain = 0;
    for (Isa isa = ISA_PLAIN; isa <= isa_best(); isa++) {
        double tips[2];
        for (int n = 0; n < 2; n++) {
            Trial trial = block_trial("", "'damping': 5, " CANTILEVER("[3, 6]"),
                                      FLUID ", 'time': {'end': 1}", (Compute){1 + 2 * n, isa});
            IpdError why;
            for (int step = 0; step < 45; step++)
                assert_int_equal(simulation_step(trial.sim, &why), STEP_TAKEN);
            tips[n] = column(&trial, "p.uy");
            trial_destroy(&trial);
        }
        plain = isa == ISA_PLAIN ? tips[0] : plain;
        assert_near(tips[0], plain, 1e-12);
        assert_near(tips[1], tips[0], 0);
    }
}

/* Between slip sides all moves as one, and gains the pulse's impulse over the mass of a column. */
TEST(the_step_does_not_pass_over_a_brief_pulse) {
    Trial trial = block_trial(
        "'y_min': {'type': 'slip'}, 'y_max': {'type': 'slip'}, 'x_max': {'type': 'pressure', "
        "'value': 0}, 'x_min': {'type': 'pressure', 'value': 10, 'ramp': {'type': 'table', "
        "'points': [[0.1, 0], [0.102, 1], [0.104, 0]]}}",
        "'damping': 0", FLUID ", 'time': {'end': 0.5}", alone());
    finish(&trial);
    assert_near(column(&trial, "max_speed"), 10 * 0.002 / 2, 1e-5);
    trial_destroy(&trial);
}

TEST(a_body_at_rest_stores_no_energy_and_never_less) {
    for (int tenths = 21; tenths < 40; tenths += 3) {
        char body[32];
        snprintf(body, sizeof body, "'horizon': %g", tenths / 10.0);
        Trial trial = block_trial("", body, FLUID ", 'time': {'end': 1}", alone());
        assert_near(column(&trial, "strain_energy"), 1e-14, 1e-14);
        trial_destroy(&trial);
    }
}

TEST(an_estimate_of_time_grows_with_the_machines_slowness) {
    static const char SPEC[] =
        "{\"domain\": {\"size\": [1, 1], \"cells\": 8}, \"time\": {\"end\": 1},"
        " \"fluid\": {\"density\": 1, \"viscosity\": 1}}";
    double slowness = ipd_calibrate(), seconds[2];
    assert_true(slowness > 0 && isfinite(slowness));
    for (int n = 0; n < 2; n++) {
        IpdReport *report = ipd_report_create();
        IpdSpec *job = NULL;
        IpdSpecOptions options = {.slowness = n * 3 * slowness};
        assert_int_equal(ipd_spec_read(SPEC, sizeof SPEC - 1, &options, report, &job), IPD_OK);
        seconds[n] = ipd_spec_estimate(job).seconds;
        ipd_spec_destroy(job);
        ipd_report_destroy(report);
    }
    assert_near(seconds[1] / seconds[0], 3 * slowness, 1e-12 * slowness);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rule_gives_half_a_cell_to_the_fastest_wave),
        cmocka_unit_test(the_coupled_step_is_second_order_in_time),
        cmocka_unit_test(
            at_rest_the_constraints_bear_the_whole_load_with_less_slip_at_the_longer_step),
        cmocka_unit_test(a_held_body_follows_its_constraint_round),
        cmocka_unit_test(a_body_crosses_a_periodic_side_whole_and_unwrapped),
        cmocka_unit_test(a_body_that_leaves_is_retired_whole_and_undamaged),
        cmocka_unit_test(a_run_goes_back_from_a_sudden_blow_and_gets_the_answer_of_small_steps),
        cmocka_unit_test(every_instruction_set_gives_the_plain_answer_and_threads_change_no_bit),
        cmocka_unit_test(the_step_does_not_pass_over_a_brief_pulse),
        cmocka_unit_test(a_body_at_rest_stores_no_energy_and_never_less),
        cmocka_unit_test(an_estimate_of_time_grows_with_the_machines_slowness),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
