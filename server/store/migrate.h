/* The database's format version is its `user_version`: the number of migrations applied. */
#ifndef IPD_STORE_MIGRATE_H
#define IPD_STORE_MIGRATE_H

#include "store/sql.h"

/* Fails the connection if this program cannot read its database. Changes nothing. */
void migrate_check(Transaction *connection, const char *folder);

/* Copies an older database to backups/, then applies what it lacks in one transaction. */
void migrate(Transaction *connection, const char *folder, StoreRole role);

#endif
