#include "studies/study_view.h"

#include "jobs/view.h"
#include "studies/study.h"
#include "util/exact_json.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const double FOLLOW_INTERVAL_SECONDS = 0.5;

static bool is_unended(const Case *each) {
    return UNENDED_STATES & STATE_BIT(each->state);
}

static double share_of(Service *service, const Case *each) {
    LiveProgress live = {.progress.share = each->share};
    if (each->state == JOB_RUNNING)
        board_get_progress(service->board, each->job, &live);
    return live.progress.share;
}

/* Each job weighs what it is expected to cost, since a fine grid outweighs all the coarse ones. */
static double progress_of(Service *service, const Study *study) {
    double behind = 0, all = 0;
    for (size_t i = 0; i < study->case_count; i++) {
        const Case *each = &study->cases[i];
        behind += each->seconds * (is_unended(each) ? share_of(service, each) : 1);
        all += each->seconds;
    }
    return all > 0 ? behind / all : 1;
}

static JobState state_of(const size_t counts[JOB_DELETED], size_t total) {
    static const JobState BY_WEIGHT[] = {JOB_RUNNING, JOB_QUEUED, JOB_PAUSED, JOB_FAILED,
                                         JOB_CANCELLED};
    if (counts[JOB_QUEUED] > 0 && counts[JOB_QUEUED] + counts[JOB_PAUSED] < total)
        return JOB_RUNNING;
    for (size_t i = 0; i < COUNT_OF(BY_WEIGHT); i++)
        if (counts[BY_WEIGHT[i]] > 0)
            return BY_WEIGHT[i];
    return JOB_FINISHED;
}

static void add_tally(Service *service, const Study *study, json_t *view) {
    size_t counts[JOB_DELETED] = {0};
    json_t *by_state = json_object(), *jobs = json_array();
    for (size_t i = 0; i < study->case_count; i++) {
        counts[study->cases[i].state]++;
        json_array_append_new(jobs, json_integer(study->cases[i].job));
    }
    for (JobState state = 0; state < JOB_DELETED; state++)
        json_object_set_new(by_state, job_state_name(state),
                            json_integer((json_int_t)counts[state]));
    json_object_update_new(view, json_pack("{ss sf so so}", "state",
                                           job_state_name(state_of(counts, study->case_count)),
                                           "progress", progress_of(service, study), "counts",
                                           by_state, "jobs", jobs));
}

static json_t *cases_of(Service *service, const Study *study) {
    json_t *cases = json_array();
    for (size_t i = 0; i < study->case_count; i++) {
        const Case *each = &study->cases[i];
        json_array_append_new(
            cases, json_pack("{sI so ss sf so}", "job", (json_int_t)each->job, "values",
                             exact_json_parse(each->values), "state", job_state_name(each->state),
                             "progress", share_of(service, each), "error",
                             *each->error ? json_from_text(each->error) : json_null()));
    }
    return cases;
}

static json_t *links_of(int64_t id) {
    Path self = path_of(API_ROOT "/studies/%" PRId64, id);
    return json_pack("{ss ss+ ss+ ss+}", "self", self.text, "table", self.text, "/table",
                     "convergence", self.text, "/convergence", "request", self.text, "/request");
}

void view_study(Service *service, const Study *study, StudyDetail detail, Buffer *out) {
    json_t *view =
        json_pack("{sI so}", "id", (json_int_t)study->id, "name", json_from_text(study->name));
    add_tally(service, study, view);
    json_object_set_new(view, "description", json_from_text(study->description));
    json_object_set_new(view, "owner", json_from_text(study->owner));
    json_object_set_new(view, "created_at", json_string(timestamp_text(study->created_at).text));
    json_object_set_new(view, "vary", exact_json_parse(study->vary));
    if (detail == STUDY_WITH_CASES)
        json_object_set_new(view, "cases", cases_of(service, study));
    json_object_set_new(view, "links", links_of(study->id));
    exact_json_add(out, view);
    json_decref(view);
}

/* ---- Following ---------------------------------------------------------------------------- */

typedef struct {
    Service *service;
    int64_t id;
    double due;
    Digest last_line;
} Follower;

static SourceState read_change(void *self, Buffer *out) {
    Follower *follower = self;
    if (steady_seconds() < follower->due)
        return SOURCE_IDLE;
    follower->due = steady_seconds() + FOLLOW_INTERVAL_SECONDS;
    Study study;
    if (!study_load(follower->service, follower->id, &study, &(Failure){0})) {
        study_free(&study);
        return SOURCE_BROKEN;
    }
    Buffer line = {0};
    view_study(follower->service, &study, STUDY_BRIEF, &line);
    Digest digest = digest_of(line.data, line.size);
    if (strcmp(digest.hex, follower->last_line.hex) != 0)
        buffer_printf(out, "%s\n", line.data);
    follower->last_line = digest;
    buffer_free(&line);

    bool goes_on = false;
    for (size_t i = 0; i < study.case_count; i++)
        goes_on |= is_unended(&study.cases[i]);
    study_free(&study);
    return goes_on ? SOURCE_IDLE : SOURCE_END;
}

Source study_follow(Service *service, int64_t id) {
    Follower *follower = allocate(sizeof *follower);
    *follower = (Follower){.service = service, .id = id};
    return (Source){follower, read_change, free};
}
