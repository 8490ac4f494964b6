/* The steps that a job allows. */
#ifndef IPD_SIMULATION_STEP_RULE_H
#define IPD_SIMULATION_STEP_RULE_H

#include "spec/spec.h"

/* What a spec alone says about its step. */
typedef struct {
    double spacing, density, wave_courant;
    double rule;         /* dt0 = 0.5 h / (c + 2 U), which also sets the tethers' stiffness */
    double plain_step;   /* the longest at which every tether is a plain spring; or infinite */
    double cap;          /* no automatic step is longer, whatever the state */
    double rest_modulus; /* rho c^2 of the stiffest material; 0 with no body */
    double side_speed;   /* U: of the fastest wall or inflow */
    double drive_speed;  /* that which the pressures and loads could give from rest */
} StepBounds;

StepBounds step_bounds(const Spec *spec);

/* The longest automatic step for a flow whose greatest sum of |u_i| is `speed`, and for bodies
 * whose greatest modulus is `modulus`. It does not heed the cap. */
double step_limit(const StepBounds *bounds, double speed, double modulus);

/* That limit, before the first step. */
double step_first_limit(const StepBounds *bounds);

/* About the mean step that a run will take: the fixed one, if the spec has one. */
double step_expected(const Spec *spec);

/* A fixed step above this one is likely to blow up. */
double step_stable(const Spec *spec);

#endif
