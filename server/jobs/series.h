/* A job's series as CSV or NDJSON, read from its folder as the client asks for it. */
#ifndef IPD_JOBS_SERIES_H
#define IPD_JOBS_SERIES_H

#include "jobs/service.h"
#include "util/source.h"

typedef enum { SERIES_CSV, SERIES_NDJSON } SeriesFormat;

/* Its strings must last as long as the source is read. */
typedef struct {
    SeriesFormat format;
    const char *const *quantities; /* if given, only t and NAME.QUANTITY are there; up to a NULL */
    const char *columns;           /* names joined by commas, or NULL for all */
    int64_t from, max_rows;        /* 0 for all */
    bool follow;
} SeriesQuery;

bool series_open(Service *service, int64_t id, const SeriesQuery *query, Source *source,
                 Failure *failure);

#endif
