#include "http/reply.h"

#include "http/gzip.h"
#include "util/log.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

void reply_with(Request *request, unsigned status, const char *type,
                struct MHD_Response *response) {
    if (request->response)
        MHD_destroy_response(request->response);
    request->status = status;
    request->response = response;
    if (type)
        reply_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, "%s", type);
    reply_header(request, "X-Content-Type-Options", "nosniff");
    reply_header(request, MHD_HTTP_HEADER_VARY, "Accept-Encoding");
}

void reply_header(Request *request, const char *name, const char *format, ...) {
    char value[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    if (request->response)
        MHD_add_response_header(request->response, name, value);
}

static struct MHD_Response *response_of(const void *data, size_t size) {
    return MHD_create_response_from_buffer(size, (void *)data, MHD_RESPMEM_MUST_COPY);
}

void reply_bytes(Request *request, unsigned status, const char *type, const void *data,
                 size_t size) {
    if (!gzip_accepted(request_header(request, MHD_HTTP_HEADER_ACCEPT_ENCODING))) {
        reply_with(request, status, type, response_of(data, size));
        return;
    }
    Buffer packed = {0};
    gzip_whole(data, size, &packed);
    reply_with(request, status, type, response_of(packed.data, packed.size));
    reply_header(request, MHD_HTTP_HEADER_CONTENT_ENCODING, "gzip");
    buffer_free(&packed);
}

void reply_buffer(Request *request, unsigned status, const char *type, Buffer *body) {
    if (body->size > 0 && body->data[body->size - 1] != '\n')
        buffer_add_text(body, "\n"); /* so that the shell's prompt starts a line */
    reply_bytes(request, status, type, body->data, body->size);
    buffer_free(body);
}

void reply_json(Request *request, unsigned status, json_t *body) {
    Buffer text = {0};
    buffer_add_json(&text, body);
    json_decref(body);
    reply_buffer(request, status, JSON_TYPE, &text);
}

void reply_empty(Request *request, unsigned status) {
    reply_with(request, status, NULL, response_of("", 0));
}

bool reply_file(Request *request, const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    struct stat status;
    struct MHD_Response *response =
        fstat(file, &status) == 0 ? MHD_create_response_from_fd64(status.st_size, file) : NULL;
    if (!response) {
        close(file);
        return false;
    }
    reply_with(request, MHD_HTTP_OK, "application/octet-stream", response);
    return true;
}

void problem_format(Buffer *out, unsigned status, const char *detail) {
    json_t *problem = json_pack("{ss ss si so}", "type", "about:blank", "title",
                                MHD_get_reason_phrase_for(status), "status", (int)status, "detail",
                                json_from_text(detail));
    buffer_add_json(out, problem);
    json_decref(problem);
}

bool reply_problem(Request *request, unsigned status, const char *format, ...) {
    char detail[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);

    Buffer body = {0};
    problem_format(&body, status, detail);
    reply_buffer(request, status, PROBLEM_TYPE, &body);
    if (status == MHD_HTTP_SERVICE_UNAVAILABLE)
        reply_header(request, MHD_HTTP_HEADER_RETRY_AFTER, "5");
    return false;
}

bool reply_failure(Request *request, const Failure *failure) {
    static const unsigned STATUSES[] = {
        [FAILURE_INTERNAL] = MHD_HTTP_INTERNAL_SERVER_ERROR,
        [FAILURE_MALFORMED] = MHD_HTTP_BAD_REQUEST,
        [FAILURE_INVALID] = MHD_HTTP_UNPROCESSABLE_CONTENT,
        [FAILURE_NOT_FOUND] = MHD_HTTP_NOT_FOUND,
        [FAILURE_FORBIDDEN] = MHD_HTTP_FORBIDDEN,
        [FAILURE_CONFLICT] = MHD_HTTP_CONFLICT,
        [FAILURE_QUEUE_FULL] = MHD_HTTP_TOO_MANY_REQUESTS,
        [FAILURE_NO_SPACE] = MHD_HTTP_INSUFFICIENT_STORAGE,
        [FAILURE_BUSY] = MHD_HTTP_SERVICE_UNAVAILABLE,
    };
    if (failure->kind == FAILURE_INTERNAL)
        log_line("error: %s", failure->message);
    return reply_problem(request, STATUSES[failure->kind], "%s", failure->message);
}
