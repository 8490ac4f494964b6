/* Shapes filled with a lattice: their points, volumes and bonds. */
#include "support/bodies.h"
#include "support/check.h"

#define UNIT_SQUARE "{'type': 'box', 'min': [0, 0], 'max': [1, 1]}"
#define COOK "[[17.6, 17], [22.4, 21.4], [22.4, 23], [17.6, 21.4]]"
#define JOB_WITH_BODY                                                                              \
    "'fluid': {'density': 1, 'viscosity': 1}, 'time': {'end': 1}, 'bodies': [{'name': 'body',"     \
    " 'material': {'model': 'neo_hookean', 'shear_modulus': 1}, "

TEST(the_papers_bodies_have_the_papers_counts_of_points) {
    static const char BLOCK[] = "'shape': {'type': 'box', 'min': [10, 15], 'max': [30, 25]}";
    static const char BEAM[] = "'shape': {'type': 'box', 'min': [1.5, 4, 4], 'max': [7.5, 5, 5]}";
    static const char BAND[] = "'shape': {'type': 'box', 'min': [0.95, 0], 'max': [1.05, 1]}";
    static const struct {
        const char *size, *shape, *offset;
        int cells, points;
    } CASES[] = {
        {"40, 40", BLOCK, "0, 0", 32, 561},
        {"40, 40", BLOCK, "0, 0", 96, 4753},
        {"40, 40", "'shape': {'type': 'polygon', 'vertices': " COOK "}", "0, 0", 200, 1481},
        {"9, 9, 9", BEAM, "0, 0, 0", 27, 1813},
        {"9, 9, 9", BEAM, "0, 0, 0", 54, 12337},
        {"2, 1", BAND, "0, 0", 120, 1573},
        {"2, 1", BAND, "0, 0.5", 120, 1560},
        {"2, 1", BAND, "0, 0", 240, 6025},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        IpdSpec *job =
            job_from_json("{'domain': {'size': [%s], 'cells': %d}, " JOB_WITH_BODY
                          "%s, 'lattice': {'offset': [%s]}}]}",
                          CASES[i].size, CASES[i].cells, CASES[i].shape, CASES[i].offset);
        assert_int_equal(job->clouds[0]->count, CASES[i].points);
        assert_int_equal(ipd_report_count(job->warnings, IPD_WARNING), 0);
        ipd_spec_destroy(job);
    }
}

TEST(cooks_membrane_is_accepted_with_its_whole_area_at_any_resolution) {
    for (int cells = 50; cells < 260; cells += 7) {
        IpdSpec *job = job_from_json("{'domain': {'size': [40, 40], 'cells': %d}, " JOB_WITH_BODY
                                     "'shape': {'type': 'polygon', 'vertices': " COOK "}}]}",
                                     cells);
        assert_near(total_volume(job->clouds[0]), 4.8 * (4.4 + 1.6) / 2, 1e-10);
        ipd_spec_destroy(job);
    }
}

TEST(a_box_has_half_volumes_on_faces_and_quarters_on_edges) {
    static const char BOX[] = "'shape': {'type': 'box', 'min': [0, 0, 0], 'max': [1, 0.5, 0.5]}";
    const Cloud *cloud = body_cloud(3, "%s", BOX);
    assert_near(cloud->volume[point_at(cloud, 0.3, 0.2, 0.1)], 1e-3, 1e-15);
    assert_near(cloud->volume[point_at(cloud, 0.3, 0.2, 0.5)], 1e-3 / 2, 1e-15);
    assert_near(cloud->volume[point_at(cloud, 0.3, 0, 0.5)], 1e-3 / 4, 1e-15);
    assert_near(cloud->volume[point_at(cloud, 1, 0, 0.5)], 1e-3 / 8, 1e-15);
    cloud = body_cloud(3, "%s, 'lattice': {'volumes': 'uniform'}", BOX);
    assert_near(total_volume(cloud), 11 * 6 * 6 * 1e-3, 1e-13);
}

