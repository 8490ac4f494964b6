/* One request, and what a handler may ask of it. */
#ifndef IPD_HTTP_REQUEST_H
#define IPD_HTTP_REQUEST_H

#include "http/http.h"
#include "http/metrics.h"
#include "jobs/uploads.h"

#include <microhttpd.h>

struct Http {
    Service *service;
    HttpSettings settings;
    struct MHD_Daemon *daemon;
    atomic_int streams;
    atomic_llong body_bytes; /* held in memory by all requests */
    Metrics metrics;
};

typedef struct Request Request;

typedef enum { BODY_NONE, BODY_TEXT, BODY_FILE } BodyKind;

typedef struct {
    const char *method;
    /* As in openapi.json. {id} and {index} match whole numbers, and any other {word} a segment. */
    const char *pattern;
    void (*handle)(Request *request);
    BodyKind body;
    bool is_public;
} Route;

struct Request {
    Http *http;
    Service *service;
    struct MHD_Connection *connection;
    const char *method;
    char *path;
    double start_time;

    const Route *route;
    int64_t id, index;
    char segment[128];
    Token caller;

    Buffer body;
    Upload *upload;
    int64_t received;

    unsigned status; /* 0 until there is a reply */
    struct MHD_Response *response;
    bool body_unread;
};

/* These give NULL for what is absent or empty. */
const char *request_header(const Request *request, const char *name);
const char *request_query(const Request *request, const char *name);

/* These leave `*value` alone if the parameter is absent. They answer a wrong one with 400, and
 * return false. A choice is the index of one of `words`, which end with NULL. */
bool query_integer(Request *request, const char *name, int64_t least, int64_t *value);
bool query_fraction(Request *request, const char *name, double *value);
bool query_choice(Request *request, const char *name, const char *const *words, int *value);
bool query_flag(Request *request, const char *name, bool *value);

/* Answers a parameter that has two values with 400, and returns false. */
bool query_is_unambiguous(Request *request);

/* Reads digits, and nothing else. */
bool parse_count(const char *text, int64_t *value);

/* Reads the job that the path names, or answers 404 and returns false. */
bool request_job(Request *request, Job *job);

int request_socket(const Request *request);

/* The idle limit is for clients. Hold it off while the server is the one who keeps them waiting. */
void request_set_patient(Request *request, bool patient);

#endif
