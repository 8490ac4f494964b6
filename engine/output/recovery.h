/* Saving a run, and finding the best point to start one from. */
#ifndef IPD_OUTPUT_RECOVERY_H
#define IPD_OUTPUT_RECOVERY_H

#include "output/run.h"

/* Makes the run's simulation, series and frames: from the newest checkpoint that is sound if the
 * folder holds this job, and otherwise at time 0. A refusal leaves the folder as it was. */
bool recovery_start(Run *run, IpdError *error);
void recovery_free(Run *run);

/* Writes a checkpoint, and keeps the one before. */
bool recovery_save(Run *run, IpdError *error);

#endif
