/* The bond kernels: on a lattice and off one, in 2D and 3D, and on every instruction set. */
#include "solid/bonds.h"
#include "solid/fragments.h"
#include "solid/stress.h"
#include "support/check.h"
#include "support/job.h"

typedef struct {
    int dim;
    bool on_lattice;
    Isa isa;
} Variant;

/* A ball, whose rows differ in length, with a crack half way through it. */
typedef struct {
    Arena arena;
    IpdSpec *job;
    int dim;
    size_t count;
    Span all;
    const BondKernels *kernels;
    Bonds bonds;
    Tissue tissue;
    Vectors x, force;
    Tensors F;
} Sample;

static IpdSpec *cracked_ball(int dim, const char *failure) {
    return job_from_json(
        "{'domain': {'size': [1, 1%s], 'cells': 8}, 'fluid': {'density': 1, 'viscosity': 1},"
        " 'time': {'end': 1}, 'bodies': [{'name': 'b', 'horizon': 3.015, 'failure': %s,"
        " 'shape': {'type': 'ball', 'center': [0.5, 0.5%s], 'radius': 0.3},"
        " 'material': {'model': 'mooney_rivlin', 'c1': 1, 'c2': 2}, 'cracks': [{'vertices': "
        "%s}]}]}",
        dim == 3 ? ", 1" : "", failure, dim == 3 ? ", 0.5" : "",
        dim == 3 ? "[[0, 0.47, 0], [0.5, 0.47, 0], [0.5, 0.47, 1], [0, 0.47, 1]]"
                 : "[[0, 0.47], [0.5, 0.47]]");
}

static Sample sample_create(Variant variant, const char *failure) {
    Sample s = {.job = cracked_ball(variant.dim, failure), .dim = variant.dim};
    const Body *body = &s.job->spec.bodies[0];
    Cloud cloud = *s.job->clouds[0];
    s.count = cloud.count;
    if (!variant.on_lattice) { /* the same points, as a mesh would give them */
        cloud.site[0] = cloud.site[1] = cloud.site[2] = NULL;
        cloud.local_spacing = scalars_create(&s.arena, cloud.count);
        for (size_t l = 0; l < cloud.count; l++)
            cloud.local_spacing[l] = cloud.spacing;
    }
    s.kernels = ISA_CHOOSE(variant.isa, &bond_kernels);
    s.bonds = bonds_create(body, &cloud, &s.arena);
    s.tissue = tissue_create(body, &cloud, &s.arena);
    s.all = (Span){0, s.bonds.count};
    s.x = vectors_create(&s.arena, s.dim, s.bonds.count);
    s.force = vectors_create(&s.arena, s.dim, s.bonds.count);
    s.F = tensors_create(&s.arena, s.dim, s.bonds.count);
    s.kernels->weigh(&s.bonds, s.all);
    return s;
}

static void sample_destroy(Sample *s) {
    ipd_spec_destroy(s->job);
    arena_free(&s->arena);
}

static void for_every_variant(void (*check)(Variant)) {
    for (int layout = 0; layout < 4; layout++)
        for (Isa isa = ISA_PLAIN; isa <= isa_best(); isa++)
            check((Variant){2 + layout / 2, layout % 2, isa});
}

/* x = A X + a shift, plus seeded noise. Says whether a bond broke. */
static bool move(Sample *s, Matrix A, double noise) {
    uint64_t seed = 3;
    for (size_t l = 0; l < s->bonds.count; l++) {
        for (int i = 0; i < s->dim; i++) {
            s->x.axis[i][l] = 0.25 + random_between(&seed, -noise, noise);
            for (int j = 0; j < s->dim; j++)
                s->x.axis[i][l] += A.at[i][j] * s->bonds.rest.axis[j][l];
        }
    }
    return s->kernels->deform(&s->bonds, &s->x, true, s->all, &s->F);
}

static void find_force(Sample *s) {
    stress_kernels_plain.stress(&s->tissue, &s->bonds.inverse_shape, s->all, &s->F);
    s->kernels->pull(&s->bonds, &s->F, s->all, &s->force);
}

