#include "output/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

FileName file_name(const char *format, ...) {
    FileName name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    return name;
}

static FileName temporary(const char *name) {
    return file_name("%s.tmp", name);
}

static FileName parent(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? file_name("%.*s", (int)(slash - name), name) : file_name(".");
}

bool directory_fail(const Directory *folder, const char *verb, const char *name, IpdError *error) {
    int code = errno;
    if (code == ENOSPC || code == EDQUOT || code == EFBIG)
        return error_set(error, IPD_DISK_FULL,
                         "The disk is full: cannot %s %s/%s: %s. Make room, then resume the run.",
                         verb, folder->path, name, strerror(code));
    return error_set(error, code == ENOMEM ? IPD_NO_MEMORY : IPD_IO_ERROR, "Cannot %s %s/%s: %s.",
                     verb, folder->path, name, strerror(code));
}

bool directory_has(const Directory *folder, const char *name) {
    struct stat status;
    return fstatat(folder->fd, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

static FILE *open_stream(const Directory *folder, const char *name, int flags, const char *mode) {
    int fd = openat(folder->fd, name, flags | O_CLOEXEC, 0666);
    FILE *file = fd < 0 ? NULL : fdopen(fd, mode);
    if (fd >= 0 && !file)
        close(fd);
    return file;
}

FILE *directory_read(const Directory *folder, const char *name) {
    return open_stream(folder, name, O_RDONLY, "r");
}

/* The temporary file is cut when it is committed, not when it is opened, so it keeps its room. */
FILE *directory_begin(const Directory *folder, const char *name, IpdError *error) {
    FILE *file = open_stream(folder, temporary(name).text, O_WRONLY | O_CREAT, "w");
    if (!file)
        directory_fail(folder, "create", name, error);
    return file;
}

void directory_reserve(const Directory *folder, const char *name, size_t bytes) {
    FILE *file = directory_begin(folder, name, &(IpdError){0});
    if (!file)
        return;
    posix_fallocate(fileno(file), 0, (off_t)bytes);
    fclose(file);
}

void directory_discard(const Directory *folder, const char *name, FILE *file) {
    if (file)
        fclose(file);
    unlinkat(folder->fd, temporary(name).text, 0);
}

bool directory_commit(const Directory *folder, const char *name, FILE *file, Durability durability,
                      IpdError *error) {
    bool durable = durability == DISK_DURABLE;
    if (ferror(file) || fflush(file) != 0 || ftruncate(fileno(file), ftello(file)) != 0 ||
        (durable && fsync(fileno(file)) != 0)) {
        directory_fail(folder, "write", name, error);
        directory_discard(folder, name, file);
        return false;
    }
    if (durability == DISK_SOON)
        sync_file_range(fileno(file), 0, 0, SYNC_FILE_RANGE_WRITE);
    if (fclose(file) != 0) {
        directory_fail(folder, "write", name, error);
        directory_discard(folder, name, NULL);
        return false;
    }
    return directory_rename(folder, temporary(name).text, name, error) &&
           (!durable || directory_sync(folder, parent(name).text, error));
}

bool directory_sync(const Directory *folder, const char *name, IpdError *error) {
    int fd = openat(folder->fd, name, O_RDONLY | O_CLOEXEC);
    /* EINVAL: some network file systems cannot sync a folder, and have no need to. */
    bool synced = (fd >= 0 && (fsync(fd) == 0 || errno == EINVAL)) ||
                  directory_fail(folder, "save", name, error);
    if (fd >= 0)
        close(fd);
    return synced;
}

bool directory_rename(const Directory *folder, const char *from, const char *to, IpdError *error) {
    return renameat(folder->fd, from, folder->fd, to) == 0 ||
           directory_fail(folder, "write", to, error);
}

bool directory_make(const Directory *folder, const char *name, IpdError *error) {
    return mkdirat(folder->fd, name, 0777) == 0 || errno == EEXIST ||
           directory_fail(folder, "create", name, error);
}

bool directory_remove(const Directory *folder, const char *name, IpdError *error) {
    return unlinkat(folder->fd, name, 0) == 0 || errno == ENOENT ||
           directory_fail(folder, "remove", name, error);
}

static bool matches_any(const char *const *patterns, const char *name) {
    for (; *patterns; patterns++)
        if (fnmatch(*patterns, name, 0) == 0)
            return true;
    return false;
}

bool directory_clear(const Directory *folder, const char *subfolder, const char *const *patterns,
                     IpdError *error) {
    int fd = openat(folder->fd, subfolder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *listing = fd < 0 ? NULL : fdopendir(fd);
    if (!listing) {
        bool absent = errno == ENOENT || directory_fail(folder, "open", subfolder, error);
        if (fd >= 0)
            close(fd);
        return absent;
    }
    bool cleared = true;
    for (struct dirent *entry; cleared && (entry = readdir(listing));)
        if (matches_any(patterns, entry->d_name))
            cleared =
                directory_remove(folder, file_name("%s/%s", subfolder, entry->d_name).text, error);
    closedir(listing);
    unlinkat(folder->fd, subfolder, AT_REMOVEDIR);
    return cleared;
}
