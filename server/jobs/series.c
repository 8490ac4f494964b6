/* Numbers pass through as the text that the worker wrote, so no digit changes. A follower keeps
 * only its offset in the file, which stays valid when the job is paused, killed or resumed, since
 * a worker never changes a row that it has published. */
#include "jobs/series.h"

#include "jobs/folder.h"
#include "jobs/thinning.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Service *service;
    int64_t id;
    SeriesQuery query;
    SeriesFile file;
    size_t *columns; /* the chosen ones, as indices into the file's */
    size_t column_count;
    char **keys; /* for NDJSON: each chosen column's name as a JSON string */
    bool begun;
    Thinning thinning;
    size_t row; /* counted from query.from */
} Series;

static bool is_offered(const Series *series, const char *name) {
    const char *const *quantity = series->query.quantities;
    if (!quantity || strcmp(name, "t") == 0)
        return true;
    const char *dot = strrchr(name, '.');
    while (dot && *quantity && strcmp(*quantity, dot + 1) != 0)
        quantity++;
    return dot && *quantity;
}

static void choose(Series *series, size_t column) {
    for (size_t i = 0; i < series->column_count; i++)
        if (series->columns[i] == column)
            return;
    json_t *name = json_from_text(series->file.names[column]);
    series->keys[series->column_count] = json_dumps(name, JSON_ENCODE_ANY);
    series->columns[series->column_count++] = column;
    json_decref(name);
}

static bool choose_named(Series *series, const char *name, Failure *failure) {
    Buffer offered = {0};
    for (size_t i = 0; i < series->file.column_count; i++) {
        if (!is_offered(series, series->file.names[i]))
            continue;
        if (strcmp(name, series->file.names[i]) == 0) {
            choose(series, i);
            buffer_free(&offered);
            return true;
        }
        buffer_printf(&offered, "%s%s", offered.size ? "," : "", series->file.names[i]);
    }
    failure_set(failure, FAILURE_MALFORMED, "This series has no column \"%.80s\". It has: %s", name,
                offered.data ?: "");
    buffer_free(&offered);
    return false;
}

static bool choose_columns(Series *series, Failure *failure) {
    size_t count = series->file.column_count;
    series->columns = allocate(count * sizeof *series->columns);
    series->keys = allocate(count * sizeof *series->keys);
    if (!series->query.columns) {
        for (size_t i = 0; i < count; i++)
            if (is_offered(series, series->file.names[i]))
                choose(series, i);
        return true;
    }
    char *list = copy_text(series->query.columns);
    bool ok = true;
    for (char *rest = list; ok && rest;)
        ok = choose_named(series, strsep(&rest, ","), failure);
    free(list);
    return ok;
}

static void add_csv(const Series *series, char *const *fields, Buffer *out) {
    for (size_t i = 0; i < series->column_count; i++) {
        buffer_add_text(out, fields[series->columns[i]]);
        buffer_add_text(out, i + 1 < series->column_count ? "," : "\n");
    }
}

static void add_ndjson(const Series *series, char *const *fields, Buffer *out) {
    for (size_t i = 0; i < series->column_count; i++) {
        buffer_add_text(out, i == 0 ? "{" : ",");
        buffer_add_text(out, series->keys[i]);
        buffer_add_text(out, ":");
        buffer_add_text(out, fields[series->columns[i]]);
    }
    buffer_add_text(out, "}\n");
}

/* Returns whether the piece is full. */
static bool add_rows(Series *series, Buffer *out) {
    SeriesFile *file = &series->file;
    if (!series->begun && series->query.format == SERIES_CSV)
        add_csv(series, file->names, out);
    while (series->query.from > 0 && series_file_read_row(file))
        series->query.from--;
    if (!series->begun && series->query.max_rows && series->query.from == 0)
        series->thinning =
            thin_rows(file, series->columns, series->column_count, series->query.max_rows);
    series->begun = true;

    const Thinning *thinning = &series->thinning;
    bool bounded = series->query.max_rows && !series->query.follow;
    while (series->query.from == 0 && out->size < SOURCE_PIECE &&
           (!bounded || series->row < thinning->row_count) && series_file_read_row(file)) {
        size_t row = series->row++;
        if (thinning->kept && row < thinning->row_count && !thinning->kept[row])
            continue;
        (series->query.format == SERIES_CSV ? add_csv : add_ndjson)(series, file->fields, out);
    }
    return out->size >= SOURCE_PIECE;
}

/* What the end of the file will mean, if it is met after this call. */
static SourceState state_at_end(const Series *series) {
    if (series->query.follow && board_has_worker(series->service->board, series->id))
        return SOURCE_IDLE; /* spares the database the commonest question */
    Job job;
    if (!service_get_job(series->service, series->id, &job, NULL) || job.state == JOB_DELETED)
        return SOURCE_BROKEN;
    bool over = job.finished_at != 0 && !job.has_worker;
    return over || !series->query.follow ? SOURCE_END : SOURCE_IDLE;
}

static SourceState read_series(void *self, Buffer *out) {
    Series *series = self;
    SourceState at_end = state_at_end(series);
    if (add_rows(series, out))
        return SOURCE_MORE;
    return series->file.misfit ? SOURCE_BROKEN : at_end;
}

static void close_series(void *self) {
    Series *series = self;
    for (size_t i = 0; i < series->column_count; i++)
        free(series->keys[i]);
    series_file_close(&series->file);
    free(series->keys);
    free(series->columns);
    free(series->thinning.kept);
    free(series);
}

/* Until a worker has written the header, the database knows it. */
static bool find_header(Series *series, Failure *failure) {
    if (series_file_read_header(&series->file))
        return true;
    Buffer header = {0};
    Transaction *tx = store_read(series->service->store);
    store_get_columns(tx, series->id, &header);
    series_file_expect_header(&series->file, header.data ?: "");
    buffer_free(&header);
    return store_end(tx, failure);
}

bool series_open(Service *service, int64_t id, const SeriesQuery *query, Source *source,
                 Failure *failure) {
    Series *series = allocate(sizeof *series);
    *series = (Series){.service = service, .id = id, .query = *query};
    series->file.path = folder_file(service, id, SERIES_FILE);
    if (!find_header(series, failure) || !choose_columns(series, failure)) {
        close_series(series);
        return false;
    }
    *source = (Source){series, read_series, close_series};
    return true;
}
