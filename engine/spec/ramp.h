/* How a pressure, an inflow, a load or a motion varies in time. */
#ifndef IPD_SPEC_RAMP_H
#define IPD_SPEC_RAMP_H

#include "spec/spec.h"

/* The factor at time `t`. A table is linear between its points and level beyond its ends; one with
 * a period runs from its last point to the first of the next round. */
double ramp_value(const Ramp *ramp, double t);

/* The least and the greatest factor at any time. */
void ramp_range(const Ramp *ramp, double *least, double *greatest);

/* How long the briefest pulse or dip of a table lasts: the least time between a rise and a fall,
 * each of a tenth of its range. Infinite for a ramp that never turns back. */
double ramp_briefest_swing(const Ramp *ramp);

#endif
