#include "store/study_rows.h"

#include "store/sql.h"

#include <stdio.h>
#include <stdlib.h>

int64_t store_add_study(Transaction *tx, const NewStudy *study) {
    return sql_integer(tx,
                       "INSERT INTO studies (owner, created_at, idempotency_key, body_hash, name,"
                       " description, vary, request) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
                       WITH(TEXT(study->owner), INTEGER(timestamp_now()), TEXT(study->key),
                            TEXT(study->body->hex), TEXT(study->name), TEXT(study->description),
                            TEXT(study->vary), TEXT(study->request)));
}

void store_add_case(Transaction *tx, int64_t study, int64_t job, const char *values) {
    sql_run(tx, "INSERT INTO study_cases (job, study, varied) VALUES (?, ?, ?)",
            WITH(INTEGER(job), INTEGER(study), TEXT(values)));
}

void store_remove_study(Transaction *tx, int64_t id) {
    sql_run(tx, "DELETE FROM studies WHERE id = ?", WITH(INTEGER(id)));
}

static void read_cases(Transaction *tx, Study *study) {
    sqlite3_stmt *row = sql_query(tx,
                                  "SELECT job, state, progress, expected_seconds, varied, error"
                                  " FROM study_cases CROSS JOIN jobs ON id = job"
                                  " WHERE study = ? AND state != 'deleted' ORDER BY job",
                                  WITH(INTEGER(study->id)));
    Buffer cases = {0};
    for (; sql_next(tx, row); study->case_count++) {
        Case next = {.job = sqlite3_column_int64(row, 0),
                     .state = job_state_named(sql_text(row, 1)),
                     .share = sqlite3_column_double(row, 2),
                     .seconds = sqlite3_column_double(row, 3),
                     .values = copy_text(sql_text(row, 4)),
                     .error = copy_text(sql_text(row, 5))};
        buffer_add(&cases, &next, sizeof next);
    }
    study->cases = (void *)cases.data;
}

bool store_get_study(Transaction *tx, int64_t id, Study *study) {
    *study = (Study){0};
    sqlite3_stmt *row =
        sql_query(tx, "SELECT owner, created_at, name, description, vary FROM studies WHERE id = ?",
                  WITH(INTEGER(id)));
    while (sql_next(tx, row)) {
        study->id = id;
        snprintf(study->owner, sizeof study->owner, "%s", sql_text(row, 0));
        study->created_at = sqlite3_column_int64(row, 1);
        study->name = copy_text(sql_text(row, 2));
        study->description = copy_text(sql_text(row, 3));
        study->vary = copy_text(sql_text(row, 4));
    }
    read_cases(tx, study);
    return study->id != 0;
}

void study_free(Study *study) {
    for (size_t i = 0; i < study->case_count; i++) {
        free(study->cases[i].values);
        free(study->cases[i].error);
    }
    free(study->cases);
    free(study->name);
    free(study->description);
    free(study->vary);
    *study = (Study){0};
}

void store_get_study_request(Transaction *tx, int64_t id, Buffer *out) {
    sql_add_text(tx, "SELECT request FROM studies WHERE id = ?", WITH(INTEGER(id)), out);
}

int64_t store_previous_study(Transaction *tx, const char *owner, int64_t before) {
    return sql_integer(tx,
                       "SELECT id FROM studies WHERE id < ? AND owner = coalesce(?, owner)"
                       " ORDER BY id DESC LIMIT 1",
                       WITH(INTEGER(before), TEXT(owner)));
}

int64_t store_find_study_key(Transaction *tx, const char *owner, const char *key, Digest *body) {
    int64_t id = 0;
    sqlite3_stmt *row =
        sql_query(tx, "SELECT id, body_hash FROM studies WHERE owner = ? AND idempotency_key = ?",
                  WITH(TEXT(owner), TEXT(key)));
    while (sql_next(tx, row)) {
        id = sqlite3_column_int64(row, 0);
        snprintf(body->hex, sizeof body->hex, "%s", sql_text(row, 1));
    }
    return id;
}

void store_get_reduction(Transaction *tx, int64_t job, Buffer *out) {
    sql_add_text(tx, "SELECT reduction FROM study_cases WHERE job = ? AND reduction IS NOT NULL",
                 WITH(INTEGER(job)), out);
}

void store_put_reduction(Transaction *tx, const Job *job, const char *reduction) {
    sql_run(tx,
            "UPDATE study_cases SET reduction = ?1 WHERE job = ?2"
            " AND (SELECT finished_at FROM jobs WHERE id = ?2) = ?3",
            WITH(TEXT(reduction), INTEGER(job->id), INTEGER(job->finished_at)));
}
