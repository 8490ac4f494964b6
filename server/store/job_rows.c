#include "store/job_rows.h"

#include "store/sql.h"

#include <stdio.h>
#include <string.h>

static const char *const STATE_NAMES[] = {
    [JOB_QUEUED] = "queued",     [JOB_RUNNING] = "running", [JOB_PAUSED] = "paused",
    [JOB_FINISHED] = "finished", [JOB_FAILED] = "failed",   [JOB_CANCELLED] = "cancelled",
    [JOB_DELETED] = "deleted",
};

const char *job_state_name(JobState state) {
    return STATE_NAMES[state];
}

JobState job_state_named(const char *name) {
    JobState state = JOB_QUEUED;
    while (state < JOB_DELETED && strcmp(name, STATE_NAMES[state]) != 0)
        state++;
    return state;
}

#define JOB_COLUMNS                                                                                \
    "id, owner, state, has_worker, threads, wanted_threads, threads_fixed, memory_bytes,"          \
    "expected_disk_bytes, expected_seconds, time_limit, progress, time, steps, furthest, crashes," \
    "awaited_free_bytes, disk_bytes, frames_expired, created_at, started_at, finished_at, error,"  \
    "note, (SELECT study FROM study_cases WHERE study_cases.job = id)"
#define SELECT_JOBS_WITH_TEXTS                                                                     \
    "SELECT " JOB_COLUMNS ", name, description, tags, estimate, warnings,"                         \
    " coalesce(summary, 'null') FROM jobs CROSS JOIN job_texts ON job = id "

/* Reads JOB_COLUMNS, and returns how many they are. */
static int read_job(sqlite3_stmt *row, Job *job) {
    int column = 0;
    job->id = sqlite3_column_int64(row, column++);
    snprintf(job->owner, sizeof job->owner, "%s", sql_text(row, column++));
    job->state = job_state_named(sql_text(row, column++));
    job->has_worker = sqlite3_column_int(row, column++);
    job->threads = sqlite3_column_int(row, column++);
    job->needs.threads = sqlite3_column_int(row, column++);
    job->needs.threads_fixed = sqlite3_column_int(row, column++);
    job->needs.memory_bytes = sqlite3_column_int64(row, column++);
    job->needs.disk_bytes = sqlite3_column_int64(row, column++);
    job->needs.seconds = sqlite3_column_double(row, column++);
    job->needs.time_limit = sqlite3_column_double(row, column++);
    job->progress.share = sqlite3_column_double(row, column++);
    job->progress.time = sqlite3_column_double(row, column++);
    job->progress.steps = sqlite3_column_int64(row, column++);
    job->furthest = sqlite3_column_double(row, column++);
    job->crashes = sqlite3_column_int(row, column++);
    job->awaited_free_bytes = sqlite3_column_int64(row, column++);
    job->disk_bytes = sqlite3_column_int64(row, column++);
    job->frames_expired = sqlite3_column_int(row, column++);
    job->created_at = sqlite3_column_int64(row, column++);
    job->started_at = sqlite3_column_int64(row, column++);
    job->finished_at = sqlite3_column_int64(row, column++);
    snprintf(job->error, sizeof job->error, "%s", sql_text(row, column++));
    snprintf(job->note, sizeof job->note, "%s", sql_text(row, column++));
    job->study = sqlite3_column_int64(row, column++);
    return column;
}

int64_t store_add_job(Transaction *tx, const char *owner, const JobNeeds *needs,
                      const JobTexts *texts, const char *spec, const char *columns) {
    int64_t id =
        sql_integer(tx,
                    "INSERT INTO jobs (owner, threads, wanted_threads, threads_fixed, memory_bytes,"
                    " expected_disk_bytes, expected_seconds, time_limit, created_at, search_text)"
                    " VALUES (?1, ?2, ?2, ?3, ?4, ?5, ?6, ?7, ?8,"
                    " printf('%s\n%s\n%s\n%s', ?1, ?9, ?10,"
                    " (SELECT group_concat(value, char(10)) FROM json_each(?11)))) RETURNING id",
                    WITH(TEXT(owner), INTEGER(needs->threads), INTEGER(needs->threads_fixed),
                         INTEGER(needs->memory_bytes), INTEGER(needs->disk_bytes),
                         REAL(needs->seconds), REAL(needs->time_limit), INTEGER(timestamp_now()),
                         TEXT(texts->name), TEXT(texts->description), TEXT(texts->tags)));
    sql_run(tx,
            "INSERT INTO job_texts (job, name, description, tags, estimate, warnings, spec,"
            " columns) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            WITH(INTEGER(id), TEXT(texts->name), TEXT(texts->description), TEXT(texts->tags),
                 TEXT(texts->estimate), TEXT(texts->warnings), TEXT(spec), TEXT(columns)));
    sql_run(tx, "INSERT OR IGNORE INTO job_tags SELECT ?, value FROM json_each(?)",
            WITH(INTEGER(id), TEXT(texts->tags)));
    return id;
}

