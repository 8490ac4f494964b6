/* Each stress against its energy and against closed forms, and the tuned kernel against the plain.
 */
#include "solid/stress.h"
#include "support/check.h"

#define HALF_ROOT_2 0.70710678118654752

static const Material MATERIALS[] = {
    {.model = MATERIAL_NEO_HOOKEAN, .shear_modulus = 3, .poisson_ratio = 0.4},
    {.model = MATERIAL_NEO_HOOKEAN, .shear_modulus = 3, .poisson_ratio = -1},
    {.model = MATERIAL_MOONEY_RIVLIN, .c1 = 1, .c2 = 2, .poisson_ratio = 0.3},
    {.model = MATERIAL_SAINT_VENANT_KIRCHHOFF, .shear_modulus = 2, .poisson_ratio = 0.25},
    {.model = MATERIAL_NEO_HOOKEAN,
     .shear_modulus = 1,
     .fiber_count = 2,
     .fibers = {{.direction = {0.6, 0.8, 0}, .k1 = 4, .k2 = 0.7, .dispersion = 0.1},
                {.direction = {HALF_ROOT_2, 0, HALF_ROOT_2}, .k1 = 2, .k2 = 0}}},
};

static Matrix random_gradient(int dim, double size, uint64_t *seed) {
    Matrix F = matrix_identity();
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            F.at[i][j] += random_between(seed, -size, size);
    return F;
}

static Response respond(const Material *material, Matrix F) {
    Law law = law_from_material(material);
    FiberDirections directions = law_fiber_directions(&law, (double[3]){0});
    return law_respond(&law, F, &directions);
}

static void assert_matrices_near(Matrix actual, Matrix expected, double tolerance) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            assert_near(actual.at[i][j], expected.at[i][j], tolerance);
}

static Matrix energy_slopes(const Material *material, Matrix F) {
    const double nudge = 1e-6;
    Matrix slopes;
    for (int n = 0; n < 9; n++) {
        Matrix above = F, below = F;
        above.at[n / 3][n % 3] += nudge;
        below.at[n / 3][n % 3] -= nudge;
        slopes.at[n / 3][n % 3] =
            (respond(material, above).energy - respond(material, below).energy) / (2 * nudge);
    }
    return slopes;
}

TEST(stress_is_the_derivative_of_the_energy) {
    uint64_t seed = 1;
    for (size_t m = 0; m < COUNT_OF(MATERIALS); m++) {
        for (int trial = 0; trial < 40; trial++) {
            Matrix F = random_gradient(2 + trial % 2, 0.25, &seed);
            assert_matrices_near(respond(&MATERIALS[m], F).stress, energy_slopes(&MATERIALS[m], F),
                                 1e-7);
        }
    }
}

TEST(a_rotated_body_has_no_stress_and_no_energy) {
    Matrix rotation = {{{0.36, 0.48, -0.8}, {-0.8, 0.6, 0}, {0.48, 0.64, 0.6}}};
    for (size_t m = 0; m < COUNT_OF(MATERIALS); m++) {
        Response response = respond(&MATERIALS[m], rotation);
        assert_near(response.energy, 0, 1e-14);
        assert_matrices_near(response.stress, (Matrix){0}, 1e-13);
    }
}

TEST(simple_shear_gives_the_shear_modulus) {
    const double shear = 0.5;
    Matrix F = matrix_identity();
    F.at[0][1] = shear;
    assert_near(respond(&MATERIALS[0], F).stress.at[0][1], 3 * shear, 1e-14);
    assert_near(respond(&MATERIALS[2], F).stress.at[0][1], 2 * (1 + 2) * shear, 1e-14);
}

TEST(the_modulus_at_rest_is_that_of_a_pressure_wave) {
    Law neo_hookean = law_from_material(&MATERIALS[0]), mooney = law_from_material(&MATERIALS[2]);
    Law kirchhoff = law_from_material(&MATERIALS[3]);
    assert_near(law_modulus_at_rest(&neo_hookean), 14 + 4, 1e-13); /* kappa + 4 G/3 */
    assert_near(law_modulus_at_rest(&mooney), 6.5 + 8, 1e-13);
    assert_near(law_modulus_at_rest(&kirchhoff), 2 + 2 * 2, 1e-13); /* lambda + 2 mu */
}

TEST(fibers_bear_tension_alone) {
    Material plain = {.shear_modulus = 1}, fibrous = plain;
    fibrous.fiber_count = 1;
    fibrous.fibers[0] = (FiberFamily){.direction = {1, 0, 0}, .k1 = 5, .k2 = 2};
    Matrix pulled = {{{1.2, 0, 0}, {0, 1 / 1.2, 0}, {0, 0, 1}}};
    Matrix squeezed = {{{0.8, 0, 0}, {0, 1 / 0.8, 0}, {0, 0, 1}}};
    double E = 1.2 * 1.2 - 1;
    assert_near(respond(&fibrous, pulled).energy - respond(&plain, pulled).energy,
                5.0 / (2 * 2) * (exp(2 * E * E) - 1), 1e-14);
    assert_matrices_near(respond(&fibrous, squeezed).stress, respond(&plain, squeezed).stress, 0);
}

