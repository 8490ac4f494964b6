/* What must hold for every mix of sides, in a box stirred by a random force. */
#include <string.h>

#include "support/check.h"
#include "support/flows.h"

typedef struct {
    Domain domain;
    Grid grid;
    FluidForce force;
    double viscosity;
    uint64_t seed;
    Arena arena;
} Case;

static const double SPACING = 0.1, DT = 0.004;

/* Every `skip`th mix in 3D. Cell counts go down to 1, and a = 0.02, 0.5 and 40 take turns. */
static void for_each_mix(int skip, int most_cells, void (*check)(Case *)) {
    const double viscosities[] = {0.05, 1.25, 0.05, 100};
    for (int dim = 2; dim <= 3; dim++) {
        for (int mix = 0, turn = 0; mix < side_mixes(dim); mix += dim == 3 ? skip : 1, turn++) {
            Case c = {.seed = (uint64_t)mix, .viscosity = viscosities[turn % 4]};
            int cells[3] = {0};
            for (int a = 0; a < dim; a++)
                cells[a] = (int)random_between(&c.seed, 1, most_cells * (dim == 2 ? 2 : 1) + 1);
            c.domain = walled_box(cells[0], cells[1], cells[2], SPACING);
            mix_sides(&c.domain, mix, &c.seed);
            c.grid = grid_describe(&c.domain);
            c.force = random_force(&c.grid, &c.seed, &c.arena);
            check(&c);
            arena_free(&c.arena);
        }
    }
}

static Fluid *stirred(const Case *c, Compute compute) {
    Fluid *fluid = unit_fluid(&c->domain, c->viscosity, compute);
    take_steps(fluid, 0, DT, 3, &c->force);
    return fluid;
}

static void check_divergence(Case *c) {
    Fluid *fluid = stirred(c, alone());
    FluidMeasures measures = fluid_measure(fluid);
    assert_true(isfinite(measures.kinetic_energy));
    assert_near(measures.max_divergence * SPACING, 0, 1e-13 * (1 + measures.max_speed));
    fluid_destroy(fluid);
}

TEST(the_divergence_is_at_rounding_level) {
    for_each_mix(1, 3, check_divergence);
    for_each_mix(1, 13, check_divergence);
}

static void check_kernels(Case *c) {
    Fluid *plain = stirred(c, (Compute){1, ISA_PLAIN});
    const double pulse = fluid_pulse(plain).speed_sum;
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++) {
        Fluid *tuned = stirred(c, (Compute){1, isa});
        double pressure_scale = (1 + pulse) * (SPACING / DT + c->viscosity / SPACING);
        assert_near(flow_difference(plain, tuned), 0, 1e-12 * pressure_scale);
        assert_near(fluid_pulse(tuned).speed_sum, pulse, 1e-12 * (1 + pulse));
        fluid_destroy(tuned);
    }
    fluid_destroy(plain);
}

TEST(tuned_kernels_agree_with_the_plain_ones) {
    for_each_mix(11, 20, check_kernels);
}

static void check_threads(Case *c) {
    Fluid *one = stirred(c, alone());
    for (int threads = 2; threads <= 3; threads++) {
        Fluid *many = stirred(c, (Compute){threads, isa_best()});
        assert_near(flow_difference(one, many), 0, 0);
        assert_near(fluid_measure(many).kinetic_energy, fluid_measure(one).kinetic_energy, 0);
        fluid_destroy(many);
    }
    fluid_destroy(one);
}

TEST(threads_do_not_change_a_bit) {
    for_each_mix(29, 24, check_threads);
}

typedef struct {
    char *bytes;
    size_t used;
    bool restoring;
} Snapshot;

static void copy_part(void *context, const char *name __attribute__((unused)), void *data,
                      size_t bytes) {
    Snapshot *snapshot = context;
    char *kept = snapshot->bytes + snapshot->used;
    memcpy(snapshot->restoring ? data : kept, snapshot->restoring ? kept : data, bytes);
    snapshot->used += bytes;
}

static void check_restore(Case *c) {
    Fluid *saved = stirred(c, alone()), *untouched = stirred(c, alone());
    char *bytes = arena_take(&c->arena, (size_t)fluid_memory(&c->domain), 1);
    fluid_visit_state(saved, &(StateVisitor){copy_part, &(Snapshot){.bytes = bytes}});
    take_steps(saved, 1, NAN, 2, &c->force); /* whatever comes after must leave no trace */
    fluid_visit_state(saved, &(StateVisitor){copy_part, &(Snapshot){bytes, .restoring = true}});
    assert_near(flow_difference(saved, untouched), 0, 0);
    assert_near(fluid_pulse(saved).speed_sum, fluid_pulse(untouched).speed_sum, 0);
    take_steps(saved, 3 * DT, DT / 2, 2, &c->force);
    take_steps(untouched, 3 * DT, DT / 2, 2, &c->force);
    assert_near(flow_difference(saved, untouched), 0, 0);
    assert_near(fluid_pulse(saved).speed_sum, fluid_pulse(untouched).speed_sum, 0);
    fluid_destroy(saved);
    fluid_destroy(untouched);
}

TEST(a_restored_fluid_goes_on_bit_for_bit) {
    for_each_mix(11, 12, check_restore);
}

