/* Submitting, listing, changing and reading studies. */
#include "http/reply.h"
#include "http/routes.h"
#include "http/stream.h"
#include "jobs/view.h"
#include "studies/convergence.h"
#include "studies/study.h"
#include "studies/study_view.h"
#include "studies/table.h"
#include "util/exact_json.h"

#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/param.h>

/* Reads a study, or answers and returns false. */
static bool load(Request *request, int64_t id, Study *study) {
    Failure failure;
    if (study_load(request->service, id, study, &failure))
        return true;
    study_free(study);
    return reply_failure(request, &failure);
}

static void reply_study(Request *request, unsigned status, int64_t id) {
    Study study;
    if (!load(request, id, &study))
        return;
    Buffer body = {0};
    view_study(request->service, &study, STUDY_WITH_CASES, &body);
    reply_buffer(request, status, JSON_TYPE, &body);
    study_free(&study);
}

/* ---- Submitting --------------------------------------------------------------------------- */

static bool refuse_plan(Request *request, const Plan *plan) {
    char *errors = exact_json_text(plan->errors), *warnings = exact_json_text(plan->warnings);
    reply_findings(request,
                   plan->unreadable ? MHD_HTTP_BAD_REQUEST : MHD_HTTP_UNPROCESSABLE_CONTENT,
                   "study", errors, warnings);
    free(warnings);
    free(errors);
    return false;
}

/* Unless the body is a sound study, answers and returns false. Free the plan in either case. */
static bool check_body(Request *request, Plan *plan, Abandoned *abandoned) {
    if (!plan_read(plan, request->body.data, request->body.size))
        return refuse_plan(request, plan);
    Failure failure;
    request_set_patient(request, true);
    bool judged = plan_check(plan, request->service->checker, abandoned, request, &failure);
    request_set_patient(request, false);
    if (!judged)
        return reply_failure(request, &failure);
    return json_array_size(plan->errors) == 0 || refuse_plan(request, plan);
}

static bool daemon_stops(void *context) {
    const Request *request = context;
    return request->service->stopping;
}

/* An editor drops its request at each keystroke. */
static bool either_side_leaves(void *request) {
    struct pollfd client = {.fd = request_socket(request), .events = POLLRDHUP};
    return daemon_stops(request) || poll(&client, 1, 0) > 0;
}

void handle_check_study(Request *request) {
    Plan plan;
    if (check_body(request, &plan, either_side_leaves)) {
        json_t *cost = plan_cost(&plan);
        Buffer body = {0};
        exact_json_add(&body, cost);
        reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &body);
        json_decref(cost);
    }
    plan_free(&plan);
}

/* The study's id; 0 if the request has been refused. */
static int64_t submit(Request *request) {
    const char *owner = request->caller.owner;
    Idempotency repeat;
    int64_t id = 0;
    Failure failure;
    if (!request_idempotency(request, &repeat))
        return 0;
    if (!study_find_repeat(request->service, owner, &repeat, &id, &failure))
        return reply_failure(request, &failure);
    if (id)
        return id;
    Plan plan;
    if (check_body(request, &plan, daemon_stops) &&
        !study_submit(request->service, owner, &plan, &repeat, &id, &failure))
        id = reply_failure(request, &failure);
    plan_free(&plan);
    return id;
}

void handle_submit_study(Request *request) {
    int64_t id = submit(request);
    if (!id)
        return;
    reply_study(request, MHD_HTTP_CREATED, id);
    reply_header(request, MHD_HTTP_HEADER_LOCATION, API_ROOT "/studies/%" PRId64, id);
}

/* ---- Reading ------------------------------------------------------------------------------ */

void handle_list_studies(Request *request) {
    const char *owner = request_query(request, "owner");
    int64_t limit = DEFAULT_PAGE, cursor = INT64_MAX;
    if (!query_integer(request, "limit", 1, &limit) ||
        !query_integer(request, "cursor", 1, &cursor))
        return;
    Buffer body = {0};
    buffer_add_text(&body, "{\"studies\":[");
    Transaction *tx = store_read(request->service->store);
    int64_t id = store_previous_study(tx, owner, cursor);
    for (int64_t n = 0; id && n < MIN(limit, MAX_PAGE) && body.size < MAX_PAGE_BYTES; n++) {
        Study study;
        buffer_add_text(&body, n ? ",\n" : "");
        if (store_get_study(tx, id, &study))
            view_study(request->service, &study, STUDY_BRIEF, &body);
        study_free(&study);
        cursor = id;
        id = store_previous_study(tx, owner, cursor);
    }
    if (id)
        buffer_printf(&body, "],\"next\":\"%" PRId64 "\"}", cursor);
    else
        buffer_add_text(&body, "],\"next\":null}");
    Failure failure;
    if (store_end(tx, &failure))
        reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &body);
    else
        reply_failure(request, &failure);
    buffer_free(&body);
}

void handle_study(Request *request) {
    bool follow = false;
    Study study;
    if (!query_flag(request, "follow", &follow))
        return;
    if (!follow) {
        reply_study(request, MHD_HTTP_OK, request->id);
    } else if (load(request, request->id, &study)) {
        study_free(&study);
        reply_stream(request, STREAM_LIVE, "application/x-ndjson",
                     study_follow(request->service, request->id));
    }
}

void handle_study_request(Request *request) {
    Buffer body = {0};
    Failure failure;
    Transaction *tx = store_read(request->service->store);
    store_get_study_request(tx, request->id, &body);
    if (!store_end(tx, &failure))
        reply_failure(request, &failure);
    else if (body.size == 0)
        reply_problem(request, MHD_HTTP_NOT_FOUND, "There is no study %" PRId64 ".", request->id);
    else
        reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &body);
    buffer_free(&body);
}

void handle_study_table(Request *request) {
    int format = TABLE_CSV;
    Study study;
    if (query_choice(request, "format", (const char *[]){"csv", "json", NULL}, &format) &&
        load(request, request->id, &study))
        reply_stream(request, STREAM_FINITE,
                     format == TABLE_CSV ? "text/csv; charset=utf-8" : JSON_TYPE,
                     table_open(request->service, study, format));
}

void handle_study_convergence(Request *request) {
    Study study;
    if (!query_is_unambiguous(request) || !load(request, request->id, &study))
        return;
    Source source;
    Failure failure;
    if (convergence_open(request->service, &study, request_query(request, "columns"), &source,
                         &failure))
        reply_stream(request, STREAM_FINITE, JSON_TYPE, source);
    else
        reply_failure(request, &failure);
    study_free(&study);
}

/* ---- Changing ----------------------------------------------------------------------------- */

static void act(Request *request, StudyAction action) {
    Failure failure;
    if (!study_act(request->service, &request->caller, request->id, action, &failure))
        reply_failure(request, &failure);
    else if (action == STUDY_DELETE)
        reply_empty(request, MHD_HTTP_NO_CONTENT);
    else
        reply_study(request, MHD_HTTP_OK, request->id);
}

void handle_cancel_study(Request *request) {
    act(request, STUDY_CANCEL);
}

void handle_retry_study(Request *request) {
    bool cancelled = false;
    if (query_flag(request, "cancelled", &cancelled))
        act(request, cancelled ? STUDY_RETRY_UNFINISHED : STUDY_RETRY_FAILED);
}

void handle_delete_study(Request *request) {
    act(request, STUDY_DELETE);
}
