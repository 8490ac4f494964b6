#include "http/request.h"

#include "http/reply.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *lookup(const Request *request, enum MHD_ValueKind kind, const char *name) {
    const char *value = MHD_lookup_connection_value(request->connection, kind, name);
    return value && *value ? value : NULL;
}

const char *request_header(const Request *request, const char *name) {
    return lookup(request, MHD_HEADER_KIND, name);
}

const char *request_query(const Request *request, const char *name) {
    return lookup(request, MHD_GET_ARGUMENT_KIND, name);
}

typedef struct {
    const Request *request;
    const char *name;
} Repeat;

/* A look-up finds a name's first value, so any other value is a repeat. */
static enum MHD_Result find_repeat(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    Repeat *repeat = context;
    if (strcmp(value ?: "", lookup(repeat->request, kind, name) ?: "") != 0)
        repeat->name = name;
    return repeat->name ? MHD_NO : MHD_YES;
}

bool query_is_unambiguous(Request *request) {
    Repeat repeat = {request, NULL};
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, find_repeat, &repeat);
    return !repeat.name ||
           reply_problem(request, MHD_HTTP_BAD_REQUEST,
                         "%.80s is given more than once. Where it takes a list, join the values "
                         "with commas.",
                         repeat.name);
}

bool parse_count(const char *text, int64_t *value) {
    size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > 18 || text[digits] != '\0')
        return false;
    *value = strtoll(text, NULL, 10);
    return true;
}

bool query_integer(Request *request, const char *name, int64_t least, int64_t *value) {
    const char *text = request_query(request, name);
    if (!text || (parse_count(text, value) && *value >= least))
        return true;
    return reply_problem(request, MHD_HTTP_BAD_REQUEST,
                         "%s is \"%.80s\", but must be a whole number from %" PRId64 " up.", name,
                         text, least);
}

bool query_fraction(Request *request, const char *name, double *value) {
    const char *text = request_query(request, name);
    if (!text)
        return true;
    char *end = NULL;
    *value = strtod(text, &end);
    if (*end == '\0' && *value >= 0 && *value <= 1)
        return true;
    return reply_problem(request, MHD_HTTP_BAD_REQUEST,
                         "%s is \"%.80s\", but must be a number from 0 to 1.", name, text);
}

bool query_choice(Request *request, const char *name, const char *const *words, int *value) {
    const char *text = request_query(request, name);
    if (!text)
        return true;
    for (*value = 0; words[*value]; ++*value)
        if (strcasecmp(text, words[*value]) == 0)
            return true;
    Buffer choices = {0};
    for (int i = 0; words[i]; i++)
        buffer_printf(&choices, "%s%s", i == 0 ? "" : ", ", words[i]);
    reply_problem(request, MHD_HTTP_BAD_REQUEST, "%s is \"%.80s\", but must be one of: %s.", name,
                  text, choices.data);
    buffer_free(&choices);
    return false;
}

bool query_flag(Request *request, const char *name, bool *value) {
    int choice = *value;
    bool ok =
        query_choice(request, name, (const char *[]){"false", "true", "0", "1", NULL}, &choice);
    *value = choice % 2;
    return ok;
}

bool request_job(Request *request, Job *job) {
    Failure failure;
    if (!service_get_job(request->service, request->id, job, &failure))
        return reply_failure(request, &failure);
    if (job->state == JOB_DELETED)
        return reply_problem(request, MHD_HTTP_NOT_FOUND, "There is no job %" PRId64 ".",
                             request->id);
    return true;
}

int request_socket(const Request *request) {
    return MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CONNECTION_FD)
        ->connect_fd;
}

void request_set_patient(Request *request, bool patient) {
    /* Going from no limit to a limit also restarts the clock. */
    unsigned seconds = patient ? 0 : request->http->settings.idle_seconds;
    MHD_set_connection_option(request->connection, MHD_CONNECTION_OPTION_TIMEOUT, seconds);
}
