/* The points of constraints, loads, zones and probes. */
#include <stdlib.h>

#include "support/bodies.h"
#include "support/check.h"

#define SQUARE "'shape': {'type': 'box', 'min': [0, 0], 'max': [1, 1]}"

static void assert_holds_column(const char *min, const char *max, size_t count, double x) {
    const Cloud *cloud =
        body_cloud(2, SQUARE ", 'constraints': [{'region': {'min': %s, 'max': %s}}]", min, max);
    assert_int_equal(cloud->held[0].count, count);
    for (size_t i = 0; i < count; i++)
        assert_near(cloud->position[0][cloud->held[0].points[i]], x, 1e-12);
}

TEST(a_flat_region_takes_the_nearest_layer_up_to_a_spacing_away) {
    assert_holds_column("[0, 0]", "[0, 1]", 11, 0);
    assert_holds_column("[0.33, 0.2]", "[0.33, 0.6]", 5, 0.3);
    assert_holds_column("[1.1, -1]", "[1.1, 2]", 11, 1);
    assert_holds_column("[0.68, 0.51]", "[0.68, 0.51]", 1, 0.7);
}

TEST(a_region_that_holds_no_point_is_refused) {
    assert_body_earns(IPD_FAULT, "/constraints/1/region", "holds no point", 2,
                      SQUARE ", 'constraints': [{'region': {'min': [0, 0], 'max': [1, 1]}},"
                             " {'region': {'min': [1.11, 0], 'max': [1.11, 1]}}]");
    assert_body_earns(IPD_FAULT, "/constraints/0/region", "holds no point", 2,
                      SQUARE ", 'constraints': [{'region': {'min': [0.31, 0], 'max': [0.39, 1]}}]");
    assert_body_earns(IPD_FAULT, "/loads/0/region", "holds no point", 2,
                      SQUARE ", 'loads': [{'region': {'min': [1.02, 1], 'max': [2, 1]},"
                             " 'traction': [0, 1]}]");
    assert_body_earns(IPD_FAULT, "/constraints/0/region/group", "only a body from a Gmsh mesh", 2,
                      SQUARE ", 'constraints': [{'region': {'group': 'left'}}]");
}

TEST(each_point_takes_the_part_of_a_load_that_is_nearest_to_it) {
    static const double AREAS[] = {0.02, 0.1, 0.1, 0.07};
    const Cloud *cloud = body_cloud(
        2,
        SQUARE ", 'loads': [{'region': {'min': [0.23, 1], 'max': [0.52, 1]}, 'traction': [0, 1]}]");
    assert_int_equal(cloud->loaded[0].count, COUNT_OF(AREAS));
    for (size_t i = 0; i < COUNT_OF(AREAS); i++) {
        assert_int_equal(cloud->loaded[0].points[i], point_at(cloud, 0.2 + 0.1 * (double)i, 1, 0));
        assert_near(cloud->loaded[0].areas[i], AREAS[i], 1e-14);
    }
}

TEST(a_load_totals_the_part_of_its_region_on_the_body_at_any_resolution) {
    const struct {
        int dim;
        const char *shape, *region;
        double area, tolerance;
    } cases[] = {
        {2, "'box', 'min': [0, 0], 'max': [1, 1]", "[-1, 1], 'max': [0.77, 1]", 0.77, 1e-12},
        {2, "'polygon', 'vertices': [[0, 0], [1.2, 0.9], [1.2, 1.5], [0, 1.1]]",
         "[1.2, 0], 'max': [1.2, 2]", 0.6, 1e-12},
        {2, "'ball', 'center': [0, 0], 'radius': 1", "[0.6, -2], 'max': [0.6, 2]", 1.6, 1e-6},
        {3, "'box', 'min': [0, 0, 0], 'max': [1, 0.6, 0.7]", "[1, 0.13, -1], 'max': [1, 2, 2]",
         0.47 * 0.7, 1e-12},
        {3, "'cylinder', 'from': [0, 0, 0], 'to': [0, 0, 0.5], 'radius': 0.6",
         "[-1, -1, 0.5], 'max': [1, 1, 0.5]", M_PI * 0.36, 1e-3},
    };
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (int trial = 0; trial < 6; trial++) {
            const Cloud *cloud =
                body_cloud(cases[i].dim,
                           "'shape': {'type': %s}, 'lattice': {'spacing': %g},"
                           " 'loads': [{'region': {'min': %s}, 'traction': [1, 0%s]}]",
                           cases[i].shape, random_between(&seed, 0.3, 0.6), cases[i].region,
                           cases[i].dim == 3 ? ", 0" : "");
            assert_near(total_area(&cloud->loaded[0]), cases[i].area, cases[i].tolerance);
        }
}

