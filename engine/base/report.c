#include "base/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/arena.h"

struct IpdReport {
    Arena text;
    size_t count[2];
    IpdFinding findings[2][REPORT_LIMIT];
};

IpdReport *ipd_report_create(void) {
    return calloc(1, sizeof(IpdReport));
}

void ipd_report_destroy(IpdReport *report) {
    if (report)
        arena_free(&report->text);
    free(report);
}

size_t ipd_report_count(const IpdReport *report, IpdSeverity severity) {
    return report->count[severity];
}

const IpdFinding *ipd_report_finding(const IpdReport *report, IpdSeverity severity, size_t index) {
    return index < report->count[severity] ? &report->findings[severity][index] : NULL;
}

/* Formats into a buffer. Text that does not fit is cut between characters, never inside one. */
static void format_text(char *buffer, size_t size, const char *format, va_list arguments) {
    if (vsnprintf(buffer, size, format, arguments) < (int)size)
        return;
    size_t end = size - 2;
    while (end > 0 && ((unsigned char)buffer[end] & 0xC0) == 0x80)
        end--;
    buffer[end] = '\0';
}

Pointer pointer_format(const char *format, ...) {
    Pointer pointer;
    va_list arguments;
    va_start(arguments, format);
    format_text(pointer.text, sizeof pointer.text, format, arguments);
    va_end(arguments);
    return pointer;
}

void report_add(IpdReport *report, IpdSeverity severity, const IpdFinding *finding) {
    if (report->count[severity] == REPORT_LIMIT)
        return;
    const char *pointer = arena_copy_text(&report->text, finding->pointer);
    const char *detail = arena_copy_text(&report->text, finding->detail);
    report->findings[severity][report->count[severity]++] = (IpdFinding){
        pointer ? pointer : "", detail ? detail : "out of memory", finding->line, finding->column};
}

void report_append(IpdReport *report, const IpdReport *other) {
    for (IpdSeverity severity = IPD_FAULT; severity <= IPD_WARNING; severity++)
        for (size_t i = 0; i < other->count[severity]; i++)
            report_add(report, severity, &other->findings[severity][i]);
}

static void add(IpdReport *report, IpdSeverity severity, IpdFinding finding, const char *format,
                va_list arguments) {
    char text[1024];
    format_text(text, sizeof text, format, arguments);
    finding.detail = text;
    report_add(report, severity, &finding);
}

bool report_fault(IpdReport *report, Pointer pointer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(report, IPD_FAULT, (IpdFinding){.pointer = pointer.text}, format, arguments);
    va_end(arguments);
    return false;
}

void report_warning(IpdReport *report, Pointer pointer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(report, IPD_WARNING, (IpdFinding){.pointer = pointer.text}, format, arguments);
    va_end(arguments);
}

void report_syntax_error(IpdReport *report, int line, int column, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(report, IPD_FAULT, (IpdFinding){.pointer = "", .line = line, .column = column}, format,
        arguments);
    va_end(arguments);
}
