/* Initial cracks, and the bonds that they cut. */
#include "support/bodies.h"
#include "support/check.h"

static const Cloud *cracked_square(const char *vertices) {
    const Cloud *cloud = body_cloud(
        2, "'shape': {'type': 'box', 'min': [0, 0], 'max': [1, 1]}, 'cracks': [{'vertices': %s}]",
        vertices);
    assert_bonds_are_mutual(cloud);
    return cloud;
}

static bool bonded_2d(const Cloud *cloud, double x, double y, double to_x, double to_y) {
    return are_bonded(cloud, point_at(cloud, x, y, 0), point_at(cloud, to_x, to_y, 0));
}

TEST(a_bond_through_the_very_tip_is_cut) {
    const Cloud *cloud = cracked_square("[[0.35, 0.2], [0.35, 0.55]]");
    assert_int_equal(bonds_across(cloud, 0.35, 0.199, 0.551), 0);
    assert_false(bonded_2d(cloud, 0.3, 0.5, 0.4, 0.6));
    assert_false(bonded_2d(cloud, 0.3, 0.2, 0.4, 0.2));
    assert_true(bonded_2d(cloud, 0.3, 0.6, 0.4, 0.6));
    assert_true(bonded_2d(cloud, 0.3, 0.2, 0.4, 0.1));
}

TEST(points_on_a_crack_stay_with_the_middle_of_the_body) {
    assert_int_equal(cloud_first_piece_size(cracked_square("[[0.3, 0], [0.3, 1]]")), 3 * 11);
    assert_int_equal(cloud_first_piece_size(cracked_square("[[0.3, 1], [0.3, 0]]")), 3 * 11);
    assert_int_equal(cloud_first_piece_size(cracked_square("[[0, 0.7], [1, 0.7]]")), 8 * 11);
    assert_int_equal(cloud_first_piece_size(cracked_square("[[0, 0.6], [0.6, 0]]")), 6 * 7 / 2);
}

TEST(no_bond_slips_through_the_corner_of_a_polyline) {
    assert_int_equal(cloud_first_piece_size(cracked_square("[[0.35, 0], [0.35, 0.45], [0, 0.45]]")),
                     4 * 5);
    assert_int_equal(cloud_first_piece_size(cracked_square(
                         "[[0.25, 0.25], [0.65, 0.25], [0.65, 0.65], [0.25, 0.65], [0.25, 0.25]]")),
                     11 * 11 - 4 * 4);
    size_t through_points =
        cloud_first_piece_size(cracked_square("[[0.3, 0], [0.3, 0.4], [0, 0.4]]"));
    assert_true(through_points == 3 * 4 || through_points == 3 * 5);
}

TEST(a_flat_polygon_cuts_within_its_outline_and_on_it) {
    static const char CUBE[] = "'shape': {'type': 'box', 'min': [0, 0, 0], 'max': [0.8, 0.8, 0.8]}";
    const Cloud *cloud =
        body_cloud(3,
                   "%s, 'cracks': [{'vertices': [[0.35, 0.1, 0.1], [0.35, 0.7, 0.1],"
                   " [0.35, 0.7, 0.3], [0.35, 0.3, 0.3], [0.35, 0.3, 0.7], [0.35, 0.1, 0.7]]}]",
                   CUBE);
    assert_bonds_are_mutual(cloud);
    for (int j = 0; j <= 8; j++)
        for (int k = 0; k <= 8; k++) {
            bool in_ell = j >= 1 && j <= 7 && k >= 1 && k <= 7 && (j <= 3 || k <= 3);
            assert_int_equal(are_bonded(cloud, point_at(cloud, 0.3, j / 10.0, k / 10.0),
                                        point_at(cloud, 0.4, j / 10.0, k / 10.0)),
                             !in_ell);
        }
    cloud = body_cloud(
        3, "%s, 'cracks': [{'vertices': [[0.6, 0, 0], [0, 0.6, 0], [0, 0.6, 0.8], [0.6, 0, 0.8]]}]",
        CUBE);
    assert_int_equal(cloud_first_piece_size(cloud), 6 * 7 / 2 * 9);
}

TEST(a_crack_that_misses_the_body_gets_a_warning) {
    assert_body_earns(IPD_WARNING, "/cracks/0", "cuts no bond", 2,
                      "'shape': {'type': 'ball', 'center': [0, 0], 'radius': 1},"
                      " 'cracks': [{'vertices': [[0.9, 0.9], [1, 0.8]]}]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bond_through_the_very_tip_is_cut),
        cmocka_unit_test(points_on_a_crack_stay_with_the_middle_of_the_body),
        cmocka_unit_test(no_bond_slips_through_the_corner_of_a_polyline),
        cmocka_unit_test(a_flat_polygon_cuts_within_its_outline_and_on_it),
        cmocka_unit_test(a_crack_that_misses_the_body_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
