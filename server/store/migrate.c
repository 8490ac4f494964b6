#include "store/migrate.h"

#include "assets.h"
#include "ipd.h"
#include "util/clock.h"
#include "util/disk.h"
#include "util/log.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

static size_t stored_version(Transaction *connection) {
    return (uint32_t)sql_integer(connection, "PRAGMA user_version", NULL);
}

void migrate_check(Transaction *connection, const char *folder) {
    size_t version = stored_version(connection), known = asset_list("migrations/").count;
    if (version <= known)
        return;
    connection->failed = true;
    failure_set(&connection->failure, FAILURE_CONFLICT,
                "The data in %s is from a newer version of ipd: its format is %zu, and ipd %s "
                "reads up to %zu. Nothing was changed. Upgrade ipd, or restore a backup.",
                folder, version, IPD_VERSION, known);
}

static void back_up(Transaction *connection, const char *folder, size_t version) {
    Path backups = path_join(folder, "backups");
    Path copy = path_of("%s/format-%zu-%" PRId64 ".db", backups.text, version, timestamp_now());
    disk_make_folder(backups.text);
    sql_run(connection, "VACUUM INTO ?", WITH(TEXT(copy.text)));
    if (connection->failed) {
        disk_remove(copy.text);
    } else if (disk_sync(copy.text) && disk_sync(backups.text)) {
        log_line("store: saved the database as %s before migrating it", copy.text);
    } else {
        connection->failed = true;
        failure_from_errno(&connection->failure, "save", copy.text);
    }
}

static bool is_served(const char *folder) {
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0)
        return false;
    bool served = flock(lock, LOCK_SH | LOCK_NB) != 0;
    close(lock);
    return served;
}

void migrate(Transaction *connection, const char *folder, StoreRole role) {
    migrate_check(connection, folder); /* again, now that no other release can be migrating it */
    AssetList migrations = asset_list("migrations/");
    size_t version = stored_version(connection);
    if (connection->failed || version == migrations.count)
        return;
    if (version > 0 && role == STORE_AS_GUEST && is_served(folder)) {
        connection->failed = true;
        failure_set(&connection->failure, FAILURE_CONFLICT,
                    "An older version of ipd is serving %s, in format %zu. Nothing was changed. "
                    "Restart the service, which upgrades its data, and try again.",
                    folder, version);
        return;
    }
    if (version > 0)
        back_up(connection, folder, version);

    char stamp[64];
    snprintf(stamp, sizeof stamp, "PRAGMA user_version = %zu", migrations.count);
    sql_script(connection, "BEGIN IMMEDIATE");
    for (size_t i = version; i < migrations.count; i++)
        sql_script(connection, migrations.items[i].data);
    sql_script(connection, stamp);
    sql_script(connection, "COMMIT");
}
