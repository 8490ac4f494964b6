/* The fluid against flows whose answers are known. */
#include "support/check.h"
#include "support/flows.h"

static double velocity_at(const Fluid *fluid, int axis, double x, double y) {
    double velocity[3], pressure;
    fluid_probe(fluid, (double[]){x, y, 0}, velocity, &pressure);
    return velocity[axis];
}

static double pressure_at(const Fluid *fluid, double x, double y) {
    double velocity[3], pressure;
    fluid_probe(fluid, (double[]){x, y, 0}, velocity, &pressure);
    return pressure;
}

/* Half as long as it is wide, with a centre speed of dp H^2 / (8 mu L) = 1. */
static Domain channel(double viscosity, Ramp ramp) {
    Domain domain = walled_box(8, 16, 0, 1.0 / 16);
    domain.sides[0][0] = (Side){SIDE_PRESSURE, .pressure = 3 * viscosity, .ramp = ramp};
    domain.sides[0][1] = (Side){SIDE_PRESSURE, .pressure = -viscosity, .ramp = ramp};
    return domain;
}

TEST(a_channel_reaches_poiseuille_flow_at_any_viscosity) {
    const struct {
        double viscosity, dt;
        int steps;
    } cases[] = {
        {0.1, 0.005, 2400}, {0.1, 0.03, 400}, {10, 0.005, 50}, {1000, 0.005, 8}, {1e9, 0.005, 8}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        Domain domain = channel(cases[c].viscosity, (Ramp){0});
        Fluid *fluid = unit_fluid(&domain, cases[c].viscosity, alone());
        assert_near(pressure_at(fluid, 0.125, 0.3) / cases[c].viscosity, 2, 1e-12);
        take_steps(fluid, 0, cases[c].dt, cases[c].steps, NULL);
        assert_near(velocity_at(fluid, 0, 0.25, 0.5), 1, 1e-4);
        assert_near(velocity_at(fluid, 0, 0.5, 0.25), 0.75, 1e-4);
        fluid_destroy(fluid);
    }
}

TEST(creeping_flow_follows_a_ramp_of_pressure) {
    Domain domain = channel(1000, (Ramp){RAMP_LINEAR, .time = 1});
    Fluid *fluid = unit_fluid(&domain, 1000, alone());
    double time = take_steps(fluid, 0, 0.005, 20, NULL);
    assert_near(velocity_at(fluid, 0, 0.25, 0.5), time, 0.003); /* the pressure of the half step */
    fluid_destroy(fluid);
}

TEST(a_parabolic_inflow_keeps_its_shape_down_a_long_creeping_channel) {
    Domain domain = walled_box(320, 32, 0, 1.0 / 32);
    domain.sides[0][0].type = SIDE_PRESSURE;
    domain.sides[0][1] = (Side){SIDE_INFLOW, .mean_speed = 2, .profile = PROFILE_PARABOLIC,
                                .ramp = {.type = RAMP_CUBIC, .time = 0.05}};
    Fluid *fluid = unit_fluid(&domain, 1000, alone());
    take_steps(fluid, 0, 0.004, 15, NULL);
    assert_near(velocity_at(fluid, 0, 0.5, 0.5), -3, 0.01);
    assert_near(pressure_at(fluid, 1, 0.5) / (12 * 1000 * 2), 1, 0.005); /* 12 mu U x / H^2 */
    fluid_destroy(fluid);
}

static Domain cavity(int cells) {
    Domain domain = walled_box(cells, cells, 0, 1.0 / cells);
    domain.sides[1][1].velocity[0] = 1;
    return domain;
}

/* Ghia, Ghia and Shin (1982), at a Reynolds number of 100. */
TEST(the_driven_cavity_matches_ghia) {
    Domain domain = cavity(32);
    Fluid *fluid = unit_fluid(&domain, 0.01, alone());
    take_steps(fluid, 0, 1.0 / 64, 1000, NULL);
    assert_near(velocity_at(fluid, 0, 0.5, 0.4531), -0.2109, 0.01);
    assert_near(velocity_at(fluid, 1, 0.2344, 0.5), 0.1753, 0.01);
    assert_near(velocity_at(fluid, 1, 0.8047, 0.5), -0.2453, 0.01);
    fluid_destroy(fluid);
}

