/* Checking specs, and the files that their shapes use. */
#include "http/reply.h"
#include "http/routes.h"
#include "jobs/view.h"

#include <fnmatch.h>
#include <string.h>

enum { PREVIEW_POINTS = 20000 };

/* Two slips with curl give a syntax error that says nothing of their cause. */
static const char *hint_for(const Request *request) {
    const char *body = request->body.data ?: "";
    if (fnmatch("multipart/*", request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE) ?: "", 0) == 0)
        return " The body is a form. Send the file itself, as with curl -d @FILE.";
    if (!strchr(body, '{') && strstr(body, ".json"))
        return " The body looks like a file's name. With curl, put @ before it.";
    return "";
}

/* The detail repeats the first fault, for clients that show nothing else. */
void reply_findings(Request *request, unsigned status, const char *subject, const char *faults,
                    const char *warnings) {
    json_t *errors = json_loads(faults, 0, NULL);
    const char *pointer = "", *first = "The spec cannot be read.";
    int line = 0, column = 0;
    json_unpack(json_array_get(errors, 0), "{ss ss s?i s?i}", "pointer", &pointer, "detail", &first,
                "line", &line, "column", &column);
    Buffer detail = {0}, body = {0};
    if (json_array_size(errors) > 1)
        buffer_printf(&detail, "The %s has %zu faults. The first: ", subject,
                      json_array_size(errors));
    if (line > 0)
        buffer_printf(&detail, "line %d, column %d: ", line, column);
    buffer_printf(&detail, "%s%s%s", pointer, *pointer ? ": " : "", first);
    if (status == MHD_HTTP_BAD_REQUEST)
        buffer_add_text(&detail, hint_for(request));

    problem_format(&body, status, detail.data);
    buffer_add_member(&body, "errors", faults);
    buffer_add_member(&body, "warnings", warnings);
    reply_buffer(request, status, PROBLEM_TYPE, &body);
    buffer_free(&detail);
    json_decref(errors);
}

bool request_check_spec(Request *request, size_t preview_points, Verdict *verdict) {
    Question question = {
        .text = request->body.data, .size = request->body.size, .preview_points = preview_points};
    Failure failure;
    if (!checker_ask(request->service->checker, &question, verdict, &failure))
        reply_failure(request, &failure);
    else if (verdict->status != IPD_OK)
        reply_findings(request,
                       verdict->status == IPD_BAD_SYNTAX ? MHD_HTTP_BAD_REQUEST
                                                         : MHD_HTTP_UNPROCESSABLE_CONTENT,
                       "spec", verdict->texts[VERDICT_ERRORS], verdict->texts[VERDICT_WARNINGS]);
    else
        return true;
    verdict_free(verdict);
    return false;
}

void handle_check(Request *request) {
    bool preview = false;
    Verdict verdict;
    if (!query_flag(request, "preview", &preview) ||
        !request_check_spec(request, preview ? PREVIEW_POINTS : 0, &verdict))
        return;
    Buffer body = {0};
    buffer_printf(&body, "{\"estimate\":%s}", verdict.texts[VERDICT_ESTIMATE]);
    buffer_add_member(&body, "warnings", verdict.texts[VERDICT_WARNINGS]);
    buffer_add_member(&body, "spec", verdict.texts[VERDICT_SPEC]);
    if (*verdict.texts[VERDICT_PREVIEW])
        buffer_add_member(&body, "preview", verdict.texts[VERDICT_PREVIEW]);
    reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &body);
    verdict_free(&verdict);
}

void handle_upload(Request *request) {
    Digest id;
    Failure failure;
    if (!upload_finish(request->upload, &id, &failure)) {
        reply_failure(request, &failure);
        return;
    }
    reply_json(request, MHD_HTTP_CREATED,
               json_pack("{ss sI}", "id", id.hex, "bytes", (json_int_t)request->received));
    reply_header(request, MHD_HTTP_HEADER_LOCATION, API_ROOT "/files/%s", id.hex);
}

void handle_file(Request *request) {
    const char *id = request->segment;
    if (!is_digest(id) ||
        !reply_file(request, path_join(request->service->uploads_folder.text, id).text))
        reply_problem(request, MHD_HTTP_NOT_FOUND, "There is no file %s.", id);
}

void handle_delete_file(Request *request) {
    Failure failure;
    if (upload_delete(request->service, &request->caller, request->segment, &failure))
        reply_empty(request, MHD_HTTP_NO_CONTENT);
    else
        reply_failure(request, &failure);
}
