/* What a sound spec turns into: its structs, its clean form, its estimate and its preview. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/reading.h"

static IpdSpec *job_from_fixture(const char *name) {
    char *path = job_text("tests/spec/fixtures/%s.json", name), text[8192];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    free(path);
    return job_from_json("%s", text);
}

static void assert_vector(const double actual[3], double x, double y, double z) {
    assert_near(actual[0], x, 1e-15);
    assert_near(actual[1], y, 1e-15);
    assert_near(actual[2], z, 1e-15);
}

TEST(what_is_left_out_takes_its_default) {
    IpdSpec *job = job_from_json("%s", PLAIN_JOB);
    const Spec *spec = &job->spec;
    const Body *body = &spec->bodies[0];
    assert_string_equal(spec->name, "");
    assert_memory_equal(spec->domain.cells, ((int[]){20, 10, 1}), sizeof spec->domain.cells);
    assert_true(spec->domain.spacing == 0.1 && spec->domain.sides[1][1].type == SIDE_WALL);
    assert_true(spec->samples == 1000 && spec->frames == 50 && spec->kernel == KERNEL_IB4);
    assert_true(spec->fixed_step == 0 && spec->threads == 0 && spec->time_limit == 0);
    assert_true(body->horizon == 2.015 && body->material.poisson_ratio == 0.4);
    assert_true(body->lattice.spacing == 0.5 && !body->lattice.uniform_volumes);
    assert_true(isinf(body->failure.critical_stretch) && isinf(body->failure.softening_from));
    assert_true(spec->probes[0].body == -1 && !spec->probes[0].fluid);
    assert_null(strstr(ipd_spec_json(job), "\"step\""));
    ipd_spec_destroy(job);
}

TEST(the_fields_of_the_flow_reach_their_structs) {
    IpdSpec *job = job_from_fixture("every-field-2d");
    const Spec *spec = &job->spec;
    const Side *inlet = &spec->domain.sides[0][0], *outlet = &spec->domain.sides[0][1];
    assert_vector(spec->domain.origin, -1, 0, 0);
    assert_true(inlet->type == SIDE_INFLOW && inlet->mean_speed == 0.3);
    assert_true(inlet->profile == PROFILE_PARABOLIC && inlet->ramp.type == RAMP_TABLE);
    assert_true(inlet->ramp.point_count == 3 && inlet->ramp.period == 0.8);
    assert_true(inlet->ramp.points[2][0] == 0.4 && inlet->ramp.points[2][1] == -0.2);
    assert_true(outlet->type == SIDE_PRESSURE && outlet->pressure == -2.5);
    assert_true(outlet->ramp.type == RAMP_SINE && outlet->ramp.time == 0.7);
    assert_int_equal(spec->domain.sides[1][0].type, SIDE_SLIP);
    assert_vector(spec->domain.sides[1][1].velocity, 0.1, 0, 0);
    assert_true(spec->density == 1.06 && spec->viscosity == 0.035 && spec->kernel == KERNEL_CBS43);
    assert_true(spec->end_time == 0.01 && spec->fixed_step == 0.0001);
    assert_true(spec->samples == 10 && spec->frames == 2);
    assert_true(spec->probes[0].body == 0 && spec->probes[1].fluid);
    ipd_spec_destroy(job);
}

TEST(the_fields_of_a_body_reach_their_structs) {
    IpdSpec *job = job_from_fixture("every-field-2d");
    const Body *body = &job->spec.bodies[0];
    const FiberFamily *fibers = &body->material.fibers[0];
    assert_true(body->shape.outline.count == 4 && body->shape.hole_count == 1);
    assert_vector(body->shape.holes[0].vertices[2], -0.4, 0.6, 0);
    assert_true(body->material.fiber_count == 1 && !fibers->winds);
    assert_true(fibers->k1 == 5 && fibers->k2 == 0.5 && fibers->dispersion == 0.1);
    assert_vector(fibers->direction, 0.6, 0.8, 0);
    assert_true(body->lattice.spacing == 0.4 && body->lattice.uniform_volumes);
    assert_vector(body->lattice.offset, 0, 0.5, 0);
    assert_true(body->failure.critical_stretch == 1.8 && body->failure.softening_from == 1.5);
    assert_true(body->crack_count == 1 && body->damping == 2);

    const Constraint *slid = &body->constraints[0], *turned = &body->constraints[1];
    assert_true(!slid->axes[0] && slid->axes[1] && slid->stiffness == 0.5);
    assert_true(slid->motion.type == MOTION_TRANSLATION && slid->motion.ramp.type == RAMP_CUBIC);
    assert_vector(slid->motion.by, 0, 0.05, 0);
    assert_true(turned->axes[0] && turned->axes[1] && !turned->axes[2] && turned->stiffness == 1);
    assert_vector(turned->motion.axis, 0, 0, 1);
    assert_near(turned->motion.radians, M_PI / 2, 1e-15);
    assert_vector(body->loads[0].traction, 0.2, -1, 0);
    ipd_spec_destroy(job);
}

TEST(a_region_takes_from_its_body_what_it_leaves_out) {
    IpdSpec *job = job_from_fixture("every-field-2d");
    const Zone *weak = &job->spec.bodies[0].zones[0], *soft = weak + 1;
    assert_true(weak->material.shear_modulus == 20 && weak->material.fiber_count == 1);
    assert_true(weak->failure.critical_stretch == 1.2 && weak->failure.softening_from == 1.2);
    assert_true(soft->region.type == REGION_SHAPE && soft->region.shape.radius == 0.1);
    assert_int_equal(soft->material.model, MATERIAL_SAINT_VENANT_KIRCHHOFF);
    assert_true(soft->material.poisson_ratio == 0.2 && soft->material.fiber_count == 0);
    assert_true(soft->failure.critical_stretch == 1.8 && soft->failure.softening_from == 1.5);
    ipd_spec_destroy(job);
}

TEST(axes_in_3d_become_unit_vectors) {
    IpdSpec *job = job_from_fixture("every-field-3d");
    const Body *body = &job->spec.bodies[0];
    assert_string_equal(body->name, "body0");
    assert_true(body->shape.type == SHAPE_DIFFERENCE && body->shape.part_count == 2);
    assert_vector(body->shape.parts[0].to, 0.5, 0.5, 0.4);
    assert_true(body->material.c1 == 3 && body->material.c2 == 1 && body->material.fibers[0].winds);
    assert_vector(body->material.fibers[0].direction, 0, 0, 1);
    assert_near(body->material.fibers[0].radians, -M_PI / 4, 1e-15);
    assert_vector(body->constraints[0].motion.axis, 0, 0.6, 0.8);
    ipd_spec_destroy(job);
}

static void assert_reads_back(IpdSpec *job) {
    IpdSpec *again = job_from_json("%s", ipd_spec_json(job));
    const Body *body = job->spec.bodies, *same = again->spec.bodies;
    assert_string_equal(ipd_spec_json(again), ipd_spec_json(job));
    assert_true(again->spec.viscosity == job->spec.viscosity);
    assert_true(again->estimate.step == job->estimate.step);
    for (int a = 0; a < 3; a++)
        assert_true(same->material.fibers[0].direction[a] == body->material.fibers[0].direction[a]);
    ipd_spec_destroy(again);
    ipd_spec_destroy(job);
}

TEST(the_clean_form_reads_back_to_the_same_bits) {
    assert_reads_back(job_from_fixture("every-field-2d"));
    assert_reads_back(job_from_fixture("every-field-3d"));
    uint64_t seed = 1;
    for (int i = 0; i < 50; i++) {
        double viscosity = pow(10, random_between(&seed, -20, 5)), y = random_between(&seed, -9, 9);
        char *settings = job_text("fluid.viscosity=%.17g;bodies.0.material.fibers=[{'direction': "
                                  "[1, %.17g], 'k1': 1, 'k2': 1}]",
                                  viscosity, y);
        Reading reading = reading_of(PLAIN_JOB, settings);
        assert_finding_count(&reading, IPD_FAULT, 0);
        assert_true(reading.job->spec.viscosity == viscosity);
        assert_reads_back(reading.job);
        ipd_report_destroy(reading.report);
        free(settings);
    }
}

TEST(the_clean_form_keeps_short_numbers_short) {
    IpdSpec *job = job_from_json("%s", PLAIN_JOB);
    assert_non_null(strstr(ipd_spec_json(job), "\"max\": [1.2, 1]"));
    assert_non_null(strstr(ipd_spec_json(job), "\"horizon\": 2.015,"));
    ipd_spec_destroy(job);
}

TEST(settings_apply_in_order_and_make_what_is_missing) {
    Reading reading = reading_of(PLAIN_JOB, "domain.cells=10;domain.cells=40;name=a=b;tags.0=2024;"
                                            "bodies.band.failure.critical_stretch=3;"
                                            "bodies.0.shape.max.0=1.3;probes.1.name=弁;"
                                            "probes.1.at=[1, 1,]");
    assert_finding_count(&reading, IPD_FAULT, 0);
    const Spec *spec = &reading.job->spec;
    assert_int_equal(spec->domain.cells[0], 40);
    assert_string_equal(spec->name, "a=b");
    assert_non_null(strstr(ipd_spec_json(reading.job), "\"tags\": [\"2024\"]"));
    assert_true(spec->bodies[0].failure.critical_stretch == 3);
    assert_vector(spec->bodies[0].shape.max, 1.3, 1, 0);
    assert_string_equal(spec->probes[1].name, "弁");
    reading_free(&reading);
}

TEST(the_estimate_counts_cells_points_bonds_and_steps) {
    Reading reading = reading_of(PLAIN_JOB, "time={'end': 0.3, 'step': 0.0001}");
    IpdEstimate estimate = ipd_spec_estimate(reading.job);
    /* 9 x 21 points, bonded at (1, 0), (0, 1), (1, 1), (1, -1), (2, 0) and (0, 2). */
    assert_int_equal(estimate.points, 9 * 21);
    assert_int_equal(estimate.bonds, 8 * 21 + 9 * 20 + 2 * 8 * 20 + 7 * 21 + 9 * 19);
    assert_int_equal(estimate.cells, 200);
    assert_int_equal(estimate.steps, 3000);
    assert_int_equal(estimate.threads, 1);
    reading_free(&reading);
}

