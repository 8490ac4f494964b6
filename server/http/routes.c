#include "http/routes.h"

#include "http/access.h"
#include "http/reply.h"
#include "jobs/view.h"

#include <stdio.h>
#include <string.h>

static const Route ROUTES[] = {
    {"POST", API_ROOT "/jobs", .handle = handle_submit, .body = BODY_TEXT},
    {"GET", API_ROOT "/jobs", .handle = handle_list_jobs},
    {"GET", API_ROOT "/jobs/{id}", .handle = handle_job},
    {"DELETE", API_ROOT "/jobs/{id}", .handle = handle_delete},
    {"POST", API_ROOT "/jobs/{id}/cancel", .handle = handle_cancel},
    {"POST", API_ROOT "/jobs/{id}/pause", .handle = handle_pause},
    {"POST", API_ROOT "/jobs/{id}/resume", .handle = handle_resume},
    {"GET", API_ROOT "/jobs/{id}/series", .handle = handle_series},
    {"GET", API_ROOT "/jobs/{id}/series/displacement", .handle = handle_displacement},
    {"GET", API_ROOT "/jobs/{id}/series/volume-change", .handle = handle_volume_change},
    {"GET", API_ROOT "/jobs/{id}/series/damage", .handle = handle_damage},
    {"GET", API_ROOT "/jobs/{id}/spec", .handle = handle_job_spec},
    {"GET", API_ROOT "/jobs/{id}/log", .handle = handle_log},
    {"GET", API_ROOT "/jobs/{id}/frames", .handle = handle_frames},
    {"GET", API_ROOT "/jobs/{id}/frames/{index}", .handle = handle_frame},
    {"GET", API_ROOT "/jobs/{id}/archive", .handle = handle_archive},
    {"POST", API_ROOT "/studies", .handle = handle_submit_study, .body = BODY_TEXT},
    {"GET", API_ROOT "/studies", .handle = handle_list_studies},
    {"POST", API_ROOT "/studies/check", .handle = handle_check_study, .body = BODY_TEXT},
    {"GET", API_ROOT "/studies/{id}", .handle = handle_study},
    {"DELETE", API_ROOT "/studies/{id}", .handle = handle_delete_study},
    {"POST", API_ROOT "/studies/{id}/cancel", .handle = handle_cancel_study},
    {"POST", API_ROOT "/studies/{id}/retry", .handle = handle_retry_study},
    {"GET", API_ROOT "/studies/{id}/request", .handle = handle_study_request},
    {"GET", API_ROOT "/studies/{id}/table", .handle = handle_study_table},
    {"GET", API_ROOT "/studies/{id}/convergence", .handle = handle_study_convergence},
    {"GET", API_ROOT "/study-examples", .handle = handle_study_examples},
    {"GET", API_ROOT "/study-examples/{name}", .handle = handle_study_example},
    {"GET", API_ROOT "/events", .handle = handle_events},
    {"POST", API_ROOT "/check", .handle = handle_check, .body = BODY_TEXT},
    {"POST", API_ROOT "/files", .handle = handle_upload, .body = BODY_FILE},
    {"GET", API_ROOT "/files/{file}", .handle = handle_file},
    {"DELETE", API_ROOT "/files/{file}", .handle = handle_delete_file},
    {"GET", API_ROOT "/examples", .handle = handle_examples},
    {"GET", API_ROOT "/examples/{name}", .handle = handle_example},
    {"GET", API_ROOT "/schema", .handle = handle_schema},
    {"GET", API_ROOT "/openapi.json", .handle = handle_openapi},
    {"GET", API_ROOT "/status", .handle = handle_status},
    {"GET", API_ROOT "/health", .handle = handle_health, .is_public = true},
    {"GET", API_ROOT "/session", .handle = handle_session},
    {"POST", API_ROOT "/session", .handle = handle_sign_in},
    {"DELETE", API_ROOT "/session", .handle = handle_sign_out},
    {"GET", "/health", .handle = handle_health, .is_public = true},
    {"GET", "/metrics", .handle = handle_metrics},
};

/* Takes every other GET outside the API. */
static const Route DASHBOARD = {"GET", "/", .handle = handle_dashboard, .is_public = true};

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Copies a segment of the path to the field that the pattern's {word} names. */
static bool take_segment(Request *request, const char *word, const char *text, size_t length) {
    if (length == 0 || length >= sizeof request->segment)
        return false;
    snprintf(request->segment, sizeof request->segment, "%.*s", (int)length, text);
    if (starts_with(word, "{id}"))
        return parse_count(request->segment, &request->id);
    return !starts_with(word, "{index}") || parse_count(request->segment, &request->index);
}

static bool path_matches(Request *request, const char *pattern) {
    const char *path = request->path;
    while (*pattern) {
        if (*pattern == '{') {
            size_t length = strcspn(path, "/");
            if (!take_segment(request, pattern, path, length))
                return false;
            path += length;
            pattern += strcspn(pattern, "/");
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return *path == '\0' || strcmp(path, "/") == 0;
}

/* Otherwise lists the methods that the path does have. */
static const Route *find_route(Request *request, Buffer *allowed) {
    const char *method = strcmp(request->method, "HEAD") == 0 ? "GET" : request->method;
    for (const Route *route = ROUTES; route < ROUTES + COUNT_OF(ROUTES); route++) {
        if (!path_matches(request, route->pattern))
            continue;
        if (strcmp(route->method, method) == 0)
            return route;
        buffer_printf(allowed, "%s%s", allowed->size ? ", " : "", route->method);
    }
    bool is_page = strcmp(method, "GET") == 0 && !starts_with(request->path, "/api/");
    return is_page ? &DASHBOARD : NULL;
}

static void refuse_unrouted(Request *request, const char *allowed) {
    if (!allowed) {
        reply_problem(request, MHD_HTTP_NOT_FOUND,
                      "There is no %.20s %.200s. " API_ROOT "/openapi.json lists the routes.",
                      request->method, request->path);
        return;
    }
    reply_problem(request, MHD_HTTP_METHOD_NOT_ALLOWED, "%.200s takes %s, not %.20s.",
                  request->path, allowed, request->method);
    reply_header(request, MHD_HTTP_HEADER_ALLOW, "%s", allowed);
}

bool route_request(Request *request) {
    Buffer allowed = {0};
    request->route = find_route(request, &allowed);
    bool granted = access_grant(request, request->route && request->route->is_public);
    if (granted && !request->route)
        refuse_unrouted(request, allowed.data);
    buffer_free(&allowed);
    return granted && request->route;
}
