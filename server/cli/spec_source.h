/* A spec as the command line gives it: a file or standard input, and the options that go with it.
 */
#ifndef IPD_CLI_SPEC_SOURCE_H
#define IPD_CLI_SPEC_SOURCE_H

#include <limits.h>
#include <stdio.h>

#include "cli/command.h"
#include "ipd.h"

/* clang-format off */
#define SET_OPTION \
    {"set", "PATH=VALUE", "change a field first, as in domain.cells=240; may be repeated"}
#define SPEC_OPTIONS \
    SET_OPTION, \
    {"files", "DIR", "find each shape's `file` in this folder, and refuse any `path`"}, \
    {"memory", "BYTES", "refuse a job that needs more (default: what this machine has)"}
/* clang-format on */

#define SPEC_HELP                                                                                  \
    "SPEC is a JSON file, or - for standard input. PATH is dotted, as in\n"                        \
    "bodies.0.horizon, and VALUE is JSON or else a string."

typedef struct {
    char *text;
    size_t size;
    char folder[PATH_MAX]; /* what a shape's `path` is relative to */
    IpdSpecOptions options;
    IpdReport *report;
    IpdSpec *spec; /* once it has passed the check */
} SpecSource;

/* Reads the text that the first operand names, or complains. Close the source either way. */
ExitStatus spec_source_open(SpecSource *source, const Arguments *arguments);
void spec_source_close(SpecSource *source);

/* Fills the report, and the spec if there is no fault. */
IpdStatus spec_source_check(SpecSource *source);

/* A line for each finding: "POINTER: detail". */
void print_finding(FILE *stream, IpdSeverity severity, const IpdFinding *finding);
void print_findings(FILE *stream, IpdSeverity severity, const IpdReport *report);

ExitStatus exit_status_of(IpdStatus status);

#endif
