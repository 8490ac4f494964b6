/* Ways to answer a request. A handler calls one, and may then add headers. */
#ifndef IPD_HTTP_REPLY_H
#define IPD_HTTP_REPLY_H

#include "http/request.h"

#define JSON_TYPE "application/json"

/* Takes the response. `type` may be NULL. */
void reply_with(Request *request, unsigned status, const char *type, struct MHD_Response *response);

/* These gzip the body if the client accepts that. The last two free what they are given. */
void reply_bytes(Request *request, unsigned status, const char *type, const void *data,
                 size_t size);
void reply_buffer(Request *request, unsigned status, const char *type, Buffer *body);
void reply_json(Request *request, unsigned status, json_t *body);

void reply_empty(Request *request, unsigned status);

/* Sends a file as it is. False, with no reply, if it cannot be opened. */
bool reply_file(Request *request, const char *path);

void reply_header(Request *request, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* RFC 9457 errors. They return false, so that a check can end with `return reply_problem(...)`. */
bool reply_problem(Request *request, unsigned status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool reply_failure(Request *request, const Failure *failure);

/* Adds a problem's object, for a caller who has members to add. */
void problem_format(Buffer *out, unsigned status, const char *detail);
#define PROBLEM_TYPE "application/problem+json"

#endif
