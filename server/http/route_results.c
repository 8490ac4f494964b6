/* A job's spec, log, frames and archive. */
#include "http/reply.h"
#include "http/routes.h"
#include "http/stream.h"
#include "jobs/archive.h"
#include "jobs/folder.h"
#include "jobs/view.h"

#include <inttypes.h>
#include <stdlib.h>

enum { PART_POINTS, PART_GRID };
static const char *const PARTS[] = {"points", "grid", NULL};

void handle_job_spec(Request *request) {
    Job job;
    if (!request_job(request, &job))
        return;
    Failure failure;
    Buffer spec = {0};
    Transaction *tx = store_read(request->service->store);
    store_get_spec(tx, job.id, &spec);
    if (store_end(tx, &failure))
        reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &spec);
    else
        reply_failure(request, &failure);
    buffer_free(&spec);
}

void handle_log(Request *request) {
    Job job;
    if (!request_job(request, &job))
        return;
    Buffer log = {0};
    disk_read_tail(folder_file(request->service, job.id, LOG_FILE).text, MEBIBYTE, &log);
    reply_buffer(request, MHD_HTTP_OK, "text/plain; charset=utf-8", &log);
}

/* The worker's list of published frames, or NULL. */
static json_t *read_frames(const Request *request, const Job *job) {
    if (job->frames_expired)
        return NULL;
    json_t *index = folder_read_json(request->service, job->id, FRAME_INDEX_FILE);
    json_t *frames = json_incref(json_object_get(index, "frames"));
    json_decref(index);
    return frames;
}

static json_t *link_to_part(const Job *job, const json_t *frame, size_t index, int part) {
    if (!json_object_get(frame, PARTS[part]))
        return json_null();
    return json_sprintf(API_ROOT "/jobs/%" PRId64 "/frames/%zu?part=%s", job->id, index,
                        PARTS[part]);
}

void handle_frames(Request *request) {
    Job job;
    if (!request_job(request, &job))
        return;
    json_t *frames = read_frames(request, &job), *list = json_array();
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const json_t *frame = json_array_get(frames, i);
        json_array_append_new(list, json_pack("{si sO so so}", "index", (int)i, "time",
                                              json_object_get(frame, "t"), "points",
                                              link_to_part(&job, frame, i, PART_POINTS), "grid",
                                              link_to_part(&job, frame, i, PART_GRID)));
    }
    json_decref(frames);
    reply_json(request, MHD_HTTP_OK,
               json_pack("{so sb}", "frames", list, "expired", job.frames_expired));
}

static void reply_slice(Request *request, const char *path, int axis, double position) {
    IpdError error;
    size_t size = 0;
    void *slice = ipd_frame_slice(path, axis, position, &size, &error);
    if (slice)
        reply_with(request, MHD_HTTP_OK, "application/octet-stream",
                   MHD_create_response_from_buffer(size, slice, MHD_RESPMEM_MUST_FREE));
    else
        reply_problem(request, MHD_HTTP_BAD_REQUEST, "%s", error.message);
}

/* `part` and `axis` are -1 if they were not given. */
static void reply_frame(Request *request, const json_t *frame, int part, int axis, double at) {
    if (part < 0)
        part = axis < 0 && json_object_get(frame, PARTS[PART_POINTS]) ? PART_POINTS : PART_GRID;
    const char *name = json_string_value(json_object_get(frame, PARTS[part]));
    Path path = folder_file(request->service, request->id, name ?: "");
    if (name && axis >= 0 && part == PART_GRID)
        reply_slice(request, path.text, axis, at);
    else if (!name || !reply_file(request, path.text))
        reply_problem(request, MHD_HTTP_NOT_FOUND,
                      "Job %" PRId64 " has no %s for frame %" PRId64 ". See its /frames.",
                      request->id, PARTS[part], request->index);
    if (request->status == MHD_HTTP_OK)
        reply_header(request, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "attachment; filename=\"job-%" PRId64 "-%s-%" PRId64 ".%s\"", request->id,
                     PARTS[part], request->index, part == PART_GRID ? "vti" : "vtp");
}

void handle_frame(Request *request) {
    Job job;
    int part = -1, axis = -1;
    double at = 0.5;
    if (!request_job(request, &job) || !query_choice(request, "part", PARTS, &part) ||
        !query_choice(request, "slice", (const char *[]){"x", "y", "z", NULL}, &axis) ||
        !query_fraction(request, "at", &at))
        return;
    if (job.frames_expired) {
        reply_problem(request, MHD_HTTP_GONE,
                      "The frames of job %" PRId64 " have expired. Run its spec again for them.",
                      job.id);
        return;
    }
    json_t *frames = read_frames(request, &job);
    reply_frame(request, json_array_get(frames, request->index), part, axis, at);
    json_decref(frames);
}

void handle_archive(Request *request) {
    Job job;
    if (!request_job(request, &job))
        return;
    reply_stream(request, STREAM_ARCHIVE, "application/gzip",
                 archive_open(request->service, job.id));
    reply_header(request, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                 "attachment; filename=\"job-%" PRId64 ".tar.gz\"", job.id);
}
