#include "util/disk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/statvfs.h>
#include <unistd.h>

Path path_of(const char *format, ...) {
    Path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text)
        path.text[0] = '\0';
    va_end(arguments);
    return path;
}

Path path_join(const char *folder, const char *name) {
    return path_of("%s/%s", folder, name);
}

Path path_of_program(void) {
    Path path;
    return realpath("/proc/self/exe", path.text) ? path : path_of("/proc/self/exe");
}

DiskSpace disk_space(const char *path) {
    struct statvfs disk;
    /* Some network file systems report no size. They are never taken to be full. */
    if (statvfs(path, &disk) != 0 || disk.f_blocks == 0)
        return (DiskSpace){INT64_C(1) << 50, INT64_C(1) << 50};
    return (DiskSpace){(int64_t)(disk.f_blocks * disk.f_frsize),
                       (int64_t)(disk.f_bavail * disk.f_frsize)};
}

bool disk_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool disk_make_folder(const char *path) {
    Path parent = path_of("%s", path);
    char *slash = strrchr(parent.text, '/');
    if (slash && slash != parent.text) {
        *slash = '\0';
        if (!disk_exists(parent.text) && !disk_make_folder(parent.text))
            return false;
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

/* Closes the file, keeping the errno of an earlier failure. */
static bool close_after(int file, bool ok) {
    int code = errno;
    bool closed = close(file) == 0;
    if (!ok)
        errno = code;
    return ok && closed;
}

bool disk_sync(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    return file >= 0 && close_after(file, fsync(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path) == 0 || errno == ENOENT ? 0 : -1;
}

bool disk_remove(const char *path) {
    return nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0 || !disk_exists(path);
}

static bool add_size(void *total, const char *name, const struct stat *status) {
    (void)name;
    *(int64_t *)total += status->st_size;
    return true;
}

int64_t disk_usage(const char *folder) {
    int64_t total = 0;
    disk_walk(folder, add_size, &total);
    return total;
}

bool disk_write_all(int file, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write(file, (const char *)data + done, size - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? count : 0;
    }
    return true;
}

static int create(const char *path) {
    return open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

bool disk_copy(const char *from, const char *to) {
    int source = open(from, O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return false;
    int target = create(to);
    if (target < 0)
        return close_after(source, false);
    ssize_t count = 1;
    while (count > 0)
        count = sendfile(target, source, NULL, 64 * MEBIBYTE);
    return close_after(source, close_after(target, count == 0));
}

bool disk_read_tail(const char *path, size_t limit, Buffer *out) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    off_t end = lseek(file, 0, SEEK_END);
    size_t size = (size_t)end < limit ? (size_t)end : limit;
    ssize_t count = end < 0 ? -1 : pread(file, buffer_reserve(out, size), size, end - size);
    if (count >= 0)
        buffer_advance(out, count);
    return close_after(file, count >= 0);
}

bool disk_replace(const char *path, const void *data, size_t size) {
    Path draft = path_of("%s.tmp", path);
    int file = create(draft.text);
    if (file < 0)
        return false;
    if (close_after(file, disk_write_all(file, data, size)) && rename(draft.text, path) == 0)
        return true;
    int code = errno;
    unlink(draft.text);
    errno = code;
    return false;
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static bool walk(const char *folder, size_t root_length, FileVisitor *visit, void *context) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, alphasort);
    bool going = count >= 0 || errno == ENOENT;
    for (int i = 0; i < count; i++) {
        Path path = path_join(folder, entries[i]->d_name);
        free(entries[i]);
        struct stat status;
        if (!going || lstat(path.text, &status) != 0)
            continue;
        if (S_ISDIR(status.st_mode))
            going = walk(path.text, root_length, visit, context);
        else if (S_ISREG(status.st_mode))
            going = visit(context, path.text + root_length + 1, &status);
    }
    free(entries);
    return going;
}

bool disk_walk(const char *folder, FileVisitor *visit, void *context) {
    return walk(folder, strlen(folder), visit, context);
}
