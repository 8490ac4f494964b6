/* The service as a whole: its health, its events, and signing in to it. */
#include "http/access.h"
#include "http/reply.h"
#include "http/routes.h"
#include "http/stream.h"
#include "jobs/view.h"

#include <stdlib.h>
#include <string.h>

enum { SESSION_SECONDS = 30 * 24 * 60 * 60 };

void handle_health(Request *request) {
    reply_json(request, MHD_HTTP_OK, json_pack("{ss ss}", "status", "ok", "version", IPD_VERSION));
}

void handle_status(Request *request) {
    Buffer body = {0};
    view_status(request->service, &body);
    reply_buffer(request, MHD_HTTP_OK, JSON_TYPE, &body);
}

typedef struct {
    Service *service;
    uint64_t position;
    bool greeted;
} Listener;

static SourceState read_events(void *self, Buffer *out) {
    Listener *listener = self;
    if (!listener->greeted) {
        Buffer status = {0};
        view_status(listener->service, &status);
        buffer_add_text(out, "retry: 1000\n");
        event_format(out, "status", status.data);
        buffer_free(&status);
        listener->greeted = true;
    }
    Events *events = listener->service->events;
    if (!events_read(events, &listener->position, out))
        return SOURCE_BROKEN;
    return listener->position == events_end(events) ? SOURCE_IDLE : SOURCE_MORE;
}

void handle_events(Request *request) {
    Listener *listener = allocate(sizeof *listener);
    listener->service = request->service;
    listener->position = events_end(request->service->events);
    reply_stream(request, STREAM_LIVE, "text/event-stream", (Source){listener, read_events, free});
}

void handle_session(Request *request) {
    const Token *caller = &request->caller;
    reply_json(request, MHD_HTTP_OK,
               json_pack("{so sb sb}", "owner", json_from_text(caller->owner), "admin",
                         caller->admin, "tokens", caller->id != 0));
}

static void set_cookie(Request *request, const char *secret, int seconds) {
    bool over_tls = strcmp(request_header(request, "X-Forwarded-Proto") ?: "", "https") == 0;
    reply_header(request, MHD_HTTP_HEADER_SET_COOKIE,
                 SESSION_COOKIE "=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Strict%s", secret,
                 seconds, over_tls ? "; Secure" : "");
}

void handle_sign_in(Request *request) {
    /* A session cannot renew itself, so a stolen cookie runs out. */
    if (request->caller.id == 0 || !access_bearer(request)) {
        handle_session(request);
        return;
    }
    Failure failure;
    Transaction *tx = store_write(request->service->store);
    Secret secret = store_add_session(tx, request->caller.id,
                                      timestamp_now() + 1000 * (Timestamp)SESSION_SECONDS);
    if (!store_end(tx, &failure)) {
        reply_failure(request, &failure);
        return;
    }
    handle_session(request);
    set_cookie(request, secret.text, SESSION_SECONDS);
}

void handle_sign_out(Request *request) {
    Failure failure;
    Transaction *tx = store_write(request->service->store);
    store_remove_session(tx, access_cookie(request) ?: "");
    if (!store_end(tx, &failure)) {
        reply_failure(request, &failure);
        return;
    }
    reply_empty(request, MHD_HTTP_NO_CONTENT);
    set_cookie(request, "", 0);
}
