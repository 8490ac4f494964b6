#include "jobs/uploads.h"

#include "jobs/folder.h"
#include "jobs/quota.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct Upload {
    Service *service;
    const char *owner;
    Path draft; /* empty once it has its real name */
    int file;
    int64_t bytes;
    crypto_hash_sha256_state hash;
};

Upload *upload_start(Service *service, const char *owner, int64_t expected_bytes,
                     Failure *failure) {
    Transaction *tx = store_read(service->store);
    if (!store_end_if(tx, quota_admit(service, tx, owner, 0, expected_bytes, failure), failure))
        return NULL;
    Path draft = path_of("%s/%08x%08x.tmp", service->uploads_folder.text, randombytes_random(),
                         randombytes_random());
    int file = open(draft.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0) {
        failure_from_errno(failure, "store", "the file");
        return NULL;
    }
    Upload *upload = allocate(sizeof *upload);
    *upload = (Upload){.service = service, .owner = owner, .draft = draft, .file = file};
    crypto_hash_sha256_init(&upload->hash);
    return upload;
}

bool upload_add(Upload *upload, const void *data, size_t size, Failure *failure) {
    crypto_hash_sha256_update(&upload->hash, data, size);
    upload->bytes += (int64_t)size;
    return disk_write_all(upload->file, data, size) ||
           failure_from_errno(failure, "store", "the file");
}

static bool publish(Upload *upload, const Digest *id, Failure *failure) {
    const char *folder = upload->service->uploads_folder.text;
    if (rename(upload->draft.text, path_join(folder, id->hex).text) != 0 || !disk_sync(folder))
        return failure_from_errno(failure, "store", "the file");
    upload->draft.text[0] = '\0';
    return true;
}

bool upload_finish(Upload *upload, Digest *id, Failure *failure) {
    if (upload->bytes == 0)
        return failure_set(failure, FAILURE_MALFORMED,
                           "The body is empty. Send the file with curl --data-binary @FILE.");
    if (fsync(upload->file) != 0)
        return failure_from_errno(failure, "store", "the file");
    *id = digest_finish(&upload->hash);
    Transaction *tx = store_write(upload->service->store);
    bool ok = quota_admit(upload->service, tx, upload->owner, 0, upload->bytes, failure) &&
              publish(upload, id, failure);
    store_add_upload(tx, upload->owner, id, upload->bytes);
    return store_end_if(tx, ok, failure);
}

void upload_destroy(Upload *upload) {
    if (!upload)
        return;
    close(upload->file);
    if (*upload->draft.text)
        unlink(upload->draft.text);
    free(upload);
}

static bool let_go(Service *service, Transaction *tx, const Token *caller, const char *id,
                   Failure *failure) {
    int64_t holders = store_upload_holders(tx, id);
    if (holders == 0)
        return failure_set(failure, FAILURE_NOT_FOUND, "There is no file %s.", id);
    int removed = store_remove_upload(tx, caller->admin ? NULL : caller->owner, id);
    if (removed == 0)
        return failure_set(failure, FAILURE_FORBIDDEN,
                           "Only whoever uploaded this file, or an admin, can delete it.");
    if (removed < holders)
        return true;
    int64_t job = store_job_needing(tx, id);
    if (job)
        return failure_set(failure, FAILURE_CONFLICT,
                           "Job %" PRId64 " may yet need this file. Cancel or delete it first.",
                           job);
    /* Within the write, so that it cannot undo a new upload of the same file. */
    return disk_remove(path_join(service->uploads_folder.text, id).text) ||
           failure_from_errno(failure, "remove", "the file");
}

bool upload_delete(Service *service, const Token *caller, const char *id, Failure *failure) {
    Transaction *tx = store_write(service->store);
    return store_end_if(tx, let_go(service, tx, caller, id, failure), failure);
}

static bool remove_draft(void *folder, const char *name, const struct stat *status) {
    (void)status;
    if (folder_is_scratch(name))
        unlink(path_join(folder, name).text);
    return true;
}

void uploads_tidy(Service *service) {
    disk_walk(service->uploads_folder.text, remove_draft, service->uploads_folder.text);
}