/* The sum over the faces in `box` of f . u. With `by_volume`, a face on a side counts half. */
static double work(const Grid *grid, const Faces *f, const Faces *u, CellBox box, bool by_volume) {
    double sum = 0;
    for (int a = 0; a < grid->dim; a++) {
        for (int face = box.low[a]; face < box.high[a]; face++) {
            CellBox layer = box;
            layer.low[a] = face;
            layer.high[a] = face + 1;
            bool half = by_volume && !grid->periodic[a] && face % grid->cells[a] == 0;
            FOR_EACH_CELL (grid, layer, at)
                sum += (half ? 0.5 : 1) * f->axis[a][at] * u->axis[a][at];
        }
    }
    return sum;
}

static void check_fold(Case *c) {
    Fluid *fluid = unit_fluid(&c->domain, 1, alone());
    const Faces u = random_force(&c->grid, &c->seed, &c->arena).faces;
    fluid_fill_images(fluid, &u);
    FluidForce force = {grid_faces(&c->grid, &c->arena), c->force.extent};
    for (int a = 0; a < c->grid.dim; a++) {
        int cut = (int)random_between(&c->seed, -GHOSTS + 1, c->grid.cells[a] + GHOSTS);
        *(cut % 2 ? &force.extent.low[a] : &force.extent.high[a]) = cut;
    }
    for (int a = 0; a < c->grid.dim; a++)
        FOR_EACH_CELL (&c->grid, force.extent, at)
            force.faces.axis[a][at] = c->force.faces.axis[a][at];
    double before = work(&c->grid, &force.faces, &u, force.extent, false);
    fluid_fold(fluid, &force);
    assert_near(work(&c->grid, &force.faces, &u, force.extent, true), before, 1e-11);
    fluid_destroy(fluid);
}

TEST(folding_is_the_adjoint_of_filling_images) {
    for_each_mix(1, 6, check_fold);
}

/* The same box, with each axis renamed as the next. */
static Domain turned(const Domain *domain) {
    Domain result = *domain;
    for (int a = 0, dim = domain->dim; a < dim; a++) {
        result.cells[(a + 1) % dim] = domain->cells[a];
        for (int end = 0; end < 2; end++) {
            Side *side = &result.sides[(a + 1) % dim][end];
            *side = domain->sides[a][end];
            for (int b = 0; b < dim; b++)
                side->velocity[(b + 1) % dim] = domain->sides[a][end].velocity[b];
        }
    }
    return result;
}

static void check_turn(Case *c) {
    const int dim = c->domain.dim;
    const Domain other = turned(&c->domain);
    Fluid *fluids[] = {unit_fluid(&c->domain, c->viscosity, alone()),
                       unit_fluid(&other, c->viscosity, alone())};
    for (int f = 0; f < 2; f++)
        take_steps(fluids[f], 0, DT, 5, NULL);
    for (int probe = 0; probe < 50; probe++) {
        double at[2][3] = {0}, u[2][3], p[2];
        for (int a = 0; a < dim; a++)
            at[1][(a + 1) % dim] = at[0][a] = random_between(&c->seed, 0, c->domain.size[a]);
        for (int f = 0; f < 2; f++)
            fluid_probe(fluids[f], at[f], u[f], &p[f]);
        for (int a = 0; a < dim; a++)
            assert_near(u[1][(a + 1) % dim], u[0][a], 1e-11);
        assert_near(p[1], p[0], 1e-9 * (1 + c->viscosity));
    }
    for (int f = 0; f < 2; f++)
        fluid_destroy(fluids[f]);
}

TEST(a_case_turned_onto_other_axes_gives_the_same_flow) {
    for_each_mix(3, 7, check_turn);
}

TEST(a_parabolic_inflow_has_the_asked_mean_and_is_level_along_a_periodic_axis) {
    for (int periodic = 0; periodic < 2; periodic++) {
        Domain domain = walled_box(5, 4, 7, 1);
        domain.sides[1][0] = (Side){SIDE_INFLOW, .mean_speed = 2, .profile = PROFILE_PARABOLIC};
        domain.sides[1][1].type = SIDE_PRESSURE;
        domain.sides[0][0].type = domain.sides[0][1].type = periodic ? SIDE_PERIODIC : SIDE_WALL;
        Fluid *fluid = unit_fluid(&domain, 1, alone());
        const Grid *grid = fluid_grid(fluid);
        const double *v = fluid_velocity(fluid)->axis[1];
        const CellBox side = {.high = {5, 1, 7}};
        double sum = 0;
        FOR_EACH_CELL (grid, side, at)
            sum += v[at];
        assert_near(sum / 35, 2, 1e-14);
        assert_near(v[grid_index(grid, 2, 0, 0)] / v[grid_index(grid, 2, 0, 3)], 13.0 / 49, 1e-14);
        assert_near(v[grid_index(grid, 0, 0, 3)] / v[grid_index(grid, 2, 0, 3)],
                    periodic ? 1 : 9.0 / 25, 1e-14);
        fluid_destroy(fluid);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_divergence_is_at_rounding_level),
        cmocka_unit_test(tuned_kernels_agree_with_the_plain_ones),
        cmocka_unit_test(threads_do_not_change_a_bit),
        cmocka_unit_test(a_restored_fluid_goes_on_bit_for_bit),
        cmocka_unit_test(folding_is_the_adjoint_of_filling_images),
        cmocka_unit_test(a_case_turned_onto_other_axes_gives_the_same_flow),
        cmocka_unit_test(a_parabolic_inflow_has_the_asked_mean_and_is_level_along_a_periodic_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
