/* A runner starts `ipd run` somewhere, and watches it. The scheduler decides all else.
 *
 * Only the scheduler's thread calls a runner. A job is marked as having a worker before `start`,
 * so after a crash `attach` is called for every job that may have one. */
#ifndef IPD_JOBS_RUNNER_H
#define IPD_JOBS_RUNNER_H

#include "store/job_rows.h"

#include <stdatomic.h>

/* A runner's own record of one worker. */
typedef struct Worker Worker;

typedef struct {
    const Job *job;
    const char *folder;
    const char *log;            /* the file to append the worker's output to */
    const char *const *command; /* a program's path and its arguments, up to a NULL */
} Launch;

typedef enum { WORKER_WAITING, WORKER_RUNNING, WORKER_ENDED } WorkerPhase;

typedef struct {
    WorkerPhase phase;
    int exit_status, signal; /* how it ended; both are 0 if that is not known */
    char note[256];          /* why it waits */
    char refusal[1024];      /* why the job cannot go on, if the runner knows a reason */
} WorkerReport;

typedef struct Runner Runner;
struct Runner {
    const char *name;

    /* Its workers wait their turn on other machines, use those machines' memory, and outlive the
     * daemon. Otherwise the daemon stops its workers before it exits. */
    bool is_remote;
    atomic_int thread_limit; /* for a job that leaves the choice open; 0 until it is known */

    /* NULL on a failure. FAILURE_BUSY leaves the job queued, and any other kind fails it. */
    Worker *(*start)(Runner *runner, const Launch *launch, Failure *failure);

    /* Finds an earlier daemon's worker. If there is none, the first poll says that it has ended. */
    Worker *(*attach)(Runner *runner, const Job *job, const char *folder);

    /* Must be quick. It is not called again once the worker has ended. */
    WorkerReport (*poll)(Runner *runner, Worker *worker);

    /* Asks the worker to save and exit, or with `force` ends it at once. */
    void (*stop)(Runner *runner, Worker *worker, bool force);

    /* Frees the record, and leaves the worker be. */
    void (*forget)(Runner *runner, Worker *worker);

    /* Frees the runner, once its workers are forgotten. */
    void (*close)(Runner *runner);
};

Runner *local_runner(void);

typedef struct {
    const char *partition, *account; /* NULL for the cluster's default */
    int max_minutes;                 /* of one Slurm job */
    double poll_seconds;
} SlurmSettings;

/* Call it before there are other threads. NULL on a failure. */
Runner *slurm_runner(const SlurmSettings *settings, Failure *failure);

#endif
