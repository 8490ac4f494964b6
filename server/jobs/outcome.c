/* The summary is the record of how a run ended. A worker that left none has crashed, and its job
 * goes on from a checkpoint, unless it keeps crashing without getting any further. */
#include "jobs/outcome.h"

#include "cli/command.h"
#include "jobs/control.h"
#include "jobs/folder.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A fault in the program will most likely come again. A kill from outside may well not. */
enum { MAX_FAULTS = 3, MAX_KILLS = 10 };

/* The gain in a job's share that counts as getting further. */
static const double HEADWAY = 1e-3;

/* All that is known of how a worker ended. */
typedef struct {
    WorkerReport report;
    bool stopped;
    const char *status, *cause, *reason; /* the summary's; empty if there is none */
    char last_words[640];
    bool disk_full;
    int64_t free_bytes;
} Evidence;

static bool is(const char *word, const char *expected) {
    return strcmp(word, expected) == 0;
}

static void fail(Job *job, const char *cause) {
    job_enter(job, JOB_FAILED);
    snprintf(job->error, sizeof job->error, "%s", cause);
}

/* It goes on once more is free than now. That also spares a folder under a quota, which looks
 * roomy, from being tried without end. */
static void await_space(Job *job, int64_t free_bytes) {
    job_enter(job, JOB_PAUSED);
    job->awaited_free_bytes = free_bytes + MEBIBYTE;
    snprintf(job->error, sizeof job->error,
             "The disk is full, so the job is paused with its results so far. It goes on by "
             "itself when space is freed.");
}

static void count_crash(Job *job, const Evidence *evidence) {
    int signal = evidence->report.signal;
    bool from_outside = signal == SIGKILL || signal == SIGTERM;
    if (++job->crashes < (from_outside ? MAX_KILLS : MAX_FAULTS)) {
        job_enter(job, JOB_QUEUED);
        return;
    }
    Buffer cause = {0};
    buffer_printf(&cause, "The worker crashed %d times without getting further. The last one ",
                  job->crashes);
    if (signal)
        buffer_printf(&cause, "was killed by signal %d, SIG%s (%s).", signal,
                      sigabbrev_np(signal) ?: "RT", sigdescr_np(signal) ?: "Real-time signal");
    else
        buffer_printf(&cause, "exited with status %d: %s", evidence->report.exit_status,
                      evidence->last_words);
    if (signal == SIGKILL)
        buffer_add_text(&cause, " The kernel does that when the machine runs out of memory.");
    fail(job, cause.data);
    buffer_free(&cause);
}

static void judge(Job *job, const Evidence *evidence) {
    if (job->progress.share > job->furthest + HEADWAY)
        job->crashes = 0;
    job->furthest = fmax(job->furthest, job->progress.share);
    if (job->state == JOB_CANCELLED || job->state == JOB_DELETED)
        return;

    bool unknown_end = !evidence->report.exit_status && !evidence->report.signal;
    bool too_full_for_summary =
        evidence->report.exit_status == EXIT_RESUMABLE && !*evidence->status && !evidence->stopped;
    if (is(evidence->status, "finished")) {
        job_enter(job, JOB_FINISHED);
        job->progress.share = 1;
    } else if (is(evidence->cause, "unstable") || is(evidence->cause, "time_limit") ||
               (is(evidence->status, "failed") && !evidence->disk_full)) {
        fail(job, evidence->reason);
    } else if (job->state == JOB_PAUSED) {
        return;
    } else if (*evidence->report.refusal) {
        fail(job, evidence->report.refusal);
    } else if (is(evidence->cause, "disk_full") || evidence->disk_full || too_full_for_summary) {
        await_space(job, evidence->free_bytes);
    } else if (is(evidence->status, "stopped") || evidence->stopped || unknown_end) {
        job_enter(job, JOB_QUEUED);
    } else {
        count_crash(job, evidence);
    }
}

/* Ends the write that releases a job from its worker. */
static bool commit(Service *service, Transaction *tx, Job *job, const char *how) {
    job->has_worker = false;
    store_put_job(tx, job);
    if (!store_end(tx, NULL))
        return false;
    Buffer what = {0};
    buffer_printf(&what, "%s (%s)%s%s", job_state_name(job->state), how, *job->error ? ": " : "",
                  job->error);
    service_announce(service, job->id, job->state == JOB_DELETED ? NULL : what.data);
    buffer_free(&what);
    return true;
}

bool outcome_record(Service *service, int64_t id, const WorkerReport *report, bool stopped) {
    json_t *summary = folder_read_json(service, id, SUMMARY_FILE);
    Evidence evidence = {.report = *report,
                         .stopped = stopped,
                         .status = member_text(summary, "status"),
                         .cause = member_text(summary, "cause"),
                         .reason = member_text(summary, "reason"),
                         .disk_full = !service_has_room(service),
                         .free_bytes = disk_space(service->jobs_folder.text).free};
    folder_last_words(service, id, evidence.last_words, sizeof evidence.last_words);
    LiveProgress live = {0};
    board_get_progress(service->board, id, &live);
    folder_read_progress(service, id, &live);
    int64_t disk_bytes = disk_usage(folder_of(service, id).text);
    Buffer summary_text = {0};
    if (summary)
        disk_read_tail(folder_file(service, id, SUMMARY_FILE).text, SIZE_MAX, &summary_text);

    Job job;
    Transaction *tx = store_write(service->store);
    store_get_job(tx, id, &job);
    job.progress = live.progress;
    job.disk_bytes = disk_bytes;
    if (!job.started_at && job.progress.steps > 0) /* it ran between two looks at a cluster */
        job.started_at =
            timestamp_now() -
            (int64_t)(1000 * json_number_value(json_object_get(summary, "wall_seconds")));
    judge(&job, &evidence);
    store_put_summary(tx, id, summary_text.data);
    char how[48] = "worker ended";
    if (report->signal || report->exit_status)
        snprintf(how, sizeof how, "worker ended with %s %d", report->signal ? "signal" : "status",
                 report->signal ?: report->exit_status);
    bool stored = commit(service, tx, &job, how);
    buffer_free(&summary_text);
    json_decref(summary);
    return stored;
}

bool outcome_record_no_start(Service *service, int64_t id, const Failure *cause) {
    Job job;
    Transaction *tx = store_write(service->store);
    if (!store_get_job(tx, id, &job))
        return store_end(tx, NULL);
    if (job.state == JOB_QUEUED || job.state == JOB_RUNNING) {
        job_enter(&job, JOB_QUEUED);
        if (cause->kind == FAILURE_BUSY)
            snprintf(job.note, sizeof job.note, "%.*s", (int)sizeof job.note - 1, cause->message);
        else if (cause->kind == FAILURE_NO_SPACE)
            await_space(&job, disk_space(service->jobs_folder.text).free);
        else
            fail(&job, cause->message);
    }
    return commit(service, tx, &job, "no worker started");
}
