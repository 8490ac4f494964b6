#include "util/failure.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool failure_set(Failure *failure, FailureKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure->message, sizeof failure->message, format, arguments);
    va_end(arguments);
    failure->kind = kind;
    return false;
}

bool failure_from_errno(Failure *failure, const char *action, const char *subject) {
    int code = errno;
    char text[128];
    FailureKind kind = code == ENOSPC || code == EDQUOT   ? FAILURE_NO_SPACE
                       : code == EAGAIN || code == EMFILE ? FAILURE_BUSY
                                                          : FAILURE_INTERNAL;
    return failure_set(failure, kind, "Cannot %s %s: %s.", action, subject,
                       strerror_r(code, text, sizeof text));
}
