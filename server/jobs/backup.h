/* Copies a data folder, whether or not it is being served. */
#ifndef IPD_JOBS_BACKUP_H
#define IPD_JOBS_BACKUP_H

#include "store/store.h"

/* The copy is itself a data folder. It appears whole, under a name that must be new. Jobs that
 * were running go on from their checkpoints when it is served. */
bool backup_make(Store *store, const char *data, const char *target, int64_t *job_count,
                 Failure *failure);

#endif
