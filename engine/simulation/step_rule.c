#include "simulation/step_rule.h"

#include <math.h>

#include "solid/material.h"
#include "solid/tethers.h"
#include "spec/ramp.h"

/* The cells that the flow may cross in a step. The bound is 0.5; the rest is room to speed up. */
#define FLOW_COURANT 0.45

/* The cells that an elastic wave may cross in a step. A kernel smooths away the shortest waves, the
 * wider the more: the four-point one leaves the midpoint rule stable up to about 2.5. */
static const double WAVE_COURANT[] = {
    [KERNEL_IB4] = 1.5, [KERNEL_CBS43] = 1.05, [KERNEL_CBS32] = 0.7};

/* In a run, and in the briefest pulse of a table. */
enum { LEAST_STEPS = 200, STEPS_IN_A_SWING = 20 };

static double greatest_size(const Ramp *ramp) {
    double least = 0, greatest = 0;
    ramp_range(ramp, &least, &greatest);
    return fmax(fabs(least), fabs(greatest));
}

static double length(const double v[3]) {
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/* At the middle of a parabolic inflow the speed is 3/2 of the mean, for each axis that it bends on.
 */
static double side_speed(const Domain *domain, int axis, const Side *side) {
    if (side->type == SIDE_WALL)
        return length(side->velocity) * greatest_size(&side->ramp);
    if (side->type != SIDE_INFLOW)
        return 0;
    double speed = fabs(side->mean_speed) * greatest_size(&side->ramp);
    for (int a = 0; a < domain->dim && side->profile == PROFILE_PARABOLIC; a++)
        speed *= a != axis && domain->sides[a][0].type != SIDE_PERIODIC ? 1.5 : 1;
    return speed;
}

/* The greatest difference between two sides' pressures, were their ramps to conspire. */
static double pressure_difference(const Domain *domain) {
    double low[6], high[6], difference = 0;
    int count = 0;
    for (int s = 0; s < 2 * domain->dim; s++) {
        const Side *side = &domain->sides[s / 2][s % 2];
        double least = 0, greatest = 0;
        if (side->type != SIDE_PRESSURE)
            continue;
        ramp_range(&side->ramp, &least, &greatest);
        low[count] = fmin(least * side->pressure, greatest * side->pressure);
        high[count] = fmax(least * side->pressure, greatest * side->pressure);
        for (int other = 0; other < count; other++)
            difference = fmax(difference, fmax(high[count] - low[other], high[other] - low[count]));
        count++;
    }
    return difference;
}

static double rest_modulus(const Body *body) {
    double modulus = 0;
    for (size_t z = 0; z <= body->zone_count; z++) {
        Law law = law_from_material(z == 0 ? &body->material : &body->zones[z - 1].material);
        modulus = fmax(modulus, law_modulus_at_rest(&law));
    }
    return modulus;
}

static double plain_step(const Spec *spec, double rule) {
    double step = INFINITY;
    for (size_t b = 0; b < spec->body_count; b++)
        for (size_t c = 0; c < spec->bodies[b].constraint_count; c++)
            step = fmin(step, rule / sqrt(spec->bodies[b].constraints[c].stiffness));
    return step;
}

/* The longest step that the bodies allow at any strain. When anything can tear, that is dt0, with
 * every tether a plain spring: a point that is losing its bonds can stiffen within one step. */
static double bodies_cap(const Spec *spec, const StepBounds *bounds) {
    double cap = TETHER_REACH * bounds->plain_step;
    for (size_t b = 0; b < spec->body_count; b++) {
        const Body *body = &spec->bodies[b];
        if (body_can_fail(body))
            cap = fmin(cap, fmin(bounds->rule, bounds->plain_step));
        if (body->damping > 0)
            cap = fmin(cap, spec->density / body->damping);
    }
    return cap;
}

/* A flow at rest allows any step, and a long one would pass over a pulse without feeling it. */
static double ramps_cap(const Spec *spec) {
    double swing = INFINITY;
    for (int s = 0; s < 2 * spec->domain.dim; s++)
        swing = fmin(swing, ramp_briefest_swing(&spec->domain.sides[s / 2][s % 2].ramp));
    for (size_t b = 0; b < spec->body_count; b++) {
        const Body *body = &spec->bodies[b];
        for (size_t n = 0; n < body->load_count; n++)
            swing = fmin(swing, ramp_briefest_swing(&body->loads[n].ramp));
        for (size_t c = 0; c < body->constraint_count; c++)
            swing = fmin(swing, ramp_briefest_swing(&body->constraints[c].motion.ramp));
    }
    return swing / STEPS_IN_A_SWING;
}

StepBounds step_bounds(const Spec *spec) {
    const Domain *domain = &spec->domain;
    StepBounds bounds = {.spacing = domain->spacing,
                         .density = spec->density,
                         .wave_courant = WAVE_COURANT[spec->kernel]};
    for (int s = 0; s < 2 * domain->dim; s++)
        bounds.side_speed =
            fmax(bounds.side_speed, side_speed(domain, s / 2, &domain->sides[s / 2][s % 2]));
    double drive = pressure_difference(domain);
    for (size_t b = 0; b < spec->body_count; b++) {
        const Body *body = &spec->bodies[b];
        bounds.rest_modulus = fmax(bounds.rest_modulus, rest_modulus(body));
        for (size_t n = 0; n < body->load_count; n++)
            drive =
                fmax(drive, length(body->loads[n].traction) * greatest_size(&body->loads[n].ramp));
    }
    bounds.drive_speed = sqrt(2 * drive / spec->density);

    double c = sqrt(bounds.rest_modulus / spec->density);
    double U =
        spec->body_count > 0 ? bounds.side_speed : fmax(bounds.side_speed, bounds.drive_speed);
    bounds.rule = c + U > 0 ? 0.5 * domain->spacing / (c + 2 * U) : spec->end_time / LEAST_STEPS;
    bounds.plain_step = plain_step(spec, bounds.rule);
    bounds.cap =
        fmin(fmin(spec->end_time / LEAST_STEPS, ramps_cap(spec)), bodies_cap(spec, &bounds));
    return bounds;
}

double step_limit(const StepBounds *bounds, double speed, double modulus) {
    double c = sqrt(fmax(modulus, bounds->rest_modulus) / bounds->density);
    double rate = fmax(fmax(speed, bounds->side_speed) / FLOW_COURANT, c / bounds->wave_courant);
    return rate > 0 ? bounds->spacing / rate : INFINITY;
}

double step_first_limit(const StepBounds *bounds) {
    return step_limit(bounds, 2 * fmax(bounds->side_speed, bounds->drive_speed), 0);
}

/* A flow is taken to peak at 3/2 of its sides' speed, and a body to stiffen by a quarter. Pressures
 * drive no more than a channel of the box's shape lets through, and a body stems half of that. */
double step_expected(const Spec *spec) {
    if (spec->fixed_step > 0)
        return spec->fixed_step;
    StepBounds bounds = step_bounds(spec);
    const double *size = spec->domain.size;
    double width = fmin(size[0], size[1]), dp = pressure_difference(&spec->domain);
    double driven = fmin(sqrt(2 * dp / spec->density),
                         dp * width * width / (8 * spec->viscosity * fmax(size[0], size[1])));
    double speed = fmax(1.5 * bounds.side_speed, spec->body_count > 0 ? driven / 2 : driven);
    return fmin(bounds.cap, step_limit(&bounds, speed, 1.25 * bounds.rest_modulus));
}

/* Up to the three digits that messages show, so that a step copied from one is not above it. */
static double round_up(double step) {
    double unit = pow(10, floor(log10(step)) - 2);
    return (ceil(step / unit - 1e-6) + 1e-6) * unit;
}

double step_stable(const Spec *spec) {
    StepBounds bounds = step_bounds(spec);
    double speed = spec->body_count > 0 ? 0 : bounds.drive_speed;
    double limit = fmin(bodies_cap(spec, &bounds), step_limit(&bounds, speed, 0));
    return isfinite(limit) ? round_up(limit) : limit;
}
