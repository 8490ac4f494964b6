/* Workers as Slurm jobs.
 *
 * Slurm's commands can hang for minutes, so the scheduler only leaves wishes on the workers and
 * reads their reports. A thread of the runner's own, the courier, goes round: it lists the queue,
 * cancels what is unwanted, and submits what is new. It holds the mutex except during a command,
 * and it alone unlinks workers, so one that it is busy with stays where it is. */
#include "jobs/runner.h"

#include "jobs/slurm_worker.h"
#include "util/log.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/param.h>

/* Seconds. */
static const double TICK = 0.05, SUBMIT_SPELL = 2, SUBMIT_RETRY = 5, LIMITS_LIFE = 300;

typedef struct {
    Runner runner;
    SlurmSettings settings;
    Slurm slurm;
    pthread_t courier;

    pthread_mutex_t mutex;
    SlurmWorker *workers; /* oldest first */
    bool hurry;           /* a wish is waiting */

    /* The courier's own. */
    int max_minutes;
    double next_round, next_submit, next_survey;
    bool cut_off;
} Cluster;

/* Runs a statement that calls Slurm. */
#define UNLOCKED(cluster, statement)                                                               \
    do {                                                                                           \
        pthread_mutex_unlock(&(cluster)->mutex);                                                   \
        statement;                                                                                 \
        pthread_mutex_lock(&(cluster)->mutex);                                                     \
    } while (0)

/* ---- The courier -------------------------------------------------------------------------- */

static bool is_active(const SlurmWorker *worker) {
    return worker->stage != STAGE_ENDED && !worker->forgotten;
}

static void survey(Cluster *cluster) {
    SlurmLimits limits;
    UNLOCKED(cluster, limits = slurm_limits(&cluster->slurm));
    cluster->runner.thread_limit = limits.cores ?: cluster->runner.thread_limit ?: 1;
    cluster->max_minutes = MIN(limits.minutes ?: INT_MAX, cluster->settings.max_minutes);
    cluster->next_survey = steady_seconds() + LIMITS_LIFE;
}

static void conclude(Cluster *cluster, SlurmWorker *worker, const SlurmJob *ended) {
    int exit_status = EXIT_FAILURE, signal = 0;
    if (ended->phase == SLURM_FAILED)
        UNLOCKED(cluster, slurm_exit_of(&cluster->slurm, ended->id, &exit_status, &signal));
    slurm_worker_conclude(worker, ended, exit_status, signal);
}

static void observe(Cluster *cluster, const SlurmQueue *queue) {
    Buffer surplus = {0};
    for (SlurmWorker *worker = cluster->workers; worker; worker = worker->next) {
        const SlurmJob *ended =
            is_active(worker) ? slurm_worker_observe(worker, queue, &surplus) : NULL;
        if (ended)
            conclude(cluster, worker, ended);
    }
    if (surplus.size > 0)
        UNLOCKED(cluster, slurm_cancel(&cluster->slurm, (const void *)surplus.data,
                                       surplus.size / sizeof(int64_t)));
    buffer_free(&surplus);
}

/* False if Slurm cannot take jobs just now. */
static bool submit(Cluster *cluster, SlurmWorker *worker) {
    SlurmRequest request = slurm_worker_request(worker, cluster->max_minutes);
    Failure failure;
    int64_t id = 0;
    worker->stage = STAGE_IN_DOUBT; /* so that a stop meanwhile waits for the answer */
    UNLOCKED(cluster, id = slurm_submit(&cluster->slurm, &request, &failure));
    slurm_worker_submitted(worker, id, &failure);
    cluster->hurry = true;
    return id || failure.kind != FAILURE_BUSY;
}

/* A long run of submissions is broken off, to keep cancels and reports prompt. */
static void submit_unsent(Cluster *cluster) {
    double deadline = steady_seconds() + SUBMIT_SPELL;
    for (SlurmWorker *worker = cluster->workers; worker; worker = worker->next) {
        if (steady_seconds() < cluster->next_submit || steady_seconds() > deadline)
            return;
        if (is_active(worker) && worker->stage == STAGE_UNSENT && !submit(cluster, worker))
            cluster->next_submit = steady_seconds() + SUBMIT_RETRY;
    }
}

