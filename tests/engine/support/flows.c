#include "flows.h"

#include "check.h"
#include "fluid/internal.h"

static const SideType PAIRS[][2] = {
    {SIDE_WALL, SIDE_WALL},   {SIDE_PERIODIC, SIDE_PERIODIC}, {SIDE_PRESSURE, SIDE_PRESSURE},
    {SIDE_SLIP, SIDE_SLIP},   {SIDE_INFLOW, SIDE_PRESSURE},   {SIDE_PRESSURE, SIDE_SLIP},
    {SIDE_SLIP, SIDE_INFLOW},
};
enum { PAIR_COUNT = COUNT_OF(PAIRS) };

Domain walled_box(int nx, int ny, int nz, double spacing) {
    return (Domain){.dim = nz ? 3 : 2,
                    .cells = {nx, ny, nz ? nz : 1},
                    .spacing = spacing,
                    .size = {nx * spacing, ny * spacing, nz * spacing}};
}

int side_mixes(int dim) {
    return PAIR_COUNT * PAIR_COUNT * (dim == 3 ? PAIR_COUNT : 1);
}

static Side random_side(SideType type, int axis, int dim, uint64_t *seed) {
    Side side = {.type = type,
                 .pressure = random_between(seed, -1, 1),
                 .mean_speed = random_between(seed, 0, 1)};
    for (int a = 0; a < dim; a++)
        side.velocity[a] = a == axis ? 0 : random_between(seed, -1, 1);
    if (random_between(seed, -1, 1) > 0)
        side.profile = PROFILE_PARABOLIC;
    if (random_between(seed, -1, 1) > 0)
        side.ramp = (Ramp){.type = RAMP_SINE, .time = 1};
    return side;
}

void mix_sides(Domain *domain, int mix, uint64_t *seed) {
    bool open = false;
    for (int a = 0; a < domain->dim; a++, mix /= PAIR_COUNT) {
        for (int end = 0; end < 2; end++) {
            domain->sides[a][end] = random_side(PAIRS[mix % PAIR_COUNT][end], a, domain->dim, seed);
            open |= domain->sides[a][end].type == SIDE_PRESSURE;
        }
    }
    for (int a = 0; a < domain->dim && !open; a++)
        domain->sides[a][0].mean_speed = domain->sides[a][1].mean_speed = 0;
}

Compute alone(void) {
    return (Compute){1, isa_best()};
}

Fluid *unit_fluid(const Domain *domain, double viscosity, Compute compute) {
    IpdError error;
    Fluid *fluid = fluid_create(domain, 1, viscosity, compute, &error);
    assert_non_null(fluid);
    return fluid;
}

FluidForce random_force(const Grid *grid, uint64_t *seed, Arena *arena) {
    FluidForce force = {grid_faces(grid, arena), with_ghosts(grid)};
    for (int a = 0; a < grid->dim; a++)
        FOR_EACH_CELL (grid, force.extent, at)
            force.faces.axis[a][at] = random_between(seed, -1, 1);
    return force;
}

double take_steps(Fluid *fluid, double time, double dt, int steps, const FluidForce *force) {
    PhaseClock clock = {0};
    for (int step = 0; step < steps; step++) {
        fluid_step(fluid, time, dt, force, &clock);
        time += dt;
    }
    return time;
}

CellBox with_ghosts(const Grid *grid) {
    CellBox box = {.high = {1, 1, 1}};
    for (int a = 0; a < grid->dim; a++) {
        box.low[a] = -GHOSTS;
        box.high[a] = grid->cells[a] + GHOSTS + 1;
    }
    return box;
}

double flow_difference(const Fluid *a, const Fluid *b) {
    const CellBox all = with_ghosts(&a->grid);
    double largest = 0;
    for (int q = 0; q <= a->grid.dim; q++) {
        const double *one = q < a->grid.dim ? a->velocity.axis[q] : a->pressure;
        const double *other = q < a->grid.dim ? b->velocity.axis[q] : b->pressure;
        FOR_EACH_CELL (&a->grid, all, at) {
            double difference = fabs(one[at] - other[at]);
            if (isnan(difference) || difference > largest)
                largest = difference;
        }
    }
    return largest;
}
