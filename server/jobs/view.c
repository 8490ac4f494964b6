#include "jobs/view.h"

#include "ipd.h"

#include <inttypes.h>

enum { QUEUE_SHOWN = 500 };

static void add_and_release(Buffer *out, json_t *value) {
    buffer_add_json(out, value);
    json_decref(value);
}

static json_t *time_or_null(Timestamp timestamp) {
    return timestamp ? json_string(timestamp_text(timestamp).text) : json_null();
}

static json_t *text_or_null(const char *text) {
    return *text ? json_from_text(text) : json_null();
}

static json_t *progress_of(int64_t id, const LiveProgress *live) {
    return json_pack("{sI sf so sf sI}", "id", (json_int_t)id, "progress", live->progress.share,
                     "eta_seconds",
                     live->eta_seconds >= 0 ? json_real(live->eta_seconds) : json_null(), "time",
                     live->progress.time, "steps", (json_int_t)live->progress.steps);
}

static json_t *links_of(int64_t id) {
    static const char *const PARTS[] = {"series", "spec", "log", "frames", "archive"};
    json_t *links = json_pack("{so}", "self", json_sprintf(API_ROOT "/jobs/%" PRId64, id));
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        json_object_set_new(links, PARTS[i],
                            json_sprintf(API_ROOT "/jobs/%" PRId64 "/%s", id, PARTS[i]));
    return links;
}

void view_job(Service *service, const Job *job, const JobTexts *texts, Buffer *out) {
    LiveProgress live = {job->progress, -1};
    if (job->has_worker)
        board_get_progress(service->board, job->id, &live);
    if (job->state != JOB_RUNNING)
        live.eta_seconds = -1;
    int64_t place = job->state == JOB_QUEUED ? board_place(service->board, job) : 0;
    const char *note = place && service->disk_full ? "The disk is full. It waits for space." : "";

    json_t *view = json_pack("{sI}", "id", (json_int_t)job->id);
    json_object_set_new(view, "name", json_from_text(texts->name));
    json_object_set_new(view, "description", json_from_text(texts->description));
    json_object_set_new(view, "owner", json_from_text(job->owner));
    json_object_set_new(view, "study", job->study ? json_integer(job->study) : json_null());
    json_object_set_new(view, "state", json_string(job_state_name(job->state)));
    json_object_update_new(view, progress_of(job->id, &live));
    json_object_set_new(view, "queue_position", place ? json_integer(place) : json_null());
    json_object_set_new(view, "threads", json_integer(job->threads));
    json_object_set_new(view, "created_at", time_or_null(job->created_at));
    json_object_set_new(view, "started_at", time_or_null(job->started_at));
    json_object_set_new(view, "finished_at", time_or_null(job->finished_at));
    json_object_set_new(view, "error", text_or_null(job->error));
    json_object_set_new(view, "note", text_or_null(*note ? note : job->note));
    json_object_set_new(view, "disk_bytes", json_integer(job->disk_bytes));
    json_object_set_new(view, "links", links_of(job->id));
    add_and_release(out, view);
    buffer_add_member(out, "tags", texts->tags);
    buffer_add_member(out, "estimate", texts->estimate);
    buffer_add_member(out, "warnings", texts->warnings);
    buffer_add_member(out, "summary", texts->summary);
}

void view_progress(int64_t id, const LiveProgress *live, Buffer *out) {
    add_and_release(out, progress_of(id, live));
}

static json_t *counts_of(Service *service) {
    int64_t counts[JOB_DELETED];
    Transaction *tx = store_read(service->store);
    store_count_jobs(tx, counts);
    store_end(tx, NULL);
    json_t *view = json_object();
    for (JobState state = 0; state < JOB_DELETED; state++)
        json_object_set_new(view, job_state_name(state), json_integer(counts[state]));
    return view;
}

static json_t *queue_of(Service *service) {
    int64_t ids[QUEUE_SHOWN];
    size_t count = board_order(service->board, ids, QUEUE_SHOWN);
    json_t *view = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(view, json_integer(ids[i]));
    return view;
}

static json_t *usage_of(json_int_t total, json_int_t used) {
    return json_pack("{sI sI}", "total", total, "used", used);
}

void view_status(Service *service, Buffer *out) {
    Resources total = service->settings.resources, used = board_in_use(service->board);
    DiskSpace disk = disk_space(service->jobs_folder.text);
    json_t *view =
        json_pack("{ss ss}", "version", IPD_VERSION, "runner", service->settings.runner->name);
    json_object_set_new(view, "cores", usage_of(total.cores, used.cores));
    json_object_set_new(view, "memory_bytes", usage_of(total.memory_bytes, used.memory_bytes));
    json_object_set_new(view, "disk",
                        json_pack("{sI sI sb}", "total_bytes", (json_int_t)disk.total, "free_bytes",
                                  (json_int_t)disk.free, "full", (int)service->disk_full));
    json_object_set_new(view, "jobs", counts_of(service));
    json_object_set_new(view, "queue", queue_of(service));
    add_and_release(out, view);
}
