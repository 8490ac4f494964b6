#include "jobs/slurm_worker.h"

#include "cli/command.h"
#include "jobs/folder.h"
#include "util/log.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* How long a reachable controller may take to show a job whose sbatch was cut short, and how long
 * a shared folder may take to show a file that another machine wrote. */
static const double DOUBT_SECONDS = 5, FILE_LAG_SECONDS = 60;

/* Estimates are rough and nodes differ, so a job asks for more than it expects to need. */
static const double TIME_MARGIN = 3, MEMORY_MARGIN = 1.25;
enum { SPARE_MINUTES = 10, SAVING_MINUTES = 3 };
#define SPARE_BYTES (128 * MEBIBYTE)

static SlurmWorker *new_worker(const Job *job, const char *folder, Stage stage) {
    SlurmWorker *worker = allocate(sizeof *worker);
    *worker = (SlurmWorker){
        .job = job->id, .folder = copy_text(folder), .needs = job->needs, .stage = stage};
    worker->needs.threads = job->threads;
    worker->needs.seconds *= 1 - job->progress.share;
    /* The digest tells this job from those of other services, and of an earlier one in its place.
     */
    Buffer identity = {0};
    buffer_printf(&identity, "%" PRId64 " %s", job->created_at, folder);
    snprintf(worker->name, sizeof worker->name, "ipd-%" PRId64 "-%.12s", job->id,
             digest_of(identity.data, identity.size).hex);
    buffer_free(&identity);
    return worker;
}

SlurmWorker *slurm_worker_create(const Launch *launch) {
    SlurmWorker *worker = new_worker(launch->job, launch->folder, STAGE_UNSENT);
    size_t count = 0;
    while (launch->command[count])
        count++;
    worker->command = allocate((count + 1) * sizeof(char *));
    for (size_t i = 0; i < count; i++)
        worker->command[i] = copy_text(launch->command[i]);
    worker->log = copy_text(launch->log);
    return worker;
}

/* The record holds the id of a Slurm job that is still wanted. It only spares the next daemon its
 * doubt, so losing it does no harm. */
static Path record_of(const SlurmWorker *worker) {
    return path_join(worker->folder, SLURM_ID_FILE);
}

SlurmWorker *slurm_worker_recover(const Job *job, const char *folder) {
    SlurmWorker *worker = new_worker(job, folder, STAGE_IN_DOUBT);
    Buffer record = {0};
    if (disk_read_tail(record_of(worker).text, SLURM_NAME_SIZE, &record))
        worker->id = strtoll(record.data, NULL, 10);
    buffer_free(&record);
    if (worker->id > 0)
        worker->stage = STAGE_SENT;
    worker->report.phase = job->state == JOB_RUNNING ? WORKER_RUNNING : WORKER_WAITING;
    snprintf(worker->report.note, sizeof worker->report.note, "%s", job->note);
    return worker;
}

void slurm_worker_destroy(SlurmWorker *worker) {
    for (char **word = worker->command; word && *word; word++)
        free(*word);
    free(worker->command);
    free(worker->log);
    free(worker->folder);
    free(worker);
}

SlurmRequest slurm_worker_request(const SlurmWorker *worker, int max_minutes) {
    const JobNeeds *needs = &worker->needs;
    double minutes = needs->time_limit > 0
                         ? needs->time_limit / 60 + SAVING_MINUTES
                         : TIME_MARGIN * needs->seconds / needs->threads / 60 + SPARE_MINUTES;
    return (SlurmRequest){.name = worker->name,
                          .folder = worker->folder,
                          .log = worker->log,
                          .command = worker->command,
                          .cores = needs->threads,
                          .minutes = (int)fmin(ceil(minutes), max_minutes),
                          .memory_bytes =
                              (int64_t)(MEMORY_MARGIN * (double)needs->memory_bytes) + SPARE_BYTES};
}

static void enter(SlurmWorker *worker, Stage stage) {
    worker->stage = stage;
    worker->missing_since = 0;
    if (stage != STAGE_ENDED)
        return;
    worker->report.phase = WORKER_ENDED;
    disk_remove(record_of(worker).text);
}

static bool missed_for(SlurmWorker *worker, double seconds) {
    if (worker->missing_since == 0)
        worker->missing_since = steady_seconds();
    return steady_seconds() - worker->missing_since >= seconds;
}

static void adopt(SlurmWorker *worker, int64_t id) {
    enter(worker, STAGE_SENT);
    worker->id = id;
    worker->report.refusal[0] = '\0';
    char text[24];
    disk_replace(record_of(worker).text, text, snprintf(text, sizeof text, "%" PRId64 "\n", id));
    log_line("job %" PRId64 " is Slurm job %" PRId64, worker->job, id);
}