TEST(a_larger_job_is_given_more_threads_unless_it_asks) {
    Reading large = reading_of(PLAIN_JOB, "domain.cells=1000;bodies=[];probes=[]");
    Reading asking = reading_of(PLAIN_JOB, "resources={'threads': 7, 'time_limit': 90}");
    assert_true(large.job->estimate.threads > 2);
    assert_true(asking.job->estimate.threads == 7 && asking.job->estimate.time_limit == 90);
    reading_free(&large);
    reading_free(&asking);
}

TEST(a_job_is_refused_when_it_needs_more_than_the_memory_limit) {
    IpdSpec *job = job_from_json("{'domain': {'size': [1, 1], 'cells': 500}, 'time': {'end': 1},"
                                 " 'fluid': {'density': 1, 'viscosity': 1}}");
    const char *text = ipd_spec_json(job);
    IpdSpecOptions options = {.memory_limit = (size_t)job->estimate.memory_bytes};
    Reading fits = reading_of_bytes(text, strlen(text), &options);
    options.memory_limit -= 2;
    Reading refused = reading_of_bytes(text, strlen(text), &options);
    assert_int_equal(fits.status, IPD_OK);
    assert_finding(&refused, IPD_FAULT, "/domain/cells", "MB of memory");
    reading_free(&fits);
    reading_free(&refused);
    ipd_spec_destroy(job);
}

