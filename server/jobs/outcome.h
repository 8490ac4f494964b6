/* What the end of a worker means for its job. */
#ifndef IPD_JOBS_OUTCOME_H
#define IPD_JOBS_OUTCOME_H

#include "jobs/service.h"

/* Reads the worker's folder, and records and announces the job's new state. `stopped` tells that
 * the daemon asked it to end. False if that could not be stored: try again later. */
bool outcome_record(Service *service, int64_t id, const WorkerReport *report, bool stopped);

/* The same for a worker that could not be started. */
bool outcome_record_no_start(Service *service, int64_t id, const Failure *cause);

#endif