/* In Stokes flow, the speed at the centre of the cavity is -0.2052. */
TEST(a_creeping_cavity_settles_without_ringing) {
    const double viscosities[] = {1, 30, 1e3, 1e6};
    Domain domain = cavity(32);
    for (size_t c = 0; c < COUNT_OF(viscosities); c++) {
        Fluid *fluid = unit_fluid(&domain, viscosities[c], alone());
        double time = take_steps(fluid, 0, 0.01, 100, NULL);
        double energy = fluid_measure(fluid).kinetic_energy;
        take_steps(fluid, time, 0.01, 1, NULL);
        assert_near(velocity_at(fluid, 0, 0.5, 0.5), -0.2052, 0.002);
        assert_near(fluid_measure(fluid).kinetic_energy / energy, 1, 1e-5);
        fluid_destroy(fluid);
    }
}

/* Taylor and Green's vortices, which decay as exp(-2 nu t), carried along at (1, 1/2). */
static double vortices_at(int axis, const double at[3], double time, double viscosity) {
    double x = at[0] - time, y = at[1] - time / 2, decay = exp(-2 * viscosity * time);
    return axis == 0 ? 1 + decay * sin(x) * cos(y) : 0.5 - decay * cos(x) * sin(y);
}

static double first_vortices(int axis, const double at[3]) {
    return vortices_at(axis, at, 0, 0);
}

static Domain periodic_square(int cells) {
    Domain domain = walled_box(cells, cells, 0, 2 * M_PI / cells);
    for (int side = 0; side < 4; side++)
        domain.sides[side / 2][side % 2].type = SIDE_PERIODIC;
    return domain;
}

static double vortex_error(int cells) {
    Domain domain = periodic_square(cells);
    Fluid *fluid = unit_fluid(&domain, 0.05, alone());
    fluid_start_from(fluid, first_vortices);
    double time = take_steps(fluid, 0, 0.5 / cells, cells, NULL), error = 0;
    for (int j = 0; j < cells; j++) {
        for (int i = 0; i < cells; i++) {
            double at[3] = {i * domain.spacing, (j + 0.5) * domain.spacing};
            error += fabs(velocity_at(fluid, 0, at[0], at[1]) - vortices_at(0, at, time, 0.05));
        }
    }
    fluid_destroy(fluid);
    return error / (cells * cells);
}

TEST(the_error_is_of_second_order_in_space) {
    double coarse = vortex_error(32), fine = vortex_error(64);
    assert_true(fine < 1e-3);
    assert_true(log2(coarse / fine) > 1.8);
}

enum { SAMPLES = 25 };

/* Every kind of side that drives a flow, each on a smooth ramp, with steps of two sizes in turn. */
static void drive(double viscosity, int pairs, double speeds[SAMPLES]) {
    const Ramp ramp = {RAMP_CUBIC, .time = 1};
    Domain domain = walled_box(12, 12, 0, 1.0 / 12);
    domain.sides[0][0] =
        (Side){SIDE_INFLOW, .mean_speed = 1, .profile = PROFILE_PARABOLIC, .ramp = ramp};
    domain.sides[0][1] = (Side){SIDE_PRESSURE, .pressure = 1, .ramp = ramp};
    domain.sides[1][1] = (Side){SIDE_WALL, .velocity = {1}, .ramp = ramp};
    Fluid *fluid = unit_fluid(&domain, viscosity, alone());
    double time = 0;
    for (int step = 0; step < 2 * pairs; step++)
        time = take_steps(fluid, time, (step % 2 ? 0.3 : 0.2) / pairs, 1, NULL);
    for (int s = 0; s < SAMPLES; s++)
        speeds[s] = velocity_at(fluid, 0, 0.1 + s % 5 / 5.0, (s + 0.5) / SAMPLES);
    fluid_destroy(fluid);
}

TEST(the_error_is_of_second_order_in_time) {
    const double viscosities[] = {0.01, 2}; /* a sweep, and the direct solve */
    for (size_t c = 0; c < COUNT_OF(viscosities); c++) {
        double speeds[3][SAMPLES], changes[2] = {0};
        for (int level = 0; level < 3; level++)
            drive(viscosities[c], 100 << level, speeds[level]);
        for (int level = 0; level < 2; level++)
            for (int s = 0; s < SAMPLES; s++)
                changes[level] += fabs(speeds[level + 1][s] - speeds[level][s]);
        assert_near(log2(changes[0] / changes[1]), 2, 0.15);
    }
}