TEST(the_last_point_takes_what_the_lattice_leaves_over) {
    const Cloud *cloud = body_cloud(2, "'shape': {'type': 'box', 'min': [0, 0], 'max': [1.08, 1]}");
    assert_near(cloud->volume[point_at(cloud, 1, 0.5, 0)], 0.13 * 0.1, 1e-15);
}

TEST(volumes_add_up_to_a_box_or_polygon_at_any_offset_and_spacing) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 20; trial++) {
        double a = random_between(&seed, 0.5, 1), b = random_between(&seed, 0.5, 1);
        double u = random_between(&seed, 0, 1), v = random_between(&seed, 0, 1);
        const Cloud *cloud =
            body_cloud(3,
                       "'shape': {'type': 'box', 'min': [0, 0, 0], 'max': [%.17g, %.17g, 0.47]},"
                       " 'lattice': {'offset': [%g, %g, %g]}",
                       a, b, u, v, u);
        assert_near(total_volume(cloud), a * b * 0.47, 1e-12);
        cloud =
            body_cloud(2,
                       "'shape': {'type': 'polygon', 'vertices': [[-1, -1], [-1, 1.5], [%.17g, 1],"
                       " [1.5, -1]], 'holes': [[[-0.5, -0.5], [0.4, -0.5], [0, %.17g]]]},"
                       " 'lattice': {'offset': [%g, %g], 'spacing': %g}",
                       a, b, u, v, a / 2);
        assert_near(total_volume(cloud), 2.5 + 1.25 * (a + 1) - 0.45 * (b + 0.5), 1e-11);
    }
}

TEST(volumes_add_up_to_curved_and_combined_shapes) {
    const struct {
        int dim;
        const char *shape;
        double volume;
    } cases[] = {
        {2, "'ball', 'center': [0.1, 0], 'radius': 0.83", M_PI * 0.83 * 0.83},
        {3, "'ball', 'center': [0, 0, 0], 'radius': 0.7", 4 * M_PI / 3 * 0.343},
        {3, "'cylinder', 'from': [0, 0, 0], 'to': [0.4, 0.8, 0.8], 'radius': 0.5", M_PI * 0.3},
        {3,
         "'difference', 'shapes': [{'type': 'cylinder', 'from': [0, 0, 0], 'to': [0, 0.53, 0],"
         " 'radius': 0.8}, {'type': 'cylinder', 'from': [0, 0, 0], 'to': [0, 0.53, 0], 'radius': "
         "0.4}]",
         M_PI * 0.48 * 0.53},
        {2,
         "'union', 'shapes': [" UNIT_SQUARE ", {'type': 'ball', 'center': [0, 0], 'radius': 0.6}]",
         1 + 0.75 * M_PI * 0.36},
        {2,
         "'union', 'shapes': [{'type': 'box', 'min': [0, 0], 'max': [0.53, 1]},"
         " {'type': 'box', 'min': [0.53, 0], 'max': [1.2, 0.47]}]",
         0.53 + 0.67 * 0.47},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Cloud *cloud = body_cloud(cases[i].dim, "'shape': {'type': %s}", cases[i].shape);
        assert_near(total_volume(cloud) / cases[i].volume, 1, 1e-3);
        assert_bonds_are_mutual(cloud);
    }
}

TEST(a_cut_that_is_flush_with_a_face_leaves_no_skin) {
    const Cloud *cloud = body_cloud(2, "'shape': {'type': 'difference', 'shapes': [" UNIT_SQUARE
                                       ", {'type': 'box', 'min': [0.3, 0.5], 'max': [0.5, 1]},"
                                       " {'type': 'box', 'min': [0.5, 0.5], 'max': [0.7, 1]}]}");
    assert_int_equal(cloud->count, 11 * 11 - 3 * 5);
    assert_near(total_volume(cloud), 0.8, 1e-12);
}

