#include "store/store.h"

#include "store/migrate.h"
#include "util/disk.h"
#include "util/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/param.h>
#include <unistd.h>

/* Several, so that a long search holds up no other read. */
enum { READERS = 4 };

struct Store {
    Transaction writer, readers[READERS];
    atomic_uint turn; /* picks the reader to wait for when all are held */
    Path folder, reserve;
    int64_t reserve_bytes; /* enough for some dozens of small transactions */
};

static void lock_writers_out(int lock) {
    while (flock(lock, LOCK_EX) != 0 && errno == EINTR)
        continue;
}

static bool on_last_blocks(const Store *store) {
    return disk_space(store->folder.text).free < store->reserve_bytes / 4;
}

/* Looks before anything is created, so that a newer version's folder stays as it is. */
static void connect_writer(Store *store, const char *path, StoreRole role) {
    Transaction *writer = &store->writer;
    bool has_log = disk_exists(path_of("%s-wal", path).text);
    if (!sql_connect(writer, path))
        return;
    sqlite3_db_config(writer->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, (int)has_log, NULL);
    migrate_check(writer, store->folder.text);
    if (writer->failed)
        return;

    Path lock = path_join(store->folder.text, "writer.lock");
    writer->writer_lock = open(lock.text, O_RDONLY | O_CREAT | O_CLOEXEC, 0644);
    if (writer->writer_lock < 0) {
        writer->failed = true;
        failure_from_errno(&writer->failure, "open", lock.text);
        return;
    }
    lock_writers_out(writer->writer_lock);
    sqlite3_db_config(writer->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    sql_script(writer, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                       "PRAGMA wal_autocheckpoint = 256; PRAGMA journal_size_limit = 2097152;"
                       "PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;");
    migrate(writer, store->folder.text, role);
    flock(writer->writer_lock, LOCK_UN);
}

Store *store_open(const char *folder, StoreRole role, Failure *failure) {
    Store *store = allocate(sizeof *store);
    const Transaction unconnected = {.holder = PTHREAD_MUTEX_INITIALIZER, .writer_lock = -1};
    store->writer = unconnected;
    for (int i = 0; i < READERS; i++)
        store->readers[i] = unconnected;
    store->folder = path_of("%s", folder);
    store->reserve = path_join(folder, "reserve");
    store->reserve_bytes = MIN(MEBIBYTE, disk_space(folder).total / 16);
    if (on_last_blocks(store))
        unlink(store->reserve.text);

    Path path = path_join(folder, STORE_FILE);
    connect_writer(store, path.text, role);
    Transaction *last = &store->writer;
    for (int i = 0; i < READERS && !last->failed; i++) {
        last = &store->readers[i];
        sql_connect(last, path.text);
        sql_script(last, "PRAGMA temp_store = MEMORY; PRAGMA cache_size = -256"); /* KiB */
    }
    if (!last->failed)
        return store;
    failure_set(failure, last->failure.kind, "Cannot open %s. %s", path.text,
                last->failure.message);
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store)
        return;
    int lock = store->writer.writer_lock;
    if (lock >= 0)
        lock_writers_out(lock); /* the last connection to close checkpoints */
    for (int i = 0; i < READERS; i++)
        sql_disconnect(&store->readers[i]);
    sql_disconnect(&store->writer);
    if (lock >= 0)
        close(lock);
    free(store);
}

static Transaction *hold_reader(Store *store) {
    for (int i = 0; i < READERS; i++)
        if (pthread_mutex_trylock(&store->readers[i].holder) == 0)
            return &store->readers[i];
    Transaction *reader = &store->readers[store->turn++ % READERS];
    pthread_mutex_lock(&reader->holder);
    return reader;
}

/* Undoes what is not committed, and tells whether all went well. */
static bool release(Transaction *tx, Failure *failure) {
    bool ok = !tx->failed;
    if (!sqlite3_get_autocommit(tx->db))
        sqlite3_exec(tx->db, "ROLLBACK", NULL, NULL, NULL);
    if (!ok && failure)
        *failure = tx->failure;
    else if (!ok)
        log_line("store: %s", tx->failure.message);
    tx->failed = false;
    if (tx->writer_lock >= 0)
        flock(tx->writer_lock, LOCK_UN);
    pthread_mutex_unlock(&tx->holder);
    return ok;
}

Transaction *store_read(Store *store) {
    Transaction *tx = hold_reader(store);
    sql_run(tx, "BEGIN", NULL);
    return tx;
}

Transaction *store_write(Store *store) {
    Transaction *tx = &store->writer;
    pthread_mutex_lock(&tx->holder);
    lock_writers_out(tx->writer_lock);
    if (on_last_blocks(store)) {
        unlink(store->reserve.text);
        /* After a whole checkpoint, the log is written over from its start instead of growing. */
        sqlite3_wal_checkpoint_v2(tx->db, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
    }
    sql_run(tx, "BEGIN IMMEDIATE", NULL);
    return tx;
}

bool store_end(Transaction *tx, Failure *failure) {
    sql_run(tx, "COMMIT", NULL);
    return release(tx, failure);
}

bool store_end_if(Transaction *tx, bool keep, Failure *failure) {
    if (keep)
        return store_end(tx, failure);
    release(tx, failure);
    return false;
}

bool store_copy(Store *store, const char *path, Failure *failure) {
    Transaction *connection = hold_reader(store);
    sql_run(connection, "VACUUM INTO ?", WITH(TEXT(path)));
    return release(connection, failure);
}

bool store_has_room(Store *store) {
    int64_t free_bytes = disk_space(store->folder.text).free;
    if (disk_exists(store->reserve.text))
        return free_bytes >= store->reserve_bytes;
    if (free_bytes < 3 * store->reserve_bytes)
        return false;
    int file = open(store->reserve.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
    if (file >= 0) {
        posix_fallocate(file, 0, store->reserve_bytes);
        close(file);
    }
    return true;
}
