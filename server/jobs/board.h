/* Who is waiting and who is running, in memory, so that a queue's order costs no query.
 *
 * Each owner has a lane of jobs, oldest first, and the lanes take turns. The first turn goes to
 * the owner who holds the fewest cores, and among equals to the one who has waited longest.
 * Nothing overtakes the job whose turn it is, so a large job is never starved by small ones.
 *
 * The database is the truth, and board_update copies from it. Any thread may call these. */
#ifndef IPD_JOBS_BOARD_H
#define IPD_JOBS_BOARD_H

#include "store/job_rows.h"

typedef struct Board Board;

typedef struct {
    int cores;
    int64_t memory_bytes;
} Resources;

typedef struct {
    JobProgress progress;
    double eta_seconds; /* negative while unknown */
} LiveProgress;

Board *board_create(void);
void board_destroy(Board *board);

void board_update(Board *board, const Job *job);

/* The job to start now and its threads, or 0 if none waits or the next must wait for room. */
int64_t board_next(Board *board, Resources total, int *threads);

/* From 1; 0 if the job is not waiting. */
int64_t board_place(Board *board, const Job *job);

/* The first waiting jobs, in order. Returns how many were written. */
size_t board_order(Board *board, int64_t *ids, size_t limit);

Resources board_in_use(Board *board);

bool board_has_worker(Board *board, int64_t id);

/* These two return false if the job has no worker. */
bool board_set_progress(Board *board, int64_t id, const LiveProgress *live);
bool board_get_progress(Board *board, int64_t id, LiveProgress *live);

#endif
