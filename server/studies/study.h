/* What people do to studies. Each change is one write, so it reaches all the jobs or none. */
#ifndef IPD_STUDIES_STUDY_H
#define IPD_STUDIES_STUDY_H

#include "jobs/control.h"
#include "store/study_rows.h"
#include "studies/plan.h"

/* Free the study in either case. */
bool study_load(Service *service, int64_t id, Study *study, Failure *failure);

/* Sets `*id` to the study that the same request made before, or to 0. */
bool study_find_repeat(Service *service, const char *owner, const Idempotency *request, int64_t *id,
                       Failure *failure);

/* Queues the jobs of a plan that has passed its check. */
bool study_submit(Service *service, const char *owner, const Plan *plan, const Idempotency *request,
                  int64_t *id, Failure *failure);

typedef enum { STUDY_CANCEL, STUDY_RETRY_FAILED, STUDY_RETRY_UNFINISHED, STUDY_DELETE } StudyAction;

bool study_act(Service *service, const Token *caller, int64_t id, StudyAction action,
               Failure *failure);

#endif
