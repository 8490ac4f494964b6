/* A job's series, whole or by kind of column. */
#include "http/reply.h"
#include "http/routes.h"
#include "http/stream.h"
#include "jobs/series.h"

static void reply_series(Request *request, const char *const *quantities) {
    SeriesQuery query = {.quantities = quantities, .columns = request_query(request, "columns")};
    int format = SERIES_CSV;
    Job job;
    if (!request_job(request, &job) || !query_is_unambiguous(request) ||
        !query_choice(request, "format", (const char *[]){"csv", "ndjson", NULL}, &format) ||
        !query_integer(request, "from", 0, &query.from) ||
        !query_integer(request, "max_rows", 2, &query.max_rows) ||
        !query_flag(request, "follow", &query.follow))
        return;
    query.format = format;

    Source source;
    Failure failure;
    if (series_open(request->service, job.id, &query, &source, &failure))
        reply_stream(request, query.follow ? STREAM_LIVE : STREAM_FINITE,
                     format == SERIES_CSV ? "text/csv; charset=utf-8" : "application/x-ndjson",
                     source);
    else
        reply_failure(request, &failure);
}

void handle_series(Request *request) {
    reply_series(request, NULL);
}

void handle_displacement(Request *request) {
    static const char *const QUANTITIES[] = {"ux", "uy", "uz", NULL};
    reply_series(request, QUANTITIES);
}

void handle_volume_change(Request *request) {
    static const char *const QUANTITIES[] = {"volume_change", NULL};
    reply_series(request, QUANTITIES);
}

void handle_damage(Request *request) {
    static const char *const QUANTITIES[] = {"damage",       "damage_max", "damage_mean",
                                             "broken_bonds", "fragments",  NULL};
    reply_series(request, QUANTITIES);
}
