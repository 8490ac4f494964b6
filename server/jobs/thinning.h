/* Chooses a few rows of a series that draw like all of them. */
#ifndef IPD_JOBS_THINNING_H
#define IPD_JOBS_THINNING_H

#include "jobs/series_file.h"

typedef struct {
    size_t row_count; /* that were looked at */
    bool *kept;       /* for each of them, or NULL for all; the caller frees it */
} Thinning;

/* Keeps at most `limit` (2 or more) of the rows from the file's offset on, judging by the given
 * columns. Leaves the offset as it was. */
Thinning thin_rows(SeriesFile *file, const size_t *columns, size_t column_count, size_t limit);

#endif
