/* The service without its HTTP: a data folder, and the jobs in it.
 *
 * A request changes only what a job should be doing, in the database. The scheduler then makes
 * the workers match. Since every decision starts from the database, a restart needs no recovery
 * beyond reading it. After each commit, the writer calls service_announce. */
#ifndef IPD_JOBS_SERVICE_H
#define IPD_JOBS_SERVICE_H

#include "jobs/board.h"
#include "jobs/checker.h"
#include "jobs/events.h"
#include "jobs/runner.h"
#include "store/tokens.h"
#include "util/disk.h"

#include <pthread.h>
#include <stdatomic.h>

#define JOBS_FOLDER "jobs"
#define UPLOADS_FOLDER "files"

/* A limit of 0 is none. */
typedef struct {
    const char *data;
    const char *shared; /* where the jobs and the uploads are to lie; NULL for within `data` */
    Runner *runner;
    Resources resources;       /* to hand out */
    int max_queued;            /* jobs waiting, for each owner */
    int64_t max_disk_bytes;    /* for each owner */
    double frame_days;         /* how long an ended job keeps its frames */
    double checkpoint_seconds; /* 0 leaves it to the worker */
} ServiceSettings;

typedef struct {
    ServiceSettings settings;
    Path program, jobs_folder, uploads_folder;
    int folder_lock;
    Store *store;
    Board *board;
    Events *events;
    Checker *checker;
    pthread_mutex_t announcing;
    int alarm; /* an eventfd that wakes the scheduler */
    atomic_bool stopping, disk_full, status_changed;
} Service;

/* Refuses a folder that another daemon is serving. */
Service *service_open(const ServiceSettings *settings, Failure *failure);
void service_close(Service *service);

/* Brings the board, the listeners and the scheduler up to date with a job's row. `what` is for
 * the log, and may be NULL. */
void service_announce(Service *service, int64_t id, const char *what);

/* Safe in a signal handler. */
void service_wake(Service *service);

/* A job that does not exist is given as deleted. */
bool service_get_job(Service *service, int64_t id, Job *job, Failure *failure);

/* Looks at the disk afresh, and updates `disk_full`. */
bool service_has_room(Service *service);

#endif
