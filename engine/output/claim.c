/* The format file is written before any result and removed after them all. So wherever a worker is
 * killed, the folder is either empty or says which job it belongs to. */
#include "output/claim.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/error.h"
#include "output/document.h"
#include "output/layout.h"

enum { SUMMARY_ROOM = 16 << 10 };

/* In the order in which they are removed. */
static const char *const RUN_FILES[] = {SUMMARY_FILE, PROGRESS_FILE, COLLECTION_FILE,
                                        SERIES_FILE,  SPEC_FILE,     FORMAT_FILE};
static const char *const FRAME_FILES[] = {"grid_*.vti", "points_*.vtp", "index.json*", NULL};
static const char *const CHECKPOINT_FILES[] = {"*.checkpoint", "*.pending", "*.tmp", NULL};

/* ---- The lock ------------------------------------------------------------------------------ */

static long lock_holder(int fd) {
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(fd, F_GETLK, &lock) != 0 || lock.l_type == F_UNLCK)
        return 0;
    return lock.l_pid > 0 ? lock.l_pid : -1;
}

long ipd_folder_worker(const char *folder) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/" LOCK_FILE, folder);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    long holder = lock_holder(fd);
    close(fd);
    return holder;
}

/* A failure to get at the folder is the user's to mend, unless the disk is full. */
static bool unusable(const Directory *folder, const char *verb, const char *name, IpdError *error) {
    directory_fail(folder, verb, name, error);
    if (error->status == IPD_IO_ERROR)
        error->status = IPD_BAD_FOLDER;
    return false;
}

/* The file is never removed: two workers could then each lock a file of that name. */
static bool take_lock(Claim *claim, IpdError *error) {
    const Directory *folder = &claim->folder;
    claim->lock = openat(folder->fd, LOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (claim->lock < 0)
        return unusable(folder, "create", LOCK_FILE, error);
    if (fcntl(claim->lock, F_SETLK, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET}) == 0)
        return true;
    if (errno != EACCES && errno != EAGAIN)
        return unusable(folder, "lock", LOCK_FILE, error);
    long holder = lock_holder(claim->lock);
    return error_set(error, IPD_BAD_FOLDER,
                     "%s is in use by another run (%s). Stop that one, or choose another folder.",
                     folder->path,
                     holder > 0 ? file_name("process %ld", holder).text : "on another machine");
}

/* ---- Judging what a folder holds ----------------------------------------------------------- */

static const char *first_run_file(const Directory *folder) {
    for (size_t i = 0; i < COUNT_OF(RUN_FILES); i++)
        if (directory_has(folder, RUN_FILES[i]))
            return RUN_FILES[i];
    return NULL;
}

static bool has_finished(const Directory *folder) {
    json_t *summary = document_load(folder, SUMMARY_FILE);
    const char *status = json_string_value(json_object_get(summary, "status"));
    bool finished = status && strcmp(status, "finished") == 0;
    json_decref(summary);
    return finished;
}

/* A later release may fill in more defaults, and so give the same job another fingerprint. Reading
 * the folder's own spec again puts the two on the same footing. */
static bool stored_spec_matches(const Directory *folder, const Digest *fingerprint) {
    json_t *document = document_load(folder, SPEC_FILE);
    char *text = json_dumps(document, JSON_COMPACT);
    IpdReport *report = ipd_report_create();
    IpdSpecOptions options = {.path_folder = folder->path};
    IpdSpec *stored = NULL;
    Digest digest;
    bool matches = text && report &&
                   ipd_spec_read(text, strlen(text), &options, report, &stored) == IPD_OK &&
                   inputs_fingerprint(stored, &digest, &(IpdError){0}) &&
                   strcmp(digest.text, fingerprint->text) == 0;
    ipd_spec_destroy(stored);
    ipd_report_destroy(report);
    free(text);
    json_decref(document);
    return matches;
}

static bool judge_resume(Claim *claim, const char *stored, IpdError *error) {
    const Directory *folder = &claim->folder;
    bool same = stored && strcmp(stored, claim->fingerprint.text) == 0;
    if (!same && !stored_spec_matches(folder, &claim->fingerprint))
        return error_set(error, IPD_BAD_FOLDER,
                         "%s holds a run of a different spec, so this one cannot resume it. Give "
                         "the same spec and settings as before, or %s/" SPEC_FILE
                         ", or replace the run with --force.",
                         folder->path, folder->path);
    if (stored)
        snprintf(claim->fingerprint.text, sizeof claim->fingerprint.text, "%s", stored);
    claim->holds = has_finished(folder) ? HOLDS_FINISHED : HOLDS_UNFINISHED;
    return true;
}

