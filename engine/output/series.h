/* series.csv, a file that only grows.
 *
 * Rows wait in memory until the run can no longer go back past them. A resumed run computes some
 * rows a second time, and passes over those that the file already has. */
#ifndef IPD_OUTPUT_SERIES_H
#define IPD_OUTPUT_SERIES_H

#include "base/state.h"
#include "output/directory.h"

typedef struct Series Series;

/* Touches no file yet. NULL without memory. */
Series *series_create(const Directory *folder, const char *const *names, size_t columns,
                      size_t max_rows);
void series_destroy(Series *series);

/* Room for the row of a step, for the caller to fill. NULL without memory. */
double *series_add_row(Series *series, int64_t step);
void series_drop_after(Series *series, int64_t step);

/* Writes the rows up to and including a step. */
bool series_publish(Series *series, int64_t step, IpdError *error);
bool series_sync(Series *series, IpdError *error);
/* No row will follow, so cuts off anything that an earlier run left beyond those published. */
bool series_end(Series *series, IpdError *error);

int64_t series_rows(const Series *series);
/* True once after rows in the file were found to differ, and were replaced. */
bool series_was_rewritten(Series *series);

void series_visit_state(Series *series, const StateVisitor *visitor);
/* Whether the file holds the very bytes that a restored state counts as published. */
bool series_is_intact(const Series *series);

#endif
