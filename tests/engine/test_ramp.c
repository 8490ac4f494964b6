/* Ramps against their formulas. */
#include "spec/ramp.h"
#include "support/check.h"

TEST(a_ramp_follows_its_curve_and_then_stays_at_one) {
    const double at_a_quarter[] = {[RAMP_NONE] = 1,
                                   [RAMP_LINEAR] = 0.25,
                                   [RAMP_CUBIC] = 5.0 / 32,
                                   [RAMP_SINE] = sqrt(2 - sqrt(2)) / 2};
    for (RampType type = RAMP_NONE; type <= RAMP_SINE; type++) {
        Ramp ramp = {.type = type, .time = 8};
        assert_near(ramp_value(&ramp, 0), type == RAMP_NONE, 0);
        assert_near(ramp_value(&ramp, 2), at_a_quarter[type], 1e-15);
        assert_near(ramp_value(&ramp, 20), 1, 0);
    }
}

TEST(a_table_is_linear_between_its_points_and_level_beyond_them) {
    Ramp table = {RAMP_TABLE, .point_count = 3, .points = (double[][2]){{1, 2}, {2, 4}, {4, -2}}};
    assert_near(ramp_value(&table, 0), 2, 0);
    assert_near(ramp_value(&table, 1.5), 3, 0);
    assert_near(ramp_value(&table, 3), 1, 0);
    assert_near(ramp_value(&table, 9), -2, 0);
    double least, greatest;
    ramp_range(&table, &least, &greatest);
    assert_true(least == -2 && greatest == 4);
}

TEST(a_table_with_a_period_runs_on_to_the_next_round) {
    Ramp beat = {RAMP_TABLE, .point_count = 2, .points = (double[][2]){{1, 0}, {2, 6}},
                 .period = 4};
    assert_near(ramp_value(&beat, 3), 4, 1e-15);
    assert_near(ramp_value(&beat, 0), 2, 1e-15);
    assert_near(ramp_value(&beat, 401.5), 3, 1e-15);
}

TEST(a_swing_lasts_from_a_rise_to_the_next_fall_whatever_the_noise) {
    Ramp pulse = {RAMP_TABLE, .point_count = 5,
                  .points = (double[][2]){{0, 0}, {1, 10}, {1.001, 9.5}, {1.002, 10}, {9.002, 0}}};
    assert_near(ramp_briefest_swing(&pulse), 1.802 - 0.1, 1e-14);
    pulse.point_count = 4;
    assert_true(isinf(ramp_briefest_swing(&pulse)));
    Ramp saw = {RAMP_TABLE, .point_count = 2, .points = (double[][2]){{0, 0}, {3, 1}}, .period = 4};
    assert_near(ramp_briefest_swing(&saw), 4.3 - 3.1, 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ramp_follows_its_curve_and_then_stays_at_one),
        cmocka_unit_test(a_table_is_linear_between_its_points_and_level_beyond_them),
        cmocka_unit_test(a_table_with_a_period_runs_on_to_the_next_round),
        cmocka_unit_test(a_swing_lasts_from_a_rise_to_the_next_fall_whatever_the_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
