/* Files in a job's folder, written so that a reader or a crash never meets half of one.
 *
 * A file is written under its name plus ".tmp", and then renamed. Names are relative to the folder.
 * Whatever returns false has filled `error`, with IPD_DISK_FULL if making room would help. */
#ifndef IPD_OUTPUT_DIRECTORY_H
#define IPD_OUTPUT_DIRECTORY_H

#include <stdio.h>

#include "ipd.h"

typedef struct {
    int fd;
    const char *path; /* for messages */
} Directory;

/* A name in a folder, passed by value. */
typedef struct {
    char text[128];
} FileName;

typedef enum {
    DISK_CACHED,  /* outlives the process */
    DISK_SOON,    /* the same, but sets off for the disk now, so that a later sync is quick */
    DISK_DURABLE, /* outlives a power cut too */
} Durability;

FileName file_name(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Turns errno into "Cannot VERB FOLDER/NAME: ...". Returns false. */
bool directory_fail(const Directory *folder, const char *verb, const char *name, IpdError *error);

bool directory_has(const Directory *folder, const char *name);
/* NULL, with errno, if it cannot be opened. */
FILE *directory_read(const Directory *folder, const char *name);

/* Sets room aside, if there is any, so that `name` can be written after the disk has filled. */
void directory_reserve(const Directory *folder, const char *name, size_t bytes);
FILE *directory_begin(const Directory *folder, const char *name, IpdError *error);
/* Closes the file, which ends at its current position. After any failed write it is discarded. */
bool directory_commit(const Directory *folder, const char *name, FILE *file, Durability durability,
                      IpdError *error);
void directory_discard(const Directory *folder, const char *name, FILE *file);

/* Makes a file durable, or the list of names in a subfolder. */
bool directory_sync(const Directory *folder, const char *name, IpdError *error);
bool directory_rename(const Directory *folder, const char *from, const char *to, IpdError *error);

/* It is no error if the subfolder is already there, or the file already gone. */
bool directory_make(const Directory *folder, const char *name, IpdError *error);
bool directory_remove(const Directory *folder, const char *name, IpdError *error);
/* Removes the files that match one of the shell patterns, which end with NULL, and then the
 * subfolder if that has emptied it. */
bool directory_clear(const Directory *folder, const char *subfolder, const char *const *patterns,
                     IpdError *error);

#endif
