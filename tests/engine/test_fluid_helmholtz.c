/* The direct solver must undo the operator that the images define, whatever a length's factors. */
#include "fluid/helmholtz.h"
#include "support/check.h"
#include "support/flows.h"

/* Powers, products, the largest butterfly, and dense stages alone and before others. */
static const int LENGTHS[] = {1, 2, 3, 8, 17, 31, 37, 49, 60, 74, 121, 246};

/* Makes a random x with a mean of zero, applies shift - L, solves, and returns the largest error.
 */
static double round_trip(const Domain *domain, int quantity, double shift, Compute compute) {
    Arena arena = {0};
    const Grid grid = grid_describe(domain);
    const Images images = images_describe(domain, &grid, quantity, &arena);
    const CellBox box = images_interior(&images);
    double *x = grid_field(&grid, &arena), *b = grid_field(&grid, &arena);
    double sum = 0, count = 0, error = 0;
    uint64_t seed = 1;
    FOR_EACH_CELL (&grid, box, at) {
        sum += x[at] = random_between(&seed, -1, 1);
        count++;
    }
    FOR_EACH_CELL (&grid, box, at)
        x[at] -= sum / count;
    images_fill(&images, x, NULL, NEAREST_GHOSTS,
                cell_box_union(box, (CellBox){.high = {1, 1, 1}}));
    FOR_EACH_CELL (&grid, box, at) {
        b[at] = shift * x[at];
        for (int a = 0; a < grid.dim; a++)
            b[at] -= x[at - grid.stride[a]] - 2 * x[at] + x[at + grid.stride[a]];
    }
    helmholtz_solve(helmholtz_create(&images, compute, &arena),
                    &(HelmholtzProblem){b, shift, .scale = 2});
    FOR_EACH_CELL (&grid, box, at)
        if (isnan(b[at]) || fabs(b[at] / 2 - x[at]) > error)
            error = fabs(b[at] / 2 - x[at]);
    arena_free(&arena);
    return error;
}

TEST(every_length_and_mix_of_ends_is_solved_in_2d) {
    uint64_t seed = 2;
    for (int mix = 0; mix < side_mixes(2); mix++) {
        for (size_t n = 0; n < COUNT_OF(LENGTHS); n++) {
            Domain domain = walled_box(LENGTHS[n], LENGTHS[(n + (size_t)mix) % 7], 0, 1);
            mix_sides(&domain, mix, &seed);
            Compute compute = {1, (Isa)((size_t)(mix / 7 + (int)n) % (isa_best() + 1))};
            assert_near(round_trip(&domain, PRESSURE, 0, compute), 0, 1e-11);
            assert_near(round_trip(&domain, mix % 2, 0.01, compute), 0, 1e-12);
        }
    }
}

TEST(every_mix_of_ends_is_solved_in_3d) {
    uint64_t seed = 3;
    for (int mix = 0; mix < side_mixes(3); mix++) {
        Domain domain = walled_box(LENGTHS[mix % 5], LENGTHS[mix % 8], LENGTHS[mix % 3], 1);
        mix_sides(&domain, mix, &seed);
        Compute compute = {1, (Isa)(random_between(&seed, 0, isa_best() + 1))};
        assert_near(round_trip(&domain, PRESSURE, 0, compute), 0, 1e-12);
        assert_near(round_trip(&domain, mix % 3, 0.01, compute), 0, 1e-12);
    }
}

TEST(a_dense_stage_is_right_when_threads_call_blas_at_once) {
    const Domain domain = walled_box(2 * 101, 97, 0, 1);
    double error = round_trip(&domain, PRESSURE, 0, alone());
    assert_near(error, 0, 1e-11);
    for (int threads = 2; threads <= 3; threads++)
        assert_near(round_trip(&domain, PRESSURE, 0, (Compute){threads, isa_best()}), error, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_length_and_mix_of_ends_is_solved_in_2d),
        cmocka_unit_test(every_mix_of_ends_is_solved_in_3d),
        cmocka_unit_test(a_dense_stage_is_right_when_threads_call_blas_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
