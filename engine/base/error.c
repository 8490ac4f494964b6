#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(IpdError *error, IpdStatus status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

const char *ipd_status_name(IpdStatus status) {
    static const char *const NAMES[] = {
        [IPD_OK] = "ok",
        [IPD_BAD_SYNTAX] = "bad_syntax",
        [IPD_BAD_SPEC] = "bad_spec",
        [IPD_BAD_FOLDER] = "bad_folder",
        [IPD_NO_MEMORY] = "no_memory",
        [IPD_IO_ERROR] = "io_error",
        [IPD_DISK_FULL] = "disk_full",
        [IPD_STOPPED] = "stopped",
        [IPD_TIME_LIMIT] = "time_limit",
        [IPD_UNSTABLE] = "unstable",
    };
    return (size_t)status < sizeof NAMES / sizeof *NAMES ? NAMES[status] : "unknown";
}

bool ipd_status_is_resumable(IpdStatus status) {
    return status == IPD_STOPPED || status == IPD_TIME_LIMIT || status == IPD_DISK_FULL;
}
