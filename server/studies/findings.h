/* The faults or warnings of many combinations, each told once. */
#ifndef IPD_STUDIES_FINDINGS_H
#define IPD_STUDIES_FINDINGS_H

#include "studies/plan.h"

/* Adds to `list` what the plan's verdicts hold in `kind`. Each entry points into the request, and
 * names the first combination that had it. */
void findings_gather(const Plan *plan, VerdictText kind, json_t *list);

#endif
