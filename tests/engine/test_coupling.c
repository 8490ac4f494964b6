/* The kernels' moments, and the two transfers. */
#include <string.h>

#include "coupling/coupling.h"
#include "coupling/transfer.h"
#include "support/check.h"
#include "support/flows.h"

static const KernelType KERNELS[] = {KERNEL_IB4, KERNEL_CBS32, KERNEL_CBS43};

/* The sum over the faces j of (j - r)^power phi(j - r), for every `stride`-th face. */
static double moment(KernelType kernel, bool along, double r, int power, int stride) {
    double sum = 0;
    for (int j = -4; j <= 4; j += stride)
        sum += pow(j - r, power) * kernel_value(kernel, along, j - r);
    return sum;
}

TEST(every_kernel_sums_to_one_and_is_centred) {
    for (size_t k = 0; k < 2 * COUNT_OF(KERNELS); k++) {
        for (int n = 0; n <= 32; n++) {
            assert_near(moment(KERNELS[k / 2], k % 2, n / 32.0, 0, 1), 1, 1e-15);
            assert_near(moment(KERNELS[k / 2], k % 2, n / 32.0, 1, 1), 0, 1e-15);
        }
    }
}

TEST(the_four_point_kernel_meets_peskins_conditions) {
    for (int n = 0; n <= 32; n++) {
        double r = n / 32.0, squares = 0;
        for (int j = -4; j <= 4; j++)
            squares += pow(kernel_value(KERNEL_IB4, true, j - r), 2);
        assert_near(moment(KERNEL_IB4, true, r, 0, 2), 0.5, 1e-15);
        assert_near(squares, 3.0 / 8, 1e-15);
    }
}

/* A B-spline of order n has the variance n/12. */
TEST(the_splines_are_one_order_higher_along_an_axis_than_across_it) {
    assert_near(moment(KERNEL_CBS43, true, 0.3, 2, 1), 4.0 / 12, 1e-15);
    assert_near(moment(KERNEL_CBS43, false, 0.3, 2, 1), 3.0 / 12, 1e-15);
    assert_near(moment(KERNEL_CBS32, true, 0.3, 2, 1), 3.0 / 12, 1e-15);
    assert_near(kernel_value(KERNEL_CBS32, false, 0.25), 0.75, 0);
}

enum { POINTS = 25 * BLOCK };

typedef struct {
    Arena arena;
    Domain domain;
    Fluid *fluid;
    const Grid *grid;
    Vectors at, forces, values;
    Faces field;
} Setting;

/* Points all over a box, on its sides and its faces too, and far along any periodic axis. */
static void scatter(Setting *s, uint64_t *seed) {
    for (int a = 0; a < s->domain.dim; a++) {
        for (size_t l = 0; l < POINTS; l++) {
            double cells = random_between(seed, 0, s->domain.cells[a]);
            if (l % 4 == 0)
                cells = round(2 * cells) / 2;
            if (s->grid->periodic[a])
                cells += s->domain.cells[a] * round(random_between(seed, -3, 3));
            s->at.axis[a][l] = s->domain.origin[a] + cells * s->domain.spacing;
            s->forces.axis[a][l] = random_between(seed, -1, 1);
        }
    }
}

static void setting_create(Setting *s, int dim, int mix, uint64_t *seed) {
    *s = (Setting){.domain = walled_box(7, 11, dim == 3 ? 5 : 0, 0.25)};
    mix_sides(&s->domain, mix, seed);
    s->fluid = unit_fluid(&s->domain, 1, alone());
    s->grid = fluid_grid(s->fluid);
    s->at = vectors_create(&s->arena, dim, POINTS);
    s->forces = vectors_create(&s->arena, dim, POINTS);
    s->values = vectors_create(&s->arena, dim, POINTS);
    s->field = random_force(s->grid, seed, &s->arena).faces;
    fluid_fill_images(s->fluid, &s->field);
    scatter(s, seed);
}

static void setting_destroy(Setting *s) {
    fluid_destroy(s->fluid);
    arena_free(&s->arena);
}

/* The integral of a . b over the box. A face on a side stands for half a cell. */
static double grid_product(const Grid *grid, const Faces *a, const Faces *b) {
    double sum = 0;
    for (int c = 0; c < grid->dim; c++) {
        for (int shift = 0; shift < 2; shift++) {
            CellBox box = {.high = {grid->cells[0], grid->cells[1], grid->cells[2]}};
            box.low[c] += shift && !grid->periodic[c];
            box.high[c] += shift && !grid->periodic[c];
            FOR_EACH_CELL (grid, box, at) {
                sum += a->axis[c][at] * b->axis[c][at] / 2;
            }
        }
    }
    return sum * pow(grid->spacing, grid->dim);
}

