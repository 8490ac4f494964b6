/* Why the service could not do something: a kind, for programs, and a message, for people. */
#ifndef IPD_UTIL_FAILURE_H
#define IPD_UTIL_FAILURE_H

#include <stdbool.h>

typedef enum {
    FAILURE_INTERNAL,
    FAILURE_MALFORMED, /* the request cannot be read */
    FAILURE_INVALID,   /* it can be read, but asks for something wrong */
    FAILURE_NOT_FOUND,
    FAILURE_FORBIDDEN,
    FAILURE_CONFLICT,
    FAILURE_QUEUE_FULL,
    FAILURE_NO_SPACE,
    FAILURE_BUSY, /* trying again later may work */
} FailureKind;

typedef struct {
    FailureKind kind;
    char message[1024];
} Failure;

/* Both return false, so that a function can end with `return failure_set(...)`. */
bool failure_set(Failure *failure, FailureKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* "Cannot ACTION SUBJECT: " and errno's text. */
bool failure_from_errno(Failure *failure, const char *action, const char *subject);

#endif
