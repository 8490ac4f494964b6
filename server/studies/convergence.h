/* Whether a study's results can be trusted: how each converges as domain.cells grows.
 *
 * Jobs that differ in domain.cells alone form a ladder of grids, and each column gets a verdict on
 * each ladder. */
#ifndef IPD_STUDIES_CONVERGENCE_H
#define IPD_STUDIES_CONVERGENCE_H

#include "jobs/service.h"
#include "store/study_rows.h"
#include "util/source.h"

/* A ConvergenceList of schema/openapi.json. `columns` are result columns joined by commas, or NULL
 * for the usual ones. The study is left to the caller. */
bool convergence_open(Service *service, const Study *study, const char *columns, Source *source,
                      Failure *failure);

#endif