TEST(boxes_that_touch_are_bonded_as_one) {
    const Cloud *cloud = body_cloud(2, "'shape': " UNIT_SQUARE);
    size_t ends = cloud->first_bond[cloud->count];
    cloud = body_cloud(2, "'shape': {'type': 'union', 'shapes': [{'type': 'box', 'min': [0, 0],"
                          " 'max': [0.5, 1]}, {'type': 'box', 'min': [0.5, 0], 'max': [1, 1]}]}");
    assert_int_equal(cloud->first_bond[cloud->count], ends);
}

TEST(no_bond_crosses_a_gap_narrower_than_the_spacing) {
    static const char *const SLOTTED[] = {
        "'difference', 'shapes': [" UNIT_SQUARE
        ", {'type': 'box', 'min': [0.54, 0.42], 'max': [0.56, 1]}]",
        "'polygon', 'vertices': [[0, 0], [1, 0], [1, 1], [0.56, 1], [0.56, 0.42], [0.54, 0.42],"
        " [0.54, 1], [0, 1]]",
        "'union', 'shapes': [{'type': 'box', 'min': [0, 0], 'max': [0.54, 1]}, {'type': 'box',"
        " 'min': [0.56, 0], 'max': [1, 1]}, {'type': 'box', 'min': [0, 0], 'max': [1, 0.42]}]",
    };
    size_t uncut = bonds_across(body_cloud(2, "'shape': " UNIT_SQUARE), 0.55, -1, 0.42);
    for (size_t i = 0; i < COUNT_OF(SLOTTED); i++) {
        const Cloud *cloud = body_cloud(2, "'shape': {'type': %s}", SLOTTED[i]);
        assert_int_equal(bonds_across(cloud, 0.55, 0.42, 2), 0);
        assert_int_equal(bonds_across(cloud, 0.55, -1, 0.42), uncut);
    }
}

TEST(a_point_is_bonded_to_all_within_its_horizon_with_the_spline_weight) {
    const Cloud *cloud = body_cloud(2, "'shape': " UNIT_SQUARE ", 'horizon': 3");
    size_t l = point_at(cloud, 0.5, 0.5, 0);
    assert_int_equal(cloud->first_bond[l + 1] - cloud->first_bond[l], 28); /* Gauss's circle */
    assert_near(cloud_bond_weight(cloud, l, point_at(cloud, 0.6, 0.5, 0)), 10.0 / 27, 1e-15);
    assert_near(cloud_bond_weight(cloud, l, point_at(cloud, 0.5, 0.3, 0)), 4.0 / 81, 1e-15);
    assert_near(cloud_bond_weight(cloud, l, point_at(cloud, 0.7, 0.7, 0)),
                pow(2 - 2 * sqrt(8) / 3, 3) / 6 * (3.5 - sqrt(8)), 1e-15);
}

/* A cracked half disc, in units of `unit`, moved by `shift`, and with its axes swapped or not. */
static IpdSpec *half_disc(double unit, double shift, bool swap) {
    static const double PLACES[][2] = {{0, 0}, {2, 2}, {0, 2}, {4, 4}, {2, 1}, {2, 1.5}};
    char at[COUNT_OF(PLACES)][64];
    for (size_t i = 0; i < COUNT_OF(PLACES); i++)
        (void)snprintf(at[i], sizeof at[i], "[%.17g, %.17g]", unit * (PLACES[i][swap] + shift),
                       unit * (PLACES[i][!swap] + shift));
    return job_from_json(
        "{'domain': {'origin': %s, 'size': [%.17g, %.17g], 'cells': 20}, " JOB_WITH_BODY
        "'shape': {'type': 'difference', 'shapes': [{'type': 'ball', 'center': %s,"
        " 'radius': %.17g}, {'type': 'box', 'min': %s, 'max': %s}]},"
        " 'cracks': [{'vertices': [%s, %s]}]}]}",
        at[0], 4 * unit, 4 * unit, at[1], unit, at[2], at[3], at[4], at[5]);
}

