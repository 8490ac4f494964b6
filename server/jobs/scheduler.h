/* Makes the workers match the jobs: starts those whose turn it is, stops those that are no longer
 * wanted, and follows the rest. */
#ifndef IPD_JOBS_SCHEDULER_H
#define IPD_JOBS_SCHEDULER_H

#include "jobs/service.h"

/* Returns once the service is stopping and its workers have saved. Call it on the main thread:
 * the kernel ties a local worker's life to the thread that started it. */
void scheduler_run(Service *service);

#endif