bool store_get_job(Transaction *tx, int64_t id, Job *job) {
    *job = (Job){.state = JOB_DELETED};
    sqlite3_stmt *row =
        sql_query(tx, "SELECT " JOB_COLUMNS " FROM jobs WHERE id = ?", WITH(INTEGER(id)));
    while (sql_next(tx, row))
        read_job(row, job);
    return job->id != 0;
}

void store_put_job(Transaction *tx, const Job *job) {
    sql_run(tx,
            "UPDATE jobs SET state = ?, has_worker = ?, threads = ?, progress = ?, time = ?,"
            " steps = ?, furthest = ?, crashes = ?, awaited_free_bytes = ?, disk_bytes = ?,"
            " frames_expired = ?, started_at = ?, finished_at = ?, error = ?, note = ?"
            " WHERE id = ?",
            WITH(TEXT(job_state_name(job->state)), INTEGER(job->has_worker), INTEGER(job->threads),
                 REAL(job->progress.share), REAL(job->progress.time), INTEGER(job->progress.steps),
                 REAL(job->furthest), INTEGER(job->crashes), INTEGER(job->awaited_free_bytes),
                 INTEGER(job->disk_bytes), INTEGER(job->frames_expired), INTEGER(job->started_at),
                 INTEGER(job->finished_at), TEXT(job->error), TEXT(job->note), INTEGER(job->id)));
}

void store_put_summary(Transaction *tx, int64_t id, const char *summary) {
    sql_run(tx, "UPDATE job_texts SET summary = json(?) WHERE job = ?",
            WITH(TEXT(summary), INTEGER(id)));
}

void store_remove_job(Transaction *tx, int64_t id) {
    sql_run(tx, "DELETE FROM jobs WHERE id = ?", WITH(INTEGER(id)));
}

void store_get_spec(Transaction *tx, int64_t id, Buffer *out) {
    sql_add_text(tx, "SELECT spec FROM job_texts WHERE job = ?", WITH(INTEGER(id)), out);
}

void store_get_columns(Transaction *tx, int64_t id, Buffer *out) {
    sql_add_text(tx, "SELECT columns FROM job_texts WHERE job = ?", WITH(INTEGER(id)), out);
}

static void visit_rows(Transaction *tx, sqlite3_stmt *row, JobVisitor *visit, void *context) {
    while (sql_next(tx, row)) {
        Job job;
        int first = read_job(row, &job);
        JobTexts texts = {sql_text(row, first),     sql_text(row, first + 1),
                          sql_text(row, first + 2), sql_text(row, first + 3),
                          sql_text(row, first + 4), sql_text(row, first + 5)};
        visit(context, &job, &texts);
    }
}

void store_visit_job(Transaction *tx, int64_t id, JobVisitor *visit, void *context) {
    visit_rows(tx, sql_query(tx, SELECT_JOBS_WITH_TEXTS "WHERE id = ?", WITH(INTEGER(id))), visit,
               context);
}

void store_visit_jobs(Transaction *tx, const JobFilter *filter, JobVisitor *visit, void *context) {
    sqlite3_stmt *rows = sql_query(
        tx,
        SELECT_JOBS_WITH_TEXTS
        "WHERE id < ?1 AND state != 'deleted' AND (?2 IS NULL OR instr(?2, state))"
        " AND (?3 IS NULL OR owner = ?3)"
        " AND (?4 IS NULL OR EXISTS (SELECT 1 FROM job_tags WHERE job = id AND tag = ?4))"
        " AND (?5 IS NULL OR id = ?5 OR search_text LIKE '%' ||"
        " replace(replace(replace(?5, '!', '!!'), '%', '!%'), '_', '!_') || '%' ESCAPE '!')"
        " ORDER BY id DESC LIMIT ?6",
        WITH(INTEGER(filter->before ? filter->before : INT64_MAX), TEXT(filter->states),
             TEXT(filter->owner), TEXT(filter->tag), TEXT(filter->words),
             INTEGER(filter->limit ? filter->limit : -1)));
    visit_rows(tx, rows, visit, context);
}