static double rough_stream(int axis, const double at[3]) {
    return 1 + axis + 0.1 * sin(1e4 * at[0] * at[1] + axis);
}

TEST(advection_is_stable_at_half_a_cell_a_step) {
    const double viscous_numbers[] = {0, 0.199, 0.201, 5};
    Domain domain = periodic_square(24);
    const double dt = 0.5 * domain.spacing / 3;
    for (size_t c = 0; c < COUNT_OF(viscous_numbers); c++) {
        Fluid *fluid =
            unit_fluid(&domain, viscous_numbers[c] * pow(domain.spacing, 2) / dt, alone());
        fluid_start_from(fluid, rough_stream);
        double energy = fluid_measure(fluid).kinetic_energy;
        take_steps(fluid, 0, dt, 2000, NULL);
        assert_true(fluid_measure(fluid).kinetic_energy < energy);
        assert_near(fluid_pulse(fluid).speed_sum, 3, 0.05);
        fluid_destroy(fluid);
    }
}

static double jet(int axis, const double at[3]) {
    return axis == 2 ? 1 + 2 * (fabs(at[0] - 9.5) + fabs(at[1] - 17.5) < 0.1) : 0;
}

TEST(the_measures_of_a_jet_are_those_of_its_cells) {
    Domain domain = walled_box(11, 20, 3, 1);
    domain.sides[2][0].type = domain.sides[2][1].type = SIDE_PRESSURE;
    for (Isa isa = ISA_PLAIN; isa <= isa_best(); isa++) {
        Fluid *fluid = unit_fluid(&domain, 1, (Compute){1, isa});
        fluid_start_from(fluid, jet);
        FluidMeasures measures = fluid_measure(fluid);
        assert_near(measures.kinetic_energy, 3 * (11 * 20 - 1 + 9) / 2.0, 1e-12);
        assert_near(measures.max_speed, 3, 1e-14);
        assert_near(measures.fastest_at[0], 9.5, 0);
        assert_near(measures.fastest_at[1], 17.5, 0);
        float velocity[11][3], pressure[11];
        fluid_sample_row(fluid, 17, 2, velocity[0], pressure);
        assert_near(velocity[8][2], 1, 0);
        assert_near(velocity[9][2], 3, 0);
        fluid_velocity(fluid)->axis[0][grid_index(fluid_grid(fluid), 10, 3, 1)] = -0.25;
        assert_near(fluid_measure(fluid).max_divergence, 0.25, 1e-14);
        fluid_destroy(fluid);
    }
}

TEST(the_pulse_is_not_finite_once_the_flow_is_not) {
    Domain domain = cavity(20);
    for (Isa isa = ISA_PLAIN; isa <= isa_best(); isa++) {
        Fluid *fluid = unit_fluid(&domain, 0.01, (Compute){1, isa});
        fluid_velocity(fluid)->axis[1][grid_index(fluid_grid(fluid), 19, 3, 0)] = NAN;
        take_steps(fluid, 0, 0.01, 1, NULL);
        assert_false(isfinite(fluid_pulse(fluid).speed_sum));
        fluid_destroy(fluid);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_channel_reaches_poiseuille_flow_at_any_viscosity),
        cmocka_unit_test(creeping_flow_follows_a_ramp_of_pressure),
        cmocka_unit_test(a_parabolic_inflow_keeps_its_shape_down_a_long_creeping_channel),
        cmocka_unit_test(the_driven_cavity_matches_ghia),
        cmocka_unit_test(a_creeping_cavity_settles_without_ringing),
        cmocka_unit_test(the_error_is_of_second_order_in_space),
        cmocka_unit_test(the_error_is_of_second_order_in_time),
        cmocka_unit_test(advection_is_stable_at_half_a_cell_a_step),
        cmocka_unit_test(the_measures_of_a_jet_are_those_of_its_cells),
        cmocka_unit_test(the_pulse_is_not_finite_once_the_flow_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
