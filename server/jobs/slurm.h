/* Slurm's commands as functions. Any of them may take minutes.
 *
 * Only sbatch, squeue and scancel are essential, and nothing needs Slurm's accounting. A failure of
 * kind FAILURE_BUSY may pass, and its message holds the command's own words. */
#ifndef IPD_JOBS_SLURM_H
#define IPD_JOBS_SLURM_H

#include "util/disk.h"
#include "util/failure.h"

#include <stdatomic.h>

enum { SLURM_NAME_SIZE = 48 };

typedef struct {
    const char *partition, *account; /* NULL for the cluster's default */
    atomic_bool give_up;             /* ends the command in progress, and fails all later ones */
} Slurm;

/* Checks that the commands are installed. Call it before there are other threads. */
bool slurm_prepare(Failure *failure);

/* The most that a job may ask of the partition; 0 where that is unknown or unlimited. */
typedef struct {
    int cores, minutes;
} SlurmLimits;

SlurmLimits slurm_limits(Slurm *slurm);

typedef struct {
    const char *name, *folder, *log;
    char *const *command; /* up to a NULL */
    int cores, minutes;
    int64_t memory_bytes;
} SlurmRequest;

/* The new job's id, or 0. After a failure of kind FAILURE_BUSY the job may exist all the same. */
int64_t slurm_submit(Slurm *slurm, const SlurmRequest *request, Failure *failure);

typedef enum {
    SLURM_WAITING,
    SLURM_RUNNING,
    SLURM_COMPLETING, /* on its way to an end, or back to the queue */
    SLURM_COMPLETED,  /* from here on, it has ended */
    SLURM_FAILED,
    SLURM_CANCELLED,
    SLURM_TIMED_OUT,
    SLURM_OUT_OF_MEMORY,
    SLURM_LOST, /* to a dead node or a more urgent job */
} SlurmPhase;

typedef struct {
    int64_t id;
    SlurmPhase phase;
    char name[SLURM_NAME_SIZE], state[24], reason[128];
} SlurmJob;

typedef struct {
    SlurmJob *jobs; /* for the caller to free */
    size_t count;
} SlurmQueue;

/* This user's jobs, with those that ended so lately that the controller remembers them. */
bool slurm_list(Slurm *slurm, SlurmQueue *queue, Failure *failure);

/* How a failed job's program ended. Leaves both alone if that cannot be found. */
void slurm_exit_of(Slurm *slurm, int64_t id, int *exit_status, int *signal);

/* Sends SIGTERM, and SIGKILL after the cluster's KillWait. Only the queue tells if it worked. */
void slurm_cancel(Slurm *slurm, const int64_t *ids, size_t count);

#endif
