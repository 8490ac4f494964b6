#include "store/sql.h"

#include <assert.h>

enum { BUSY_TIMEOUT_MS = 10000 };

/* Keeps the transaction's first error. */
static bool succeeded(Transaction *tx, int code) {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
        return true;
    if (tx->failed)
        return false;
    tx->failed = true;
    if (code == SQLITE_FULL || sqlite3_extended_errcode(tx->db) == SQLITE_IOERR_SHMSIZE)
        return failure_set(&tx->failure, FAILURE_NO_SPACE,
                           "The disk is full, so nothing was changed. Free some space.");
    return failure_set(&tx->failure, code == SQLITE_BUSY ? FAILURE_BUSY : FAILURE_INTERNAL,
                       "The database failed: %s.", sqlite3_errmsg(tx->db));
}

static sqlite3_stmt *prepare(Transaction *tx, const char *sql) {
    for (size_t i = 0; i < tx->statement_count; i++)
        if (tx->statements[i].sql == sql)
            return tx->statements[i].prepared;
    sqlite3_stmt *prepared = NULL;
    if (!succeeded(tx, sqlite3_prepare_v2(tx->db, sql, -1, &prepared, NULL)))
        return NULL;
    assert(tx->statement_count < MAX_STATEMENTS);
    tx->statements[tx->statement_count].sql = sql;
    tx->statements[tx->statement_count++].prepared = prepared;
    return prepared;
}

static int bind_value(sqlite3_stmt *statement, int index, const SqlValue *value) {
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, index, value->real);
    default:
        return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
    }
}

sqlite3_stmt *sql_query(Transaction *tx, const char *sql, const SqlValue *values) {
    sqlite3_stmt *statement = tx->failed ? NULL : prepare(tx, sql);
    for (int i = 0; values && i < sqlite3_bind_parameter_count(statement); i++)
        succeeded(tx, bind_value(statement, i + 1, &values[i]));
    return statement;
}

bool sql_next(Transaction *tx, sqlite3_stmt *row) {
    int code = tx->failed ? SQLITE_DONE : sqlite3_step(row);
    if (code == SQLITE_ROW)
        return true;
    succeeded(tx, code);
    sqlite3_reset(row);
    return false;
}

const char *sql_text(sqlite3_stmt *row, int column) {
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? text : "";
}

int64_t sql_integer(Transaction *tx, const char *sql, const SqlValue *values) {
    int64_t value = 0;
    for (sqlite3_stmt *row = sql_query(tx, sql, values); sql_next(tx, row);)
        value = sqlite3_column_int64(row, 0);
    return value;
}

void sql_add_text(Transaction *tx, const char *sql, const SqlValue *values, Buffer *out) {
    for (sqlite3_stmt *row = sql_query(tx, sql, values); sql_next(tx, row);)
        buffer_add_text(out, sql_text(row, 0));
}

int sql_run(Transaction *tx, const char *sql, const SqlValue *values) {
    sql_integer(tx, sql, values);
    return tx->failed ? 0 : sqlite3_changes(tx->db);
}

void sql_script(Transaction *tx, const char *sql) {
    if (!tx->failed)
        succeeded(tx, sqlite3_exec(tx->db, sql, NULL, NULL, NULL));
}

bool sql_connect(Transaction *tx, const char *path) {
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    return succeeded(tx, sqlite3_open_v2(path, &tx->db, flags, NULL)) &&
           succeeded(tx, sqlite3_busy_timeout(tx->db, BUSY_TIMEOUT_MS));
}

void sql_disconnect(Transaction *tx) {
    while (tx->statement_count > 0)
        sqlite3_finalize(tx->statements[--tx->statement_count].prepared);
    sqlite3_close(tx->db);
    tx->db = NULL;
}
