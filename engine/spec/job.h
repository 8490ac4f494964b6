/* What the public IpdSpec holds: all that a run starts from. */
#ifndef IPD_SPEC_JOB_H
#define IPD_SPEC_JOB_H

#include "base/arena.h"
#include "geometry/cloud.h"
#include "ipd.h"
#include "spec/spec.h"

struct IpdSpec {
    Arena arena;
    Spec spec;
    Cloud **clouds;         /* one for each body */
    ProbeSite *probe_sites; /* one for each probe; empty for a fluid probe */
    const Shape **files;    /* every shape that is a file, wherever it is in the spec */
    size_t file_count;
    const char *json;    /* the clean form */
    IpdReport *warnings; /* those of the check, for the run's summary */
    IpdEstimate estimate;
    int thread_limit; /* more threads than this would slow a step down */
};

#endif