TEST(fibers_wind_about_their_axis) {
    Material material = {.shear_modulus = 1, .fiber_count = 1};
    material.fibers[0] = (FiberFamily){
        .winds = true, .direction = {0, 0, 1}, .center = {1, 1, 0}, .radians = M_PI / 6};
    Law law = law_from_material(&material);
    FiberDirections directions = law_fiber_directions(&law, (double[3]){3, 1, 7});
    assert_near(directions.family[0][0], 0, 1e-15);
    assert_near(directions.family[0][1], sqrt(3) / 2, 1e-15);
    assert_near(directions.family[0][2], 0.5, 1e-15);
}

enum { POINTS = 8 * BLOCK };

/* Every material, mixed at random. */
static Tissue patchwork(int dim, uint64_t *seed, Arena *arena) {
    Zone zones[COUNT_OF(MATERIALS) - 1] = {0};
    for (size_t z = 0; z < COUNT_OF(zones); z++)
        zones[z].material = MATERIALS[z + 1];
    Body body = {.material = MATERIALS[0], .zones = zones, .zone_count = COUNT_OF(zones)};
    uint8_t zone[POINTS];
    double place[POINTS] = {0};
    for (size_t l = 0; l < POINTS; l++)
        zone[l] = (uint8_t)random_between(seed, 0, (double)body.zone_count + 1);
    Cloud cloud = {.dim = dim, .count = POINTS, .position = {place, place, place}, .zone = zone};
    return tissue_create(&body, &cloud, arena);
}

typedef struct {
    double jacobian[POINTS], energy[POINTS];
    Tensors stress;
    StressPulse pulse;
} Outcome;

/* The strains are large enough to crush some of the points. */
static Outcome strain_at_random(const Tissue *tissue, Isa isa, Arena *arena) {
    uint64_t seed = 5;
    Outcome outcome = {.stress = tensors_create(arena, tissue->dim, POINTS)};
    Tensors inverse_shape = tensors_create(arena, tissue->dim, POINTS);
    for (size_t l = 0; l < POINTS; l++) {
        matrix_store(&outcome.stress, tissue->dim, l, random_gradient(tissue->dim, 0.9, &seed));
        matrix_store(&inverse_shape, tissue->dim, l, random_gradient(tissue->dim, 0.3, &seed));
    }
    const StressKernels *kernels = ISA_CHOOSE(isa, &stress_kernels);
    kernels->observe(tissue, &outcome.stress, (Span){0, POINTS}, outcome.jacobian, outcome.energy);
    outcome.pulse = kernels->stress(tissue, &inverse_shape, (Span){0, POINTS}, &outcome.stress);
    return outcome;
}

TEST(the_tuned_stress_matches_the_plain) {
    for (int dim = 2; dim <= 3; dim++) {
        Arena arena = {0};
        uint64_t seed = 2;
        Tissue tissue = patchwork(dim, &seed, &arena);
        Outcome plain = strain_at_random(&tissue, ISA_PLAIN, &arena);
        assert_in_range(plain.pulse.inverted, 1, POINTS / 2);
        for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++) {
            Outcome tuned = strain_at_random(&tissue, isa, &arena);
            assert_int_equal(tuned.pulse.inverted, plain.pulse.inverted);
            assert_near(tuned.pulse.modulus / plain.pulse.modulus, 1, 1e-13);
            assert_near(tuned.pulse.stretch2, plain.pulse.stretch2, 1e-13);
            for (size_t l = 0; l < POINTS; l++) {
                double tolerance = 1e-12 * (1 + plain.energy[l]);
                assert_near(tuned.jacobian[l], plain.jacobian[l], 1e-14);
                assert_near(tuned.energy[l], plain.energy[l], tolerance);
                assert_matrices_near(matrix_load(&tuned.stress, dim, l),
                                     matrix_load(&plain.stress, dim, l), tolerance);
            }
        }
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stress_is_the_derivative_of_the_energy),
        cmocka_unit_test(a_rotated_body_has_no_stress_and_no_energy),
        cmocka_unit_test(simple_shear_gives_the_shear_modulus),
        cmocka_unit_test(the_modulus_at_rest_is_that_of_a_pressure_wave),
        cmocka_unit_test(fibers_bear_tension_alone),
        cmocka_unit_test(fibers_wind_about_their_axis),
        cmocka_unit_test(the_tuned_stress_matches_the_plain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
