/* Chores that may be slow, and so have a thread of their own: watching the disk and its
 * limits, finishing deletions, expiring frames, and reducing the series of studies. */
#ifndef IPD_JOBS_UPKEEP_H
#define IPD_JOBS_UPKEEP_H

/* A thread's body. It takes the Service, and returns when that is stopping. */
void *upkeep_run(void *context);

#endif
