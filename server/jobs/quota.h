/* The limits on each owner's queue and disk.
 *
 * A job that has yet to end counts for its estimate or its size, whichever is more. So a job that
 * was admitted is left alone until it outgrows its estimate. */
#ifndef IPD_JOBS_QUOTA_H
#define IPD_JOBS_QUOTA_H

#include "jobs/service.h"

/* Within a write: whether an owner may add so many waiting jobs and bytes. */
bool quota_admit(Service *service, Transaction *tx, const char *owner, int64_t jobs, int64_t bytes,
                 Failure *failure);

/* Within a write: whether a paused or failed job may go back to the queue. */
bool quota_readmit(Service *service, Transaction *tx, const Job *job, Failure *failure);

/* Measures a running job, and pauses it if it has taken its owner over the disk limit. */
void quota_enforce(Service *service, int64_t id);

#endif
