/* The SQLite database of a data folder.
 *
 * Two connections that write and checkpoint a WAL database at once can corrupt it (SQLite 3.40).
 * So a process has one writing connection, and every process holds the folder's writer lock
 * around each write, checkpoint and close. That is what lets `ipd token` and `ipd backup` work
 * beside the daemon. Reads have connections of their own, and never wait for a write's fsync.
 *
 * All access is through a transaction, which remembers its first error. Statements after it do
 * nothing, so callers check once, at store_end. A thread holds one transaction at a time. */
#ifndef IPD_STORE_STORE_H
#define IPD_STORE_STORE_H

#include "util/failure.h"

#include <stdint.h>

#define STORE_FILE "ipd.db"

typedef struct Store Store;
typedef struct Transaction Transaction;

/* The daemon holds an exclusive flock on the folder itself for as long as it serves it. */
typedef enum { STORE_AS_DAEMON, STORE_AS_GUEST } StoreRole;

/* Creates or migrates the database. One from a newer version is refused, untouched, and so is an
 * older one that a guest finds being served. */
Store *store_open(const char *folder, StoreRole role, Failure *failure);
void store_close(Store *store);

Transaction *store_read(Store *store);
Transaction *store_write(Store *store);

/* Commits; a write is then on disk. With a NULL `failure`, an error is logged instead. */
bool store_end(Transaction *tx, Failure *failure);

/* Ends a write whose caller may have changed its mind: commits if `keep`, and otherwise undoes it
 * and returns false with the caller's own `failure`. A database error overrides either. */
bool store_end_if(Transaction *tx, bool keep, Failure *failure);

/* Writes a consistent copy of the database to a new file. */
bool store_copy(Store *store, const char *path, Failure *failure);

/* The store sets some space aside, and gives it up to record what a full disk did to the jobs.
 * This takes it back when it can, and tells whether there is room for new work. */
bool store_has_room(Store *store);

#endif
