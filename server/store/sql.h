/* Statements, for the files of store/ alone. Values are always bound, never pasted into SQL. */
#ifndef IPD_STORE_SQL_H
#define IPD_STORE_SQL_H

#include "store/store.h"
#include "util/buffer.h"

#include <pthread.h>
#include <sqlite3.h>
#include <stddef.h>

enum { MAX_STATEMENTS = 96 };

/* A connection, which one thread at a time holds for a transaction. */
struct Transaction {
    sqlite3 *db;
    pthread_mutex_t holder;
    int writer_lock; /* a file to flock, or -1 for a reader */
    bool failed;
    Failure failure;
    struct {
        const char *sql;
        sqlite3_stmt *prepared;
    } statements[MAX_STATEMENTS];
    size_t statement_count;
};

typedef struct {
    int type; /* SQLITE_INTEGER, SQLITE_FLOAT or SQLITE_TEXT */
    union {
        int64_t integer;
        double real;
        const char *text; /* NULL binds NULL */
    };
} SqlValue;

#define INTEGER(value) ((SqlValue){SQLITE_INTEGER, .integer = (value)})
#define REAL(value) ((SqlValue){SQLITE_FLOAT, .real = (value)})
#define TEXT(value) ((SqlValue){SQLITE_TEXT, .text = (value)})
#define WITH(...) ((const SqlValue[]){__VA_ARGS__})

/* In all of these `sql` is a literal, since its address finds the prepared statement, and
 * `values` has an item for each parameter. */

/* Starts a query. Call sql_next until it returns false. */
sqlite3_stmt *sql_query(Transaction *tx, const char *sql, const SqlValue *values);
bool sql_next(Transaction *tx, sqlite3_stmt *row);
const char *sql_text(sqlite3_stmt *row, int column); /* valid until sql_next */

/* The number of rows changed. */
int sql_run(Transaction *tx, const char *sql, const SqlValue *values);

/* The first column of the last row; 0 if there is none. */
int64_t sql_integer(Transaction *tx, const char *sql, const SqlValue *values);

/* Appends the text that a query gives, if it gives any. */
void sql_add_text(Transaction *tx, const char *sql, const SqlValue *values, Buffer *out);

/* Runs any text, which may hold several statements. */
void sql_script(Transaction *tx, const char *sql);

bool sql_connect(Transaction *tx, const char *path);
void sql_disconnect(Transaction *tx);

#endif
