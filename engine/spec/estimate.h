/* What a job will take: memory, time, disk and threads. */
#ifndef IPD_SPEC_ESTIMATE_H
#define IPD_SPEC_ESTIMATE_H

#include "geometry/cloud.h"

/* In bytes, as doubles, since a job that is refused may need more than any integer holds. */
double estimate_grid_memory(const Domain *domain);
double estimate_body_memory(const Domain *domain, const Body *body, CloudSize size);

double estimate_cells(const Domain *domain);

/* `sizes` has one for each body. */
IpdEstimate estimate_job(const Spec *spec, const CloudSize *sizes);

/* More threads than this would spend longer passing data between cores than they save. */
int estimate_thread_limit(const Spec *spec, const CloudSize *sizes);

#endif
