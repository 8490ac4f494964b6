/* Filling in an IpdError. */
#ifndef IPD_BASE_ERROR_H
#define IPD_BASE_ERROR_H

#include "ipd.h"

/* Always returns false, so that a function can end with `return error_set(...)`. */
bool error_set(IpdError *error, IpdStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
