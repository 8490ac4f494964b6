/* The step that a job allows, judged from its spec alone. */
#ifndef IPD_SIMULATION_STEP_RULE_H
#define IPD_SIMULATION_STEP_RULE_H

#include "spec/spec.h"

/* dt0 = 0.5 h / (c + 2 U), a cautious step. It also sets the stiffness of the tethers. */
double step_rule(const Spec *spec);

/* About the mean step that a run will take: the fixed one, if the spec has one. */
double step_expected(const Spec *spec);

/* A fixed step above this one is likely to blow up. */
double step_stable(const Spec *spec);

#endif