TEST(a_load_just_off_the_body_is_laid_on_it) {
    const Cloud *cloud = body_cloud(
        2, SQUARE
        ", 'loads': [{'region': {'min': [0.5, 1.07], 'max': [2, 1.07]}, 'traction': [0, 1]}]");
    assert_near(total_area(&cloud->loaded[0]), 0.5, 1e-12);
}

TEST(the_later_of_two_zones_holds) {
    const Cloud *cloud = body_cloud(
        2,
        SQUARE ", 'regions': ["
               "{'region': {'min': [0, 0], 'max': [0.5, 1]}, 'failure': {'critical_stretch': 2}},"
               "{'region': {'shape': {'type': 'ball', 'center': [0.5, 0.5], 'radius': 0.2}},"
               " 'failure': {'critical_stretch': 3}}]");
    assert_int_equal(cloud->zone[point_at(cloud, 0.5, 1, 0)], 1);
    assert_int_equal(cloud->zone[point_at(cloud, 0.3, 0.5, 0)], 2);
    assert_int_equal(cloud->zone[point_at(cloud, 0.7, 0.6, 0)], 0);
}

static char *two_squares_with(const char *probes) {
    static const char MATERIAL[] = "'material': {'model': 'neo_hookean', 'shear_modulus': 1}";
    return job_text("{'domain': {'size': [4, 4], 'cells': 20}, 'time': {'end': 1},"
                    " 'fluid': {'density': 1, 'viscosity': 1}, 'probes': [%s], 'bodies': ["
                    "{'name': 'a', " SQUARE ", %s},"
                    "{'name': 'b', 'shape': {'type': 'box', 'min': [1.2, 0], 'max': [2, 1]}, %s}]}",
                    probes, MATERIAL, MATERIAL);
}

TEST(a_probe_follows_the_nearest_points_of_one_body) {
    char *spec =
        two_squares_with("{'name': 'p', 'at': [0.35, 0.75]}, {'name': 'q', 'at': [1.12, 0.5]},"
                         " {'name': 'r', 'at': [1.3, 0.5], 'body': 'a'}");
    IpdSpec *job = job_from_json("%s", spec);
    const ProbeSite *sites = job->probe_sites;
    assert_int_equal(sites[0].nearest.count, 4);
    assert_int_equal(sites[1].body, 1);
    assert_int_equal(sites[2].body, 0);
    assert_int_equal(sites[2].nearest.count, 1);
    assert_int_equal(sites[2].nearest.points[0], point_at(job->clouds[0], 1, 0.5, 0));
    ipd_spec_destroy(job);
    free(spec);
}

TEST(a_probe_over_three_spacings_from_any_point_is_refused) {
    assert_spec_earns(IPD_FAULT, "/probes/0/at", "3.1 spacings",
                      two_squares_with("{'name': 'p', 'at': [0.5, 1.31]}"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flat_region_takes_the_nearest_layer_up_to_a_spacing_away),
        cmocka_unit_test(a_region_that_holds_no_point_is_refused),
        cmocka_unit_test(each_point_takes_the_part_of_a_load_that_is_nearest_to_it),
        cmocka_unit_test(a_load_totals_the_part_of_its_region_on_the_body_at_any_resolution),
        cmocka_unit_test(a_load_just_off_the_body_is_laid_on_it),
        cmocka_unit_test(the_later_of_two_zones_holds),
        cmocka_unit_test(a_probe_follows_the_nearest_points_of_one_body),
        cmocka_unit_test(a_probe_over_three_spacings_from_any_point_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
