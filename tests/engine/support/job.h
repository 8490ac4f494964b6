/* Jobs for unit tests, written as JSON with single quotes standing for double ones. */
#ifndef IPD_TESTS_JOB_H
#define IPD_TESTS_JOB_H

#include "spec/job.h"

/* A checked job with its bodies built, which the caller gives to ipd_spec_destroy. A fault fails
 * the test. A shape's `path` is relative to the working directory. */
IpdSpec *job_from_json(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Formats the text of a spec, which the caller frees. */
char *job_text(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints every fault and warning, to explain a failing test. */
void print_report(const IpdReport *report);

#endif
