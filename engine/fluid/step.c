/* One step of the fluid: an incremental projection, written for the change c = u* - u.
 *
 *     (1 - theta a L) c = a L u + dt (g - grad p) / rho - dt N,      a = mu dt / (rho h^2)
 *     u' = u* - dt grad q / rho,    div u' = 0
 *     p' = p + q - theta mu div u*
 *
 * theta = 1/2 is Crank-Nicolson. A steady flow has c = 0, however roughly c is solved for. */
#include <math.h>

#include "fluid/internal.h"

/* A sweep is of second order, and stable while 4 dim a, the largest decay in a step, is below 2. */
static const double SWEEP_LIMIT = 1.6;

/* Above this a, Crank-Nicolson and a projection need help: see implicit_weight and stokes.c. */
static const double VISCOUS_LIMIT = 1;

/* The steps of backward Euler that smooth a sudden start. */
enum { SMOOTHING_STEPS = 2 };

typedef struct {
    Momentum momentum;
    Sweep sweep;
    double implicit;             /* theta a */
    bool stiff;                  /* too much so for a sweep */
    Given given[3], increase[3]; /* of the sides' velocity: at the step's end, and over the step */
} Step;

/* At a large a, Crank-Nicolson makes the finest modes ring, and in creeping flow they never fade.
 * So theta is then the weight that is exact for the slowest mode of the box, which decays by z in a
 * step. That is 1/2 + z/12 for small steps, so still of second order, and 1 in creeping flow. */
static double implicit_weight(const Fluid *fluid, double a) {
    if (a <= VISCOUS_LIMIT)
        return 0.5;
    if (fluid->history.steps < SMOOTHING_STEPS)
        return 1;
    double z = 0;
    for (int b = 0; b < fluid->grid.dim; b++)
        z += a * pow(M_PI / fluid->grid.cells[b], 2);
    return -1 / expm1(-z) - 1 / z;
}

static Step plan_step(const Fluid *fluid, double time, double dt, const FluidForce *force) {
    const double h = fluid->grid.spacing, rho = fluid->density;
    const double a = fluid->viscosity * dt / (rho * h * h);
    /* Adams-Bashforth: how far the half step lies ahead, in units of the last step. */
    const double ahead = fluid->history.steps > 0 ? dt / (2 * fluid->history.last_dt) : 0;
    Step step = {
        .momentum = {.velocity = fluid->velocity,
                     .change = fluid->change,
                     .advection = fluid->advection,
                     .pressure = fluid->pressure,
                     .force = force,
                     .a = a,
                     .push = dt / (rho * h),
                     .now = (1 + ahead) * dt / h,
                     .before = -ahead * dt / h,
                     .force_factor = dt / rho},
        .implicit = implicit_weight(fluid, a) * a,
        .stiff = 4 * fluid->grid.dim * a > SWEEP_LIMIT,
    };
    step.sweep = (Sweep){fluid->velocity, fluid->change, fluid->previous,
                         .factor = step.stiff ? 0 : step.implicit};
    for (int b = 0; b < fluid->grid.dim; b++) {
        step.given[b] = sides_given(fluid->domain, b, time + dt);
        step.increase[b] = sides_given_change(fluid->domain, b, fluid->history.time, time + dt);
    }
    return step;
}

/* A projection spreads a change of the sides' pressure through the box, but only after viscosity
 * has acted. Where viscosity is strong, it must be spread first. */
static void move_side_pressures(Fluid *fluid, double time, bool stiff) {
    Given rise = sides_given_change(fluid->domain, PRESSURE, fluid->history.pressure_time, time);
    fluid->history.pressure_time = time;
    if (given_is_zero(&rise))
        return;
    if (stiff)
        fluid_raise_pressure(fluid, &rise);
    fluid_refresh_pressure_images(fluid);
}

static void find_change(const Fluid *fluid, Tile *tile) {
    const Step *step = tile->context;
    fluid->stencils->momentum(&fluid->grid, &step->momentum, tile->box, tile->scratch);
    for (int a = 0; a < fluid->grid.dim; a++) {
        const Images *images = &fluid->images[a];
        if (step->stiff)
            images_add_given(images, fluid->change.axis[a], &step->increase[a], step->implicit,
                             cell_box_overlap(tile->box, images_interior(images)));
        images_fill(images, fluid->change.axis[a], &step->increase[a], NEAREST_GHOSTS, tile->box);
    }
}

static void apply_change(const Fluid *fluid, Tile *tile) {
    const Step *step = tile->context;
    fluid->stencils->sweep(&fluid->grid, &step->sweep, tile->box);
    for (int a = 0; a < fluid->grid.dim; a++)
        images_fill(&fluid->images[a], step->sweep.next.axis[a], &step->given[a], NEAREST_GHOSTS,
                    tile->box);
}

void fluid_step(Fluid *fluid, double time, double dt, const FluidForce *force, PhaseClock *clock) {
    const Step step = plan_step(fluid, time, dt, force);
    move_side_pressures(fluid, time + dt / 2, step.stiff);
    fluid_each_tile(fluid, find_change, &step);
    phase_clock_lap(clock, PHASE_ADVECTION);

    if (step.stiff)
        fluid_solve_viscosity(fluid, step.implicit);
    fluid_each_tile(fluid, apply_change, &step);
    phase_clock_lap(clock, PHASE_VISCOSITY);

    fluid->previous = fluid->velocity;
    fluid->velocity = step.sweep.next;
    fluid->history.time = time + dt;
    fluid->history.last_dt = dt;
    fluid->history.steps++;
    fluid_find_potential(fluid);
    if (step.momentum.a > VISCOUS_LIMIT)
        fluid_settle_pressure(fluid, 1 / step.momentum.push, step.implicit);
    fluid_project(fluid, 1 / step.momentum.push, step.implicit);
    phase_clock_lap(clock, PHASE_PRESSURE);
}
