/* Studies in the database. A study has no state of its own: it is what its jobs are. */
#ifndef IPD_STORE_STUDY_ROWS_H
#define IPD_STORE_STUDY_ROWS_H

#include "store/job_rows.h"

/* One combination of the varied values, and its job. */
typedef struct {
    int64_t job;
    JobState state;
    double share;   /* when a worker last ended */
    double seconds; /* that the job is expected to take */
    char *values;   /* a JSON object */
    char *error;
} Case;

typedef struct {
    int64_t id;
    char owner[OWNER_SIZE];
    Timestamp created_at;
    char *name, *description;
    char *vary;  /* JSON */
    Case *cases; /* without those whose jobs were deleted */
    size_t case_count;
} Study;

typedef struct {
    const char *owner, *name, *description;
    const char *vary, *request; /* JSON */
    const char *key;            /* for idempotency, or NULL */
    const Digest *body;
} NewStudy;

int64_t store_add_study(Transaction *tx, const NewStudy *study);
void store_add_case(Transaction *tx, int64_t study, int64_t job, const char *values);
void store_remove_study(Transaction *tx, int64_t id); /* but not its jobs */

/* Free the study whether or not it was found. */
bool store_get_study(Transaction *tx, int64_t id, Study *study);
void study_free(Study *study);

void store_get_study_request(Transaction *tx, int64_t id, Buffer *out);

/* The greatest id below `before`, or 0. A NULL owner is any. */
int64_t store_previous_study(Transaction *tx, const char *owner, int64_t before);

/* The study that an owner's idempotency key made, or 0, and the hash of its body. */
int64_t store_find_study_key(Transaction *tx, const char *owner, const char *key, Digest *body);

/* Adds nothing if none is kept. */
void store_get_reduction(Transaction *tx, int64_t job, Buffer *out);

/* Keeps it only if the job has not run again since it was read as `job`. */
void store_put_reduction(Transaction *tx, const Job *job, const char *reduction);

#endif
