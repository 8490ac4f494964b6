/* Checks specs in helper processes.
 *
 * Checking builds a job's geometry, which for a huge spec takes seconds and gigabytes. In a helper
 * that cannot stall, swell or crash the daemon. Helpers are started on demand and kept for a
 * moment, so that a burst of specs pays for one start. Any thread may ask. */
#ifndef IPD_JOBS_CHECKER_H
#define IPD_JOBS_CHECKER_H

#include "ipd.h"
#include "store/job_rows.h"

typedef enum {
    VERDICT_ERRORS, /* JSON, like all but the name, the description and the columns */
    VERDICT_WARNINGS,
    VERDICT_NAME, /* this and the rest are empty unless the spec is sound */
    VERDICT_DESCRIPTION,
    VERDICT_TAGS,
    VERDICT_ESTIMATE,
    VERDICT_SPEC,
    VERDICT_COLUMNS,
    VERDICT_PREVIEW,
    VERDICT_TEXTS
} VerdictText;

typedef struct {
    IpdStatus status;
    JobNeeds needs;
    char *texts[VERDICT_TEXTS];
} Verdict;

typedef struct {
    const char *text;
    size_t size;
    const char *const *settings; /* "PATH=VALUE", as for --set */
    size_t setting_count;
    size_t preview_points; /* 0 for no preview */
} Question;

typedef struct Checker Checker;

Checker *checker_create(const char *program, const char *uploads, int64_t memory_limit);
void checker_destroy(Checker *checker);

/* True if there is a verdict, whether for or against. Free it in either case. */
bool checker_ask(Checker *checker, const Question *question, Verdict *verdict, Failure *failure);
void verdict_free(Verdict *verdict);

/* Ends the helpers that have been idle for a while. */
void checker_rest(Checker *checker);

/* Makes every check, now and later, give up. */
void checker_interrupt(Checker *checker);

/* The helper's side: answers questions on `socket` until it is closed. */
void checker_serve(int socket, const char *uploads, size_t memory_limit);

#endif