static bool judge_run(Claim *claim, const json_t *label, const char *evidence,
                      const IpdRunOptions *options, IpdError *error) {
    const char *path = claim->folder.path;
    json_int_t format = json_integer_value(json_object_get(label, "format"));
    if (format > FOLDER_FORMAT)
        return error_set(error, IPD_BAD_FOLDER,
                         "%s was written by a newer version of ipd: its format is %lld, and this "
                         "version reads up to %d. Upgrade, or choose another folder.",
                         path, format, FOLDER_FORMAT);
    if (options->overwrite) {
        claim->holds = HOLDS_UNWANTED;
        return true;
    }
    if (!directory_has(&claim->folder, FORMAT_FILE))
        return error_set(error, IPD_BAD_FOLDER,
                         "%s already has a %s, which a run would overwrite. Choose another "
                         "folder, or allow that with --force.",
                         path, evidence);
    if (!options->resume)
        return error_set(error, IPD_BAD_FOLDER,
                         "%s already holds a run. Go on with it with --resume, replace it with "
                         "--force, or choose another folder.",
                         path);
    return judge_resume(claim, json_string_value(json_object_get(label, "fingerprint")), error);
}

static bool judge(Claim *claim, const IpdRunOptions *options, IpdError *error) {
    claim->holds = HOLDS_NOTHING;
    const char *evidence = first_run_file(&claim->folder);
    if (!evidence)
        return true;
    json_t *label = document_load(&claim->folder, FORMAT_FILE);
    bool usable = judge_run(claim, label, evidence, options, error);
    json_decref(label);
    return usable;
}

/* ---- The claim ----------------------------------------------------------------------------- */

static bool open_folder(Directory *folder, IpdError *error) {
    char partial[PATH_MAX];
    snprintf(partial, sizeof partial, "%s", folder->path);
    for (char *slash = partial; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(partial, 0777);
        *slash = '/';
    }
    if (mkdir(folder->path, 0777) != 0 && errno != EEXIST)
        return unusable(folder, "create", "", error);
    folder->fd = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return folder->fd >= 0 || unusable(folder, "open", "", error);
}

bool claim_take(Claim *claim, const char *path, const IpdSpec *job, const IpdRunOptions *options,
                IpdError *error) {
    *claim = (Claim){.folder = {.fd = -1, .path = path}, .lock = -1};
    if (!inputs_fingerprint(job, &claim->fingerprint, error) || !open_folder(&claim->folder, error))
        return false;
    /* Only a judgement under the lock counts, but a refusal should not leave a lock file behind. */
    Claim trial = *claim;
    if (!directory_has(&claim->folder, LOCK_FILE) && !judge(&trial, options, error))
        return false;
    return take_lock(claim, error) && judge(claim, options, error);
}

void claim_release(Claim *claim) {
    if (claim->lock >= 0)
        close(claim->lock);
    if (claim->folder.fd >= 0)
        close(claim->folder.fd);
}

bool claim_tidy(const Claim *claim, IpdError *error) {
    return directory_clear(&claim->folder, CHECKPOINT_FOLDER, CHECKPOINT_FILES, error);
}

static bool remove_run(const Claim *claim, IpdError *error) {
    const Directory *folder = &claim->folder;
    if (!claim_tidy(claim, error) || !directory_clear(folder, FRAME_FOLDER, FRAME_FILES, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(RUN_FILES); i++)
        if (!directory_remove(folder, RUN_FILES[i], error))
            return false;
    return true;
}

static bool write_label(const Claim *claim, IpdError *error) {
    json_t *label =
        json_pack("{s:i, s:s}", "format", FOLDER_FORMAT, "fingerprint", claim->fingerprint.text);
    return document_save(&claim->folder, FORMAT_FILE, label, DISK_DURABLE, error);
}

bool claim_prepare(const Claim *claim, const IpdSpec *job, IpdError *error) {
    const Directory *folder = &claim->folder;
    if (!directory_remove(folder, SUMMARY_FILE, error))
        return false;
    if (claim->holds == HOLDS_UNWANTED && !remove_run(claim, error))
        return false;
    if (!write_label(claim, error))
        return false;
    directory_reserve(folder, SUMMARY_FILE, SUMMARY_ROOM);
    return inputs_store(job, folder, error) && directory_make(folder, CHECKPOINT_FOLDER, error);
}