/* Returns the number of points, having checked that those marked as held are the ones at y = 0. */
static size_t check_preview(const IpdSpec *job, size_t max_points) {
    char *text = ipd_spec_preview(job, max_points);
    json_t *preview = json_loads(text, 0, NULL), *positions = NULL, *held = NULL;
    assert_int_equal(
        json_unpack(preview, "{s[{so so}]}", "bodies", "positions", &positions, "held", &held), 0);
    size_t count = json_array_size(positions) / 2, found = 0;
    for (size_t i = 0; i < count; i++)
        if (json_number_value(json_array_get(positions, 2 * i + 1)) == 0)
            assert_int_equal(json_integer_value(json_array_get(held, found++)), i);
    assert_true(found > 0 && found == json_array_size(held));
    json_decref(preview);
    free(text);
    return count;
}

TEST(the_preview_thins_the_points_and_marks_those_held) {
    Reading reading =
        reading_of(PLAIN_JOB, "bodies.0.constraints.0.region={'min': [0, 0], 'max': [2, 0]}");
    assert_int_equal(check_preview(reading.job, 1000), 9 * 21);
    assert_in_range(check_preview(reading.job, 60), 57, 63);
    reading_free(&reading);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_left_out_takes_its_default),
        cmocka_unit_test(the_fields_of_the_flow_reach_their_structs),
        cmocka_unit_test(the_fields_of_a_body_reach_their_structs),
        cmocka_unit_test(a_region_takes_from_its_body_what_it_leaves_out),
        cmocka_unit_test(axes_in_3d_become_unit_vectors),
        cmocka_unit_test(the_clean_form_reads_back_to_the_same_bits),
        cmocka_unit_test(the_clean_form_keeps_short_numbers_short),
        cmocka_unit_test(settings_apply_in_order_and_make_what_is_missing),
        cmocka_unit_test(the_estimate_counts_cells_points_bonds_and_steps),
        cmocka_unit_test(a_larger_job_is_given_more_threads_unless_it_asks),
        cmocka_unit_test(a_job_is_refused_when_it_needs_more_than_the_memory_limit),
        cmocka_unit_test(the_preview_thins_the_points_and_marks_those_held),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