static void go_round(Cluster *cluster) {
    SlurmQueue queue;
    Failure failure;
    bool listed = false;
    UNLOCKED(cluster, listed = slurm_list(&cluster->slurm, &queue, &failure));
    if (cluster->slurm.give_up) {
        free(queue.jobs);
        return;
    }
    if (listed && (cluster->cut_off || steady_seconds() > cluster->next_survey))
        survey(cluster);
    if (listed == cluster->cut_off)
        log_line("slurm: %s", listed ? "the controller answers again" : failure.message);
    cluster->cut_off = !listed;
    if (listed) {
        observe(cluster, &queue);
        submit_unsent(cluster);
    } else {
        for (SlurmWorker *worker = cluster->workers; worker; worker = worker->next)
            if (is_active(worker))
                slurm_worker_cut_off(worker, &failure);
    }
    free(queue.jobs);
}

static void drop_forgotten(Cluster *cluster) {
    for (SlurmWorker **link = &cluster->workers; *link;) {
        SlurmWorker *worker = *link;
        if (worker->forgotten) {
            *link = worker->next;
            slurm_worker_destroy(worker);
        } else {
            link = &worker->next;
        }
    }
}

static void *run_courier(void *context) {
    Cluster *cluster = context;
    pthread_mutex_lock(&cluster->mutex);
    survey(cluster);
    while (!cluster->slurm.give_up) {
        drop_forgotten(cluster);
        if (cluster->workers && (cluster->hurry || steady_seconds() >= cluster->next_round)) {
            cluster->hurry = false;
            go_round(cluster);
            cluster->next_round = steady_seconds() + cluster->settings.poll_seconds;
        }
        UNLOCKED(cluster, sleep_seconds(TICK));
    }
    pthread_mutex_unlock(&cluster->mutex);
    return NULL;
}

/* ---- The scheduler's side ----------------------------------------------------------------- */

static Cluster *lock_cluster(Runner *runner) {
    Cluster *cluster = (Cluster *)runner;
    pthread_mutex_lock(&cluster->mutex);
    return cluster;
}

static Worker *enlist(Runner *runner, SlurmWorker *worker) {
    Cluster *cluster = lock_cluster(runner);
    SlurmWorker **end = &cluster->workers;
    while (*end)
        end = &(*end)->next;
    *end = worker;
    cluster->hurry = true;
    pthread_mutex_unlock(&cluster->mutex);
    return (Worker *)worker;
}

static Worker *start(Runner *runner, const Launch *launch, Failure *failure) {
    (void)failure;
    return enlist(runner, slurm_worker_create(launch));
}

static Worker *attach(Runner *runner, const Job *job, const char *folder) {
    return enlist(runner, slurm_worker_recover(job, folder));
}

static WorkerReport poll_worker(Runner *runner, Worker *handle) {
    Cluster *cluster = lock_cluster(runner);
    WorkerReport report = ((SlurmWorker *)handle)->report;
    pthread_mutex_unlock(&cluster->mutex);
    return report;
}

/* Slurm itself turns to force, after its KillWait. */
static void stop(Runner *runner, Worker *handle, bool force) {
    Cluster *cluster = lock_cluster(runner);
    SlurmWorker *worker = (SlurmWorker *)handle;
    worker->unwanted = true;
    if (worker->stage == STAGE_UNSENT) {
        worker->stage = STAGE_ENDED;
        worker->report.phase = WORKER_ENDED;
    }
    cluster->hurry |= !force;
    pthread_mutex_unlock(&cluster->mutex);
}

static void forget(Runner *runner, Worker *handle) {
    Cluster *cluster = lock_cluster(runner);
    ((SlurmWorker *)handle)->forgotten = true;
    pthread_mutex_unlock(&cluster->mutex);
}

static void close_cluster(Runner *runner) {
    Cluster *cluster = (Cluster *)runner;
    cluster->slurm.give_up = true;
    pthread_join(cluster->courier, NULL);
    drop_forgotten(cluster);
    free(cluster);
}

Runner *slurm_runner(const SlurmSettings *settings, Failure *failure) {
    if (!slurm_prepare(failure))
        return NULL;
    Cluster *cluster = allocate(sizeof *cluster);
    *cluster = (Cluster){.runner = {.name = "slurm",
                                    .is_remote = true,
                                    .start = start,
                                    .attach = attach,
                                    .poll = poll_worker,
                                    .stop = stop,
                                    .forget = forget,
                                    .close = close_cluster},
                         .settings = *settings,
                         .slurm = {.partition = settings->partition, .account = settings->account}};
    pthread_mutex_init(&cluster->mutex, NULL);
    if (pthread_create(&cluster->courier, NULL, run_courier, cluster) == 0)
        return &cluster->runner;
    free(cluster);
    failure_set(failure, FAILURE_INTERNAL, "cannot start a thread.");
    return NULL;
}
