/* Whether a job fits in memory. */
#ifndef IPD_SPEC_ROOM_H
#define IPD_SPEC_ROOM_H

#include "geometry/cloud.h"

/* In bytes: the least of the physical memory, this process's own limit, and its control group's. */
double machine_memory(void);

/* If the job needs more than `limit` bytes, blames the grid or the body that takes the most.
 * `sizes` has one for each body. */
bool room_check(const Spec *spec, const CloudSize *sizes, double limit, IpdReport *report);

#endif
