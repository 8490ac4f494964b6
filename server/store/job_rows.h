/* Jobs in the database. To change one, get it, edit it and put it within one write. */
#ifndef IPD_STORE_JOB_ROWS_H
#define IPD_STORE_JOB_ROWS_H

#include "store/store.h"
#include "util/buffer.h"
#include "util/clock.h"
#include "util/digest.h"

#include <stddef.h>

enum { OWNER_SIZE = 65 };

typedef enum {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_PAUSED,
    JOB_FINISHED,
    JOB_FAILED,
    JOB_CANCELLED,
    JOB_DELETED, /* never shown; also the number of states that are */
} JobState;

/* Sets of states. */
#define STATE_BIT(state) (1U << (state))
#define UNENDED_STATES (STATE_BIT(JOB_QUEUED) | STATE_BIT(JOB_RUNNING) | STATE_BIT(JOB_PAUSED))

const char *job_state_name(JobState state);
JobState job_state_named(const char *name); /* JOB_DELETED if there is none */

typedef struct {
    double share; /* of time.end */
    double time;
    int64_t steps;
} JobProgress;

/* What a job asks of the scheduler. */
typedef struct {
    int threads;
    bool threads_fixed; /* the spec asked for them, so fewer will not do */
    int64_t memory_bytes, disk_bytes;
    double seconds, time_limit;
} JobNeeds;

typedef struct {
    int64_t id;
    int64_t study; /* 0 for none */
    char owner[OWNER_SIZE];
    JobState state;
    bool has_worker; /* one may exist, whatever the state */
    int threads;     /* given to the latest worker */
    JobNeeds needs;
    JobProgress progress;       /* when a worker last ended */
    double furthest;            /* the greatest share that any worker has reached */
    int crashes;                /* in a row, without getting further */
    int64_t awaited_free_bytes; /* if paused by a full disk, the space at which it goes on */
    int64_t disk_bytes;
    bool frames_expired;
    Timestamp created_at, started_at, finished_at; /* 0 until then */
    char error[1024], note[256];
} Job;

/* All but the name and the description are JSON. */
typedef struct {
    const char *name, *description, *tags, *estimate, *warnings, *summary;
} JobTexts;

/* Zero means any. */
typedef struct {
    const char *states; /* names, joined by commas */
    const char *owner, *tag, *words;
    int64_t before; /* an id */
    int limit;
} JobFilter;

typedef struct {
    int64_t waiting_jobs; /* queued or paused */
    int64_t disk_bytes;   /* held by jobs and uploads, or expected of jobs that have yet to end */
} OwnerUsage;

/* A visitor must not use the store. What it is given lasts only for the call. */
typedef void JobVisitor(void *context, const Job *job, const JobTexts *texts);

int64_t store_add_job(Transaction *tx, const char *owner, const JobNeeds *needs,
                      const JobTexts *texts, const char *spec, const char *columns);
bool store_get_job(Transaction *tx, int64_t id, Job *job); /* deleted ones too */
void store_put_job(Transaction *tx, const Job *job);
void store_put_summary(Transaction *tx, int64_t id, const char *summary);
void store_remove_job(Transaction *tx, int64_t id);

void store_get_spec(Transaction *tx, int64_t id, Buffer *out);
void store_get_columns(Transaction *tx, int64_t id, Buffer *out); /* joined by commas */

void store_visit_job(Transaction *tx, int64_t id, JobVisitor *visit, void *context);

/* Newest first, without deleted ones. */
void store_visit_jobs(Transaction *tx, const JobFilter *filter, JobVisitor *visit, void *context);

typedef enum {
    JOBS_ALL,
    JOBS_ACTIVE, /* queued, or with a worker */
    JOBS_RUNNING,
    JOBS_TO_PURGE,       /* deleted, with no worker */
    JOBS_AWAITING_SPACE, /* paused by a full disk, and content with `bound` free bytes */
    JOBS_ENDED_BEFORE,   /* ended before the timestamp `bound`, and still with their frames */
    JOBS_TO_REDUCE,      /* in a study, run and ended, with no reduction kept */
} JobSet;

/* The set's first id above `after`, or 0. */
int64_t store_next_job(Transaction *tx, JobSet set, int64_t bound, int64_t after);

void store_count_jobs(Transaction *tx, int64_t counts[JOB_DELETED]);
bool store_ever_had_jobs(Transaction *tx);
OwnerUsage store_owner_usage(Transaction *tx, const char *owner);

void store_add_upload(Transaction *tx, const char *owner, const Digest *id, int64_t bytes);

/* These two count an upload's holders. A NULL owner removes them all. */
int store_remove_upload(Transaction *tx, const char *owner, const char *id);
int64_t store_upload_holders(Transaction *tx, const char *id);

/* A job that may yet run and names the upload, or 0. */
int64_t store_job_needing(Transaction *tx, const char *upload);

/* The job that an owner's idempotency key made, or 0, and the hash of the body that came with it.
 */
int64_t store_find_key(Transaction *tx, const char *owner, const char *key, Digest *body);
void store_add_key(Transaction *tx, const char *owner, const char *key, const Digest *body,
                   int64_t id);

#endif
