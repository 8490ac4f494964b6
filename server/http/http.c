/* The life of a request. libmicrohttpd calls on_request once for the headers, once for each piece
 * of the body, and once more at its end. A reply can be sent only at the first or the last. */
#include "http/reply.h"
#include "http/routes.h"
#include "util/log.h"

#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>

/* What the bodies of all requests may hold in memory at once. Small ones are always let in. */
#define BODY_BUDGET (32 * MEBIBYTE)
enum { SMALL_BODY = 32 << 10 };

/* A refused body is read to its end, to be answered, only if that comes within so much more. */
#define DISCARD_LIMIT (256 * MEBIBYTE)

static const double LINGER_SECONDS = 2;

static int64_t body_limit(const Request *request) {
    return request->route->body == BODY_FILE ? MAX_UPLOAD_BYTES : MAX_SPEC_BYTES;
}

static bool body_fits(Request *request, int64_t size) {
    if (size <= body_limit(request))
        return true;
    return reply_problem(request, MHD_HTTP_CONTENT_TOO_LARGE,
                         "The body is over the limit of %" PRId64 " MiB.%s",
                         body_limit(request) / MEBIBYTE,
                         request->route->body == BODY_TEXT
                             ? " A large shape belongs in a file: see POST /api/v1/files."
                             : "");
}

static void drop_body(Request *request) {
    request->http->body_bytes -= (int64_t)request->body.size;
    buffer_free(&request->body);
    upload_destroy(request->upload);
    request->upload = NULL;
}

static void take_headers(Request *request) {
    int64_t length = 0;
    parse_count(request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH) ?: "", &length);
    Failure failure;
    if (route_request(request) && body_fits(request, length) && request->route->body == BODY_FILE) {
        request->upload = upload_start(request->service, request->caller.owner, length, &failure);
        if (!request->upload)
            reply_failure(request, &failure);
    }
    request->body_unread =
        request->status && (length > 0 || request_header(request, "Transfer-Encoding"));
}

static bool keep_piece(Request *request, const char *data, size_t size) {
    Failure failure;
    if (request->route->body == BODY_FILE)
        return upload_add(request->upload, data, size, &failure) ||
               reply_failure(request, &failure);
    if (request->route->body == BODY_NONE)
        return true;
    buffer_add(&request->body, data, size);
    request->http->body_bytes += (int64_t)size;
    return request->http->body_bytes <= BODY_BUDGET || request->body.size <= SMALL_BODY ||
           reply_problem(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                         "Too many large specs are arriving at once. Try again shortly.");
}

/* False to give up on the connection. */
static bool take_piece(Request *request, const char *data, size_t size) {
    request->received += (int64_t)size;
    if (request->status)
        return request->received <= body_limit(request) + DISCARD_LIMIT;
    if (!body_fits(request, request->received) || !keep_piece(request, data, size))
        drop_body(request);
    return true;
}

static enum MHD_Result send_reply(Request *request) {
    if (!request->response)
        return MHD_NO;
    if (!MHD_get_response_header(request->response, MHD_HTTP_HEADER_CACHE_CONTROL))
        reply_header(request, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
    double seconds = steady_seconds() - request->start_time;
    metrics_count(&request->http->metrics, request->status, seconds);
    log_line("%.20s %.300s %u %.1f ms %s", request->method, request->path, request->status,
             1e3 * seconds, *request->caller.owner ? request->caller.owner : "-");

    enum MHD_Result queued =
        MHD_queue_response(request->connection, request->status, request->response);
    MHD_destroy_response(request->response);
    request->response = NULL;
    return queued;
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *piece_size, void **state) {
    (void)version;
    Http *http = context;
    Request *request = *state;
    if (!request) {
        *state = request = allocate(sizeof *request);
        *request = (Request){.http = http,
                             .service = http->service,
                             .connection = connection,
                             .method = method,
                             .path = copy_text(path),
                             .start_time = steady_seconds()};
        take_headers(request);
        return request->body_unread ? send_reply(request) : MHD_YES;
    }
    if (*piece_size > 0) {
        bool going = take_piece(request, piece, *piece_size);
        *piece_size = 0;
        return going ? MHD_YES : MHD_NO;
    }
    if (!request->status) {
        request_set_patient(request, true);
        request->route->handle(request);
        request_set_patient(request, false);
    }
    drop_body(request);
    return send_reply(request);
}

/* Closing on a client that is still sending resets the connection, which can destroy the reply
 * before it is read. So the body is read and dropped until the client stops, or for a moment. */
static void linger(const Request *request) {
    struct pollfd client = {.fd = request_socket(request), .events = POLLIN};
    shutdown(client.fd, SHUT_WR);
    char ignored[16 << 10];
    for (double deadline = steady_seconds() + LINGER_SECONDS; steady_seconds() < deadline;)
        if (poll(&client, 1, 100) > 0 && recv(client.fd, ignored, sizeof ignored, 0) <= 0)
            return;
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode ending) {
    (void)context, (void)connection;
    Request *request = *state;
    if (!request)
        return;
    if (request->body_unread && ending == MHD_REQUEST_TERMINATED_COMPLETED_OK)
        linger(request);
    if (request->response)
        MHD_destroy_response(request->response);
    drop_body(request);
    free(request->path);
    free(request);
    *state = NULL;
}

Http *http_start(Service *service, const HttpSettings *settings, Failure *failure) {
    Http *http = allocate(sizeof *http);
    http->service = service;
    http->settings = *settings;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, settings->socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, settings->max_connections, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, settings->idle_seconds, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, MEBIBYTE, NULL},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC;
    http->daemon =
        MHD_start_daemon(flags, 0, NULL, NULL, on_request, http, MHD_OPTION_ARRAY, options,
                         MHD_OPTION_NOTIFY_COMPLETED, on_completed, NULL, MHD_OPTION_END);
    if (http->daemon)
        return http;
    failure_from_errno(failure, "start", "the HTTP server");
    free(http);
    return NULL;
}

void http_stop(Http *http) {
    MHD_stop_daemon(http->daemon);
    free(http);
}
