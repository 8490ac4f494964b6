/* Files and folders. Functions that return false leave the cause in errno. */
#ifndef IPD_UTIL_DISK_H
#define IPD_UTIL_DISK_H

#include "util/buffer.h"

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

#define MEBIBYTE (INT64_C(1) << 20)

typedef struct {
    char text[PATH_MAX];
} Path;

/* A path that is too long comes out empty, which names no file. */
Path path_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
Path path_join(const char *folder, const char *name);
Path path_of_program(void);

typedef struct {
    int64_t total, free; /* bytes */
} DiskSpace;

DiskSpace disk_space(const char *path);

bool disk_exists(const char *path);
bool disk_make_folder(const char *path); /* with its parents; it may exist already */
bool disk_sync(const char *path);        /* a file's content, or a folder's names */
bool disk_remove(const char *path);      /* a whole tree; it may be gone already */
int64_t disk_usage(const char *folder);

bool disk_write_all(int file, const void *data, size_t size);
bool disk_copy(const char *from, const char *to);

/* Adds the file's last `limit` bytes, or all of a shorter one. */
bool disk_read_tail(const char *path, size_t limit, Buffer *out);

/* Readers see the old content or the new, whole. */
bool disk_replace(const char *path, const void *data, size_t size);

/* Visits the regular files below a folder in name order, until a visit returns false. `name` is
 * relative to the folder. Links, and names that start with a dot, are passed over. */
typedef bool FileVisitor(void *context, const char *name, const struct stat *status);
bool disk_walk(const char *folder, FileVisitor *visit, void *context);

#endif