#define NEXT_JOB(condition)                                                                        \
    "SELECT id FROM jobs WHERE id > ?1 AND " condition " ORDER BY id LIMIT 1"

int64_t store_next_job(Transaction *tx, JobSet set, int64_t bound, int64_t after) {
    static const char *const QUERIES[] = {
        [JOBS_ALL] = NEXT_JOB("state != 'deleted'"),
        [JOBS_ACTIVE] = NEXT_JOB("(state = 'queued' OR has_worker)"),
        [JOBS_RUNNING] = NEXT_JOB("state = 'running'"),
        [JOBS_TO_PURGE] = NEXT_JOB("state = 'deleted' AND NOT has_worker"),
        [JOBS_AWAITING_SPACE] =
            NEXT_JOB("state = 'paused' AND awaited_free_bytes BETWEEN 1 AND ?2"),
        [JOBS_ENDED_BEFORE] =
            NEXT_JOB("finished_at BETWEEN 1 AND ?2 AND NOT has_worker AND NOT frames_expired"),
        [JOBS_TO_REDUCE] =
            "SELECT job FROM study_cases CROSS JOIN jobs ON id = job WHERE job > ?1"
            " AND reduction IS NULL AND started_at AND finished_at AND NOT has_worker"
            " ORDER BY job LIMIT 1",
    };
    return sql_integer(tx, QUERIES[set], WITH(INTEGER(after), INTEGER(bound)));
}

void store_count_jobs(Transaction *tx, int64_t counts[JOB_DELETED]) {
    for (JobState state = 0; state < JOB_DELETED; state++)
        counts[state] = sql_integer(tx, "SELECT count(*) FROM jobs WHERE state = ?",
                                    WITH(TEXT(job_state_name(state))));
}

bool store_ever_had_jobs(Transaction *tx) {
    return sql_integer(tx, "SELECT seq FROM sqlite_sequence WHERE name = 'jobs'", NULL) > 0;
}

OwnerUsage store_owner_usage(Transaction *tx, const char *owner) {
    OwnerUsage usage;
    usage.waiting_jobs = sql_integer(
        tx, "SELECT count(*) FROM jobs WHERE state IN ('queued', 'paused') AND owner = ?",
        WITH(TEXT(owner)));
    usage.disk_bytes =
        sql_integer(tx,
                    "SELECT total(max(disk_bytes, iif(finished_at, 0, expected_disk_bytes)))"
                    " + (SELECT total(bytes) FROM uploads WHERE owner = ?1)"
                    " FROM jobs WHERE owner = ?1 AND state != 'deleted'",
                    WITH(TEXT(owner)));
    return usage;
}

void store_add_upload(Transaction *tx, const char *owner, const Digest *id, int64_t bytes) {
    sql_run(tx, "INSERT OR IGNORE INTO uploads VALUES (?, ?, ?, ?)",
            WITH(TEXT(owner), TEXT(id->hex), INTEGER(bytes), INTEGER(timestamp_now())));
}

int store_remove_upload(Transaction *tx, const char *owner, const char *id) {
    return sql_run(tx, "DELETE FROM uploads WHERE owner = coalesce(?, owner) AND id = ?",
                   WITH(TEXT(owner), TEXT(id)));
}

int64_t store_upload_holders(Transaction *tx, const char *id) {
    return sql_integer(tx, "SELECT count(*) FROM uploads WHERE id = ?", WITH(TEXT(id)));
}

int64_t store_job_needing(Transaction *tx, const char *upload) {
    return sql_integer(tx,
                       "SELECT id FROM jobs CROSS JOIN job_texts ON job = id WHERE state IN"
                       " ('queued', 'running', 'paused', 'failed') AND instr(spec, ?) LIMIT 1",
                       WITH(TEXT(upload)));
}

int64_t store_find_key(Transaction *tx, const char *owner, const char *key, Digest *body) {
    int64_t id = 0;
    sqlite3_stmt *row =
        sql_query(tx, "SELECT job, body_hash FROM idempotency_keys WHERE owner = ? AND key = ?",
                  WITH(TEXT(owner), TEXT(key)));
    while (sql_next(tx, row)) {
        id = sqlite3_column_int64(row, 0);
        snprintf(body->hex, sizeof body->hex, "%s", sql_text(row, 1));
    }
    return id;
}

void store_add_key(Transaction *tx, const char *owner, const char *key, const Digest *body,
                   int64_t id) {
    sql_run(tx, "INSERT INTO idempotency_keys VALUES (?, ?, ?, ?)",
            WITH(INTEGER(id), TEXT(owner), TEXT(key), TEXT(body->hex)));
}
