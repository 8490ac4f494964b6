/* The checkpoint format: a state's named parts, streamed to and from a file with no copy in memory.
 *
 *     "IPDCKPT\n", version (4 bytes), CRC-32 of those 12 bytes    the same in every version
 *     the job's fingerprint (32)
 *     for each part: length of its name (8), of its data (8), the name, the data
 *     CRC-32 of all that comes before (4)
 *
 * Numbers are in the machine's byte order. The first checksum tells a newer version from a damaged
 * version number. */
#ifndef IPD_OUTPUT_CHECKPOINT_H
#define IPD_OUTPUT_CHECKPOINT_H

#include "base/state.h"
#include "output/inputs.h"

enum { CHECKPOINT_VERSION = 1 };

/* All that a checkpoint holds. `show` shows every part of `owner` to a visitor. */
typedef struct {
    void (*show)(void *owner, const StateVisitor *visitor);
    void *owner;
    Digest fingerprint;
} CheckpointState;

typedef enum {
    CHECKPOINT_LOADED,
    CHECKPOINT_DAMAGED,
    CHECKPOINT_NEWER,
    CHECKPOINT_FOREIGN, /* sound, but of another job */
    CHECKPOINT_MISFIT,  /* sound, but with other parts; this alone leaves the state half loaded */
} CheckpointVerdict;

/* A failure shows in ferror(file). */
void checkpoint_write(FILE *file, const CheckpointState *state);

/* Checks the whole file before it touches the state. */
CheckpointVerdict checkpoint_read(FILE *file, const CheckpointState *state);

/* The CRC-32 of the next `bytes` of a file. False if there are not that many. */
bool checksum_stream(FILE *file, int64_t bytes, uint32_t *checksum);

#endif