TEST(units_origin_and_axes_change_nothing) {
    static const struct {
        double unit, shift;
        bool swap;
    } FRAMES[] = {{1e-6, 0, false}, {0.01, 1234.567, false}, {1e5 / 3, -7.1, true}, {1, 0, true}};
    IpdSpec *plain = half_disc(1, 0, false);
    const Cloud *cloud = plain->clouds[0];
    for (size_t i = 0; i < COUNT_OF(FRAMES); i++) {
        double unit = FRAMES[i].unit, shift = FRAMES[i].shift;
        IpdSpec *job = half_disc(unit, shift, FRAMES[i].swap);
        const Cloud *other = job->clouds[0];
        assert_int_equal(other->count, cloud->count);
        for (size_t l = 0; l < cloud->count; l++) {
            size_t m = point_at(other, unit * (cloud->position[FRAMES[i].swap][l] + shift),
                                unit * (cloud->position[!FRAMES[i].swap][l] + shift), 0);
            assert_near(other->volume[m] / (unit * unit), cloud->volume[l], 1e-10);
            assert_int_equal(other->first_bond[m + 1] - other->first_bond[m],
                             cloud->first_bond[l + 1] - cloud->first_bond[l]);
        }
        ipd_spec_destroy(job);
    }
    ipd_spec_destroy(plain);
}

TEST(a_body_that_the_lattice_cannot_carry_is_refused) {
    assert_body_earns(IPD_FAULT, "/shape", "holds no point", 2,
                      "'shape': {'type': 'ball', 'center': [0, 0], 'radius': 0.04}");
    assert_body_earns(IPD_FAULT, "/shape", "holds no point", 2,
                      "'shape': {'type': 'difference', 'shapes': [" UNIT_SQUARE ", " UNIT_SQUARE
                      "]}");
    assert_body_earns(IPD_FAULT, "/shape", "too few bonds", 3,
                      "'shape': {'type': 'box', 'min': [0, 0, 0], 'max': [1, 1, 0.05]}");
}

TEST(an_unwise_body_gets_a_warning) {
    assert_body_earns(IPD_WARNING, "/shape", "1.5 cells thick", 2,
                      "'shape': {'type': 'box', 'min': [0, 0], 'max': [1, 0.3]}");
    assert_body_earns(
        IPD_WARNING, "/shape", "cells thick", 2,
        "'shape': {'type': 'difference', 'shapes': [{'type': 'ball', 'center': [0, 0],"
        " 'radius': 1.3}, {'type': 'ball', 'center': [0, 0], 'radius': 1}]}");
    assert_body_earns(IPD_WARNING, "/shape", "too few bonds", 2,
                      "'shape': {'type': 'polygon', 'vertices': [[-2, -2], [1, -2], [1, -0.02],"
                      " [1.6, 0], [1, 0.02], [1, 1], [-2, 1]]}");
    assert_body_earns(IPD_WARNING, "/lattice/spacing", "domain.cells = 24 ", 2,
                      "'shape': {'type': 'box', 'min': [0, 0], 'max': [1, 0.75]}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_bodies_have_the_papers_counts_of_points),
        cmocka_unit_test(cooks_membrane_is_accepted_with_its_whole_area_at_any_resolution),
        cmocka_unit_test(a_box_has_half_volumes_on_faces_and_quarters_on_edges),
        cmocka_unit_test(the_last_point_takes_what_the_lattice_leaves_over),
        cmocka_unit_test(volumes_add_up_to_a_box_or_polygon_at_any_offset_and_spacing),
        cmocka_unit_test(volumes_add_up_to_curved_and_combined_shapes),
        cmocka_unit_test(a_cut_that_is_flush_with_a_face_leaves_no_skin),
        cmocka_unit_test(boxes_that_touch_are_bonded_as_one),
        cmocka_unit_test(no_bond_crosses_a_gap_narrower_than_the_spacing),
        cmocka_unit_test(a_point_is_bonded_to_all_within_its_horizon_with_the_spline_weight),
        cmocka_unit_test(units_origin_and_axes_change_nothing),
        cmocka_unit_test(a_body_that_the_lattice_cannot_carry_is_refused),
        cmocka_unit_test(an_unwise_body_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
