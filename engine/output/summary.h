/* What a run says of itself: progress.json while it goes, and summary.json when it ends. */
#ifndef IPD_OUTPUT_SUMMARY_H
#define IPD_OUTPUT_SUMMARY_H

#include "output/run.h"

/* A failure is ignored, since no result depends on this file. */
void summary_write_progress(const Run *run);

/* `ending` says why the run ended. The run need not have got as far as having a simulation. */
bool summary_write(const Run *run, const IpdError *ending, IpdError *error);

#endif
