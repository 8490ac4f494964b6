/* What people do to jobs. */
#ifndef IPD_JOBS_CONTROL_H
#define IPD_JOBS_CONTROL_H

#include "jobs/service.h"

/* Within a write: queues a job for each of some sound specs, or none if the owner has no room.
 * Announce them once the write is committed. */
bool jobs_add(Service *service, Transaction *tx, const char *owner, const Verdict *verdicts,
              size_t count, int64_t *ids, Failure *failure);

/* Makes a repeated request harmless. */
typedef struct {
    const char *key; /* NULL for none */
    Digest body;
} Idempotency;

/* Sets `*id` to the job that the same request made before, or to 0. */
bool job_find_repeat(Service *service, const char *owner, const Idempotency *request, int64_t *id,
                     Failure *failure);

/* Queues one sound spec. On success the job is on disk. */
bool job_submit(Service *service, const char *owner, const Verdict *verdict,
                const Idempotency *request, int64_t *id, Failure *failure);

typedef enum { ACTION_CANCEL, ACTION_PAUSE, ACTION_RESUME, ACTION_RETRY, ACTION_DELETE } JobAction;

/* Within a write: applies an action, if the caller and the job's state allow it. Doing what is
 * already done succeeds. Announce the job once the write is committed. */
bool job_apply(Service *service, Transaction *tx, const Token *caller, int64_t id, JobAction action,
               Failure *failure);

/* After that commit: announces the jobs, and waits a moment for the workers that it stops to go. */
void jobs_settle(Service *service, const Token *caller, const int64_t *ids, size_t count,
                 JobAction action);

/* Applies an action to one job, and settles it. */
bool job_act(Service *service, const Token *caller, int64_t id, JobAction action, Failure *failure);

/* Moves a job to a state, and drops what belonged to the old one. */
void job_enter(Job *job, JobState state);

/* Removes a deleted job's folder and then its row, if it has no worker. */
void job_purge(Service *service, int64_t id);

#endif
