/* Reading specs that may be wrong, and asserting on what the reader finds. */
#ifndef IPD_TESTS_READING_H
#define IPD_TESTS_READING_H

#include "job.h"

/* A spec with no fault and no warning: a 2 x 1 box of 20 x 10 cells, a body and a probe. */
extern const char PLAIN_JOB[];

typedef struct {
    IpdStatus status;
    IpdReport *report;
    IpdSpec *job; /* NULL unless the status is IPD_OK */
} Reading;

/* Reads the bytes as they are. */
Reading reading_of_bytes(const char *bytes, size_t size, const IpdSpecOptions *options);

/* Reads a text after `settings`, which are parted by semicolons and may be NULL. In both, single
 * quotes stand for double ones. */
Reading reading_of(const char *text, const char *settings);

void reading_free(Reading *reading);

/* Asserts that there is a finding at `pointer` which holds `words`, and returns it. */
const IpdFinding *assert_finding(const Reading *reading, IpdSeverity severity, const char *pointer,
                                 const char *words);
void assert_finding_count(const Reading *reading, IpdSeverity severity, size_t count);

#endif
