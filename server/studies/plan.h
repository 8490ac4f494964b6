/* From a request for a study to a checked spec for each of its combinations. */
#ifndef IPD_STUDIES_PLAN_H
#define IPD_STUDIES_PLAN_H

#include "jobs/service.h"
#include "studies/vary.h"

typedef struct {
    json_t *request;
    const json_t *spec, *vary; /* within the request */
    size_t count;              /* of combinations */
    Verdict *verdicts;         /* one for each, after plan_check */
    json_t *errors, *warnings; /* lists of findings that point into the request */
    bool unreadable;           /* the request is not JSON */
} Plan;

/* Free the plan in either case. False if it has errors. */
bool plan_read(Plan *plan, const char *text, size_t size);

/* Tells a long check that nobody is waiting for it any more. */
typedef bool Abandoned(void *context);

/* True if every combination was judged, whether or not that has left errors. `abandoned` may be
 * NULL. */
bool plan_check(Plan *plan, Checker *checker, Abandoned *abandoned, void *context,
                Failure *failure);

/* The request's name or else its spec's, and the same for the description. */
const char *plan_text(const Plan *plan, const char *key);

/* A sound plan's cost, as a StudyCheck of schema/openapi.json. */
json_t *plan_cost(const Plan *plan);

void plan_free(Plan *plan);

#endif