TEST(spreading_is_adjoint_to_interpolating_for_every_mix_of_sides) {
    uint64_t seed = 1;
    for (int dim = 2; dim <= 3; dim++) {
        for (int mix = 0; mix < side_mixes(dim); mix += dim == 2 ? 1 : 37) {
            Setting s;
            setting_create(&s, dim, mix, &seed);
            Coupling *coupling = coupling_create(s.grid, KERNELS[mix % 3], POINTS, alone());
            coupling_interpolate(coupling, &s.field, &s.at, &s.values);
            FluidForce *spread = coupling_spread(coupling, &s.at, &s.forces);
            fluid_fold(s.fluid, spread);
            double power = 0;
            for (size_t n = 0; n < (size_t)dim * POINTS; n++)
                power += s.forces.axis[n % dim][n / dim] * s.values.axis[n % dim][n / dim];
            assert_near(grid_product(s.grid, &spread->faces, &s.field), power, 1e-12);
            coupling_destroy(coupling);
            setting_destroy(&s);
        }
    }
}

/* Component c of a field that is linear in space, with lengths in cells. */
static double linear_field(int c, double i, double j, double k) {
    return c + 0.3 * i - (0.2 + c) * j + 0.7 * k;
}

TEST(a_linear_field_is_interpolated_exactly) {
    uint64_t seed = 2;
    Setting s;
    setting_create(&s, 3, 0, &seed);
    CellBox box = with_ghosts(s.grid);
    for (int c = 0; c < 3; c++)
        for (int k = box.low[2]; k < box.high[2]; k++)
            for (int j = box.low[1]; j < box.high[1]; j++)
                for (int i = box.low[0]; i < box.high[0]; i++)
                    s.field.axis[c][grid_index(s.grid, i, j, k)] =
                        linear_field(c, i + 0.5 * (c != 0), j + 0.5 * (c != 1), k + 0.5 * (c != 2));
    for (size_t k = 0; k < COUNT_OF(KERNELS); k++) {
        Coupling *coupling = coupling_create(s.grid, KERNELS[k], POINTS, alone());
        coupling_interpolate(coupling, &s.field, &s.at, &s.values);
        for (size_t n = 0; n < 3 * (size_t)POINTS; n++) {
            size_t l = n / 3;
            double expected = linear_field((int)(n % 3), 4 * s.at.axis[0][l], 4 * s.at.axis[1][l],
                                           4 * s.at.axis[2][l]);
            assert_near(s.values.axis[n % 3][l], expected, 1e-13);
        }
        coupling_destroy(coupling);
    }
    setting_destroy(&s);
}

/* The greatest difference between what two couplings spread, average and interpolate. Each spreads
 * twice, so that one which failed to clear the first would show. */
static double disagreement(Setting *s, KernelType kernel, Compute first, Compute second) {
    Coupling *couplings[2] = {coupling_create(s->grid, kernel, POINTS, first),
                              coupling_create(s->grid, kernel, POINTS, second)};
    Vectors values[2] = {s->values, vectors_create(&s->arena, s->grid->dim, POINTS)};
    FluidForce *spread[2];
    coupling_spread(couplings[0], &s->forces, &s->at);
    for (int n = 0; n < 2; n++) {
        spread[n] = coupling_spread(couplings[n], &s->at, &s->forces);
        fluid_fold(s->fluid, spread[n]);
    }
    double worst = 0;
    CellBox everywhere = with_ghosts(s->grid);
    for (int c = 0; c < s->grid->dim; c++) {
        FOR_EACH_CELL (s->grid, everywhere, at) {
            worst = fmax(worst, fabs(spread[0]->faces.axis[c][at] - spread[1]->faces.axis[c][at]));
        }
    }
    coupling_interpolate(couplings[0], coupling_mean(couplings[0], &s->field, &s->field), &s->at,
                         &values[0]);
    coupling_interpolate(couplings[1], &s->field, &s->at, &values[1]);
    for (int c = 0; c < s->grid->dim; c++)
        for (size_t l = 0; l < POINTS; l++)
            worst = fmax(worst, fabs(values[0].axis[c][l] - values[1].axis[c][l]));
    coupling_destroy(couplings[0]);
    coupling_destroy(couplings[1]);
    return worst;
}

TEST(the_tuned_transfers_match_the_plain_and_threads_change_no_bit) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 12; trial++) {
        Setting s;
        int dim = 2 + trial % 2;
        setting_create(&s, dim, (int)random_between(&seed, 0, side_mixes(dim)), &seed);
        if (dim == 3 && trial > 6) /* a flat sheet, which is cut into slabs across y */
            memset(s.at.axis[2], 0, POINTS * sizeof(double));
        KernelType kernel = KERNELS[trial % 3];
        for (Isa isa = ISA_PLAIN; isa <= isa_best(); isa++) {
            assert_near(disagreement(&s, kernel, (Compute){1, isa}, (Compute){1, ISA_PLAIN}), 0,
                        1e-11);
            assert_near(disagreement(&s, kernel, (Compute){2 + trial % 4, isa}, (Compute){1, isa}),
                        0, 0);
        }
        setting_destroy(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_sums_to_one_and_is_centred),
        cmocka_unit_test(the_four_point_kernel_meets_peskins_conditions),
        cmocka_unit_test(the_splines_are_one_order_higher_along_an_axis_than_across_it),
        cmocka_unit_test(spreading_is_adjoint_to_interpolating_for_every_mix_of_sides),
        cmocka_unit_test(a_linear_field_is_interpolated_exactly),
        cmocka_unit_test(the_tuned_transfers_match_the_plain_and_threads_change_no_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