static Matrix stretch_along_x(double stretch) {
    return (Matrix){{{stretch, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

static const Matrix SKEW = {{{1.1, 0.2, -0.1}, {-0.15, 0.9, 0.05}, {0.1, 0.1, 1.05}}};
static const char BRITTLE[] = "{'critical_stretch': 1.4}";
static const char SOFTENING[] = "{'critical_stretch': 1.4, 'softening_from': 1.2}";

/* Moves the points by up to a third of their spacing, which breaks some bonds and softens more. */
static const double ROUGH = 0.02;

static void assert_gradient_is_exact(Sample *s) {
    assert_false(move(s, SKEW, 0));
    size_t sound = 0;
    for (size_t l = 0; l < s->count; l++) {
        if (s->bonds.inverse_shape.row[0].axis[0][l] == 0)
            continue;
        sound++;
        for (int n = 0; n < s->dim * s->dim; n++)
            assert_near(s->F.row[n / s->dim].axis[n % s->dim][l], SKEW.at[n / s->dim][n % s->dim],
                        1e-12);
    }
    assert_true(10 * sound > 9 * s->count);
}

static void check_linear_motion(Variant variant) {
    Sample s = sample_create(variant, SOFTENING);
    assert_gradient_is_exact(&s);
    assert_true(move(&s, matrix_identity(), ROUGH));
    assert_gradient_is_exact(&s);
    sample_destroy(&s);
}

TEST(a_linear_motion_gives_the_exact_gradient_at_edges_and_beside_broken_bonds) {
    for_every_variant(check_linear_motion);
}

static void check_balance(Variant variant) {
    Sample s = sample_create(variant, SOFTENING);
    assert_true(move(&s, SKEW, ROUGH));
    find_force(&s);
    for (int i = 0; i < s.dim; i++) {
        int j = (i + 1) % s.dim;
        double net = 0, torque = 0, size = 0;
        for (size_t l = 0; l < s.count; l++) {
            net += s.force.axis[i][l];
            torque += s.x.axis[i][l] * s.force.axis[j][l] - s.x.axis[j][l] * s.force.axis[i][l];
            size += fabs(s.force.axis[i][l]);
        }
        assert_true(size > 1);
        assert_near(net / size, 0, 1e-14);
        assert_near(torque / size, 0, 1e-14);
    }
    sample_destroy(&s);
}

TEST(bonds_give_no_net_force_or_torque) {
    for_every_variant(check_balance);
}

static double strain_energy(Sample *s) {
    s->kernels->deform(&s->bonds, &s->x, false, s->all, &s->F);
    double energy = 0;
    for (size_t l = 0; l < s->count; l++)
        energy += s->bonds.volume[l] *
                  tissue_respond(&s->tissue, l, matrix_load(&s->F, s->dim, l)).energy;
    return energy;
}

static void check_force_against_energy(Variant variant) {
    const double nudge = 1e-7;
    Sample s = sample_create(variant, BRITTLE);
    move(&s, SKEW, ROUGH / 4);
    find_force(&s);
    for (size_t l = 0; l < s.count; l += s.count / 3) {
        s.x.axis[1][l] += nudge;
        double above = strain_energy(&s);
        s.x.axis[1][l] -= 2 * nudge;
        assert_near(s.force.axis[1][l], -(above - strain_energy(&s)) / (2 * nudge), 1e-7);
        s.x.axis[1][l] += nudge;
    }
    sample_destroy(&s);
}

TEST(the_force_is_minus_the_gradient_of_the_energy) {
    for_every_variant(check_force_against_energy);
}

static void check_against_plain(Variant variant) {
    Sample plain = sample_create((Variant){variant.dim, true, ISA_PLAIN}, SOFTENING);
    Sample tuned = sample_create(variant, SOFTENING);
    for (Sample *s = &plain; s; s = s == &plain ? &tuned : NULL) {
        move(s, SKEW, ROUGH);
        find_force(s);
    }
    for (size_t l = 0; l < plain.count; l++)
        for (int a = 0; a < plain.dim; a++)
            assert_near(tuned.force.axis[a][l], plain.force.axis[a][l], 1e-11);
    sample_destroy(&plain);
    sample_destroy(&tuned);
}

TEST(every_layout_and_instruction_set_matches_the_plain_kernels) {
    for_every_variant(check_against_plain);
}

static size_t broken_ends(Sample *s) {
    return bonds_damage(&s->bonds, s->all, s->force.axis[0]);
}

static void check_breaking(Variant variant) {
    Sample s = sample_create(variant, BRITTLE);
    assert_false(move(&s, stretch_along_x(1.399), 0));
    assert_true(move(&s, stretch_along_x(1.401), 0));

    const Cloud *cloud = s.job->clouds[0]; /* only the bonds that lie along x are over the limit */
    size_t along_x = 0;
    for (size_t l = 0; l < s.count; l++) {
        for (size_t b = cloud->first_bond[l]; b < cloud->first_bond[l + 1]; b++) {
            int32_t m = cloud->neighbour[b];
            along_x += cloud->site[1][m] == cloud->site[1][l] &&
                       cloud->site[s.dim - 1][m] == cloud->site[s.dim - 1][l];
        }
    }
    assert_int_equal(broken_ends(&s), along_x);
    assert_false(move(&s, matrix_identity(), 0));
    assert_int_equal(broken_ends(&s), along_x);
    sample_destroy(&s);
}

TEST(a_bond_breaks_for_good_just_past_the_critical_stretch) {
    for_every_variant(check_breaking);
}

static double least_health(const Sample *s) {
    double least = 1;
    for (size_t b = 0; b < s->bonds.first_bundle[s->bonds.count / BLOCK] * BLOCK; b++)
        least = fmin(least, s->bonds.health[b]);
    return least;
}

static void check_softening(Variant variant) {
    static const double STRETCH_AND_HEALTH[][2] = {{1.19, 1}, {1.25, 0.75}, {1, 0.75}, {1.38, 0.1}};
    Sample s = sample_create(variant, SOFTENING);
    for (size_t n = 0; n < COUNT_OF(STRETCH_AND_HEALTH); n++) {
        assert_false(move(&s, stretch_along_x(STRETCH_AND_HEALTH[n][0]), 0));
        assert_near(least_health(&s), STRETCH_AND_HEALTH[n][1], 1e-12);
    }
    sample_destroy(&s);
}

TEST(a_weight_falls_linearly_and_never_recovers) {
    for_every_variant(check_softening);
}

static int64_t fragments(Sample *s) {
    return fragments_count(&s->bonds, ARENA_ARRAY(&s->arena, int32_t, s->bonds.count),
                           scalars_create(&s->arena, s->bonds.count));
}

static void check_tearing_apart(Variant variant) {
    Sample s = sample_create(variant, BRITTLE);
    assert_int_equal(fragments(&s), 1);
    move(&s, matrix_identity(), 0);
    for (size_t l = 0; l < s.count; l++)
        s.x.axis[0][l] += s.bonds.rest.axis[0][l] > 0.6;
    assert_true(s.kernels->deform(&s.bonds, &s.x, true, s.all, &s.F));
    assert_int_equal(fragments(&s), 2);

    assert_true(move(&s, matrix_scale(2, matrix_identity()), 0));
    find_force(&s);
    for (size_t l = 0; l < s.count; l++)
        assert_near(s.force.axis[1][l], 0, 0);
    assert_int_equal(broken_ends(&s), s.job->clouds[0]->first_bond[s.count]);
    for (size_t l = 0; l < s.count; l++)
        assert_near(s.force.axis[0][l], 1, 0);
    sample_destroy(&s);
}

TEST(a_body_falls_into_pieces_and_then_into_points_with_full_damage_and_no_force) {
    for_every_variant(check_tearing_apart);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_motion_gives_the_exact_gradient_at_edges_and_beside_broken_bonds),
        cmocka_unit_test(bonds_give_no_net_force_or_torque),
        cmocka_unit_test(the_force_is_minus_the_gradient_of_the_energy),
        cmocka_unit_test(every_layout_and_instruction_set_matches_the_plain_kernels),
        cmocka_unit_test(a_bond_breaks_for_good_just_past_the_critical_stretch),
        cmocka_unit_test(a_weight_falls_linearly_and_never_recovers),
        cmocka_unit_test(
            a_body_falls_into_pieces_and_then_into_points_with_full_damage_and_no_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
