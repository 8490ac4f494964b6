/* Adding faults and warnings to an IpdReport. */
#ifndef IPD_BASE_REPORT_H
#define IPD_BASE_REPORT_H

#include "ipd.h"

/* A report keeps this many findings of each severity, and drops the rest. */
enum { REPORT_LIMIT = 200 };

/* A JSON pointer, passed by value: `pointer_format("/bodies/%zu/horizon", index)`. */
typedef struct {
    char text[256];
} Pointer;

Pointer pointer_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Returns false, so that a check can end with `return report_fault(...)`. */
bool report_fault(IpdReport *report, Pointer pointer, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void report_warning(IpdReport *report, Pointer pointer, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void report_syntax_error(IpdReport *report, int line, int column, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Copies one finding, or all that another report holds. */
void report_add(IpdReport *report, IpdSeverity severity, const IpdFinding *finding);
void report_append(IpdReport *report, const IpdReport *other);

#endif
