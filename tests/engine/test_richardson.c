/* Extrapolation, on made-up series whose order and limit are known. */
#include "studies/richardson.h"

#include <math.h>

#include "support/check.h"

static Extrapolation of_three(double coarse, double middle, double fine) {
    return richardson((Grid[]){{10, coarse}, {20, middle}, {40, fine}}, 3, 1e-12);
}

static void power_laws_give_their_order_and_limit_on_any_grids(void **state) {
    (void)state;
    static const double LADDERS[][3] = {{8, 16, 32}, {16, 24, 32}, {10, 40, 44}, {30, 33, 200}};
    static const double ORDERS[] = {0.5, 1, 1.37, 2, 4}, UNITS[] = {1e-20, -1, 1e20};
    for (int ladder = 0; ladder < 4; ladder++)
        for (int order = 0; order < 5; order++)
            for (int unit = 0; unit < 3; unit++) {
                Grid grids[3];
                for (int i = 0; i < 3; i++) {
                    double cells = LADDERS[ladder][i];
                    grids[i] = (Grid){cells, UNITS[unit] * (3 - 50 * pow(cells, -ORDERS[order]))};
                }
                Extrapolation found = richardson(grids, 3, 0);
                assert_int_equal(found.trend, TREND_CONVERGES);
                assert_true(fabs(found.order - ORDERS[order]) < 1e-6);
                assert_true(fabs(found.limit / UNITS[unit] - 3) < 1e-6);
                assert_true(found.error > fabs(grids[2].value - 3 * UNITS[unit]));
            }
}

static void the_error_covers_the_truth_despite_a_second_term(void **state) {
    (void)state;
    Grid grids[4];
    for (int i = 0; i < 4; i++) {
        double h = 1.0 / (10 << i);
        grids[i] = (Grid){1 / h, 1 + h + 4 * h * h};
    }
    Extrapolation found = richardson(grids, 4, 0);
    double miss = grids[3].value - 1;
    assert_false(found.doubtful);
    assert_true(miss < found.error && found.error < 2 * miss);
}

static void series_that_fit_no_order_get_no_numbers(void **state) {
    (void)state;
    assert_int_equal(of_three(1, 1.2, 1.1).trend, TREND_OSCILLATES);
    assert_int_equal(of_three(1, 2, 4).trend, TREND_STALLS);
    assert_int_equal(of_three(log(10), log(20), log(40)).trend, TREND_STALLS);
    assert_int_equal(of_three(1, 1, 2).trend, TREND_STALLS);
    assert_int_equal(of_three(1, 2, 2).trend, TREND_ABRUPT);
    assert_int_equal(of_three(1, 2, 2.0001).trend, TREND_ABRUPT);
    assert_int_equal(richardson((Grid[]){{10, 1}, {20, 2}}, 2, 0).trend, TREND_TOO_FEW);
    Extrapolation found = of_three(1, 2, 4);
    assert_true(isnan(found.order) && isnan(found.limit) && isnan(found.error));
}

static void changes_that_shrink_only_because_the_grids_draw_closer_do_not_converge(void **state) {
    (void)state;
    Grid grids[] = {{10, sqrt(10)}, {40, sqrt(40)}, {44, sqrt(44)}};
    assert_int_equal(richardson(grids, 3, 0).trend, TREND_STALLS);
}

static void rounding_is_not_taken_for_a_trend(void **state) {
    (void)state;
    Extrapolation found = of_three(4e-16, 2e-16, 1e-16);
    assert_int_equal(found.trend, TREND_SETTLED);
    assert_true(isnan(found.order));
}

static void a_coarser_grid_that_disagrees_widens_the_error(void **state) {
    (void)state;
    Grid grids[] = {{5, 0}, {10, 1.4}, {20, 1.2}, {40, 1.1}};
    Extrapolation alone = richardson(grids + 1, 3, 0), all = richardson(grids, 4, 0);
    assert_true(all.doubtful && !alone.doubtful);
    assert_true(all.limit == alone.limit && all.error > 2 * alone.error);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(power_laws_give_their_order_and_limit_on_any_grids),
        cmocka_unit_test(the_error_covers_the_truth_despite_a_second_term),
        cmocka_unit_test(series_that_fit_no_order_get_no_numbers),
        cmocka_unit_test(changes_that_shrink_only_because_the_grids_draw_closer_do_not_converge),
        cmocka_unit_test(rounding_is_not_taken_for_a_trend),
        cmocka_unit_test(a_coarser_grid_that_disagrees_widens_the_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
