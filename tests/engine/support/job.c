#include "job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

static char *format_json(const char *format, va_list arguments) {
    char *text = NULL;
    assert_true(vasprintf(&text, format, arguments) >= 0);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    return text;
}

char *job_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_json(format, arguments);
    va_end(arguments);
    return text;
}

void print_report(const IpdReport *report) {
    for (IpdSeverity severity = IPD_FAULT; severity <= IPD_WARNING; severity++) {
        for (size_t i = 0; i < ipd_report_count(report, severity); i++) {
            const IpdFinding *finding = ipd_report_finding(report, severity, i);
            print_error("%s at \"%s\" (%d:%d): %s\n", severity == IPD_FAULT ? "fault" : "warning",
                        finding->pointer, finding->line, finding->column, finding->detail);
        }
    }
}

IpdSpec *job_from_json(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_json(format, arguments);
    va_end(arguments);

    IpdReport *report = ipd_report_create();
    IpdSpec *job = NULL;
    IpdSpecOptions options = {.path_folder = "."};
    IpdStatus status = ipd_spec_read(text, strlen(text), &options, report, &job);
    if (status != IPD_OK)
        print_report(report);
    ipd_report_destroy(report);
    free(text);
    assert_int_equal(status, IPD_OK);
    return job;
}
