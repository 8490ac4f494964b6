/* A step that is too long for an elastic body fails in one way: the fastest mode changes sign at
 * every step, and grows. No physical motion does that, so the watch looks for accelerations that
 * oppose those of the step before. It sees them while the mode is still far too small to harm the
 * solution, which is why a short way back is enough. */
#include "simulation/watch.h"

#include <math.h>
#include <stdio.h>

#include "base/error.h"

/* The cosine between two steps' accelerations under which they count as opposed, and for how many
 * steps in a row they must be so, and grow. */
#define OPPOSED (-0.9)
enum { FLUTTER_STEPS = 6 };

/* A swing of less than this many cells is rounding. */
#define LEAST_SWING 1e-10

#define MOST_INVERTED 0.25
#define GREATEST_STRETCH 40.0

static bool flutters(Watch *watch, const Spec *spec, const Pulse *pulse) {
    const SolidPulse *solid = &pulse->solid;
    double h = spec->domain.spacing;
    double swing = pulse->dt * sqrt(solid->surge / pow(h, spec->domain.dim)) / h;
    bool opposed = solid->surge_overlap < OPPOSED * sqrt(solid->surge) * sqrt(watch->surge);
    bool growing = solid->surge > watch->surge && swing > LEAST_SWING;
    watch->flutters = opposed && growing ? watch->flutters + 1 : 0;
    watch->surge = solid->surge;
    return watch->flutters >= FLUTTER_STEPS;
}

/* An automatic step aims at half a cell, so a whole one means a jump in speed. A fixed step may go
 * further, for as long as viscosity damps what advection amplifies: u^2 dt/nu of a few. */
static bool is_outrun(const Spec *spec, const Pulse *pulse) {
    double speed = pulse->fluid.speed_sum, cells = pulse->dt * speed / spec->domain.spacing;
    if (spec->fixed_step == 0)
        return cells > 1;
    return cells > 1.5 && spec->density * speed * speed * pulse->dt > 4 * spec->viscosity;
}

Trouble watch_step(Watch *watch, const Spec *spec, const Pace *pace, const Pulse *pulse) {
    if (!isfinite(pulse->fluid.speed_sum * pulse->fluid.speed_sum + pulse->solid.surge +
                  pulse->solid.modulus))
        return TROUBLE_OVERFLOW;
    if (flutters(watch, spec, pulse))
        return TROUBLE_FLUTTER;
    if (is_outrun(spec, pulse))
        return TROUBLE_OUTRUN;
    if (pulse->solid.inverted > MOST_INVERTED)
        return TROUBLE_CRUSHED;
    if (pulse->solid.stretch2 > GREATEST_STRETCH * GREATEST_STRETCH)
        return TROUBLE_OVERSTRETCHED;
    if (spec->fixed_step == 0 && pulse->limit < pace->least_step)
        return TROUBLE_RUNAWAY;
    return TROUBLE_NONE;
}

bool trouble_point(Trouble trouble, const Pulse *pulse, size_t *point) {
    *point = trouble == TROUBLE_CRUSHED         ? pulse->solid.most_inverted
             : trouble == TROUBLE_OVERSTRETCHED ? pulse->solid.most_stretched
                                                : pulse->solid.most_surging;
    return trouble == TROUBLE_FLUTTER || trouble == TROUBLE_CRUSHED ||
           trouble == TROUBLE_OVERSTRETCHED;
}

#define CHECK_THE_DRIVE                                                                            \
    "Check the size and the units of the loads, pressures and speeds against the density and the " \
    "moduli, or bring them on with a ramp"

static const struct {
    const char *sign, *remedy;
} WORDS[] = {
    [TROUBLE_OVERFLOW] = {"the solution grew without bound", CHECK_THE_DRIVE},
    [TROUBLE_FLUTTER] = {"the points began to swing back and forth at every step",
                         "Lower the loads or the constraints' stiffness, or add damping"},
    [TROUBLE_OUTRUN] = {"the flow crossed more than a cell in one step", CHECK_THE_DRIVE},
    [TROUBLE_CRUSHED] = {"over a quarter of the points were crushed or turned inside out",
                         "The load is too great for this body: lower it, raise the modulus or "
                         "numerical_poisson_ratio, or add cells"},
    [TROUBLE_OVERSTRETCHED] = {"the material was stretched to over 40 times its length",
                               "The load is too great for this body: lower it, raise the modulus, "
                               "or let the body tear with failure.critical_stretch"},
    [TROUBLE_RUNAWAY] = {"the speed or the stiffness ran away, leaving no usable step",
                         CHECK_THE_DRIVE},
};

static void describe_scene(const Scene *scene, int dim, char *text, size_t size) {
    char third[32] = "";
    if (dim == 3)
        snprintf(third, sizeof third, ", %.4g", scene->place[2]);
    snprintf(text, size, "at t = %.6g, near (%.4g, %.4g%s) in %s%s", scene->time, scene->place[0],
             scene->place[1], third, scene->body ? "body " : "the fluid",
             scene->body ? scene->body->name : "");
}

void trouble_describe(Trouble trouble, const Scene *scene, const Spec *spec, double dt,
                      double next_dt, IpdError *error) {
    char where[640];
    describe_scene(scene, spec->domain.dim, where, sizeof where);
    const char *sign = WORDS[trouble].sign, *remedy = WORDS[trouble].remedy;
    double stable = step_stable(spec);
    if (next_dt > 0)
        error_set(error, IPD_UNSTABLE, "Going back to try a step of %.3g: %s %s.", next_dt, sign,
                  where);
    else if (spec->fixed_step > stable)
        error_set(error, IPD_UNSTABLE,
                  "The run became unstable: %s %s. The fixed step of %g is too large. Remove "
                  "time.step so that the engine chooses, or set it under %.3g.",
                  sign, where, spec->fixed_step, stable);
    else if (spec->fixed_step > 0)
        error_set(error, IPD_UNSTABLE,
                  "The run became unstable: %s %s. Remove time.step so that the engine can go back "
                  "and take a step under %g, or set a smaller one. %s.",
                  sign, where, spec->fixed_step, remedy);
    else
        error_set(error, IPD_UNSTABLE,
                  "The run became unstable: %s %s. A step as small as %.3g did not help. %s.", sign,
                  where, dt, remedy);
}
