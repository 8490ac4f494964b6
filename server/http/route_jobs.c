/* Submitting, listing and changing jobs. */
#include "http/reply.h"
#include "http/routes.h"
#include "jobs/control.h"
#include "jobs/view.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum { MAX_KEY_LENGTH = 255, MAX_SEARCH_LENGTH = 1000 };

typedef struct {
    Service *service;
    Buffer json;
    int64_t room, last_id;
    bool has_more;
} Page;

static void add_to_page(void *context, const Job *job, const JobTexts *texts) {
    Page *page = context;
    page->has_more = page->room == 0 || page->json.size > MAX_PAGE_BYTES;
    if (page->has_more || job->state == JOB_DELETED)
        return;
    if (page->last_id)
        buffer_add_text(&page->json, ",\n");
    view_job(page->service, job, texts, &page->json);
    page->last_id = job->id;
    page->room--;
}

static void reply_job(Request *request, unsigned status, int64_t id) {
    Page page = {.service = request->service, .room = 1};
    Failure failure;
    Transaction *tx = store_read(request->service->store);
    store_visit_job(tx, id, add_to_page, &page);
    if (!store_end(tx, &failure))
        reply_failure(request, &failure);
    else if (!page.last_id)
        reply_problem(request, MHD_HTTP_NOT_FOUND, "There is no job %" PRId64 ".", id);
    else
        reply_buffer(request, status, JSON_TYPE, &page.json);
    buffer_free(&page.json);
}

void handle_job(Request *request) {
    reply_job(request, MHD_HTTP_OK, request->id);
}

bool request_idempotency(Request *request, Idempotency *repeat) {
    *repeat = (Idempotency){.key = request_header(request, "Idempotency-Key")};
    if (repeat->key && strlen(repeat->key) > MAX_KEY_LENGTH)
        return reply_problem(request, MHD_HTTP_BAD_REQUEST,
                             "The Idempotency-Key is over %d bytes long.", MAX_KEY_LENGTH);
    if (repeat->key)
        repeat->body = digest_of(request->body.data ?: "", request->body.size);
    return true;
}

/* The job's id; 0 if the request has been refused. */
static int64_t submit(Request *request) {
    const char *owner = request->caller.owner;
    Idempotency repeat;
    int64_t id = 0;
    Failure failure;
    if (!request_idempotency(request, &repeat))
        return 0;
    if (repeat.key && !job_find_repeat(request->service, owner, &repeat, &id, &failure))
        return reply_failure(request, &failure);
    Verdict verdict;
    if (id || !request_check_spec(request, 0, &verdict))
        return id;
    bool ok = job_submit(request->service, owner, &verdict, &repeat, &id, &failure);
    verdict_free(&verdict);
    return ok ? id : reply_failure(request, &failure);
}

void handle_submit(Request *request) {
    int64_t id = submit(request);
    if (!id)
        return;
    reply_job(request, MHD_HTTP_CREATED, id);
    reply_header(request, MHD_HTTP_HEADER_LOCATION, API_ROOT "/jobs/%" PRId64, id);
}

static bool check_states(Request *request, const char *states) {
    if (!states)
        return true;
    char *copy = copy_text(states), *rest = copy;
    const char *wrong = NULL;
    while (rest && !wrong) {
        const char *name = strsep(&rest, ",");
        wrong = job_state_named(name) == JOB_DELETED ? name : NULL;
    }
    if (wrong)
        reply_problem(request, MHD_HTTP_BAD_REQUEST,
                      "state is \"%.80s\", but must be queued, running, paused, finished, failed "
                      "or cancelled.",
                      wrong);
    free(copy);
    return !request->status;
}

static bool check_search(Request *request, const char *words) {
    return !words || strlen(words) <= MAX_SEARCH_LENGTH ||
           reply_problem(request, MHD_HTTP_BAD_REQUEST, "q is over %d bytes long.",
                         MAX_SEARCH_LENGTH);
}

void handle_list_jobs(Request *request) {
    JobFilter filter = {.states = request_query(request, "state"),
                        .owner = request_query(request, "owner"),
                        .tag = request_query(request, "tag"),
                        .words = request_query(request, "q")};
    int64_t limit = DEFAULT_PAGE;
    if (!query_is_unambiguous(request) || !check_states(request, filter.states) ||
        !check_search(request, filter.words) || !query_integer(request, "limit", 1, &limit) ||
        !query_integer(request, "cursor", 1, &filter.before))
        return;
    Page page = {.service = request->service, .room = MIN(limit, MAX_PAGE)};
    filter.limit = (int)page.room + 1; /* the extra one shows that there is a next page */

    buffer_add_text(&page.json, "{\"jobs\":[");
    Failure failure;
    Transaction *tx = store_read(request->service->store);
    store_visit_jobs(tx, &filter, add_to_page, &page);
    if (page.has_more)
        buffer_printf(&page.json, "],\"next\":\"%" PRId64 "\"}", page.last_id);
    else
        buffer_add_text(&page.json, "],\"next\":null}");
    if (store_end(tx, &failure))
        reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &page.json);
    else
        reply_failure(request, &failure);
    buffer_free(&page.json);
}

static void act(Request *request, JobAction action) {
    Failure failure;
    if (!job_act(request->service, &request->caller, request->id, action, &failure))
        reply_failure(request, &failure);
    else if (action == ACTION_DELETE)
        reply_empty(request, MHD_HTTP_NO_CONTENT);
    else
        handle_job(request);
}

void handle_cancel(Request *request) {
    act(request, ACTION_CANCEL);
}

void handle_pause(Request *request) {
    act(request, ACTION_PAUSE);
}

void handle_resume(Request *request) {
    act(request, ACTION_RESUME);
}

void handle_delete(Request *request) {
    act(request, ACTION_DELETE);
}