static void explain_wait(SlurmWorker *worker, const Failure *failure) {
    snprintf(worker->report.note, sizeof worker->report.note, "%.*s",
             (int)sizeof worker->report.note - 1, failure->message);
}

void slurm_worker_submitted(SlurmWorker *worker, int64_t id, const Failure *failure) {
    if (id) {
        adopt(worker, id);
    } else if (failure->kind == FAILURE_BUSY) {
        enter(worker, STAGE_IN_DOUBT);
        explain_wait(worker, failure);
    } else {
        enter(worker, STAGE_REFUSED);
        snprintf(worker->report.refusal, sizeof worker->report.refusal, "%s", failure->message);
    }
}

void slurm_worker_cut_off(SlurmWorker *worker, const Failure *failure) {
    if (worker->stage == STAGE_REFUSED) {
        worker->stage = STAGE_IN_DOUBT;
        worker->report.refusal[0] = '\0';
    }
    worker->missing_since = 0;
    explain_wait(worker, failure);
}

/* ---- The queue ---------------------------------------------------------------------------- */

static void show(SlurmWorker *worker, const SlurmJob *job) {
    WorkerReport *report = &worker->report;
    if (job->phase == SLURM_COMPLETING)
        return;
    report->phase = job->phase == SLURM_RUNNING ? WORKER_RUNNING : WORKER_WAITING;
    report->note[0] = '\0';
    if (job->phase == SLURM_WAITING)
        snprintf(report->note, sizeof report->note, "Slurm job %" PRId64 " is %s (%s).", job->id,
                 job->state, job->reason);
}

/* An earlier worker's summary is removed before each start, so one that is there is this one's. */
static bool has_summary(const SlurmWorker *worker) {
    return disk_exists(path_join(worker->folder, SUMMARY_FILE).text);
}

static void note_absence(SlurmWorker *worker) {
    if (worker->stage == STAGE_UNSENT)
        return;
    if (worker->stage != STAGE_IN_DOUBT || has_summary(worker))
        enter(worker, STAGE_ENDED);
    else if (missed_for(worker, DOUBT_SECONDS))
        enter(worker, worker->command && !worker->unwanted ? STAGE_UNSENT : STAGE_ENDED);
}

const SlurmJob *slurm_worker_observe(SlurmWorker *worker, const SlurmQueue *queue,
                                     Buffer *surplus) {
    const SlurmJob *own = NULL;
    bool completing = false; /* a job of its name, which may yet return to the queue */
    for (size_t i = 0; i < queue->count; i++) {
        const SlurmJob *job = &queue->jobs[i];
        if (strcmp(job->name, worker->name) != 0)
            continue;
        bool alive = job->phase < SLURM_COMPLETING;
        if (alive && worker->stage != STAGE_SENT)
            adopt(worker, job->id);
        completing |= job->phase == SLURM_COMPLETING;
        if (job->id == worker->id)
            own = job;
        if (alive && (job != own || worker->unwanted))
            buffer_add(surplus, &job->id, sizeof job->id);
    }
    if (worker->unwanted) /* or the next daemon would take this cancel for a stranger's */
        disk_remove(record_of(worker).text);
    if (!own && !completing)
        note_absence(worker);
    else if (own && own->phase < SLURM_COMPLETED)
        show(worker, own);
    return own && own->phase >= SLURM_COMPLETED ? own : NULL;
}

void slurm_worker_conclude(SlurmWorker *worker, const SlurmJob *ended, int exit_status,
                           int signal) {
    WorkerReport *report = &worker->report;
    bool wrote_summary = ended->phase == SLURM_COMPLETED ||
                         (ended->phase == SLURM_FAILED && exit_status == EXIT_RESUMABLE);
    if (wrote_summary && !has_summary(worker) && !missed_for(worker, FILE_LAG_SECONDS))
        return;
    if (ended->phase == SLURM_FAILED) {
        report->exit_status = exit_status;
        report->signal = signal;
    } else if (ended->phase == SLURM_TIMED_OUT) {
        report->signal = SIGTERM;
    } else if (ended->phase == SLURM_CANCELLED && !worker->unwanted) {
        snprintf(report->refusal, sizeof report->refusal,
                 "Slurm job %" PRId64 " was cancelled from outside. Resume the job to go on.",
                 ended->id);
    } else if (ended->phase == SLURM_OUT_OF_MEMORY) {
        snprintf(report->refusal, sizeof report->refusal,
                 "Slurm job %" PRId64 " ended OUT_OF_MEMORY, with the %" PRId64 " MiB that it had.",
                 ended->id, slurm_worker_request(worker, 1).memory_bytes / MEBIBYTE);
    }
    enter(worker, STAGE_ENDED);
}
