/* A running job's files cannot be copied at one instant. But its series and frames only grow, so
 * a copy is sound if whatever refers to them is taken first: the database, then a job's summary,
 * then its checkpoints and indexes, and then the rest. */
#include "jobs/backup.h"

#include "jobs/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef enum { PASS_SUMMARY, PASS_INDEXES, PASS_REST, PASS_COUNT } Pass;

typedef struct {
    Path from, to;
    Pass pass;
    Failure *failure;
} Copy;

static Pass pass_of(const char *name) {
    if (strcmp(name, SUMMARY_FILE) == 0)
        return PASS_SUMMARY;
    bool refers = folder_is_checkpoint(name) || strcmp(name, FRAME_INDEX_FILE) == 0 ||
                  strcmp(name, "frames.pvd") == 0;
    return refers ? PASS_INDEXES : PASS_REST;
}

static bool copy_file(void *context, const char *name, const struct stat *status) {
    (void)status;
    const Copy *copy = context;
    if (folder_is_scratch(name) || pass_of(name) != copy->pass)
        return true;
    Path from = path_join(copy->from.text, name), to = path_join(copy->to.text, name), parent = to;
    if (disk_make_folder(dirname(parent.text)) && disk_copy(from.text, to.text))
        return true;
    bool since_removed = errno == ENOENT && !disk_exists(from.text);
    return since_removed || failure_from_errno(copy->failure, "copy", from.text);
}

static bool copy_folder(const char *data, const char *target, const char *name, Failure *failure) {
    Copy copy = {path_join(data, name), path_join(target, name), PASS_SUMMARY, failure};
    failure_set(failure, FAILURE_INTERNAL, "Cannot read %s.", copy.from.text);
    for (; copy.pass < PASS_COUNT; copy.pass++)
        if (!disk_walk(copy.from.text, copy_file, &copy))
            return false;
    return true;
}

/* Goes by the copied database, which no longer changes. */
static bool copy_jobs(const char *data, const char *target, int64_t *count, Failure *failure) {
    Store *store = store_open(target, STORE_AS_GUEST, failure);
    if (!store)
        return false;
    Transaction *tx = store_read(store);
    bool ok = true;
    *count = 0;
    for (int64_t id = store_next_job(tx, JOBS_ALL, 0, 0); ok && id;
         id = store_next_job(tx, JOBS_ALL, 0, id)) {
        ok = copy_folder(data, target, path_of(JOBS_FOLDER "/%" PRId64, id).text, failure);
        ++*count;
    }
    ok = store_end_if(tx, ok, failure);
    store_close(store);
    return ok;
}

static bool publish(const char *draft, const char *target, Failure *failure) {
    int folder = open(draft, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = folder >= 0 && syncfs(folder) == 0 && rename(draft, target) == 0 &&
              disk_sync(path_join(target, "..").text);
    if (!ok)
        failure_from_errno(failure, "write", target);
    if (folder >= 0)
        close(folder);
    return ok;
}

bool backup_make(Store *store, const char *data, const char *target, int64_t *job_count,
                 Failure *failure) {
    if (disk_exists(target) && rmdir(target) != 0)
        return failure_set(failure, FAILURE_CONFLICT,
                           "%s exists already. Name a new or empty folder for the backup.", target);
    int length = (int)strlen(target);
    while (length > 1 && target[length - 1] == '/')
        length--;
    Path draft = path_of("%.*s.%d.tmp", length, target, (int)getpid());
    if (!disk_make_folder(draft.text))
        return failure_from_errno(failure, "make", target);
    bool ok = store_copy(store, path_join(draft.text, STORE_FILE).text, failure) &&
              copy_folder(data, draft.text, UPLOADS_FOLDER, failure) &&
              copy_jobs(data, draft.text, job_count, failure) &&
              publish(draft.text, target, failure);
    if (!ok)
        disk_remove(draft.text);
    return ok;
}
