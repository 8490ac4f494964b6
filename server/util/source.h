/* Something that gives bytes a piece at a time, and may have to wait for more. */
#ifndef IPD_UTIL_SOURCE_H
#define IPD_UTIL_SOURCE_H

#include "util/buffer.h"

/* About how much to give at once. */
enum { SOURCE_PIECE = 16 << 10 };

typedef enum {
    SOURCE_MORE,
    SOURCE_IDLE, /* there is no more for now */
    SOURCE_END,
    SOURCE_BROKEN, /* the reader must not take what it has for the whole */
} SourceState;

typedef struct {
    void *self;
    SourceState (*read)(void *self, Buffer *out); /* adds to `out`, and never waits */
    void (*close)(void *self);
} Source;

#endif
