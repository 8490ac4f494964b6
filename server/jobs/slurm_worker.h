/* One worker under Slurm, and what the answers of Slurm's commands mean for it.
 *
 * A job is submitted once because its Slurm name follows from the job alone. Whenever it is unclear
 * whether sbatch got through, the queue is searched for that name, and for a while, before anything
 * else is done. */
#ifndef IPD_JOBS_SLURM_WORKER_H
#define IPD_JOBS_SLURM_WORKER_H

#include "jobs/runner.h"
#include "jobs/slurm.h"

typedef enum {
    STAGE_UNSENT,
    STAGE_IN_DOUBT, /* Slurm may or may not have it */
    STAGE_REFUSED,  /* which is believed once the controller proves to be reachable */
    STAGE_SENT,
    STAGE_ENDED,
} Stage;

typedef struct SlurmWorker {
    struct SlurmWorker *next;
    int64_t job;
    char name[SLURM_NAME_SIZE];
    char *folder, *log;
    char **command; /* NULL for an earlier daemon's worker */
    JobNeeds needs; /* with the threads that it was given, and the seconds that are left */

    Stage stage;
    int64_t id;           /* Slurm's, once sent */
    double missing_since; /* when its Slurm job or its summary was first missed, or 0 */
    bool unwanted, forgotten;
    WorkerReport report;
} SlurmWorker;

SlurmWorker *slurm_worker_create(const Launch *launch);
SlurmWorker *slurm_worker_recover(const Job *job, const char *folder);
void slurm_worker_destroy(SlurmWorker *worker);

/* What to ask of sbatch. It points into the worker. */
SlurmRequest slurm_worker_request(const SlurmWorker *worker, int max_minutes);

/* Takes sbatch's answer: an id, or 0 and why. */
void slurm_worker_submitted(SlurmWorker *worker, int64_t id, const Failure *failure);

/* Takes the news that the queue cannot be listed. */
void slurm_worker_cut_off(SlurmWorker *worker, const Failure *failure);

/* Takes a listing of the queue, and adds to `surplus` the int64_t ids that should be cancelled.
 * Returns the worker's Slurm job if that has ended, to be passed to slurm_worker_conclude. */
const SlurmJob *slurm_worker_observe(SlurmWorker *worker, const SlurmQueue *queue, Buffer *surplus);

/* The exit status and the signal count only for a job that failed. */
void slurm_worker_conclude(SlurmWorker *worker, const SlurmJob *ended, int exit_status, int signal);

#endif
