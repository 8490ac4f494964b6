#include "jobs/control.h"

#include "jobs/folder.h"
#include "jobs/quota.h"
#include "util/log.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A worker that is slower to save than this is left to the scheduler. */
static const double STOP_PATIENCE_SECONDS = 3;

static const struct {
    const char *done;
    unsigned from;
    JobState to;
} ACTIONS[] = {
    [ACTION_CANCEL] = {"cancelled", UNENDED_STATES | STATE_BIT(JOB_CANCELLED), JOB_CANCELLED},
    [ACTION_PAUSE] = {"paused", UNENDED_STATES, JOB_PAUSED},
    [ACTION_RESUME] = {"resumed", UNENDED_STATES | STATE_BIT(JOB_FAILED), JOB_QUEUED},
    [ACTION_RETRY] = {"retried", STATE_BIT(JOB_FAILED) | STATE_BIT(JOB_CANCELLED), JOB_QUEUED},
    [ACTION_DELETE] = {"deleted", ~0U, JOB_DELETED},
};

bool jobs_add(Service *service, Transaction *tx, const char *owner, const Verdict *verdicts,
              size_t count, int64_t *ids, Failure *failure) {
    int64_t bytes = 0;
    for (size_t i = 0; i < count; i++)
        bytes += verdicts[i].needs.disk_bytes;
    if (!quota_admit(service, tx, owner, (int64_t)count, bytes, failure))
        return false;
    for (size_t i = 0; i < count; i++) {
        char *const *texts = verdicts[i].texts;
        JobTexts about = {.name = texts[VERDICT_NAME],
                          .description = texts[VERDICT_DESCRIPTION],
                          .tags = texts[VERDICT_TAGS],
                          .estimate = texts[VERDICT_ESTIMATE],
                          .warnings = texts[VERDICT_WARNINGS]};
        JobNeeds needs = verdicts[i].needs;
        if (needs.threads > service->settings.resources.cores)
            needs.threads = service->settings.resources.cores;
        ids[i] =
            store_add_job(tx, owner, &needs, &about, texts[VERDICT_SPEC], texts[VERDICT_COLUMNS]);
    }
    return true;
}

static bool find_repeat(Transaction *tx, const char *owner, const Idempotency *request, int64_t *id,
                        Failure *failure) {
    Digest first;
    *id = request->key ? store_find_key(tx, owner, request->key, &first) : 0;
    if (*id && strcmp(first.hex, request->body.hex) != 0)
        return failure_set(failure, FAILURE_INVALID,
                           "This Idempotency-Key made job %" PRId64 " from a different spec. Use a "
                           "new key for a new job.",
                           *id);
    return true;
}

bool job_find_repeat(Service *service, const char *owner, const Idempotency *request, int64_t *id,
                     Failure *failure) {
    Transaction *tx = store_read(service->store);
    return store_end_if(tx, find_repeat(tx, owner, request, id, failure), failure);
}

bool job_submit(Service *service, const char *owner, const Verdict *verdict,
                const Idempotency *request, int64_t *id, Failure *failure) {
    Transaction *tx = store_write(service->store);
    bool ok = find_repeat(tx, owner, request, id, failure);
    if (!ok || *id)
        return store_end_if(tx, ok, failure);
    ok = jobs_add(service, tx, owner, verdict, 1, id, failure);
    if (ok && request->key)
        store_add_key(tx, owner, request->key, &request->body, *id);
    if (!store_end_if(tx, ok, failure))
        return false;
    char what[OWNER_SIZE + 16];
    snprintf(what, sizeof what, "queued by %s", owner);
    service_announce(service, *id, what);
    return true;
}

void job_enter(Job *job, JobState state) {
    bool ends = state == JOB_FINISHED || state == JOB_FAILED || state == JOB_CANCELLED;
    if (state != job->state)
        job->finished_at = ends ? timestamp_now() : 0;
    job->state = state;
    job->awaited_free_bytes = 0;
    job->error[0] = job->note[0] = '\0';
}

bool job_apply(Service *service, Transaction *tx, const Token *caller, int64_t id, JobAction action,
               Failure *failure) {
    Job job;
    store_get_job(tx, id, &job);
    if (job.state == JOB_DELETED)
        return failure_set(failure, FAILURE_NOT_FOUND, "There is no job %" PRId64 ".", id);
    if (!caller->admin && strcmp(caller->owner, job.owner) != 0)
        return failure_set(failure, FAILURE_FORBIDDEN,
                           "Job %" PRId64 " belongs to %s. Only they or an admin can change it.",
                           id, job.owner);
    if (!(ACTIONS[action].from & STATE_BIT(job.state)))
        return failure_set(failure, FAILURE_CONFLICT,
                           "Job %" PRId64 " cannot be %s: it is already %s.", id,
                           ACTIONS[action].done, job_state_name(job.state));
    if (ACTIONS[action].to == JOB_QUEUED && job.frames_expired)
        return failure_set(failure, FAILURE_CONFLICT,
                           "Job %" PRId64 " has lost its checkpoints to age. Submit it again.", id);
    if (action == ACTION_RESUME && (job.state == JOB_RUNNING || job.state == JOB_QUEUED))
        return true;
    if (action == ACTION_RESUME && !quota_readmit(service, tx, &job, failure))
        return false;
    job_enter(&job, ACTIONS[action].to);
    job.crashes = 0;
    store_put_job(tx, &job);
    return true;
}

void jobs_settle(Service *service, const Token *caller, const int64_t *ids, size_t count,
                 JobAction action) {
    char what[OWNER_SIZE + 16];
    snprintf(what, sizeof what, "%s by %s", ACTIONS[action].done, caller->owner);
    for (size_t i = 0; i < count; i++)
        service_announce(service, ids[i], what);
    if (ACTIONS[action].to == JOB_QUEUED)
        return;
    double deadline = steady_seconds() + STOP_PATIENCE_SECONDS;
    for (size_t i = 0; i < count && steady_seconds() < deadline; i++) {
        while (board_has_worker(service->board, ids[i]) && steady_seconds() < deadline)
            sleep_seconds(0.005);
        if (action == ACTION_DELETE)
            job_purge(service, ids[i]);
    }
}

bool job_act(Service *service, const Token *caller, int64_t id, JobAction action,
             Failure *failure) {
    Transaction *tx = store_write(service->store);
    if (!store_end_if(tx, job_apply(service, tx, caller, id, action, failure), failure))
        return false;
    jobs_settle(service, caller, &id, 1, action);
    return true;
}

void job_purge(Service *service, int64_t id) {
    Job job;
    if (!service_get_job(service, id, &job, NULL) || job.state != JOB_DELETED || job.has_worker)
        return;
    service_announce(service, id, NULL); /* the board must hear of it while the row is there */
    if (!disk_remove(folder_of(service, id).text)) {
        log_line("job %" PRId64 " is deleted, but its folder cannot be removed: %m", id);
        return;
    }
    Transaction *tx = store_write(service->store);
    store_remove_job(tx, id);
    store_end(tx, NULL);
}
