#include "studies/study.h"

#include "jobs/quota.h"
#include "studies/study_view.h"
#include "util/exact_json.h"
#include "util/log.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *done;
    unsigned states; /* of the jobs that it touches */
    JobAction action;
} ACTIONS[] = {
    [STUDY_CANCEL] = {"cancelled", UNENDED_STATES, ACTION_CANCEL},
    [STUDY_RETRY_FAILED] = {"retried", STATE_BIT(JOB_FAILED), ACTION_RETRY},
    [STUDY_RETRY_UNFINISHED] = {"retried", STATE_BIT(JOB_FAILED) | STATE_BIT(JOB_CANCELLED),
                                ACTION_RETRY},
    [STUDY_DELETE] = {"deleted", ~0U, ACTION_DELETE},
};

static bool find_study(Transaction *tx, int64_t id, Study *study, Failure *failure) {
    return store_get_study(tx, id, study) ||
           failure_set(failure, FAILURE_NOT_FOUND, "There is no study %" PRId64 ".", id);
}

bool study_load(Service *service, int64_t id, Study *study, Failure *failure) {
    Transaction *tx = store_read(service->store);
    return store_end_if(tx, find_study(tx, id, study, failure), failure);
}

static void announce(Service *service, int64_t id, const char *done, const char *who) {
    Study study;
    Failure failure;
    Buffer json = {0};
    if (study_load(service, id, &study, &failure)) {
        view_study(service, &study, STUDY_BRIEF, &json);
        events_publish(service->events, "study", json.data);
    } else if (failure.kind == FAILURE_NOT_FOUND) {
        buffer_printf(&json, "{\"id\":%" PRId64 "}", id);
        events_publish(service->events, "study_deleted", json.data);
    }
    log_line("study %" PRId64 " %s by %s", id, done, who);
    buffer_free(&json);
    study_free(&study);
}

/* ---- Submitting --------------------------------------------------------------------------- */

static bool find_repeat(Transaction *tx, const char *owner, const Idempotency *request, int64_t *id,
                        Failure *failure) {
    Digest first;
    *id = request->key ? store_find_study_key(tx, owner, request->key, &first) : 0;
    return !*id || strcmp(first.hex, request->body.hex) == 0 ||
           failure_set(failure, FAILURE_INVALID,
                       "This Idempotency-Key made study %" PRId64 " from a different request. Use "
                       "a new key for a new study.",
                       *id);
}

bool study_find_repeat(Service *service, const char *owner, const Idempotency *request, int64_t *id,
                       Failure *failure) {
    Transaction *tx = store_read(service->store);
    return store_end_if(tx, find_repeat(tx, owner, request, id, failure), failure);
}

static int64_t add_study(Transaction *tx, const char *owner, const Plan *plan,
                         const Idempotency *request, const int64_t *jobs) {
    char *vary = exact_json_text(plan->vary), *whole = exact_json_text(plan->request);
    int64_t id = store_add_study(tx, &(NewStudy){.owner = owner,
                                                 .name = plan_text(plan, "name"),
                                                 .description = plan_text(plan, "description"),
                                                 .vary = vary,
                                                 .request = whole,
                                                 .key = request->key,
                                                 .body = &request->body});
    free(whole);
    free(vary);
    for (size_t i = 0; i < plan->count; i++) {
        json_t *values = vary_values(plan->vary, i);
        char *text = exact_json_text(values);
        store_add_case(tx, id, jobs[i], text);
        free(text);
        json_decref(values);
    }
    return id;
}

bool study_submit(Service *service, const char *owner, const Plan *plan, const Idempotency *request,
                  int64_t *id, Failure *failure) {
    Transaction *tx = store_write(service->store);
    bool ok = find_repeat(tx, owner, request, id, failure);
    if (!ok || *id)
        return store_end_if(tx, ok, failure);
    int64_t jobs[MAX_COMBINATIONS];
    ok = jobs_add(service, tx, owner, plan->verdicts, plan->count, jobs, failure);
    if (ok)
        *id = add_study(tx, owner, plan, request, jobs);
    if (!store_end_if(tx, ok, failure))
        return false;
    announce(service, *id, "queued", owner);
    for (size_t i = 0; i < plan->count; i++)
        service_announce(service, jobs[i], NULL);
    return true;
}

/* ---- Changing ----------------------------------------------------------------------------- */

typedef struct {
    int64_t ids[MAX_COMBINATIONS];
    size_t count;
} Chosen;

static bool apply(Service *service, Transaction *tx, const Token *caller, const Study *study,
                  StudyAction action, Chosen *jobs, Failure *failure) {
    if (!caller->admin && strcmp(caller->owner, study->owner) != 0)
        return failure_set(failure, FAILURE_FORBIDDEN,
                           "Study %" PRId64 " belongs to %s. Only they or an admin can change it.",
                           study->id, study->owner);
    for (size_t i = 0; i < study->case_count && jobs->count < MAX_COMBINATIONS; i++)
        if (ACTIONS[action].states & STATE_BIT(study->cases[i].state))
            jobs->ids[jobs->count++] = study->cases[i].job;
    if (ACTIONS[action].action == ACTION_RETRY &&
        !quota_admit(service, tx, study->owner, (int64_t)jobs->count, 0, failure))
        return false;
    for (size_t i = 0; i < jobs->count; i++)
        if (!job_apply(service, tx, caller, jobs->ids[i], ACTIONS[action].action, failure))
            return false;
    if (action == STUDY_DELETE)
        store_remove_study(tx, study->id);
    return true;
}

bool study_act(Service *service, const Token *caller, int64_t id, StudyAction action,
               Failure *failure) {
    Study study;
    Chosen jobs = {0};
    Transaction *tx = store_write(service->store);
    bool ok = find_study(tx, id, &study, failure) &&
              apply(service, tx, caller, &study, action, &jobs, failure);
    study_free(&study);
    if (!store_end_if(tx, ok, failure))
        return false;
    announce(service, id, ACTIONS[action].done, caller->owner);
    jobs_settle(service, caller, jobs.ids, jobs.count, ACTIONS[action].action);
    return true;
}
