#include "jobs/reduction.h"

#include "jobs/folder.h"
#include "jobs/series_file.h"
#include "store/study_rows.h"
#include "util/exact_json.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double last;
    double extreme, extreme_time; /* the first value of the greatest magnitude, with its sign */
} Track;

static void set_number(json_t *reduction, const char *name, const char *suffix, double value) {
    if (isfinite(value))
        json_object_set_new(reduction, path_of("%s%s", name, suffix).text, json_real(value));
}

static void add_rows(SeriesFile *file, json_t *reduction) {
    Track *tracks = allocate(file->column_count * sizeof *tracks);
    size_t rows = 0;
    for (; series_file_read_row(file); rows++) {
        double time = strtod(file->fields[0], NULL);
        for (size_t i = 0; i < file->column_count; i++) {
            double value = tracks[i].last = strtod(file->fields[i], NULL);
            if (rows == 0 || fabs(value) > fabs(tracks[i].extreme))
                tracks[i] = (Track){value, value, time};
        }
    }
    for (size_t i = 0; rows > 0 && i < file->column_count; i++) {
        set_number(reduction, file->names[i], "", tracks[i].last);
        set_number(reduction, file->names[i], EXTREME_SUFFIX, tracks[i].extreme);
        set_number(reduction, file->names[i], EXTREME_TIME_SUFFIX, tracks[i].extreme_time);
    }
    free(tracks);
}

/* False if there is a series that cannot be opened just now. */
static bool add_series(const Service *service, int64_t id, json_t *reduction) {
    SeriesFile file = {.path = folder_file(service, id, SERIES_FILE)};
    if (series_file_read_header(&file))
        add_rows(&file, reduction);
    bool complete = file.stream || errno == ENOENT;
    series_file_close(&file);
    return complete;
}

static double number_in(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static bool has_results(const Job *job) {
    return job->started_at != 0 && job->finished_at != 0 && !job->has_worker;
}

typedef struct {
    Job job;
    json_t *reduction;
} Record;

/* Adds what the database knows. */
static void read_record(void *context, const Job *job, const JobTexts *texts) {
    Record *record = context;
    record->job = *job;
    json_t *estimate = exact_json_parse(texts->estimate);
    json_t *summary = has_results(job) ? exact_json_parse(texts->summary) : NULL;
    const json_t *bodies = json_object_get(summary, "bodies");
    double first_break = NAN; /* which fmin passes over */
    for (size_t i = 0; i < json_array_size(bodies); i++)
        first_break = fmin(first_break, number_in(json_array_get(bodies, i), "first_break_time"));

    set_number(record->reduction, POINTS_COLUMN, "", number_in(estimate, "points"));
    set_number(record->reduction, POINTS_COLUMN, "", number_in(summary, "points"));
    set_number(record->reduction, WALL_SECONDS_COLUMN, "", number_in(summary, "wall_seconds"));
    set_number(record->reduction, FIRST_BREAK_COLUMN, "", first_break);
    json_decref(summary);
    json_decref(estimate);
}

static void keep(Service *service, const Record *record) {
    char *text = exact_json_text(record->reduction);
    Transaction *tx = store_write(service->store);
    store_put_reduction(tx, &record->job, text);
    store_end(tx, &(Failure){0}); /* on a full disk the folder is read again next time */
    free(text);
}

json_t *reduction_get(Service *service, int64_t id) {
    Buffer kept = {0};
    Transaction *tx = store_read(service->store);
    store_get_reduction(tx, id, &kept);
    Record record = {.reduction = exact_json_parse(kept.data)};
    buffer_free(&kept);
    if (!record.reduction) {
        record.reduction = json_object();
        store_visit_job(tx, id, read_record, &record);
    }
    if (!store_end(tx, NULL)) {
        json_decref(record.reduction);
        return NULL;
    }
    if (has_results(&record.job) && add_series(service, id, record.reduction))
        keep(service, &record);
    return record.reduction;
}

void reduction_foresee(Service *service, int64_t id, json_t *names) {
    static const char *const SUFFIXES[] = {"", EXTREME_SUFFIX, EXTREME_TIME_SUFFIX};
    Buffer columns = {0};
    Transaction *tx = store_read(service->store);
    store_get_columns(tx, id, &columns);
    store_end(tx, NULL);
    for (char *rest = columns.data; rest;) {
        const char *column = strsep(&rest, ",");
        if (json_object_get(names, column))
            continue;
        for (size_t i = 0; i < COUNT_OF(SUFFIXES); i++)
            json_object_set_new(names, path_of("%s%s", column, SUFFIXES[i]).text, json_null());
    }
    buffer_free(&columns);
}

void reduction_prepare(Service *service, int64_t id) {
    json_decref(reduction_get(service, id));
}
