#include "jobs/scheduler.h"

#include "jobs/control.h"
#include "jobs/folder.h"
#include "jobs/outcome.h"
#include "jobs/view.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/param.h>

enum { TICK_MS = 100 };

/* Seconds. */
static const double SAVE_GRACE = 60, CANCEL_GRACE = 0.5, START_RETRY = 1;
static const double REPORT_INTERVAL = 0.25, HEARTBEAT_INTERVAL = 5;

/* A job's worker, from its start until its outcome is stored. */
typedef struct Watch {
    struct Watch *next;
    int64_t id;
    Worker *worker; /* NULL if it could not be started */
    Failure start_failure;
    WorkerReport report;
    double stop_time; /* when it was asked to stop, or 0 */
    bool forced;
} Watch;

typedef struct {
    Service *service;
    Runner *runner;
    Watch *watches;
    double next_start, next_report, next_heartbeat;
} Scheduler;

static Watch *add_watch(Scheduler *scheduler, int64_t id) {
    Watch *watch = allocate(sizeof *watch);
    *watch = (Watch){.next = scheduler->watches, .id = id};
    return scheduler->watches = watch;
}

static void drop_watch(Scheduler *scheduler, Watch **link) {
    Watch *watch = *link;
    *link = watch->next;
    if (watch->worker)
        scheduler->runner->forget(scheduler->runner, watch->worker);
    free(watch);
}

static void attach_workers(Scheduler *scheduler) {
    Service *service = scheduler->service;
    Runner *runner = scheduler->runner;
    for (Job job = {0};;) {
        Transaction *tx = store_read(service->store);
        bool found = store_get_job(tx, store_next_job(tx, JOBS_ACTIVE, 0, job.id), &job);
        store_end(tx, NULL);
        if (!found)
            return;
        if (!job.has_worker)
            continue;
        Watch *watch = add_watch(scheduler, job.id);
        watch->worker = runner->attach(runner, &job, folder_of(service, job.id).text);
        if (!runner->is_remote)
            watch->stop_time = steady_seconds(); /* the old daemon's death has asked it */
    }
}

/* ---- Starting ----------------------------------------------------------------------------- */

static void enter_phase(Job *job, WorkerPhase phase) {
    job_enter(job, phase == WORKER_RUNNING ? JOB_RUNNING : JOB_QUEUED);
    if (phase == WORKER_RUNNING && !job->started_at)
        job->started_at = timestamp_now();
}

/* Marks a job as having a worker, unless a request has changed it since it was chosen. */
static bool claim(Service *service, int64_t id, int threads, Job *job) {
    const Runner *runner = service->settings.runner;
    Transaction *tx = store_write(service->store);
    bool waiting = store_get_job(tx, id, job) && job->state == JOB_QUEUED && !job->has_worker;
    if (waiting) {
        enter_phase(job, runner->is_remote ? WORKER_WAITING : WORKER_RUNNING);
        job->has_worker = true;
        job->threads = job->needs.threads_fixed ? threads : MIN(threads, runner->thread_limit);
        store_put_job(tx, job);
        store_put_summary(tx, id, NULL);
    }
    return store_end(tx, NULL) && waiting;
}

static Worker *launch(Scheduler *scheduler, const Job *job, Failure *failure) {
    const Service *service = scheduler->service;
    Path folder = folder_of(service, job->id), spec = path_join(folder.text, REQUEST_FILE);
    Path log = path_join(folder.text, LOG_FILE);
    const ServiceSettings *settings = &service->settings;
    char threads[16], memory[24], interval[32];
    snprintf(threads, sizeof threads, "%d", job->threads);
    snprintf(memory, sizeof memory, "%" PRId64, settings->resources.memory_bytes);
    snprintf(interval, sizeof interval, "--checkpoint-every=%g", settings->checkpoint_seconds);
    /* clang-format off */
    const char *command[] = {
        service->program.text, "run", spec.text, "--out", folder.text, "--resume",
        "--threads", threads, "--memory", memory, "--files", service->uploads_folder.text,
        settings->checkpoint_seconds > 0 ? interval : NULL, NULL};
    /* clang-format on */
    return scheduler->runner->start(scheduler->runner,
                                    &(Launch){job, folder.text, log.text, command}, failure);
}

/* False if starting should rest for a while. */
static bool start_job(Scheduler *scheduler, int64_t id, int threads) {
    Service *service = scheduler->service;
    Failure failure = {0};
    Job job;
    bool prepared = folder_prepare(service, id, &failure);
    if (!claim(service, id, threads, &job)) {
        if (job.state == JOB_DELETED && job.id == 0)
            disk_remove(folder_of(service, id).text); /* it was purged while being prepared */
        service_announce(service, id, NULL);
        return job.state != JOB_QUEUED && job.state != JOB_RUNNING;
    }
    Watch *watch = add_watch(scheduler, id);
    watch->worker = prepared ? launch(scheduler, &job, &failure) : NULL;
    watch->start_failure = failure;
    char what[48];
    snprintf(what, sizeof what, "%s on %d thread%s",
             job.state == JOB_RUNNING ? "running" : "to run", job.threads,
             job.threads == 1 ? "" : "s");
    service_announce(service, id, watch->worker ? what : NULL);
    return watch->worker || failure.kind != FAILURE_BUSY;
}

