/* What a job starts from: its spec and its mesh files. */
#ifndef IPD_OUTPUT_INPUTS_H
#define IPD_OUTPUT_INPUTS_H

#include "output/directory.h"

enum { DIGEST_BYTES = 16 };

/* A hash, in hexadecimal. */
typedef struct {
    char text[2 * DIGEST_BYTES + 1];
} Digest;

/* A hash of all that decides the results. It covers what the mesh files hold but not where they
 * are, and leaves out the text for people and the resources. */
bool inputs_fingerprint(const IpdSpec *job, Digest *fingerprint, IpdError *error);

/* Copies the mesh files into the folder, and writes a spec that names the copies. */
bool inputs_store(const IpdSpec *job, const Directory *folder, IpdError *error);

#endif