static void start_next_job(Scheduler *scheduler) {
    Service *service = scheduler->service;
    if (service->stopping || steady_seconds() < scheduler->next_start ||
        scheduler->runner->thread_limit == 0)
        return;
    Resources total = service->settings.resources;
    if (scheduler->runner->is_remote)
        total.memory_bytes = INT64_MAX;
    int threads = 0;
    int64_t id = board_next(service->board, total, &threads);
    if (id && service_has_room(service) && !start_job(scheduler, id, threads))
        scheduler->next_start = steady_seconds() + START_RETRY;
}

/* ---- Watching ----------------------------------------------------------------------------- */

static void stop_worker(Scheduler *scheduler, Watch *watch, double grace) {
    if (watch->stop_time == 0) {
        watch->stop_time = steady_seconds();
        scheduler->runner->stop(scheduler->runner, watch->worker, false);
    } else if (!watch->forced && steady_seconds() > watch->stop_time + grace) {
        watch->forced = true;
        scheduler->runner->stop(scheduler->runner, watch->worker, true);
    }
}

/* Shows a wanted job as queued or running, as its worker is. */
static void mirror_phase(Service *service, const Watch *watch, const Job *seen) {
    JobState state = watch->report.phase == WORKER_RUNNING ? JOB_RUNNING : JOB_QUEUED;
    if (seen->state == state && strcmp(seen->note, watch->report.note) == 0)
        return;
    Job job;
    Transaction *tx = store_write(service->store);
    if (store_get_job(tx, watch->id, &job) && job.state == seen->state) {
        enter_phase(&job, watch->report.phase);
        snprintf(job.note, sizeof job.note, "%s", watch->report.note);
        store_put_job(tx, &job);
    }
    if (store_end(tx, NULL))
        service_announce(service, watch->id, job_state_name(job.state));
}

/* False once the worker has ended and that is stored. */
static bool tend(Scheduler *scheduler, Watch *watch) {
    Service *service = scheduler->service;
    if (!watch->worker)
        return !outcome_record_no_start(service, watch->id, &watch->start_failure);
    if (watch->report.phase != WORKER_ENDED)
        watch->report = scheduler->runner->poll(scheduler->runner, watch->worker);
    if (watch->report.phase == WORKER_ENDED)
        return !outcome_record(service, watch->id, &watch->report, watch->stop_time != 0);

    Job job;
    if (!service_get_job(service, watch->id, &job, NULL))
        return true;
    if (job.state == JOB_CANCELLED || job.state == JOB_DELETED)
        stop_worker(scheduler, watch, CANCEL_GRACE);
    else if (job.state == JOB_PAUSED || watch->stop_time != 0 ||
             (service->stopping && !scheduler->runner->is_remote))
        stop_worker(scheduler, watch, SAVE_GRACE);
    else
        mirror_phase(service, watch, &job);
    return true;
}

static void tend_workers(Scheduler *scheduler) {
    for (Watch **link = &scheduler->watches; *link;) {
        /* An outcome that cannot be stored must not keep the daemon from exiting. */
        bool needed = tend(scheduler, *link);
        bool gone = !(*link)->worker || (*link)->report.phase == WORKER_ENDED;
        if (needed && !(gone && scheduler->service->stopping))
            link = &(*link)->next;
        else
            drop_watch(scheduler, link);
    }
}

/* ---- Reporting ---------------------------------------------------------------------------- */

static void report_progress(Service *service, int64_t id) {
    LiveProgress live;
    if (!board_get_progress(service->board, id, &live))
        return;
    int64_t steps_before = live.progress.steps;
    folder_read_progress(service, id, &live);
    if (live.progress.steps == steps_before)
        return;
    board_set_progress(service->board, id, &live);
    Buffer json = {0};
    view_progress(id, &live, &json);
    events_publish(service->events, "progress", json.data);
    buffer_free(&json);
}

static void report(Scheduler *scheduler) {
    Service *service = scheduler->service;
    double now = steady_seconds();
    if (now < scheduler->next_report)
        return;
    scheduler->next_report = now + REPORT_INTERVAL;
    for (const Watch *watch = scheduler->watches; watch; watch = watch->next)
        report_progress(service, watch->id);
    if (!atomic_exchange(&service->status_changed, false) && now < scheduler->next_heartbeat)
        return;
    scheduler->next_heartbeat = now + HEARTBEAT_INTERVAL;
    Buffer json = {0};
    view_status(service, &json);
    events_publish(service->events, "status", json.data);
    buffer_free(&json);
}

void scheduler_run(Service *service) {
    Scheduler scheduler = {.service = service, .runner = service->settings.runner};
    attach_workers(&scheduler);
    while (!service->stopping || (scheduler.watches && !scheduler.runner->is_remote)) {
        tend_workers(&scheduler);
        start_next_job(&scheduler); /* its announcement brings the next round at once */
        report(&scheduler);
        eventfd_t alarms = 0;
        poll(&(struct pollfd){.fd = service->alarm, .events = POLLIN}, 1, TICK_MS);
        eventfd_read(service->alarm, &alarms);
    }
    while (scheduler.watches)
        drop_watch(&scheduler, &scheduler.watches);
}
